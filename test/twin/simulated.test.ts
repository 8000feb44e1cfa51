import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { compileShop } from '../../src/shop/compile/shop.js';
import { compilePlan } from '../../src/shop/plan/compile.js';
import { HOUR } from '../../src/shop/time.js';
import { Counters } from '../../src/twin/services.js';
import { SimulatedTwin } from '../../src/twin/simulation/simulated-twin.js';
import { weldPlan, weldShop } from '../support/twin.js';

function simulated(playback = {}) {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] });
  const shop = compileShop(weldShop());
  const services = {
    seed: 1,
    forecasts: { run: () => new Promise(() => {}) },
    counters: new Counters(),
    log: console.error,
  };
  const choice = { plan: compilePlan({ shop }, weldPlan) };
  const twin = new SimulatedTwin(
    shop,
    choice,
    { speed: 2, playing: true, loop: false, nominal: false, ...playback },
    services,
  );
  onTestFinished(() => twin.close());
  const after = (seconds) => {
    vi.advanceTimersByTime(1000 * seconds);
    return twin.stream.state;
  };
  return { twin, after };
}

afterEach(() => vi.useRealTimers());

describe('a simulated twin', () => {
  it('plays at its speed, pauses, steps to the next event, and stops at the end', () => {
    const { twin, after } = simulated();
    expect(after(0.5).time).toBe(1);
    twin.pause();
    expect(after(9).time).toBe(1);
    twin.step();
    expect(after(9)).toMatchObject({ time: 2, jobs: { a: { stocks: { reels: 1 } } } });
    twin.setSpeed(4);
    twin.play();
    expect(after(1).time).toBe(6);
    expect(after(9)).toMatchObject({ time: 7, control: { playing: false, finished: true } });
    expect(twin.stateAt(3 * HOUR).machines.m1).toMatchObject({ status: 'working', run: 2 });
    twin.reset();
    expect(after(9)).toMatchObject({
      time: 0,
      jobs: { a: { done: false } },
      machines: { m2: { status: 'idle' } },
    });
  });

  it('starts again in a loop', () => {
    const { after } = simulated({ loop: true });
    expect(after(4).control).toMatchObject({ playing: true, finished: true });
    expect(after(5)).toMatchObject({ time: 1, control: { playing: true, finished: false } });
  });

  it('takes a breakdown and a plan that avoids it, and forgets both on a reset', () => {
    const { twin, after } = simulated();
    twin.inject({ machine: 0, from: 2 * HOUR, to: 12 * HOUR });
    expect(after(1.5).machines.m1).toMatchObject({ status: 'down', downUntil: 12 });
    twin.adopt({
      ...weldPlan,
      operations: weldPlan.operations.map((run) => (run.run === 2 ? { ...run, machine: 'm2' } : run)),
    });
    expect(after(9).jobs.a.completion).toBeCloseTo(3 + 2 + 3, 5);
    twin.play();
    expect(after(9).jobs.a.completion).toBe(7);
  });
});
