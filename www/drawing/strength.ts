// Turns a layer's figures into line strengths from 0 to 1, on a scale that holds for a whole run.

/** The figures at strengths 0 and 1, in the layer's own terms. Pheromone comes as logarithms. */
export type Scale = readonly [least: number, most: number];

export interface Strengths {
  /** By edge, the stronger direction of a two-way one; NaN where the layer has no figure. */
  byEdge: Float32Array;
  /** The strength of the weakest edge. */
  weakest: number;
}

/** A figure past the top of the scale is still drawn a little thicker. */
const STRONGEST = 1.15;

export function strengths(values: Float64Array, [least, most]: Scale): Strengths {
  const byEdge = new Float32Array(values.length / 2);
  let weakest = STRONGEST;
  for (let edge = 0; edge < byEdge.length; edge++) {
    const [there, back] = [values[2 * edge] ?? Number.NaN, values[2 * edge + 1] ?? Number.NaN];
    const value = back > there || Number.isNaN(there) ? back : there;
    const strength = Math.max(0, Math.min(STRONGEST, (value - least) / (most - least)));
    byEdge[edge] = strength;
    if (strength < weakest) weakest = strength;
  }
  return { byEdge, weakest };
}

/** A line's width in pixels, where one of full strength is `widest` more than a hairline. */
export function trailWidth(widest: number, strength: number): number {
  return 1 + widest * strength ** 2;
}
