// Everything that one canvas shows, as data.
import type { Bill, InstanceFile } from "#pkg/antlane";
import type { Point } from "../instance/layout";
import { MOST_TASKS_AS_LINES } from "../lib/palette";
import type { Strengths } from "./strength";

export interface Routes {
  /** Arcs, by task. */
  arcs: readonly (readonly number[])[];
  /** The share taken off the price of each shared arc. */
  discounts?: ReadonlyMap<number, number>;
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
  strengths?: Strengths;
  routes?: Routes;
  /** Other routes to compare with, drawn as outlines beneath. */
  outlined?: Routes;
  /** The part of the routes to light up. The rest recedes. */
  lit?: Routes;
  /** Among flows: other routes, so that only the difference from them stands out. */
  changedFrom?: Routes;
  /** The one task to show. */
  task?: number;
  /** Edges to fade, by index. */
  dimmed?: ReadonlySet<number>;
  /** Words to put on edges, by index. */
  tags?: ReadonlyMap<number, { words: string; tone: "plain" | "quiet" | "accent" | "danger" }>;
  selectedNodes?: ReadonlySet<number>;
  selectedEdges?: ReadonlySet<number>;
  /** Whether edges are labelled with their prices too. */
  prices?: boolean;
}

export function showsFlows({ doc, task }: Pick<Picture, "doc" | "task">): boolean {
  return task === undefined && doc.tasks.length > MOST_TASKS_AS_LINES;
}

/** Whether a plan's flows are the subject, so that the offers which it does not use recede. */
export function isFlowMap(picture: Picture): boolean {
  return showsFlows(picture) && !!picture.routes && !picture.strengths;
}

export function routesOf(bill: Bill | undefined): Routes | undefined {
  if (!bill) return undefined;
  const shared = bill.tasks.flatMap((task) => task.legs).filter((leg) => leg.discount > 0);
  return {
    arcs: bill.tasks.map((task) => task.legs.map((leg) => leg.arc)),
    discounts: new Map(shared.map((leg) => [leg.arc, leg.discount])),
  };
}
