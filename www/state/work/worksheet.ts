// What the user is trying out on an instance without changing it. It is kept for each instance, and saved with it.
import { computed, signal } from "@preact/signals";
import { origin } from "./workspace";

/** Lists of plain data, by the name of the part. */
export type Worksheet = Readonly<Record<string, readonly unknown[]>>;

/** Worksheets are kept for as many instances as undo reaches back through. */
const MOST_KEPT = 8;
const EMPTY: Worksheet = {};

const byOrigin = signal<ReadonlyMap<number, Worksheet>>(new Map());

export const worksheet = computed(() => byOrigin.value.get(origin.value) ?? EMPTY);

export const isBlank = (sheet: Worksheet) => Object.values(sheet).every((part) => part.length === 0);

export function setWorksheet(instance: number, sheet: Worksheet): void {
  const others = [...byOrigin.peek()].filter(([other]) => other !== instance);
  byOrigin.value = new Map([...others, [instance, sheet] as const].slice(-MOST_KEPT));
}

/** One part of the open instance's worksheet, read and written like a signal. */
export function worksheetPart<Item>(name: string): { value: readonly Item[] } {
  const blank: Item[] = [];
  const part = computed(() => (worksheet.value[name] ?? blank) as readonly Item[]);
  return {
    get value() {
      return part.value;
    },
    set value(next) {
      setWorksheet(origin.peek(), { ...worksheet.peek(), [name]: next });
    },
  };
}
