// What every part of a drawing works from.
import { indexById } from "../instance/read";
import type { Palette } from "../lib/palette";
import { bowed, type Curve, type Geometry, shifted } from "./geometry";
import type { Painter } from "./painter";
import { type Picture, showsFlows } from "./picture";
import { trailWidth } from "./strength";

export interface Sheet {
  painter: Painter;
  picture: Picture;
  geometry: Geometry;
  palette: Palette;
}

/** The nodes at which the tasks in view start or end. Among flows that would be nearly all, so none is marked. */
export function terminals({ doc, task }: Picture): Set<number> {
  if (showsFlows({ doc, task })) return new Set();
  const tasks = doc.tasks.filter((_, index) => task === undefined || index === task);
  return new Set(tasks.flatMap(({ from, to }) => [from, to].flatMap((id) => indexById(doc.nodes).get(id) ?? [])));
}

export function terminalRadius(geometry: Geometry): number {
  return Math.max(6, geometry.nodeRadius * 1.12);
}

/** The course of a line that lies `offset` from the middle of a band `width` wide. A trail keeps its true width, so
 * the band runs beside it. */
export function course({ picture, geometry }: Sheet, edge: number, width: number, offset = 0): Curve {
  const curve = geometry.edge(edge);
  if (!picture.strengths) return shifted(curve, offset);
  const trail = trailWidth(geometry.widestTrail, picture.strengths[edge] || 0);
  const [x0, y0, cx, cy, x1, y1] = curve;
  // The band runs on the outside of the bend, away from the parallel edges.
  const side = (x1 - x0) * (cy - y0) - (y1 - y0) * (cx - x0) < -1 ? -1 : 1;
  return shifted(bowed(curve, (side * (trail + width)) / 2, geometry.nodeRadius * 0.7), offset);
}
