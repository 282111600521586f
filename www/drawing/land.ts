// The outline of the land around an instance's places, from Natural Earth. It is large, and so loaded on demand.
import { type GeoPermissibleObjects, geoEquirectangular, geoPath } from "d3-geo";
import { feature } from "topojson-client";
import type { NetworkNode } from "#pkg/antlane";
import { frameOf } from "../instance/positions";
import type { Point } from "../instance/read";
import type { Land } from "./picture";

/** The land reaches this many times the network's span beyond it. */
const REACH = 3;

/** `atlas` is the text of a TopoJSON file. */
export function landFrom(atlas: string): (nodes: readonly NetworkNode[], places: readonly Point[]) => Land | undefined {
  const topology = JSON.parse(atlas);
  const world = feature(topology, topology.objects.land);
  return (nodes, places) => landAround(world, nodes, places);
}

/** Returns undefined if the nodes are not drawn where they lie. */
function landAround(
  world: GeoPermissibleObjects,
  nodes: readonly NetworkNode[],
  places: readonly Point[],
): Land | undefined {
  const frame = frameOf(nodes, [...places]);
  if (!frame) return undefined;
  const { east, across, down } = frame;
  const known = nodes.flatMap(({ lat, lon = 0 }) => (lat === undefined ? [] : { lat, lon }));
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
