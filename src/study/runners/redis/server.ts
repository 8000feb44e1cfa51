import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';
import { InputError } from '../../../shop/input/errors.js';

/** A Redis server, and one of its databases. */
export interface Server {
  /** The URL without its user and password, and so fit for messages. */
  readonly label: string;
  readonly options: RedisOptions & { readonly db: number };
}

/** `password` serves where the URL has none. */
export function serverAt(text: string, password?: string): Server {
  try {
    const url = new URL(text);
    // A password with a bare / ? or # in it ends up in these parts, and some of it in the host.
    const isWhole = /^\/?\d*$/.test(url.pathname) && url.search === '' && url.hash === '';
    if (/^rediss?:$/.test(url.protocol) && url.hostname !== '' && isWhole) {
      const host = url.hostname.replace(/^\[|\]$/g, '');
      const options = {
        host,
        port: Number(url.port || 6379),
        db: Number(url.pathname.slice(1)),
        username: decodeURIComponent(url.username) || undefined,
        password: decodeURIComponent(url.password) || password,
        tls: url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
      };
      return { label: `${url.protocol}//${url.host}${url.pathname}`, options };
    }
  } catch {
    // The parser's own error would quote the password.
  }
  throw new InputError(
    'redis: expected a URL such as redis://host:6379 or rediss://user:password@host:6380/0, ' +
      'with any / ? # or % in the password percent-encoded',
  );
}
