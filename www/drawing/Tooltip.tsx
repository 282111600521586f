import type { ReadonlySignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Spot } from "./gestures";

const GAP = 16;

interface Props {
  spot: ReadonlySignal<Spot | undefined>;
  content: (spot: Spot) => ComponentChildren;
}

/** A card beside the pointer. */
export function Tooltip({ spot, content }: Props): JSX.Element | null {
  const box = useRef<HTMLDivElement>(null);
  const at = spot.value;
  useLayoutEffect(() => {
    const [tip, room] = [box.current, box.current?.parentElement];
    if (!tip || !room || !at) return;
    const [x, y] = at.screen;
    const left = x + GAP + tip.offsetWidth < room.clientWidth ? x + GAP : Math.max(0, x - GAP - tip.offsetWidth);
    const top = Math.max(4, Math.min(y + GAP, room.clientHeight - tip.offsetHeight - 4));
    tip.style.transform = `translate(${left}px, ${top}px)`;
  });
  if (!at) return null;
  return (
    <div class="card tooltip" role="tooltip" ref={box}>
      {content(at)}
    </div>
  );
}
