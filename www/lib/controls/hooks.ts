// Preact's own useEffect and useSignalEffect wait for the next paint, by when the user may have acted on what they
// were to put right. The linter forbids them.
import { effect } from "@preact/signals";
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
