import { InputError } from '../shop/input/errors.js';
import { ROLES, type Role } from '../twin/access/roles.js';
import { oneOf } from './inputs/options.js';

export type { Role };

export interface TokenOptions {
  /** Whose it is. The twin records this name with each change made with it. */
  name: string;
  /** `view` reads, `report` also posts events, and `plan` does everything. */
  role?: Role;
  /** The file of tokens, which `serve` takes under the same name. */
  tokens: string;
  /** Drops the token of that name instead. */
  revoke?: boolean;
}

export interface TokenResult {
  /** The file keeps only its hash, so this is the one copy. Null after `revoke`. */
  token: string | null;
}

/** Issues or revokes a named token. A twin that is running notices at once. */
export async function token({ name, role, tokens, revoke }: TokenOptions): Promise<TokenResult> {
  const { issueToken, revokeToken } = await import('../twin/access/tokens.js');
  if (revoke) {
    await revokeToken(tokens, name);
    return { token: null };
  }
  if (role === undefined) throw new InputError(`give the token a --role: ${ROLES.join(', ')}`);
  return { token: await issueToken(tokens, name, oneOf('role', role, ROLES)) };
}
