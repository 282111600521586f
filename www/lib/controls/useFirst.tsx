import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { t } from "../words/language";
import { Button } from "./Button";

/** The beginning of a list that may be very long, and a button that shows more of it. */
export function useFirst<Item>(
  items: readonly Item[],
  first = 200,
): [shown: readonly Item[], more: JSX.Element | null] {
  const count = useSignal(first);
  const rest = items.length - count.value;
  const showMore = () => {
    count.value += Math.max(count.value, 200);
  };
  if (rest <= 0) return [items, null];
  const words = t(`Show more (${rest} left)`, `显示更多（还有 ${rest} 个）`);
  return [
    items.slice(0, count.value),
    <Button key="more" kind="quiet" onClick={showMore}>
      {words}
    </Button>,
  ];
}
