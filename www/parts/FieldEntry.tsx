// One field of one record, changed in place.
import type { JSX } from "preact";
import type { Table } from "#pkg/antlane";
import { cellValue, type Value, withFields } from "../instance/cells";
import { fieldOf, parsed, shown } from "../instance/fields";
import type { AnyRecord } from "../instance/records";
import { Entry, Toggle } from "../lib/controls/fields";
import { both } from "../lib/words/language";
import { selectOnly } from "../state/view/focus";
import { change, doc, type Effect } from "../state/work/workspace";

/** Where a node is drawn does not matter to a run. */
export function effectOf(fields: readonly string[]): Effect {
  return fields.every((field) => ["x", "y", "lat", "lon"].includes(field)) ? "none" : "restart";
}

/** Rejects, changing nothing, if a value is not allowed. */
export async function setFields(
  table: Table,
  id: string,
  values: Record<string, Value>,
  effect = effectOf(Object.keys(values)),
): Promise<void> {
  await change(both(`change ${id}`, `修改 ${id}`), (doc) => withFields(doc, table, id, values), effect);
  if (typeof values.id === "string" && table !== "providers") selectOnly(table, values.id);
}

interface Props {
  table: Table;
  record: AnyRecord;
  field: string;
  placeholder?: string;
  effect?: Effect;
}

export function FieldEntry({ table, record, field, placeholder, effect }: Props): JSX.Element {
  const { title, kind } = fieldOf(doc.value, table, field);
  const value = cellValue(record, field);
  if (kind === "flag") {
    const flip = (set: boolean) => setFields(table, record.id, { [field]: set }, effect);
    return <Toggle label={title} checked={value === true} onChange={flip} />;
  }
  return (
    <Entry
      key={record.id}
      label={title}
      numeric={kind !== "text" && kind !== "node"}
      list={kind === "node" ? "node-names" : field === "provider" ? "provider-names" : undefined}
      placeholder={placeholder}
      value={shown(value, kind)}
      onCommit={(text) => setFields(table, record.id, { [field]: parsed(text, kind) }, effect)}
    />
  );
}
