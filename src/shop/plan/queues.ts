import type { Shop } from '../shop.js';

/**
 * Under a sequence plan, runs that need the same crew or occupy the same space start in the plan's order.
 * These queues are numbered with the crews first. By step: those in which its runs stand.
 */
export const sharedQueuesOf = (shop: Shop): number[][] =>
  shop.steps.map(({ needs, occupies }) => [
    ...needs.map(({ crew }) => crew),
    ...occupies.map(({ space }) => queueOfSpace(shop, space)),
  ]);

export const queueOfSpace = ({ crews }: Shop, space: number): number => crews.length + space;

export const sharedQueueCount = ({ crews, spaces }: Shop): number => crews.length + spaces.length;
