// One field of one record, changed in place.
import type { JSX } from "preact";
import type { Table } from "#pkg/antlane";
import { cellValue, type Value, withFields } from "../instance/cells";
import { fieldOf, shown } from "../instance/fields";
import type { AnyRecord } from "../instance/records";
import { Entry, Toggle } from "../lib/controls/fields";
import { both } from "../lib/words/language";
import { selectOnly } from "../state/view/focus";
import { typeInto } from "../state/work/typing";
import { change, doc, type Effect } from "../state/work/workspace";

/** Rejects, changing nothing, if a value is not allowed. */
export function setFields(table: Table, id: string, values: Record<string, Value>, effect?: Effect): Promise<void> {
  return change(both(`change ${id}`, `修改 ${id}`), (doc) => withFields(doc, table, id, values), effect);
}

interface Props {
  table: Table;
  record: AnyRecord;
  field: string;
  /** A label to show in place of the field's title. */
  label?: string;
  placeholder?: string;
  effect?: Effect;
}

export function FieldEntry({ table, record, field, label, placeholder, effect }: Props): JSX.Element {
  const { title, kind } = fieldOf(doc.value, table, field);
  const value = cellValue(record, field);
  if (kind === "flag") {
    const flip = (set: boolean) => setFields(table, record.id, { [field]: set }, effect);
    return <Toggle label={title} checked={value === true} onChange={flip} />;
  }
  const commit = async (text: string) => {
    await typeInto({ table, id: record.id, field, text }, effect);
    if (field === "id" && table !== "providers") selectOnly(table, text.trim());
  };
  return (
    <Entry
      key={record.id}
      label={label ?? title}
      numeric={["number", "price", "share"].includes(kind)}
      list={kind === "node" ? "node-names" : field === "provider" ? "provider-names" : undefined}
      placeholder={placeholder}
      value={shown(value, kind, doc.value)}
      onCommit={commit}
    />
  );
}
