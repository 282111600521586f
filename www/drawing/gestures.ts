// Turns pointer events into taps, hovers and drags. Panning and zooming are the surface's own.
import { edgeOf, type Point } from "../instance/read";
import { unproject } from "./geometry";
import type { Surface } from "./surface";

/** What lies under a pointer. */
export interface Spot {
  screen: Point;
  /** The point in the instance's coordinates. */
  world: Point;
  node?: number;
  edge?: number;
}

export interface Drag {
  move(spot: Spot): void;
  /** Without a spot, the drag was cancelled. */
  end(spot: Spot | undefined): void;
}

export interface Gestures {
  hover?(spot: Spot | undefined): void;
  tap?(spot: Spot, event: MouseEvent): void;
  doubleTap?(spot: Spot): void;
  /** Returns the drag that would begin here, or nothing to let the view pan. */
  drag?(spot: Spot, event: { shiftKey: boolean }, surface: Surface): Drag | undefined;
}

const DRAG_THRESHOLD = 5;

function spotAt(
  surface: Surface,
  event: { clientX: number; clientY: number },
  touch: boolean,
  withEdges = true,
): Spot | undefined {
  const scene = surface.current();
  if (!scene) return undefined;
  const { geometry, picture } = scene;
  const screen = surface.locate(event);
  const node = geometry.nodeAt(screen, touch ? 10 : 4);
  const routed = new Set(picture.routes?.arcs.flat().map(edgeOf));
  const edge = node === undefined && withEdges ? geometry.edgeAt(screen, touch ? 16 : 8, routed) : undefined;
  return { screen, world: unproject(geometry.lens, screen), node, edge };
}

/** Returns a function that stops listening. */
export function listen(host: HTMLElement, surface: Surface, gestures: () => Gestures): () => void {
  const controller = new AbortController();
  const on = <Type extends keyof HTMLElementEventMap>(type: Type, handle: (event: HTMLElementEventMap[Type]) => void) =>
    host.addEventListener(type, handle, { signal: controller.signal });
  let press: { spot: Spot; drag?: Drag; moved: boolean; touch: boolean } | undefined;
  const finish = (spot: Spot | undefined) => {
    if (press?.moved) press.drag?.end(spot);
    press = undefined;
  };

  // Pointer events come before the mouse and touch events that the zoom listens to.
  surface.claims = () => press?.drag !== undefined;

  on("pointerdown", (event) => {
    if (!event.isPrimary) return finish(undefined);
    const touch = event.pointerType === "touch";
    const spot = event.button === 0 ? spotAt(surface, event, touch) : undefined;
    if (!spot) return;
    press = { spot, drag: gestures().drag?.(spot, event, surface), moved: false, touch };
    host.setPointerCapture(event.pointerId);
  });
  on("pointermove", (event) => {
    if (!event.isPrimary) return;
    if (!press) return event.pointerType === "touch" ? undefined : gestures().hover?.(spotAt(surface, event, false));
    const spot = spotAt(surface, event, press.touch, false);
    if (!spot) return;
    press.moved ||=
      Math.hypot(spot.screen[0] - press.spot.screen[0], spot.screen[1] - press.spot.screen[1]) >
      DRAG_THRESHOLD * (press.touch ? 2 : 1);
    if (!press.moved) return;
    gestures().hover?.(undefined);
    press.drag?.move(spot);
  });
  on("pointerup", (event) => {
    if (press && !press.moved) gestures().tap?.(press.spot, event);
    finish(spotAt(surface, event, press?.touch ?? false, false));
  });
  on("pointercancel", () => finish(undefined));
  on("pointerleave", () => gestures().hover?.(undefined));
  on("dblclick", (event) => {
    const spot = spotAt(surface, event, false);
    if (spot) gestures().doubleTap?.(spot);
  });
  return () => controller.abort();
}
