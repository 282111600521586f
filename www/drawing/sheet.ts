// What every part of a drawing works from.
import { indexById } from "../instance/read";
import type { Palette } from "../lib/palette";
import type { Geometry } from "./geometry";
import type { Painter } from "./painter";
import { type Picture, showsFlows } from "./picture";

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
