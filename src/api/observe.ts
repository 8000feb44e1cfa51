import { defer, mergeMap, type Observable } from 'rxjs';
import type { ShopEvent } from '../shop/format/events.js';
import { observeEvents } from '../sim/events/observe.js';
import { type SimulationOptions, simulationOf } from './simulate.js';

/** The events of the run that `simulate` would make. Unsubscribing stops it. */
export function observe(options: SimulationOptions): Observable<ShopEvent> {
  return defer(() => simulationOf(options)).pipe(
    mergeMap(({ experiment, seed }) => observeEvents(experiment, seed)),
  );
}
