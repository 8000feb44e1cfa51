import type { Task } from '../runners/runner.js';
import { type Forecast, type ForecastQuestion, forecastOf } from './forecast.js';

export const forecastTask: Task<ForecastQuestion, Forecast> = { name: 'forecast', run: forecastOf };

export const forecastTasks: readonly Task<never, unknown>[] = [forecastTask];
