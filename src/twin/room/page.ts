import { readFile } from 'node:fs/promises';
import { packagePath } from '../../files/package.js';
import type { App } from '../server/context.js';

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>piletwin</title>
    <link rel="icon" href="assets/icon.svg">
    <link rel="stylesheet" href="assets/app.css">
    <script type="module" src="assets/app.js"></script>
  </head>
  <body><noscript>The control room needs JavaScript.</noscript></body>
</html>
`;

/** Three pipe ends in a stack. */
const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32" fill="none" stroke="#4a9bf5" stroke-width="3">
<circle cx="16" cy="9.5" r="6"/><circle cx="8.5" cy="22.5" r="6"/><circle cx="23.5" cy="22.5" r="6"/></svg>`;

const built = (name: string): Promise<string> => readFile(packagePath('dist', 'ui', name), 'utf8');

export function mountPage(app: App): void {
  const serve = (path: string, type: string, content: () => string | Promise<string>): void => {
    app.get(path, async (c) =>
      c.body(await content(), 200, {
        'Content-Type': `${type}; charset=utf-8`,
        'Content-Security-Policy': POLICY,
        'Cache-Control': 'no-cache',
      }),
    );
  };
  serve('/', 'text/html', () => PAGE);
  serve('/assets/icon.svg', 'image/svg+xml', () => ICON);
  serve('/assets/app.css', 'text/css', () => built('app.css'));
  serve('/assets/app.js', 'text/javascript', () => built('app.js'));
}
