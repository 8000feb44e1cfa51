/** With any h at 0 every p would collapse to 0, so h is kept above this. */
const H_FLOOR = 0.05;

/** Each objective's least value among the points, and how far its greatest lies above that. */
export function extentOf(points: readonly (readonly number[])[]): { least: number; range: number }[] {
  return (points[0] ?? []).map((_, objective) => {
    const column = points.map((point) => point[objective]);
    const least = Math.min(...column);
    return { least, range: Math.max(...column) - least };
  });
}

/** h: each objective from 0 at its best to 1 at its worst among the points, and 0 where they all agree. */
export function normalize(points: readonly (readonly number[])[]): number[][] {
  const extent = extentOf(points);
  return points.map((point) =>
    extent.map(({ least, range }, objective) => (range > 0 ? (point[objective] - least) / range : 0)),
  );
}

/** The same-scale transform of one point: p_i = 1 / (h_i + Σ 1/h_k − m + 2). It serves for distances only. */
export function sameScale(h: readonly number[]): number[] {
  const floored = h.map((value) => Math.max(H_FLOOR, value));
  const shared = floored.reduce((sum, value) => sum + 1 / value, 0) - h.length + 2;
  return floored.map((value) => 1 / (value + shared));
}
