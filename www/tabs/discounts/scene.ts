// One plan on the canvas, with what differs from another marked.
import { computed } from "@preact/signals";
import type { Bill, Edge } from "#pkg/antlane";
import { drawConvoy } from "../../drawing/convoy";
import { colouredProviders, flowWidth, heaviestFlow, providerColour } from "../../drawing/flows";
import type { Gestures } from "../../drawing/gestures";
import { shortened } from "../../drawing/labels";
import { type Picture, type Routes, routesOf, showsFlows } from "../../drawing/picture";
import type { Motion } from "../../drawing/surface";
import type { Caption } from "../../drawing/svg";
import { edgeOf } from "../../instance/read";
import { type Palette, taskColour, taskDashes } from "../../lib/palette";
import { percent, weight } from "../../lib/words/figures";
import { counted, t } from "../../lib/words/language";
import { basePicture, dragNodes, LOOKING, type Scene } from "../../parts/scene";
import { findings } from "./inquiry";
import { leadOf } from "./lead";
import { ownRoutes, takeEdge } from "./own";
import { picked } from "./picking";
import { clock, span, trips } from "./playback";
import { scenarios, shown } from "./studies";

/** Each task's arcs in `plan` that it does not take in `other`. */
function onlyIn(plan: Bill | undefined, other: Bill | undefined): number[][] {
  if (!plan || !other) return [];
  return plan.tasks.map(({ legs }, task) =>
    legs.map(({ arc }) => arc).filter((arc) => !other.tasks[task]?.legs.some((leg) => leg.arc === arc)),
  );
}

/** The other plan's legs are outlined, and those that this one alone has are tagged. Among flows that would be a tangle. */
export function comparison(base: Picture, plan: Bill | undefined, other: Bill | undefined): Picture {
  if (showsFlows(base)) return { ...base, routes: routesOf(plan) };
  const own = onlyIn(plan, other).filter((_, task) => base.task === undefined || base.task === task);
  const routes = routesOf(plan);
  const tag = (arc: number) => {
    const [discount, provider] = [
      routes?.discounts?.get(arc),
      shortened(base.doc.edges[edgeOf(arc)]?.provider ?? "", 16),
    ];
    const what = [provider, discount && `−${percent(discount)}`].filter(Boolean).join(" ");
    return { words: what ? t(`New: ${what}`, `改走 ${what}`) : t("New", "改走"), tone: "accent" } as const;
  };
  const tags = new Map(own.flat().map((arc) => [edgeOf(arc), tag(arc)]));
  return { ...base, routes, outlined: { arcs: onlyIn(other, plan) }, tags };
}

/** Among flows, only what the plan gains and loses stands out. */
function difference(base: Picture, plan: Bill | undefined, other: Bill | undefined): Picture {
  return { ...comparison(base, plan, other), changedFrom: showsFlows(base) ? routesOf(other) : undefined };
}

const isPlayed = computed(() => clock.value !== undefined);

const whole = computed((): Picture => {
  const [base, view, found] = [basePicture.value, shown.value, findings.value];
  const [before, after] = [found?.start, found?.optimised.best];
  const today =
    leadOf(found).against === "today" && found?.todays_routes ? { arcs: found.todays_routes.routes } : undefined;
  if (isPlayed.value) return { ...base, routes: { arcs: routesOf(after)?.arcs ?? [] }, lit: { arcs: [] } };
  if (today && view === "before") return { ...base, routes: today };
  if (today && typeof view !== "number" && view !== "own")
    return {
      ...base,
      routes: routesOf(after),
      changedFrom: view === "changes" && showsFlows(base) ? today : undefined,
    };
  if (view === "own") return { ...base, prices: true, routes: { arcs: ownRoutes.value } };
  if (view === "before") return { ...comparison(base, before, after), tags: undefined };
  if (view === "after") return comparison(base, after, before);
  if (view === "changes") return difference(base, after, before);
  const changes = scenarios.value.find(({ id }) => id === view)?.changes ?? [];
  const isBanned = ({ id, provider, from, to }: Edge) =>
    changes.some(
      (change) =>
        (change.kind === "ban_edge" && change.edge === id) ||
        (change.kind === "close_place" && [from, to].includes(change.node)) ||
        (change.kind === "ban_provider" && change.provider === provider),
    );
  const dimmed = new Set(base.dimmed);
  for (const [index, edge] of base.doc.edges.entries()) if (isBanned(edge)) dimmed.add(index);
  return difference({ ...base, dimmed }, found?.cases.find(({ id }) => id === view)?.found.best, found?.base.best);
});

const picture = computed((): Picture => {
  const [all, part] = [whole.value, picked.value];
  const only = (routes: Routes | undefined) =>
    routes && part && { ...routes, arcs: routes.arcs.map((route, task) => route.filter((arc) => part.has(task, arc))) };
  const lit = only(all.routes);
  const isSeen = lit?.arcs.some((route) => route.length > 0) && (showsFlows(all) || part?.key !== "selection");
  if (!isSeen || all.task !== undefined || shown.value === "own" || isPlayed.value) return all;
  return { ...all, lit, changedFrom: only(all.changedFrom), outlined: only(all.outlined), tags: undefined };
});

const LAYING: Gestures = { tap: ({ edge }) => edge !== undefined && takeEdge(edge), drag: dragNodes };

const motion = computed((): Motion | undefined => {
  const [now, all, [first = 0, last = 0] = []] = [clock.value, trips.value, span.value];
  return now === undefined ? undefined : (sheet) => drawConvoy(sheet, all, now, last - first);
});

export const discountScene: Scene = { picture, motion, gestures: () => (shown.peek() === "own" ? LAYING : LOOKING) };

/** What the widest flow stands for. */
export function widestWords(of: Picture): string {
  const [most, isWeighed] = [heaviestFlow(of), of.doc.tasks.some(({ demand }) => demand)];
  const load = isWeighed ? weight(most, of.doc) : counted(most, "load", "批货物");
  return t(`widest: ${load}`, `最宽：${load}`);
}

export const changeWords = () => [t("more load", "货量增加"), t("less load", "货量减少")] as const;

/** Makes the key for a map that is exported or printed. */
export function keyOf(of: Picture, palette: Palette): Caption["key"] {
  const { doc, changedFrom, outlined } = of;
  return (geometry) => {
    if (!showsFlows(of)) {
      const loads = [...doc.tasks.entries()].filter(([task]) => (of.task ?? task) === task);
      const given = {
        words: t("legs of the other plan", "另一方案的路段"),
        colour: palette.ink,
        width: 1.2,
        dashes: [5, 3],
      };
      return [
        ...loads.map(([task, { id }]) => ({
          words: shortened(id, 40),
          colour: taskColour(palette, task),
          width: 3,
          dashes: taskDashes(task, 3),
        })),
        ...(outlined?.arcs.some((route) => route.length > 0) ? [given] : []),
      ];
    }
    const named = colouredProviders(doc.edges);
    const carrier = (name: string) => ({
      words: shortened(name, 40),
      colour: providerColour(palette, doc, name),
      width: 4,
    });
    const others = doc.edges.some(({ provider }) => !named.includes(provider ?? ""));
    const [more, less] = changeWords();
    const colours = changedFrom
      ? [
          { words: more, colour: palette.accent, width: 4 },
          { words: less, colour: palette.danger, width: 4, dashes: [5, 3] },
        ]
      : [...named.map(carrier), ...(others ? [{ ...carrier(""), words: t("other carriers", "其他承运商") }] : [])];
    return [...colours, { words: widestWords(of), colour: palette.edge, width: flowWidth(geometry, 1) }];
  };
}
