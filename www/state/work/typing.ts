// What has been typed into cells and is still being checked. It is plain data, so that it can be shown at once and
// can outlast a reload.
import { computed, signal } from "@preact/signals";
import type { InstanceFile, Table } from "#pkg/antlane";
import { type RecordChange, recordOf, withRecords } from "../../instance/cells";
import { fieldOf } from "../../instance/fields";
import { refusal } from "../../lib/problems";
import { both } from "../../lib/words/language";
import { readTyped } from "../files/reading";
import { change, type Effect, origin } from "./workspace";

export interface Typed {
  table: Table;
  id: string;
  field: string;
  text: string;
  /** If the record is to be added: its other values. */
  added?: RecordChange["values"];
  /** Whether an edge's end that is no node yet becomes one. */
  addsNodes?: boolean;
}

/** Records that a waiting change is about. A rename that comes before its turn is followed. */
interface Held {
  table: Table;
  ids: string[];
}

const held = new Set<Held>();
const waiting = signal<readonly { typed: Typed; about: Held }[]>([]);

/** The entries that are still being checked, the oldest first. */
export const unchecked = computed(() =>
  waiting.value.map(({ typed, about }) => ({ ...typed, id: about.ids[0] ?? typed.id })),
);

/** Where a node is drawn does not matter to a run. */
export function effectOf(fields: readonly string[]): Effect {
  return fields.every((field) => ["x", "y", "lat", "lon"].includes(field)) ? "none" : "restart";
}

export const rowIsGone = () =>
  refusal(both("That row was deleted.", "该行已被删除。"), both("Undo brings it back.", "撤销即可恢复。"));

/** Keeps `about.ids` true to the records until `job` has ended. The job is refused if another instance is opened first. */
export async function holding<Result>(about: Held, job: (ids: () => string[]) => Promise<Result>): Promise<Result> {
  const instance = origin.peek();
  const ids = () => {
    if (origin.peek() === instance) return about.ids;
    throw refusal(
      both("Another instance was opened.", "已打开另一个算例。"),
      both("Make the change again.", "请重新修改。"),
    );
  };
  held.add(about);
  try {
    return await job(ids);
  } finally {
    held.delete(about);
  }
}

function followRename(table: Table, from: string, to: string): void {
  for (const each of held) if (each.table === table) each.ids = each.ids.map((id) => (id === from ? to : id));
  waiting.value = [...waiting.peek()];
}

/** Rejects, changing nothing, if the text is not allowed. */
export async function typeInto(
  typed: Typed,
  effect = typed.added ? "restart" : effectOf([typed.field]),
): Promise<void> {
  const { table, field, text, added } = typed;
  const entry = { typed, about: { table, ids: [typed.id] } };
  const done = () => {
    waiting.value = waiting.peek().filter((other) => other !== entry);
  };
  waiting.value = [...waiting.peek(), entry];
  await holding(entry.about, (ids) => {
    const changed = async (doc: InstanceFile) => {
      const [id] = ids();
      if (!added && !recordOf(doc, table, id)) throw rowIsGone();
      const value = await readTyped(text, doc, table, fieldOf(doc, table, field));
      return withRecords(doc, table, [{ id, values: { ...added, [field]: value } }], typed.addsNodes);
    };
    const made = () => {
      done();
      if (field === "id") followRename(table, ids()[0] ?? "", text.trim());
    };
    return change(added ? both("add a row", "添加一行") : both("change a cell", "修改单元格"), changed, effect, made);
  }).finally(done);
}
