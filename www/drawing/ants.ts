// A swarm on the routes that the ants really took. All walk at one pace, so their density shows the traffic.
import type { Footprints } from "#pkg/antlane";
import { edgeOf, indexById } from "../instance/read";
import { taskColour } from "../lib/palette";
import { along, type Curve, chord, type Geometry, heading } from "./geometry";
import { showsFlows } from "./picture";
import type { Sheet } from "./sheet";
import { trailWidth } from "./strength";

interface Walker {
  way: Footprints;
  /** How far the ant has come, from 0 at the origin to 1 at the end. */
  progress: number;
}

const MOST_ANTS = 420;
const PIXELS_FOR_EACH = 1300;
/** At a pace of 1, an ant crosses this share of the canvas in a second. */
const STRIDE = 0.33;
/** A lost ant's mark stays for as long as it takes to walk this many pixels. */
const LINGER = 40;
const SPRITE = { side: 20, sharpness: 2 };

/** The golden ratio spreads any number of things evenly. */
const spread = (place: number) => (place * 0.618034) % 1;

/** Each ant that finishes is followed by one from the latest iteration. */
export class Swarm {
  private walkers: Walker[] = [];
  private latest: readonly Footprints[] = [];
  private released = 0;
  private courses = new WeakMap<Footprints, { curves: Curve[]; lengths: number[]; length: number }>();
  private geometry?: Geometry;

  get empty(): boolean {
    return this.walkers.length === 0;
  }

  /** With `atOnce`, the ants on screen give way immediately rather than finishing their walks. */
  release(footprints: readonly Footprints[], atOnce: boolean): void {
    this.latest = footprints;
    if (!atOnce && footprints.length > 0 && !this.empty) return;
    this.released = 0;
    this.walkers = Array.from({ length: footprints.length > 0 ? MOST_ANTS : 0 }, (_, place) => ({
      way: this.next(),
      progress: this.walkers[place]?.progress ?? spread(place),
    }));
  }

  /** Moves them on by `paces`, and draws them. */
  draw(context: CanvasRenderingContext2D, { picture, geometry, palette }: Omit<Sheet, "painter">, paces: number): void {
    const { width, height } = geometry.size;
    const count = Math.min(MOST_ANTS, (width * height) / PIXELS_FOR_EACH, 14 + 7 * geometry.edgeCount);
    const size =
      Math.max(0.42, Math.min(0.85, geometry.spacing / (count > 150 ? 210 : 190))) * Math.sqrt(geometry.boldness);
    const [pixels, deadEnds] = [paces * STRIDE * Math.max(width, height), new Set<string>()];
    const [ratio, reach] = [context.getTransform().a, (size * SPRITE.side) / 2];
    for (const [place, walker] of this.walkers.slice(0, count).entries()) {
      const walked = this.courseOf(walker.way, geometry).length + 1;
      walker.progress += pixels / walked;
      if (walker.progress > 1 + (walker.way.lost ? LINGER / walked : 0))
        [walker.way, walker.progress] = [this.next(), 0];
      const [{ task, moves, lost }, { curves, lengths, length }] = [walker.way, this.courseOf(walker.way, geometry)];
      const origin = () => geometry.point(indexById(picture.doc.nodes).get(picture.doc.tasks[task]?.from ?? "") ?? 0);
      if (lost && (walker.progress > 1 || moves.length === 0))
        deadEnds.add(String(curves.at(-1)?.slice(4) ?? origin()));
      let [leg, left] = [0, walker.progress * length];
      while (left > (lengths[leg] ?? Number.POSITIVE_INFINITY)) left -= lengths[leg++] ?? 0;
      const [curve, move, span = 1] = [curves[leg], moves[leg], lengths[leg]];
      if (!curve || !move) continue;
      if (move.back) deadEnds.add(String(curve.slice(0, 2)));
      if (Math.min(left, span - left) <= geometry.nodeRadius) continue;
      // An ant that steps back walks backwards. Each keeps to its own side of the trail.
      const [[x, y], angle] = [along(curve, left / span), heading(curve, left / span) + (move.back ? Math.PI : 0)];
      const trail = trailWidth(geometry.widestTrail, picture.strengths?.[edgeOf(move.arc)] || 0);
      const [cos, sin, aside] = [Math.cos(angle), Math.sin(angle), (((place * 0.754878) % 1) - 0.5) * (trail + 2)];
      const colour = move.back ? palette.danger : showsFlows(picture) ? palette.ink : taskColour(palette, task);
      context.setTransform(
        ratio * cos,
        ratio * sin,
        -ratio * sin,
        ratio * cos,
        ratio * (x - sin * aside),
        ratio * (y + cos * aside),
      );
      context.drawImage(spriteOf(colour), -reach, -reach, 2 * reach, 2 * reach);
    }
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    Object.assign(context, { strokeStyle: palette.danger, lineWidth: 2 });
    for (const [x = 0, y = 0] of [...deadEnds].map((place) => place.split(",").map(Number)))
      context.stroke(new Path2D(`M${x + geometry.nodeRadius} ${y - geometry.nodeRadius}l8-8m-8 0l8 8`));
  }

  private next(): Footprints {
    return this.latest[this.released++ % this.latest.length] as Footprints;
  }

  private courseOf(way: Footprints, geometry: Geometry): { curves: Curve[]; lengths: number[]; length: number } {
    if (geometry !== this.geometry) [this.geometry, this.courses] = [geometry, new WeakMap()];
    const known = this.courses.get(way);
    if (known) return known;
    const curves = way.moves.map(({ arc }) => geometry.arc(arc));
    const lengths = curves.map(chord);
    this.courses.set(way, { curves, lengths, length: lengths.reduce((a, b) => a + b, 0) });
    return this.courseOf(way, geometry);
  }
}

const sprites = new Map<string, ImageBitmap>();

/** Copying a picture of an ant is far quicker than drawing one, and a bitmap is quicker to copy than a canvas. */
function spriteOf(colour: string): ImageBitmap {
  const known = sprites.get(colour);
  if (known) return known;
  const side = SPRITE.side * SPRITE.sharpness;
  const canvas = new OffscreenCanvas(side, side);
  const context = canvas.getContext("2d");
  context?.setTransform(SPRITE.sharpness, 0, 0, SPRITE.sharpness, side / 2, side / 2);
  Object.assign(context ?? {}, { strokeStyle: colour, fillStyle: colour, lineWidth: 1 });
  context?.stroke(new Path2D("M-3.5-4.8L3.5 4.5M-3.5 4.8L3.5-4.5M.3-5V5M5.5-1L8.3-3M5.5 1L8.3 3"));
  context?.fill(
    new Path2D(
      "M-8 0a3.4 2.6 0 1 0 6.8 0a3.4 2.6 0 1 0-6.8 0M-1.8 0a2.2 1.5 0 1 0 4.4 0a2.2 1.5 0 1 0-4.4 0M2.4 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
    ),
  );
  const sprite = canvas.transferToImageBitmap();
  sprites.set(colour, sprite);
  return sprite;
}
