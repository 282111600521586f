// The outline of the land around an instance's places, from Natural Earth. It is large, and so loaded on demand.
import { geoEquirectangular, geoPath } from "d3-geo";
import { feature } from "topojson-client";
import atlas from "world-atlas/land-50m.json?raw";
import type { NetworkNode } from "#pkg/antlane";
import type { Point } from "../instance/layout";
import type { Land } from "./picture";

/** The land reaches this many times the network's span beyond it. */
const REACH = 3;

const topology = JSON.parse(atlas);
const world = feature(topology, topology.objects.land);

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/** The straight line through most of the samples, if there is one: a few nodes may have been dragged away. */
function lineThrough(samples: Point[]): { slope: number; at: (x: number) => number } | undefined {
  const [sorted, half] = [samples.toSorted(([a], [b]) => a - b), Math.ceil(samples.length / 2)];
  const slopes = sorted
    .slice(half)
    .map(([x, y], place) => (y - (sorted[place]?.[1] ?? 0)) / (x - (sorted[place]?.[0] ?? 0)));
  const slope = median(slopes.filter(Number.isFinite));
  const offset = median(samples.map(([x, y]) => y - slope * x));
  const tolerance = 0.02 * slope * ((sorted.at(-1)?.[0] ?? 0) - (sorted[0]?.[0] ?? 0));
  const near = samples.filter(([x, y]) => Math.abs(slope * x + offset - y) <= tolerance);
  return slope > 0 && near.length >= 0.7 * samples.length ? { slope, at: (x) => slope * x + offset } : undefined;
}

/** Nothing if the nodes are not drawn where they lie. */
export function landAround(nodes: readonly NetworkNode[], places: readonly Point[]): Land | undefined {
  const known = nodes.flatMap(({ lat, lon = 0 }, node) =>
    lat === undefined ? [] : { lat, lon, at: places[node] ?? [0, 0] },
  );
  const down = lineThrough(known.map(({ lat, at }) => [-lat, at[1]]));
  // Across the date line, longitudes may have been counted from 0 to 360.
  for (const east of [(lon: number) => lon, (lon: number) => (lon + 360) % 360]) {
    const across = lineThrough(known.map(({ lon, at }) => [east(lon), at[0]]));
    if (!across || !down) continue;
    const [lons, lats] = [known.map(({ lon }) => east(lon)), known.map(({ lat }) => -lat)];
    const [left, right, top, bottom] = [Math.min(...lons), Math.max(...lons), Math.min(...lats), Math.max(...lats)];
    const [middle, reach] = [(left + right) / 2, REACH * Math.max(right - left, bottom - top, 1)];
    const inDegrees = geoEquirectangular()
      .rotate([-middle, 0])
      .scale(180 / Math.PI)
      .translate([middle, 0])
      .precision(0);
    inDegrees.clipExtent([
      [left - reach, top - reach],
      [right + reach, bottom + reach],
    ]);
    const outlines: Point[][] = [];
    const lineTo = (x: number, y: number) => outlines.at(-1)?.push([across.at(x), down.at(y)]);
    const moveTo = (x: number, y: number) => outlines.push([]) && lineTo(x, y);
    geoPath(inDegrees, { moveTo, lineTo, closePath() {}, beginPath() {}, arc() {} })(world);
    const area = (outline: Point[]) =>
      outline.reduce(
        (sum, [x, y], corner) =>
          sum + ((outline.at(corner - 1)?.[0] ?? 0) - x) * ((outline.at(corner - 1)?.[1] ?? 0) + y),
        0,
      ) / 2;
    // An islet of less than a few pixels is only a speck.
    const least = (across.slope * reach * 0.001) ** 2;
    return {
      shores: outlines.filter((outline) => area(outline) > least),
      lakes: outlines.filter((outline) => area(outline) < -least),
    };
  }
  return undefined;
}
