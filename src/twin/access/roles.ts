/** Each may do all that the one before it may. */
export const ROLES = ['view', 'report', 'plan'] as const;
export type Role = (typeof ROLES)[number];

/** Who makes a request. Only a token from a file of tokens has a name. */
export interface Identity {
  readonly name?: string;
  readonly role: Role;
}

/** Whatever is not listed here needs `plan`, so that a new route is never open by oversight. */
export function roleNeeded(method: string, path: string): Role {
  if (method === 'GET' || method === 'HEAD' || path.startsWith('/api/room/download/')) return 'view';
  return method === 'POST' && path === '/api/events' ? 'report' : 'plan';
}

export const allows = (role: Role, needed: Role): boolean => ROLES.indexOf(role) >= ROLES.indexOf(needed);
