import type { Distribution, DistributionKind } from '../distribution.js';
import { DISTRIBUTION_NAMES, type DistributionSpec, type StepSpec } from '../format/scenario.js';
import type { Path } from '../input/errors.js';
import type { Context } from './context.js';

type Read = (value: number | string, ...keys: Path) => number;

const make = (kind: DistributionKind, a: number, b = 0, c = 0, values: number[] = []): Distribution => ({
  kind,
  a,
  b,
  c,
  values,
});

/** Slack may be negative, for work that ends early. */
export function compileSlack(
  context: Context,
  spec: NonNullable<StepSpec['slack']>,
  path: Path,
): Distribution {
  const times = typeof spec === 'object' ? (spec.times ?? 1) : 1;
  return compileWith(
    context,
    spec,
    path,
    (value, ...keys) => times * context.signedDuration(value, [...path, ...keys]),
  );
}

export function compileDistribution(context: Context, spec: DistributionSpec, path: Path): Distribution {
  return compileWith(context, spec, path, (value, ...keys) => context.duration(value, [...path, ...keys]));
}

function compileWith(context: Context, spec: DistributionSpec, path: Path, read: Read): Distribution {
  if (typeof spec !== 'object') return make('constant', read(spec));
  const kinds = DISTRIBUTION_NAMES.filter((kind) => spec[kind] !== undefined);
  const [kind] = kinds;
  const refuse = (message: string): Distribution => {
    context.problems.add(kinds.length === 1 ? [...path, kind] : path, message);
    return make('constant', 1);
  };
  if (kinds.length !== 1) return refuse(`expected exactly one of ${DISTRIBUTION_NAMES.join(', ')}`);

  const list = (spec.uniform ?? spec.triangular ?? spec.empirical)?.map((value, index) =>
    read(value, kind, index),
  );
  if (list && kind === 'empirical')
    return make(
      kind,
      0,
      0,
      0,
      list.toSorted((x, y) => x - y),
    );
  if (list) {
    const ascending = list.every((value, index) => index === 0 || list[index - 1] <= value);
    const order = kind === 'uniform' ? 'min, max' : 'min, mode, max';
    return ascending ? make(kind, list[0], list[1], list[2]) : refuse(`expected [${order}], in rising order`);
  }

  const moments = spec.normal ?? spec.lognormal;
  if (moments) {
    const [mean, sd] = [read(moments.mean, kind, 'mean'), read(moments.sd, kind, 'sd')];
    if (sd < 0) return refuse('sd is negative; expected 0 or more');
    if (sd === 0) return make('constant', mean);
    if (kind === 'normal') return make(kind, mean, sd);
    if (mean <= 0) return refuse('expected a mean above 0');
    const logVariance = Math.log1p((sd / mean) ** 2);
    return make(kind, Math.log(mean) - logVariance / 2, Math.sqrt(logVariance));
  }

  const scale = spec.weibull ? read(spec.weibull.scale, kind, 'scale') : read(spec.exponential ?? 0, kind);
  if (scale < 0) return refuse(`the ${spec.weibull ? 'scale' : 'mean'} is negative; expected 0 or more`);
  return make(kind, scale, spec.weibull?.shape);
}
