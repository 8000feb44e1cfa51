import { heldAfter } from '../rules/spaces/places.js';
import type { Shop, Step } from '../shop.js';
import type { Change } from './rules.js';
import type { FloorState, JobRecord } from './state.js';

/** Brings the floor's count of places up to date with what the job has started. A complete job holds none. */
export function recountPlaces(shop: Shop, floor: FloorState, job: JobRecord): void {
  if (shop.spaces.length === 0) return;
  giveBackPlaces(floor, job);
  job.held = job.completion === null ? heldAfter(shop.products[job.product], job.started) : [];
  for (const { space, places } of job.held) floor.placesTaken[space] += places;
}

export function giveBackPlaces(floor: FloorState, { held }: JobRecord): void {
  for (const { space, places } of held) floor.placesTaken[space] -= places;
}

/** Notes each space that a run needed room in, if it is overfull once all of the instant's starts are in. */
export function noteOverfilling({ shop, floor, note }: Change, job: JobRecord, step: Step): void {
  for (const { space } of step.room) {
    const [{ name, size }, taken] = [shop.spaces[space], floor.placesTaken[space]];
    if (taken > size)
      note(`${job.id} ${step.name} overfilled ${name}: ${taken} places are taken, and it has ${size}`);
  }
}
