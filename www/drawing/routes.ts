// Draws a plan: a line for each task while they can be told apart, and otherwise flows.
import { edgeOf } from "../instance/read";
import { taskColour, taskDashes } from "../lib/palette";
import { drawFlows } from "./flows";
import { type Curve, type Geometry, shifted } from "./geometry";
import { type Picture, type Routes, showsFlows } from "./picture";
import { course, type Sheet } from "./sheet";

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
  if (showsFlows(picture)) return drawFlows(sheet, routes);
  const used = [...riders(picture.lit ?? routes, picture.task)].filter(([edge]) =>
    geometry.inView(geometry.edge(edge)),
  );
  drawLines(sheet, used);
  return used.map(([edge]) => edge);
}

/** Draws routes like metro lines, side by side where tasks share an edge. */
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
