import type { App, ServerContext } from '../server/context.js';

/** The control room's page and its own routes. */
export function mountRoom(app: App, context: ServerContext): void {
  app.get('/', (c) => c.text(context.twin().shop.name));
}
