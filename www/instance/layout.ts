// Places the nodes that have no `x` and `y`.
import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from "d3-force";
import type { InstanceFile, NetworkNode } from "#pkg/antlane";

import { frameOf, pointIn } from "./positions";
import type { Point } from "./read";

/** The usual distance between neighbouring nodes. */
const SPACING = 60;

/** Hops from `start` to each node, along edges in either direction. */
function hops(neighbours: number[][], start: number): number[] {
  const distance = neighbours.map(() => Number.NaN);
  distance[start] = 0;
  const queue = [start];
  for (const node of queue) {
    for (const next of neighbours[node] ?? []) {
      if (!Number.isNaN(distance[next])) continue;
      distance[next] = (distance[node] ?? 0) + 1;
      queue.push(next);
    }
  }
  return distance;
}

/** Each node's place, from 0 to 1, in the order of the way from the first task's origin to its destination. */
function ranks(neighbours: number[][], origin: number, destination: number): number[] {
  const [out, back] = [hops(neighbours, origin), hops(neighbours, destination)];
  const along = out.map((from, node) => from / (from + (back[node] ?? 0)));
  const smoothed = along.map((own, node) => {
    const near = neighbours[node] ?? [];
    if (Number.isNaN(own)) return 0.5;
    if (node === origin || node === destination) return own;
    return 0.8 * own + (0.2 * near.reduce((sum, next) => sum + (along[next] ?? 0), 0)) / near.length;
  });
  const order = smoothed.map((_, node) => node).sort((a, b) => (smoothed[a] ?? 0) - (smoothed[b] ?? 0));
  const rank = smoothed.map(() => 0);
  order.forEach((node, place) => {
    rank[node] = place / Math.max(1, order.length - 1);
  });
  return rank;
}

type Projection = (degrees: [lat: number, lon: number][]) => Point[];

/** Moves and scales points, keeping their shape, to lie over the others. */
function laidOver(points: Point[], others: Point[]): Point[] {
  const box = (some: Point[]) => {
    const [xs, ys] = [some.map(([x]) => x), some.map(([, y]) => y)];
    const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    return { x: (left + right) / 2, y: (top + bottom) / 2, span: Math.max(right - left, bottom - top) };
  };
  const [from, to] = [box(points), box(others)];
  const scale = from.span > 0 && to.span > 0 ? to.span / from.span : 1;
  return points.map(([x, y]) => [to.x + scale * (x - from.x), to.y + scale * (y - from.y)]);
}

/** Gives `x` and `y` to the nodes that have only degrees, in the scale of any that have `x` and `y` already. */
function projected(nodes: NetworkNode[], project: Projection): NetworkNode[] {
  const [frame, known] = [frameOf(nodes), nodes.filter(({ x, lat }) => x === undefined && lat !== undefined)];
  const drawn = nodes.flatMap(({ x, y = 0 }): Point[] => (x === undefined ? [] : [[x, y]]));
  const degrees = known.map(({ lat = 0, lon = 0 }): [number, number] => [lat, lon]);
  const flat = frame ? degrees.map(([lat, lon]) => pointIn(frame, lat, lon)) : project(degrees);
  const points = frame || drawn.length === 0 ? flat : laidOver(flat, drawn);
  const placed = new Map(known.map(({ id }, index) => [id, { id, x: points[index]?.[0], y: points[index]?.[1] }]));
  return nodes.map((node) => placed.get(node.id) ?? node);
}

/**
 * A force layout that flows from origin to destination, left to right. Nodes with coordinates stay where they are.
 * The same instance always gives the same picture.
 */
export function arrange(instance: string, project: Projection): Map<string, Point> {
  const { nodes: own, edges, tasks }: InstanceFile = JSON.parse(instance);
  const nodes = projected(own, project);
  const index = new Map(nodes.map(({ id }, place) => [id, place]));
  const linked = nodes.map(() => new Set<number>());
  for (const edge of edges) {
    const [from = 0, to = 0] = [index.get(edge.from), index.get(edge.to)];
    if (from === to) continue;
    linked[from]?.add(to);
    linked[to]?.add(from);
  }
  const neighbours = linked.map((set) => [...set]);
  const links = neighbours.flatMap((near, source) =>
    near.filter((target) => target > source).map((target) => ({ source, target })),
  );
  const ends = [index.get(tasks[0]?.from ?? "") ?? 0, index.get(tasks[0]?.to ?? "") ?? nodes.length - 1] as const;
  const rank = ranks(neighbours, ...ends);
  const width = SPACING * 1.5 * Math.sqrt(nodes.length);

  // The forces are tuned to SPACING, so given coordinates are scaled to it and back.
  const given = nodes.filter((node) => node.x !== undefined);
  const [xs, ys] = [given.map((node) => node.x ?? 0), given.map((node) => node.y ?? 0)];
  const span = Math.max(Math.max(...xs) - Math.min(...xs), Math.max(...ys) - Math.min(...ys));
  const unit = span > 0 ? span / width : 1;
  const middle = (values: number[]) => (values.length ? (Math.min(...values) + Math.max(...values)) / 2 / unit : 0);
  const [centreX, centreY] = [middle(xs), middle(ys)];
  const goalX = (node: number) => centreX + ((rank[node] ?? 0) - 0.5) * width;
  const bodies: SimulationNodeDatum[] = nodes.map(({ x, y }, node) => {
    if (x !== undefined && y !== undefined) return { fx: x / unit, fy: y / unit };
    if (given.length === 0 && ends.includes(node)) return { fx: goalX(node) * (1 + (2 * SPACING) / width), fy: 0 };
    return { x: goalX(node), y: centreY + (((node * 0.618034) % 1) - 0.5) * width * 0.6 };
  });

  // Many links per node would pull the whole network into a knot.
  const pull = Math.min(0.4, 0.5 * (nodes.length / Math.max(1, links.length)) ** 2);
  const ticks = given.length === nodes.length ? 1 : nodes.length > 1500 ? 40 : 160;
  forceSimulation(bodies)
    .alphaDecay(1 - 0.005 ** (1 / ticks))
    .force(
      "links",
      forceLink(links)
        .distance(SPACING * 1.3)
        .strength(pull),
    )
    .force(
      "spread",
      forceManyBody()
        .strength(-90)
        .distanceMax(SPACING * 5),
    )
    .force("room", forceCollide(SPACING * 0.48))
    .force("flow", forceX((_, node) => goalX(node)).strength(given.length ? 0.02 : 0.25))
    .force("level", forceY(centreY).strength(0.06))
    .stop()
    .tick(ticks);

  const scaled = (value = 0) => Number((value * unit).toPrecision(6));
  return new Map(
    own.flatMap(({ id, x }, node) =>
      x === undefined ? [[id, [scaled(bodies[node]?.x), scaled(bodies[node]?.y)]] as const] : [],
    ),
  );
}
