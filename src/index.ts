// The public library. Everything here is a promise to later releases, so add to it with care.
export { type BackupOptions, type BackupResult, backup } from './api/backup.js';
export { type CheckOptions, type CheckResult, check } from './api/check.js';
export { type FitOptions, type FitResult, fit } from './api/fit.js';
export { type ImportOptions, type ImportResult, importScenario } from './api/import.js';
export type { SearchOptions } from './api/inputs/search.js';
export { observe } from './api/observe.js';
export { type OptimizeOptions, type OptimizeResult, optimize } from './api/optimize.js';
export { type PlayOptions, type PlayResult, play } from './api/play.js';
export { type ScheduleOptions, schedule } from './api/schedule.js';
export { type RunningTwin, type ServeOptions, serve } from './api/serve.js';
export type { SimulationOptions } from './api/simulate.js';
export { type SimulateOptions, simulate } from './api/simulate.js';
export { type Role, type TokenOptions, type TokenResult, token } from './api/token.js';
export { type ValidateOptions, validate } from './api/validate.js';
export { type WhatIfOptions, type WhatIfResult, whatif } from './api/whatif.js';
export { type RunningWorker, type WorkerOptions, worker } from './api/worker.js';
export type { EventsSource, PlanSource, ScenarioSource } from './files/load.js';
export type { ReadOptions } from './files/options.js';
export type { SkippedRow } from './files/tables/reading.js';
export type { Rating, Ratings } from './optimizer/iphfm/ratings.js';
export type { Weights } from './optimizer/iphfm/topsis.js';
export type { Method } from './optimizer/search.js';
export type { Breach, Constraint } from './shop/check/breach.js';
export type { Violation } from './shop/check/check.js';
export type { Amendment, ShopEvent } from './shop/format/events.js';
export type { Follow, Operation, Plan, PlanInput } from './shop/format/plan.js';
export type { DistributionSpec, Order, Scenario, StepSpec } from './shop/format/scenario.js';
export { InputError, type Path, type Problem } from './shop/input/errors.js';
export type { RunName } from './shop/names.js';
export type { ObjectiveName, Objectives } from './shop/objectives.js';
export type { Status } from './shop/snapshot.js';
export type { Clock } from './shop/time.js';
export type { ReadyRun, Rule, RuleName, StaticRule } from './sim/policies/dispatch-rules.js';
export type { JobFigures, MachineFigures, StockFigures } from './study/figures.js';
export type { FailureFit, SlackFit, StepFit } from './study/fit/fit.js';
export type { SampleFit } from './study/fit/sample.js';
export type { Follows } from './study/forecast/conduct.js';
export type { Learned, StepPace } from './study/forecast/learn.js';
export type { FrontPlan, OptimizeProgress, SampledFigures, Scores } from './study/optimize/result.js';
export type {
  RuleComparison,
  RuleRisk,
  ScheduleProgress,
  ScheduleResult,
  Verdict,
} from './study/schedule/result.js';
export type { SimulateResult, Stoppage } from './study/simulate.js';
export type { Chance, HistogramBin, Summary } from './study/statistics/summary.js';
export type { CrewFigures, Levels, SpaceFigures } from './study/usage.js';
export type { JobRisk, ValidateResult } from './study/validate/validate.js';
export type { Breakdown, BreakdownParts } from './study/whatif/down.js';
export type {
  JobEffect,
  MachineSweep,
  NominalRun,
  Recovery,
  SweepResult,
  WhatIfCase,
} from './study/whatif/results.js';
