// A signal has one writer: the file that makes it. Others get a view that they can only read.
import { computed, type ReadonlySignal, signal } from "@preact/signals";

export function readOnly<Value>(source: ReadonlySignal<Value>): ReadonlySignal<Value> {
  return computed(() => source.value);
}

/** A plain choice of the user's, and the function that makes it. */
export function choice<Value>(initial: Value): [ReadonlySignal<Value>, (next: Value) => void] {
  const state = signal(initial);
  const choose = (next: Value) => {
    state.value = next;
  };
  return [readOnly(state), choose];
}
