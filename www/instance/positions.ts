// A place has one position. Where a node has both degrees and `x` and `y`, an edit of either keeps the other in step.
import type { InstanceFile, NetworkNode } from "#pkg/antlane";
import type { Point } from "./read";
import { median, patched } from "./records";

interface Line {
  slope: number;
  at(x: number): number;
  inverse(y: number): number;
}

/** How degrees lie on the canvas. */
export interface Frame {
  /** Across the date line, longitudes are counted from 0 to 360. */
  east(lon: number): number;
  across: Line;
  /** Maps a latitude, negated, to `y`, which grows southward. */
  down: Line;
}

/** The straight line through most of the samples, if there is one: a few nodes may have been put elsewhere. */
function lineThrough(samples: Point[]): Line | undefined {
  const [sorted, half] = [samples.toSorted(([a], [b]) => a - b), Math.ceil(samples.length / 2)];
  const slopes = sorted
    .slice(half)
    .map(([x, y], index) => (y - (sorted[index]?.[1] ?? 0)) / (x - (sorted[index]?.[0] ?? 0)));
  const slope = median(slopes) ?? Number.NaN;
  const offset = median(samples.map(([x, y]) => y - slope * x)) ?? Number.NaN;
  const tolerance = 0.02 * slope * ((sorted.at(-1)?.[0] ?? 0) - (sorted[0]?.[0] ?? 0));
  const near = samples.filter(([x, y]) => Math.abs(slope * x + offset - y) <= tolerance);
  if (!(slope > 0) || near.length < 0.7 * samples.length) return undefined;
  return { slope, at: (x) => slope * x + offset, inverse: (y) => (y - offset) / slope };
}

const ownPoint = ({ x, y }: NetworkNode): Point | undefined =>
  x === undefined || y === undefined ? undefined : [x, y];

/** Returns undefined if the nodes that have degrees are too few, or are not drawn where they lie. */
export function frameOf(nodes: readonly NetworkNode[], points = nodes.map(ownPoint)): Frame | undefined {
  const known = nodes.flatMap(({ lat, lon = 0 }, node) => {
    const at = points[node];
    return lat === undefined || !at ? [] : { lat, lon, at };
  });
  const down = lineThrough(known.map(({ lat, at }) => [-lat, at[1]]));
  for (const east of [(lon: number) => lon, (lon: number) => (lon + 360) % 360]) {
    const across = lineThrough(known.map(({ lon, at }) => [east(lon), at[0]]));
    if (across && down) return { east, across, down };
  }
  return undefined;
}

export const pointIn = ({ east, across, down }: Frame, lat: number, lon: number): Point => [
  across.at(east(lon)),
  down.at(-lat),
];

function degreesIn({ across, down }: Frame, [x, y]: Point): { lat: number; lon: number } {
  const [lat, lon] = [
    Math.max(-90, Math.min(90, -down.inverse(y))),
    ((((across.inverse(x) + 180) % 360) + 360) % 360) - 180,
  ];
  return { lat: Number(lat.toFixed(4)), lon: Number(lon.toFixed(4)) };
}

const coordinates = ([x, y]: Point) => ({ x: Number(x.toPrecision(7)), y: Number(y.toPrecision(7)) });

/** Where each node is drawn, given where those without `x` and `y` were laid out. */
export const drawnAt = (nodes: readonly NetworkNode[], layout: ReadonlyMap<string, Point>): Point[] =>
  nodes.map((node) => ownPoint(node) ?? layout.get(node.id) ?? [0, 0]);

/** Whether latitudes and longitudes alone say where every node is. */
function isPureMap(nodes: readonly NetworkNode[], layout: ReadonlyMap<string, Point>): boolean {
  return nodes.every(({ x }) => x === undefined) && !!frameOf(nodes, drawnAt(nodes, layout));
}

/** Gives every node the coordinates at which it is drawn, so that a change moves none. A map needs none. */
export function pinned(doc: InstanceFile, layout: ReadonlyMap<string, Point>): InstanceFile {
  if (doc.nodes.every(ownPoint) || isPureMap(doc.nodes, layout)) return doc;
  const nodes = doc.nodes.map((node) =>
    ownPoint(node) ? node : { ...node, ...coordinates(layout.get(node.id) ?? [0, 0]) },
  );
  return { ...doc, nodes };
}

/** Puts nodes at these points of the canvas. An id that is new adds a node. On a map, they get degrees. */
export function withPoints(
  doc: InstanceFile,
  layout: ReadonlyMap<string, Point>,
  points: ReadonlyMap<string, Point>,
): InstanceFile {
  const [frame, isPure] = [frameOf(doc.nodes, drawnAt(doc.nodes, layout)), isPureMap(doc.nodes, layout)];
  const known = new Set(doc.nodes.map(({ id }) => id));
  const nodes = [
    ...pinned(doc, layout).nodes,
    ...[...points.keys()].filter((id) => !known.has(id)).map((id) => ({ id })),
  ];
  const moved = (node: NetworkNode) => {
    const point = points.get(node.id);
    return point ? { ...node, ...(!isPure && coordinates(point)), ...(frame && degreesIn(frame, point)) } : node;
  };
  return { ...doc, nodes: nodes.map(moved) };
}

/** The nodes after cells were typed or pasted into, with whichever form of a position was not given following the other. */
export function inStep(before: readonly NetworkNode[], after: readonly NetworkNode[]): NetworkNode[] {
  const frame = frameOf(before);
  let lacksFrame = false;
  const followed = after.map((node, index) => {
    const [old, { lat, lon = 0 }, point] = [before[index], node, ownPoint(node)];
    if (!old || lat === undefined || !point) return node;
    const [turned, moved] = [old.lat !== lat || old.lon !== lon, old.x !== node.x || old.y !== node.y];
    if (turned === moved) return node;
    if (frame) return { ...node, ...(turned ? coordinates(pointIn(frame, lat, lon)) : degreesIn(frame, point)) };
    lacksFrame ||= turned;
    return turned ? patched(node, { x: undefined, y: undefined }) : node;
  });
  // Once every drawn node has degrees, those take over.
  const isMapNow = lacksFrame && followed.every(({ x, lat }) => x === undefined || lat !== undefined);
  return isMapNow ? followed.map((node) => patched(node, { x: undefined, y: undefined })) : followed;
}
