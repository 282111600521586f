// Draws a plan: a line for each task while they can be told apart, and otherwise flows.
import type { InstanceFile } from "#pkg/antlane";
import { cached, edgeOf } from "../instance/read";
import { MOST_TASKS_AS_LINES, type Palette, taskColour, taskDashes } from "../lib/palette";
import { bowed, type Curve, type Geometry, shifted } from "./geometry";
import { type Picture, type Routes, showsFlows } from "./picture";
import type { Sheet } from "./sheet";
import { trailWidth } from "./strength";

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

/** The tasks on each edge. */
function riders({ arcs }: Routes, only: number | undefined): Map<number, number[]> {
  const byEdge = new Map<number, number[]>();
  arcs.forEach((route, task) => {
    if (only !== undefined && task !== only) return;
    for (const edge of route.map(edgeOf)) byEdge.get(edge)?.push(task) ?? byEdge.set(edge, [task]);
  });
  return byEdge;
}

/** Where there are trails, they are what is being looked at, and routes are finer. */
function routeWidth(geometry: Geometry, { strengths }: Picture): number {
  return Math.max(2.2, Math.min(3.4, geometry.spacing / 36)) * geometry.boldness * (strengths ? 0.8 : 1);
}

/** The course of a line that lies `offset` from the middle of a band `width` wide. A trail keeps its true width, so
 * the band runs beside it. */
function course({ picture, geometry }: Sheet, edge: number, width: number, offset = 0): Curve {
  const curve = geometry.edge(edge);
  if (!picture.strengths) return shifted(curve, offset);
  const trail = trailWidth(geometry.widestTrail, picture.strengths.byEdge[edge] || 0);
  const [x0, y0, cx, cy, x1, y1] = curve;
  // On the outside of the bend, away from the parallel edges.
  const side = (x1 - x0) * (cy - y0) - (y1 - y0) * (cx - x0) < -1 ? -1 : 1;
  return shifted(bowed(curve, (side * (trail + width)) / 2, geometry.nodeRadius * 0.7), offset);
}

export function drawOutlines({ painter, picture, geometry, palette }: Sheet, routes: Routes): void {
  const width = routeWidth(geometry, picture);
  // Where there is pheromone, the outline must clear the widest trail.
  const offset = picture.strengths ? geometry.widestTrail / 2 + 2.5 : 1.1 * width;
  const curves = [...riders(routes, picture.task).keys()].map((edge) => geometry.edge(edge));
  painter.curves(curves, { colour: palette.ink, width: 2 * offset, opacity: 0.07 });
  painter.curves(
    curves.flatMap((curve) => [shifted(curve, offset), shifted(curve, -offset)]),
    { colour: palette.ink, width: 1.2 * geometry.boldness, dashes: [5, 3] },
  );
}

/** Returns the edges drawn on. */
export function drawRoutes(sheet: Sheet, routes: Routes): number[] {
  const { picture, geometry } = sheet;
  const used = [...riders(routes, picture.task)].filter(([edge]) => geometry.inView(geometry.edge(edge)));
  (showsFlows(picture) ? drawFlows : drawLines)(sheet, used);
  return used.map(([edge]) => edge);
}

/** Like metro lines: side by side where tasks share an edge. */
function drawLines(sheet: Sheet, used: [edge: number, tasks: number[]][]): void {
  const { painter, picture, geometry, palette } = sheet;
  const width = routeWidth(geometry, picture) * (picture.task === undefined ? 1 : 1.3);
  const pitch = width + 0.8;
  const byTask = new Map<number, Curve[]>();
  for (const [edge, tasks] of used) {
    const band = pitch * tasks.length + 0.8;
    painter.curves([course(sheet, edge, band)], { colour: palette.paper, width: band });
    tasks.forEach((task, place) => {
      const line = course(sheet, edge, band, (place - (tasks.length - 1) / 2) * pitch);
      byTask.set(task, [...(byTask.get(task) ?? []), line]);
    });
  }
  for (const [task, curves] of byTask)
    painter.curves(curves, { colour: taskColour(palette, task), width, dashes: taskDashes(task, width) });
}

/** One line for each edge in use: its width is the load, and its colour the provider. */
function drawFlows(sheet: Sheet, used: [edge: number, tasks: number[]][]): void {
  const { painter, picture, geometry, palette } = sheet;
  const { tasks, edges } = picture.doc;
  const weighed = tasks.some(({ demand }) => demand);
  const loadOf = (riding: number[]) =>
    riding.reduce((sum, task) => sum + (weighed ? (tasks[task]?.demand ?? 0) : 1), 0);
  const flows = used.map(([edge, riding]) => ({ edge, load: loadOf(riding) })).sort((a, b) => a.load - b.load);
  const heaviest = flows.at(-1)?.load || 1;
  const widest = geometry.widestTrail * (picture.strengths ? 0.6 : 1.4);
  for (const { edge, load } of flows) {
    const width = 1.3 * geometry.boldness + (widest * load) / heaviest;
    const curves = [course(sheet, edge, width + 1.4)];
    painter.curves(curves, { colour: palette.paper, width: width + 1.4 });
    painter.curves(curves, { colour: providerColour(palette, picture.doc, edges[edge]?.provider), width });
  }
}
