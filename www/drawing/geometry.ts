// Where nodes and edges lie on the screen.
import type { Edge, InstanceFile } from "#pkg/antlane";
import { edgeOf, indexById, type Point } from "../instance/read";
import { MOST_TASKS_AS_LINES } from "../lib/palette";

/** A quadratic Bézier curve: start, control point, end. */
export type Curve = readonly [x0: number, y0: number, cx: number, cy: number, x1: number, y1: number];

/** Maps the instance's coordinates to the screen. The axes may differ in scale, to use the room that there is. */
export interface Lens {
  scaleX: number;
  scaleY: number;
  offsetX: number;
  offsetY: number;
}

export interface Size {
  width: number;
  height: number;
}

interface Lane {
  from: number;
  to: number;
  /** Its place among the edges between the same two nodes, counted from their middle. */
  offset: number;
  siblings: number;
}

export function project(lens: Lens, [x, y]: Point): Point {
  return [x * lens.scaleX + lens.offsetX, y * lens.scaleY + lens.offsetY];
}

export function unproject(lens: Lens, [x, y]: Point): Point {
  return [(x - lens.offsetX) / lens.scaleX, (y - lens.offsetY) / lens.scaleY];
}

/** The lens that fills `size` with `places`. */
export function fittingLens(places: readonly Point[], { width, height }: Size, stretch = 1): Lens {
  if (places.length === 0) return { scaleX: 1, scaleY: 1, offsetX: width / 2, offsetY: height / 2 };
  const [xs, ys] = [places.map(([x]) => x), places.map(([, y]) => y)];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const margin = places.length > 60 || (places.length > 12 && stretch < 2) ? 0.6 : 1;
  const roomX = Math.max(1, width - 2 * Math.min(90, width * 0.11) * margin) / (right - left);
  const roomY = Math.max(1, height - 2 * Math.min(64, height * 0.11) * margin) / (bottom - top);
  const least = Number.isFinite(Math.min(roomX, roomY)) ? Math.min(roomX, roomY) : 1;
  const [scaleX = 1, scaleY = 1] = [roomX, roomY].map((room) =>
    Number.isFinite(room) ? Math.min(room, least * stretch) : least,
  );
  return {
    scaleX,
    scaleY,
    offsetX: width / 2 - ((left + right) / 2) * scaleX,
    offsetY: height / 2 - ((top + bottom) / 2) * scaleY,
  };
}

let lastLanes: { edges: readonly Edge[]; nodes: unknown; lanes: Lane[] } | undefined;

function lanesOf({ nodes, edges }: InstanceFile): Lane[] {
  if (lastLanes?.edges === edges && lastLanes.nodes === nodes) return lastLanes.lanes;
  const index = indexById(nodes);
  const counts = new Map<number, number>();
  const pair = ({ from, to }: Lane) => Math.min(from, to) * nodes.length + Math.max(from, to);
  const lanes = edges.map((edge) => {
    const lane = { from: index.get(edge.from) ?? 0, to: index.get(edge.to) ?? 0, offset: 0, siblings: 1 };
    lane.offset = counts.get(pair(lane)) ?? 0;
    counts.set(pair(lane), lane.offset + 1);
    return lane;
  });
  for (const lane of lanes) {
    lane.siblings = counts.get(pair(lane)) ?? 1;
    lane.offset = (lane.offset - (lane.siblings - 1) / 2) * (lane.from <= lane.to ? 1 : -1);
  }
  lastLanes = { edges, nodes, lanes };
  return lanes;
}

/** Up to this many edges have room to stand well apart, each with its price. */
export const FEW_EDGES = 14;

/** The network as it lies on one canvas. */
export class Geometry {
  readonly points: Point[];
  /** The usual distance between neighbouring nodes on the screen, which decides how much detail there is room for. */
  readonly spacing: number;
  readonly nodeRadius: number;
  /** How much wider than a hairline the strongest trail is. */
  readonly widestTrail: number;
  private readonly lanes: Lane[];

  /** `boldness` multiplies type sizes and line widths. */
  constructor(
    doc: InstanceFile,
    places: readonly Point[],
    readonly lens: Lens,
    readonly size: Size,
    readonly boldness: number,
  ) {
    this.points = places.map((place) => project(lens, place));
    this.lanes = lanesOf(doc);
    const [xs, ys] = [this.points.map(([x]) => x), this.points.map(([, y]) => y)];
    const extent = (values: number[]) => Math.max(120, Math.max(...values) - Math.min(...values));
    this.spacing = places.length < 3 ? 300 : Math.sqrt((extent(xs) * extent(ys)) / places.length);
    const largest = doc.tasks.length > MOST_TASKS_AS_LINES && places.length > 12 ? 5.5 : 13;
    this.nodeRadius = Math.max(
      1.5,
      Math.min(largest, this.spacing * (places.length > 12 ? 0.085 : 0.135), size.height / 16) * boldness,
    );
    const room = Math.min(this.spacing * 0.2, Math.max(size.width, size.height) / 38);
    this.widestTrail = Math.max(6, Math.min(22, room)) * Math.sqrt(boldness);
  }

  get edgeCount(): number {
    return this.lanes.length;
  }

  point(node: number): Point {
    return this.points[node] ?? [0, 0];
  }

