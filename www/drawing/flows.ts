// A plan of many tasks: one line for each leg in use, its width the load and its colour the provider.
import type { InstanceFile } from "#pkg/antlane";
import { cached, edgeOf } from "../instance/read";
import { MOST_TASKS_AS_LINES, type Palette } from "../lib/palette";
import { arrowhead, chord, type Geometry, shifted } from "./geometry";
import type { Picture, Routes } from "./picture";
import type { Sheet } from "./sheet";

const CROWD = 150;

/** The providers that have a colour of their own: those with most edges, in that order. */
export const colouredProviders = cached((edges: InstanceFile["edges"]): string[] => {
  const counts = new Map<string, number>();
  for (const { provider } of edges) if (provider) counts.set(provider, (counts.get(provider) ?? 0) + 1);
  const ranked = [...counts].sort(([, a], [, b]) => b - a).slice(0, MOST_TASKS_AS_LINES);
  return ranked.map(([provider]) => provider);
});

export function providerColour(palette: Palette, doc: InstanceFile, provider: string | undefined): string {
  return palette.tasks[colouredProviders(doc.edges).indexOf(provider ?? "")] ?? palette.muted;
}

/** The load on each arc in use. Where no task has a demand, each counts as 1. */
function loadsOf({ tasks }: InstanceFile, routes: Routes | undefined): Map<number, number> {
  const [loads, weighed] = [new Map<number, number>(), tasks.some(({ demand }) => demand)];
  routes?.arcs.forEach((route, task) => {
    for (const arc of route) loads.set(arc, (loads.get(arc) ?? 0) + (weighed ? (tasks[task]?.demand ?? 0) : 1));
  });
  return loads;
}

/** The arcs that stand out, each with its load, or with what it gains or loses. */
export function standingOut({ doc, routes, lit, changedFrom }: Picture): [arc: number, load: number][] {
  const [now, before] = [loadsOf(doc, lit ?? routes), loadsOf(doc, changedFrom)];
  const change = (arc: number): [number, number] => [arc, (now.get(arc) ?? 0) - (before.get(arc) ?? 0)];
  const all = [...new Set([...now.keys(), ...before.keys()])].map(change);
  return all
    .filter(([, load]) => !changedFrom || Math.abs(load) > 1e-9)
    .sort(([, a], [, b]) => Math.abs(a) - Math.abs(b));
}

export function heaviestFlow({ doc, routes }: Picture): number {
  return [...loadsOf(doc, routes).values()].reduce((a, b) => Math.max(a, b), 0) || 1;
}

/** The width of the line for a load that is this share of the heaviest. */
export function flowWidth({ spacing, boldness }: Geometry, share: number): number {
  return boldness * (1 + Math.max(6, Math.min(15, spacing / 8)) * Math.min(1, share));
}

/** Returns the edges drawn on. */
export function drawFlows(sheet: Sheet, routes: Routes): number[] {
  const { painter, picture, geometry, palette } = sheet;
  const { doc, lit, changedFrom, strengths } = picture;
  const [loads, heaviest, shown] = [loadsOf(doc, routes), heaviestFlow(picture), standingOut(picture)];
  const taken = new Set([...loads.keys(), ...shown.map(([arc]) => arc)]);
  // Where there are trails, width is theirs alone, and the plan is a thread along them.
  const widthOf = (load: number) =>
    strengths ? 1.1 * geometry.boldness : flowWidth(geometry, Math.abs(load) / heaviest);
  // The two directions of one edge keep to their own sides.
  const lineOf = (arc: number, width: number) => shifted(geometry.arc(arc), taken.has(arc ^ 1) ? width / 2 + 0.4 : 0);
  const isSeen = ([arc]: [number, number]) => geometry.inView(geometry.edge(edgeOf(arc)));
  for (const [arc, load] of lit || changedFrom ? [...loads].filter(isSeen) : [])
    painter.curves([lineOf(arc, widthOf(load))], { colour: palette.edge, width: widthOf(load), opacity: 0.3 });
  for (const [arc, load] of shown.filter(isSeen)) {
    const width = widthOf(load) + (lit ? 1.2 : 0);
    const [line, provider] = [lineOf(arc, width), doc.edges[edgeOf(arc)]?.provider];
    const colour = !changedFrom ? providerColour(palette, doc, provider) : load > 0 ? palette.accent : palette.danger;
    if (width > 2) painter.curves([line], { colour: palette.paper, width: width + 1.2 });
    // In a crowd, the light flows give way to the heavy.
    const opacity = shown.length > CROWD ? Math.min(1, 0.3 + (2.2 * Math.abs(load)) / heaviest) : 1;
    painter.curves([line], { colour, width, opacity, dashes: load < 0 ? [5, 3] : [] });
    if (strengths || load < 0 || chord(line) < 45 || opacity < 0.7) continue;
    const isWide = width > 6.5;
    painter.polygons(
      [arrowhead(line, 0.58, isWide ? width * 0.42 : width * 0.55 + 2.8)],
      isWide ? palette.paper : colour,
    );
  }
  return [...taken].map(edgeOf);
}
