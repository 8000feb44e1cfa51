import { Observable } from 'rxjs';
import type { ShopEvent } from '../../shop/format/events.js';
import { type Experiment, kernelFor } from '../experiment.js';
import { EventWriter } from './event-writer.js';

/** A simulation's events. Each subscriber gets its own run, which stops when it unsubscribes. */
export function observeEvents(experiment: Experiment, seed: number | undefined): Observable<ShopEvent> {
  return new Observable((subscriber) => {
    const observer = new EventWriter(experiment.shop, (event) => subscriber.next(event));
    const kernel = kernelFor(experiment, { seed, observer });
    kernel.begin();
    while (kernel.ledger.unfinished > 0 && !subscriber.closed) kernel.step();
    subscriber.complete();
  });
}
