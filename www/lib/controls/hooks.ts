// Preact's own useEffect and useSignalEffect wait for the next paint, by when the user may have acted on what they
// were to put right. The linter forbids them.
import { effect, useSignal } from "@preact/signals";
import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

/** Runs `react` now, and again as soon as a signal that it read changes. */
export function useReaction(react: () => void): void {
  useLayoutEffect(() => effect(react), []);
}

/** A ref for the side panel or a card at its top. The panel scrolls back up whenever `subject` changes. */
export function useTopOfPanel<Card extends HTMLElement>(...subject: unknown[]): RefObject<Card | null> {
  const card = useRef<Card>(null);
  useLayoutEffect(() => void card.current?.closest(".panel")?.scrollTo(0, 0), subject);
  return card;
}

/** A ref for an element, and that element's size once it has been laid out. */
export function useSize<Host extends HTMLElement>(): [RefObject<Host | null>, DOMRectReadOnly | undefined] {
  const [host, size] = [useRef<Host>(null), useSignal<DOMRectReadOnly | undefined>(undefined)];
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (entry?.contentRect.width) size.value = entry.contentRect;
    });
    if (host.current) observer.observe(host.current);
    return () => observer.disconnect();
  }, []);
  return [host, size.value];
}