  /** Parallel edges fan out as separate curves. */
  edge(index: number): Curve {
    const { from, to, offset, siblings } = this.lanes[index] ?? { from: 0, to: 0, offset: 0, siblings: 1 };
    const [[x0, y0], [x1, y1]] = [this.point(from), this.point(to)];
    if (from === to) {
      const reach = this.nodeRadius * (5 + 2 * (offset + (siblings - 1) / 2));
      return [x0 - this.nodeRadius, y0, x0, y0 - reach, x0 + this.nodeRadius, y0];
    }
    const length = Math.hypot(x1 - x0, y1 - y0) || 1;
    const wide = this.lanes.length <= FEW_EDGES ? 2.2 : 1;
    const most = wide * Math.min(34 * this.boldness, this.spacing * 0.16);
    const gap = Math.min(most, (length * 0.42) / Math.max(2, siblings - 1));
    const bend = (2 * offset * gap) / length;
    return [x0, y0, (x0 + x1) / 2 - (y1 - y0) * bend, (y0 + y1) / 2 + (x1 - x0) * bend, x1, y1];
  }

  /** An edge's curve in the direction of travel. */
  arc(arc: number): Curve {
    const curve = this.edge(edgeOf(arc));
    return arc % 2 === 0 ? curve : [curve[4], curve[5], curve[2], curve[3], curve[0], curve[1]];
  }

  inView([x0, y0, cx, cy, x1, y1]: Curve): boolean {
    const { width, height } = this.size;
    return (
      Math.max(x0, cx, x1) > -20 &&
      Math.min(x0, cx, x1) < width + 20 &&
      Math.max(y0, cy, y1) > -20 &&
      Math.min(y0, cy, y1) < height + 20
    );
  }

  nodeAt([x, y]: Point, reach: number): number | undefined {
    return nearest(this.points.length, this.nodeRadius + reach, (node) =>
      Math.hypot(this.point(node)[0] - x, this.point(node)[1] - y),
    );
  }

  /** The nearest edge within `reach`. `favoured` edges, the ones that stand out on screen, win a close call. */
  edgeAt([x, y]: Point, reach: number, favoured: ReadonlySet<number>): number | undefined {
    return nearest(this.lanes.length, reach, (index) => {
      const curve = this.edge(index);
      const [x0, y0, cx, cy, x1, y1] = curve;
      const outside =
        x < Math.min(x0, cx, x1) - reach ||
        x > Math.max(x0, cx, x1) + reach ||
        y < Math.min(y0, cy, y1) - reach ||
        y > Math.max(y0, cy, y1) + reach;
      return outside ? Number.POSITIVE_INFINITY : distanceTo(curve, [x, y]) - (favoured.has(index) ? 3 : 0);
    });
  }
}

function nearest(count: number, reach: number, distance: (index: number) => number): number | undefined {
  let best: number | undefined;
  let least = reach;
  for (let index = 0; index < count; index++) {
    const found = distance(index);
    if (found <= least) [best, least] = [index, found];
  }
  return best;
}

function distanceTo(curve: Curve, [x, y]: Point): number {
  const PIECES = 12;
  let least = Number.POSITIVE_INFINITY;
  for (let piece = 0; piece < PIECES; piece++) {
    const [[ax, ay], [bx, by]] = [along(curve, piece / PIECES), along(curve, (piece + 1) / PIECES)];
    const [dx, dy] = [bx - ax, by - ay];
    const share = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx ** 2 + dy ** 2 || 1)));
    least = Math.min(least, Math.hypot(ax + share * dx - x, ay + share * dy - y));
  }
  return least;
}

export function along([x0, y0, cx, cy, x1, y1]: Curve, at: number): Point {
  const rest = 1 - at;
  return [rest * rest * x0 + 2 * rest * at * cx + at * at * x1, rest * rest * y0 + 2 * rest * at * cy + at * at * y1];
}

export function heading([x0, y0, cx, cy, x1, y1]: Curve, at: number): number {
  return Math.atan2((1 - at) * (cy - y0) + at * (y1 - cy), (1 - at) * (cx - x0) + at * (x1 - cx));
}

export function chord([x0, y0, , , x1, y1]: Curve): number {
  return Math.hypot(x1 - x0, y1 - y0);
}

/** The curve moved sideways. */
export function shifted(curve: Curve, by: number): Curve {
  const [x0, y0, cx, cy, x1, y1] = curve;
  const length = chord(curve) || 1;
  const [dx, dy] = [(-(y1 - y0) / length) * by, ((x1 - x0) / length) * by];
  return [x0 + dx, y0 + dy, cx + dx, cy + dy, x1 + dx, y1 + dy];
}

/** Moves the curve sideways, but its ends no further than `atEnds`, so that it still meets its nodes. */
export function bowed(curve: Curve, by: number, atEnds: number): Curve {
  const near = Math.max(-atEnds, Math.min(atEnds, by));
  const [[x0, y0, , , x1, y1], [, , cx, cy]] = [shifted(curve, near), shifted(curve, 2 * by - near)];
  return [x0, y0, cx, cy, x1, y1];
}

export function arrowhead(curve: Curve, at: number, size: number): Point[] {
  const [[x, y], angle] = [along(curve, at), heading(curve, at)];
  const corner = (turn: number, reach: number): Point => [
    x + Math.cos(angle + turn) * reach,
    y + Math.sin(angle + turn) * reach,
  ];
  return [corner(0, size), corner(2.45, size), corner(Math.PI, size * 0.3), corner(-2.45, size)];
}
