// Everything that one canvas shows, as data.
import type { Bill, InstanceFile } from "#pkg/antlane";
import { isMap, type Point } from "../instance/read";
import { MOST_TASKS_AS_LINES } from "../lib/palette";

export interface Routes {
  /** The arcs of each task's route. */
  arcs: readonly (readonly number[])[];
  /** The share taken off the price of each shared arc. */
  discounts?: ReadonlyMap<number, number>;
  /** On each arc that is paid by the truck and shared: how full a load's truck is, on average. */
  fills?: ReadonlyMap<number, number>;
}

/** Outlines in the instance's coordinates. */
export interface Land {
  shores: readonly (readonly Point[])[];
  lakes: readonly (readonly Point[])[];
}

export interface Picture {
  doc: InstanceFile;
  /** Each node's coordinates. */
  places: readonly Point[];
  land?: Land;
  /** Each edge's strength, or NaN where the layer has no figure. A line's width goes with its square. */
  strengths?: Float32Array;
  routes?: Routes;
  /** The plan whose shared lanes say what they earn, even while its routes are hidden. */
  earning?: Routes;
  /** Other routes to compare with, drawn as outlines beneath. */
  outlined?: Routes;
  /** The part of the routes to light up. The rest recedes. */
  lit?: Routes;
  /** Other routes to compare with. Among flows, only the difference from them then stands out. */
  changedFrom?: Routes;
  /** Whether the routes are those of a few tasks, so that each has a line however many tasks there are. */
  hasFewRoutes?: boolean;
  /** The one task to show. */
  task?: number;
  /** Edges to fade, by index. */
  dimmed?: ReadonlySet<number>;
  /** Words to put on edges, by index. */
  tags?: ReadonlyMap<number, { words: string; tone: "plain" | "quiet" | "accent" | "danger" }>;
  selectedNodes?: ReadonlySet<number>;
  selectedEdges?: ReadonlySet<number>;
  /** An ant at a node, facing along an arc, or already on its way along that. */
  ant?: { node: number; arc?: number; isWalking?: boolean };
  /** A lesson's small network, drawn to scale and large enough for the back row, with its edges' times and capacities. */
  isExhibit?: boolean;
  /** Whether edges are labelled with their prices too. */
  prices?: boolean;
  /** The task whose prices those are, if not those of all that are shown. */
  pricedFor?: number;
}

export function showsFlows({ doc, task, hasFewRoutes }: Pick<Picture, "doc" | "task" | "hasFewRoutes">): boolean {
  return task === undefined && !hasFewRoutes && doc.tasks.length > MOST_TASKS_AS_LINES;
}

/** Whether a plan's flows are the subject, so that the offers which it does not use recede. */
export function isFlowMap(picture: Picture): boolean {
  return showsFlows(picture) && !!picture.routes && !picture.strengths;
}

/** How far the axes may differ in scale, to use the room that there is. */
export const stretchOf = ({ doc, isExhibit }: Picture) => (isExhibit ? 1 : isMap(doc) ? 1.2 : 2.1);

export function routesOf(bill: Bill | undefined): Routes | undefined {
  if (!bill) return undefined;
  // An arc's departures each have their own discount, so its figures are of all its legs together.
  const sums = new Map<number, { list: number; paid: number; fill: number; legs: number }>();
  for (const { arc, list_price, paid, tariff } of bill.tasks.flatMap((task) => task.legs)) {
    const sum = sums.get(arc) ?? { list: 0, paid: 0, fill: 0, legs: 0 };
    const fill = sum.fill + (tariff?.fill ?? Number.NaN);
    sums.set(arc, { list: sum.list + list_price, paid: sum.paid + paid, fill, legs: sum.legs + 1 });
  }
  const shared = [...sums].filter(([, { list, paid }]) => paid < list * (1 - 1e-9));
  return {
    arcs: bill.tasks.map((task) => task.legs.map((leg) => leg.arc)),
    discounts: new Map(shared.map(([arc, { list, paid }]) => [arc, 1 - paid / list])),
    fills: new Map(shared.flatMap(([arc, { fill, legs }]) => (Number.isNaN(fill) ? [] : [[arc, fill / legs]]))),
  };
}
