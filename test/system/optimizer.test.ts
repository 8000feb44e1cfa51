// The optimizer's property tests again, on many more shops than `npm test` has time for.
process.env.PILETWIN_SHOPS ??= '150';
await import('../optimizer/timetable.test.js');
await import('../optimizer/replan.test.js');
await import('../study/optimize.test.js');
