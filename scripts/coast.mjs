// The land as the first screen needs it: Europe in full, and the rest of the world in rough outline.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** West, south, east and north, in degrees. */
const EUROPE = /** @type {const} */ ([-15, 33, 40, 62]);
/** Elsewhere a point is kept only if it lies this many degrees from the last. */
const ROUGHNESS = 1.5;

/** The TopoJSON of Natural Earth's land, thinned outside Europe. */
export function europeanCoast() {
  const topology = JSON.parse(
    readFileSync(createRequire(import.meta.url).resolve("world-atlas/land-50m.json"), "utf8"),
  );
  const [{ scale, translate }, [west, south, east, north]] = [topology.transform, EUROPE];
  // Each point of an arc is the step from the one before.
  const thinned = (/** @type {[number, number][]} */ steps) => {
    let [x, y, lastX, lastY] = [0, 0, 0, 0];
    return steps.flatMap(([across, up], index) => {
      [x, y] = [x + across, y + up];
      const [lon, lat] = [x * scale[0] + translate[0], y * scale[1] + translate[1]];
      const isNear = west < lon && lon < east && south < lat && lat < north;
      const isApart = Math.hypot((x - lastX) * scale[0], (y - lastY) * scale[1]) > ROUGHNESS;
      if (!isNear && !isApart && index > 0 && index < steps.length - 1) return [];
      const step = [x - lastX, y - lastY];
      [lastX, lastY] = [x, y];
      return [step];
    });
  };
  const arcs = topology.arcs.map(thinned);
  // A ring of a few points may have turned inside out, and would then cover the globe.
  const isOutline = (/** @type {number[]} */ ring) =>
    ring.reduce((sum, arc) => sum + arcs[arc < 0 ? ~arc : arc].length, 0) > 7;
  for (const land of topology.objects.land.geometries)
    land.arcs = land.arcs
      .filter((/** @type {number[][]} */ [shore = []]) => isOutline(shore))
      .map((/** @type {number[][]} */ rings) => rings.filter(isOutline));
  const used = new Set(
    topology.objects.land.geometries.flatMap((/** @type {{arcs: number[][][]}} */ land) => land.arcs.flat(2)),
  );
  return {
    ...topology,
    arcs: arcs.map((/** @type {unknown} */ arc, /** @type {number} */ index) =>
      used.has(index) || used.has(~index) ? arc : [],
    ),
  };
}
