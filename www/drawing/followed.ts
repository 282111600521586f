// The one ant that is being followed.
import type { Point } from "../instance/read";
import { along, type Curve, chord, type Geometry, heading } from "./geometry";
import type { Picture } from "./picture";
import type { Sheet } from "./sheet";

const SIZE = 2.2;
/** Each segment of the ant's body: its place along the ant, and its size. */
const BODY = [
  [-5, 3.2],
  [0, 2],
  [4.2, 2.3],
] as const;
const LIMBS: readonly Curve[] = [1, -1].flatMap((side): Curve[] => [
  [0, 0, -2, 5 * side, -6, 6 * side],
  [0, 0, 1, 4 * side, 0, 7 * side],
  [0, 0, 3, 5 * side, 5.5, 5.5 * side],
  [5, 0, 7, 3 * side, 9.5, 2.5 * side],
]);

/** Where the ant is drawn. At a node it stands to one side, so that the node's name can still be read. */
export function antPlace(
  geometry: Geometry,
  { node, arc, isWalking }: NonNullable<Picture["ant"]>,
): { at: Point; angle: number } {
  const [[x, y], reach] = [geometry.point(node), geometry.nodeRadius + 10 * SIZE * geometry.boldness];
  if (arc === undefined) return { at: [x + reach, y], angle: Math.PI };
  const curve = geometry.arc(arc);
  const share = isWalking ? 0.74 : Math.min(0.4, reach / chord(curve));
  return { at: along(curve, share), angle: heading(curve, share) };
}

export function drawFollowedAnt({ painter, picture, geometry, palette }: Sheet): void {
  if (!picture.ant) return;
  const [{ at, angle }, size] = [antPlace(geometry, picture.ant), SIZE * geometry.boldness];
  const [cos, sin] = [size * Math.cos(angle), size * Math.sin(angle)];
  const placed = (x: number, y: number): Point => [at[0] + x * cos - y * sin, at[1] + x * sin + y * cos];
  const limbs = LIMBS.map(
    ([x0, y0, cx, cy, x1, y1]): Curve => [...placed(x0, y0), ...placed(cx, cy), ...placed(x1, y1)],
  );
  for (const [colour, rim] of [
    [palette.paper, 1],
    [palette.ink, 0],
  ] as const) {
    painter.curves(limbs, { colour, width: size * (0.8 + 1.4 * rim) });
    for (const [x, radius] of BODY) painter.discs([placed(x, 0)], size * (radius + 0.8 * rim), colour);
  }
}
