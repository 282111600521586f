// One plan on the canvas, with what differs from another marked.
import { computed } from "@preact/signals";
import type { Bill } from "#pkg/antlane";
import type { Gestures } from "../../drawing/gestures";
import { shortened } from "../../drawing/labels";
import { type Picture, routesOf } from "../../drawing/picture";
import { edgeOf } from "../../instance/read";
import { percent } from "../../lib/words/figures";
import { t } from "../../lib/words/language";
import { basePicture, dragNodes, LOOKING, type Scene } from "../../parts/scene";
import { ownRoutes, takeEdge } from "./own";
import { outcomes, scenarios, shown } from "./studies";
import { savings } from "./terms";

/** Each task's arcs in `plan` that it does not take in `other`. */
function onlyIn(plan: Bill | undefined, other: Bill | undefined): number[][] {
  if (!plan || !other) return [];
  return plan.tasks.map(({ legs }, task) =>
    legs.map(({ arc }) => arc).filter((arc) => !other.tasks[task]?.legs.some((leg) => leg.arc === arc)),
  );
}

/** The other plan's legs are outlined, and those that this one alone has are tagged. */
export function comparison(base: Picture, plan: Bill | undefined, other: Bill | undefined): Picture {
  const own = onlyIn(plan, other).filter((_, task) => base.task === undefined || base.task === task);
  const routes = routesOf(plan);
  const tag = (arc: number) => {
    const [discount, provider] = [
      routes?.discounts?.get(arc),
      shortened(base.doc.edges[edgeOf(arc)]?.provider ?? "", 16),
    ];
    return {
      words: [t("New:", "改走"), provider, discount && `−${percent(discount)}`]
        .filter(Boolean)
        .join(" ")
        .replace(/:$/, ""),
      tone: "accent",
    } as const;
  };
  const tags = new Map(own.flat().map((arc) => [edgeOf(arc), tag(arc)]));
  return { ...base, routes, outlined: { arcs: onlyIn(other, plan) }, tags };
}

const picture = computed((): Picture => {
  const [base, view, found] = [basePicture.value, shown.value, savings.answer.value];
  const [before, after] = [found?.at_list_prices.best, found?.optimised.best];
  if (view === "own") return { ...base, prices: true, routes: { arcs: ownRoutes.value } };
  if (view === "before") return { ...comparison(base, before, after), tags: undefined };
  if (view === "after") return comparison(base, after, before);
  const changes = scenarios.value.find(({ id }) => id === view)?.changes ?? [];
  const isBanned = ({ id, provider }: { id: string; provider?: string }) =>
    changes.some(
      (change) =>
        (change.kind === "ban_edge" && change.edge === id) ||
        (change.kind === "ban_provider" && change.provider === provider),
    );
  const dimmed = new Set([
    ...(base.dimmed ?? []),
    ...base.doc.edges.flatMap((edge, index) => (isBanned(edge) ? [index] : [])),
  ]);
  return comparison({ ...base, dimmed }, outcomes.fresh.value?.get(view)?.best, after);
});

const LAYING: Gestures = { tap: ({ edge }) => edge !== undefined && takeEdge(edge), drag: dragNodes };

export const discountScene: Scene = { picture, gestures: () => (shown.peek() === "own" ? LAYING : LOOKING) };
