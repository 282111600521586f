// A dated plan at one moment: loads that wait, trucks that fill, and those on their way.
import type { Point } from "../instance/read";
import { dotted, percent } from "../lib/words/figures";
import { counted } from "../lib/words/language";
import { providerColour } from "./flows";
import { along, chord, heading } from "./geometry";
import type { CanvasPainter } from "./painter";
import type { Sheet } from "./sheet";

/** One departure. */
export interface Trip {
  arc: number;
  provider?: string;
  departs: number;
  arrives: number;
  trucks?: number;
  /** The loads, in the order in which they come to the dock. `fill` is the share of the trucks that a load takes. */
  loads: { since: number; fill?: number; isNew: boolean; isLast: boolean }[];
}

type Canvas = Sheet & { painter: CanvasPainter };

const [BED, HEIGHT, CAB, PARCEL] = [38, 16, 9, 11];
/** A load's coming or arriving is marked for this share of the whole time. */
const RIPPLE = 0.015;
const MOST_CAPTIONS = 8;

export function drawConvoy(sheet: Canvas, trips: readonly Trip[], now: number, duration: number): void {
  const { painter, picture, geometry, palette } = sheet;
  const scale = geometry.boldness * Math.max(0.7, Math.min(1.3, geometry.spacing / 85));
  const colourOf = ({ provider }: Trip) => providerColour(palette, picture.doc, provider);
  const ripple = (at: Point, since: number, colour: string) => {
    const age = (now - since) / (RIPPLE * duration);
    if (age >= 0 && age < 1)
      painter.discs([at], geometry.nodeRadius + 20 * scale * age, "none", { colour, width: 2.5, opacity: 1 - age });
  };
  const moving = trips.filter(({ departs, arrives }) => departs <= now && now < arrives);
  for (const trip of moving)
    painter.curves([geometry.arc(trip.arc)], { colour: colourOf(trip), width: 1.8, opacity: 0.55 });
  const [docked, captions] = [new Set<number>(), [] as [string, Point][]];
  for (const trip of trips) {
    const [curve, aboard] = [geometry.arc(trip.arc), trip.loads.filter(({ since }) => since <= now)];
    for (const { since } of aboard.filter(({ isNew }) => isNew)) ripple(along(curve, 0), since, palette.muted);
    ripple(along(curve, 1), trip.arrives, palette.good);
    if (aboard.length === 0 || now >= trip.arrives) continue;
    // A lane's later trucks queue beside its next one.
    let rank = 0;
    while (now < trip.departs && docked.has(trip.arc + rank / 8)) rank++;
    if (now < trip.departs) docked.add(trip.arc + rank / 8);
    const dock = Math.min(0.4, (geometry.nodeRadius + (BED / 2 + 4) * scale) / (chord(curve) || 1));
    const at = dock + (1 - 2 * dock) * Math.max(0, (now - trip.departs) / (trip.arrives - trip.departs || 1));
    const [[x, y], { context }] = [along(curve, at), painter];
    context.save();
    context.translate(x, y);
    context.rotate(heading(curve, at));
    context.scale(scale, scale);
    context.translate(0, rank * (HEIGHT + 2));
    drawVehicle(sheet, aboard, colourOf(trip), now >= trip.departs);
    context.restore();
    const fill = aboard.reduce((sum, { fill = 0 }) => sum + fill, 0);
    const words = dotted(
      counted(aboard.length, "load", "批"),
      (trip.trucks ?? 1) > 1 && counted(trip.trucks ?? 1, "truck", "车"),
      fill > 0 && percent(fill),
    );
    if (aboard.length > 1) captions.push([words, [x, y - (BED / 2 + 9) * scale]]);
  }
  const written: Point[] = [];
  for (const [words, [x, y]] of captions.slice(0, MOST_CAPTIONS)) {
    if (written.some((other) => Math.abs(other[0] - x) < 95 && Math.abs(other[1] - y) < 15)) continue;
    written.push([x, y]);
    painter.text(words, [x, y], {
      colour: palette.ink,
      size: 11.5 * geometry.boldness,
      weight: 650,
      halo: palette.paper,
    });
  }
}

/** A truck with a box for each load, or where the carrier is paid by weight, the parcels alone. */
function drawVehicle(
  { painter: { context }, palette }: Canvas,
  loads: Trip["loads"],
  colour: string,
  isOff: boolean,
): void {
  const isTruck = loads[0]?.fill !== undefined;
  const box = (x: number, width: number, height: number, fill: string, rim: string, radius = 1.5) => {
    context.beginPath();
    context.roundRect(x, -height / 2, width, height, radius);
    Object.assign(context, { fillStyle: fill, strokeStyle: rim, lineWidth: rim === colour ? 1.5 : 0.8 });
    context.fill();
    context.stroke();
  };
  context.setLineDash([]);
  if (isTruck) {
    box(BED / 2 + 1.5, CAB, HEIGHT - 3, isOff ? colour : palette.paper, colour, 3);
    box(-BED / 2, BED, HEIGHT, palette.paper, colour);
  }
  let front = isTruck ? BED / 2 - 1 : Math.min(BED, PARCEL * loads.length) / 2;
  for (const { fill } of loads) {
    const length = fill === undefined ? Math.min(PARCEL, BED / loads.length) : Math.max(1.6, (BED - 2) * fill);
    front = Math.max(-BED / 2, front - length);
    box(front, length, isTruck ? HEIGHT - 3 : PARCEL, colour, palette.paper, isTruck ? 0.8 : 2);
  }
}
