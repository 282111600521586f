// Pheromone arriving: a drop runs along each arc that got a deposit.
import { edgeOf } from "../instance/read";
import { along, chord } from "./geometry";
import type { Sheet } from "./sheet";
import { trailWidth } from "./strength";

const WAVE_MILLISECONDS = 650;
const MOST_DROPS = 48;

/** One wave at a time, however fast the iterations come: anything quicker would be a flicker. */
export class Drops {
  private wave?: { arcs: readonly number[]; age: number };
  private next?: readonly number[];
  /** Where there are too many arcs, each wave takes other ones. */
  private released = 0;

  get empty(): boolean {
    return !this.wave;
  }

  /** With `atOnce`, the wave on screen gives way. */
  release(arcs: readonly number[], atOnce: boolean): void {
    const [stride, first] = [Math.ceil(arcs.length / MOST_DROPS), this.released++];
    this.next = arcs.length > 0 ? arcs.filter((_, place) => (first + place) % stride === 0) : undefined;
    if (atOnce || !this.wave) this.begin();
  }

  advance(milliseconds: number): void {
    if (!this.wave) return;
    this.wave.age += milliseconds / WAVE_MILLISECONDS;
    if (this.wave.age >= 1) this.begin();
  }

  draw({ painter, picture, geometry, palette }: Sheet): void {
    const { arcs = [], age = 0 } = this.wave ?? {};
    const swell = Math.sin(Math.PI * age) ** 0.5;
    for (const arc of arcs) {
      const trail = trailWidth(geometry.widestTrail, picture.strengths?.[edgeOf(arc)] || 0);
      const radius = swell * (trail / 2 + 2 * geometry.boldness);
      const rim = { colour: palette.paper, width: swell };
      const curve = geometry.arc(arc);
      const clear = Math.min(0.5, (geometry.nodeRadius + 3) / chord(curve));
      painter.discs([along(curve, clear + (1 - 2 * clear) * age)], radius, `rgb(${palette.trail[1]})`, rim);
    }
  }

  private begin(): void {
    [this.wave, this.next] = [this.next && { arcs: this.next, age: 0 }, undefined];
  }
}
