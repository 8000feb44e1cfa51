import type { IncomingMessage } from 'node:http';
import { isIPv4 } from 'node:net';
import { parse, serialize } from 'hono/utils/cookie';
import { InputError } from '../../shop/input/errors.js';
import { Refusal } from '../refusal.js';
import type { Identity } from './roles.js';
import { hashOf, sessionOf, TokenFile } from './tokens.js';

export interface Access {
  /** The address to listen on. */
  readonly host: string;
  /** One that allows everything. */
  readonly token: string | undefined;
  /** A file of named tokens, each with a role. */
  readonly tokens: string | undefined;
  /** Further names that the server answers to, such as a proxy's. */
  readonly allowHosts: readonly string[];
}

const COOKIE_DAYS = 30;
const MASTER: Identity = { role: 'plan' };

const isLoopback = (name: string): boolean =>
  ['localhost', '::1', '[::1]'].includes(name) || (isIPv4(name) && name.startsWith('127.'));

const urlOf = (text: string): URL | undefined => (URL.canParse(text) ? new URL(text) : undefined);

/** Decides who may read and steer the twin, for plain requests and WebSockets alike. */
export class Guard {
  private readonly names: readonly string[];
  private readonly isOpen: boolean;
  private readonly masterHash: string | undefined;
  private readonly tokens: TokenFile | undefined;

  constructor(
    private readonly access: Access,
    log: (message: string) => void,
  ) {
    const { host, token, tokens, allowHosts } = access;
    this.isOpen = token === undefined && tokens === undefined;
    if (token !== undefined && !/^[!-~]+$/.test(token))
      throw new InputError('token: expected letters, digits and punctuation from ASCII, with no spaces');
    if (this.isOpen && !isLoopback(host))
      throw new InputError(
        `host: anyone on the network could steer a twin on ${host}; give --token or --tokens, or set PILETWIN_TOKEN`,
      );
    this.masterHash = token && hashOf(sessionOf(token));
    this.tokens = tokens === undefined ? undefined : new TokenFile(tokens, log);
    this.names = allowHosts.map((name) => urlOf(`http://${name}`)?.hostname ?? name);
  }

  /** Another site's page gives itself away by its Origin, or by its Host if its name was pointed at this address. */
  checkSite({ headers: { host = '', origin } }: IncomingMessage): void {
    const name = urlOf(`http://${host}`)?.hostname ?? '';
    // A server on the network has names that it cannot know, and its token is no use to a page under a false one.
    const anyName = !isLoopback(this.access.host) && this.names.length === 0;
    if (!anyName && !isLoopback(name) && name !== this.access.host && !this.names.includes(name))
      throw new Refusal(403, 'this twin does not answer to that host name; start it with --allow-host NAME');
    if (origin === undefined) return;
    const page = urlOf(origin);
    if (page && (page.host === host.toLowerCase() || this.names.includes(page.hostname))) return;
    throw new Refusal(403, "another site's page may not use this twin");
  }

  /** A token in the header counts before a cookie. */
  identify(request: IncomingMessage): Identity {
    if (this.isOpen) return MASTER;
    const { authorization = '', cookie = '' } = request.headers;
    const bearer = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    const session = parse(cookie, cookieName(request))[cookieName(request)];
    const identity = (bearer && this.holderOf(sessionOf(bearer))) || (session && this.holderOf(session));
    if (identity) return identity;
    throw new Refusal(401, 'this twin needs its token: send "Authorization: Bearer TOKEN"');
  }

  /** Trades the token for a Set-Cookie header; there is none to give where no token is set. */
  cookieFor(request: IncomingMessage, given: string): string | undefined {
    if (this.isOpen) return undefined;
    if (!this.holderOf(sessionOf(given))) throw new Refusal(401, 'that is not the token');
    return serialize(cookieName(request), sessionOf(given), {
      httpOnly: true,
      sameSite: 'Strict',
      secure: request.headers.origin?.startsWith('https:'),
      path: '/',
      maxAge: COOKIE_DAYS * 24 * 3600,
    });
  }

  private holderOf(session: string): Identity | undefined {
    const hash = hashOf(session);
    return hash === this.masterHash ? MASTER : this.tokens?.find(hash);
  }
}

/** Cookies ignore ports, so two twins on one machine need two names. */
const cookieName = ({ socket }: IncomingMessage): string => `piletwin-${socket.localPort}`;
