// Turns a layer's figures into line strengths from 0 to 1, on a scale that holds for a whole run.

/** A figure past the top of the scale is still drawn thicker, up to this. */
const STRONGEST = 1.3;

/** Widths in proportion to the figures, with `most` at full strength. An edge's two directions are added if they `addUp`. */
export function strengths(values: Float64Array, most: number, addUp: boolean): Float32Array {
  const byEdge = new Float32Array(values.length / 2);
  for (let edge = 0; edge < byEdge.length; edge++) {
    const both = [values[2 * edge] ?? Number.NaN, values[2 * edge + 1] ?? Number.NaN];
    const [there = 0, back = 0] = both.map((value) => value || 0);
    const value = addUp ? there + back : Math.max(there, back);
    byEdge[edge] = both.every(Number.isNaN) ? Number.NaN : Math.min(STRONGEST, Math.sqrt(value / most));
  }
  return byEdge;
}

/** A line's width in pixels, where one of full strength is `widest` more than a hairline. */
export function trailWidth(widest: number, strength: number): number {
  return 0.6 + widest * strength ** 2;
}
