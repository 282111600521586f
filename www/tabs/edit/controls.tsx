// Controls that each change one field of one record.
import type { JSX } from "preact";
import type { Discount, Edge, NetworkNode, Table } from "#pkg/antlane";
import { rowsOf, withFields } from "../../instance/cells";
import { shown } from "../../instance/fields";
import { isPerTask, OTHERS, typicalFigure } from "../../instance/figures";
import { figureFor, indexById } from "../../instance/read";
import { patched, recordsOf, USUAL_DISCOUNT } from "../../instance/records";
import { Entry, Toggle } from "../../lib/controls/fields";
import { both, t, tr } from "../../lib/words/language";
import { TERMS } from "../../lib/words/terms";
import { FieldEntry, setFields } from "../../parts/FieldEntry";
import { requireNumber } from "../../state/files/reading";
import { doc, edit } from "../../state/work/workspace";

/** With more tasks than this, their figures are edited in the tables. */
const MOST_TASKS = 12;

/** Suggestions for the fields that name a node or a provider. */
export function NameLists(): JSX.Element {
  const options = (table: Table) =>
    rowsOf(doc.value, table)
      .slice(0, 500)
      .map(({ id }) => <option key={id} value={id} />);
  return (
    <>
      <datalist id="node-names">{options("nodes")}</datalist>
      <datalist id="provider-names">{options("providers")}</datalist>
    </>
  );
}

function setPerTask(table: "edges" | "nodes", id: string, each: boolean): Promise<boolean> {
  return edit(both(`change ${id}`, `修改 ${id}`), (doc) => {
    const row = indexById(recordsOf(doc, table)).get(id) ?? -1;
    const record = recordsOf(doc, table)[row];
    if (!record) return doc;
    if (!each) {
      const single = {
        cost: typicalFigure(record.cost) ?? (table === "edges" && !("tariff" in record) ? null : undefined),
        time: typicalFigure(record.time),
      };
      return { ...doc, [table]: recordsOf(doc, table).with(row, patched(record, single)) };
    }
    const own = (name: "cost" | "time") =>
      doc.tasks.map((task) => [
        `${name}:${task.id}`,
        record[name] === undefined ? 0 : figureFor(record[name], task.id),
      ]);
    return withFields(doc, table, id, Object.fromEntries([...own("cost"), ...own("time")]));
  });
}

/** An edge's or a node's cost and time: one figure for all tasks, or one each. */
export function CostAndTime({ table, record }: { table: "edges" | "nodes"; record: Edge | NetworkNode }): JSX.Element {
  const { tasks } = doc.value;
  const each = isPerTask(record.cost) || isPerTask(record.time);
  const entry = (name: "cost" | "time", task?: string) => {
    const fallback = figureFor(record[name], OTHERS);
    const placeholder =
      task && fallback !== undefined
        ? shown(fallback, "price")
        : table === "edges" && name === "cost" && !("tariff" in record)
          ? t("none", "无")
          : "0";
    return <FieldEntry {...{ table, record, placeholder }} field={task ? `${name}:${task}` : name} />;
  };
  const pairs = each ? tasks.slice(0, MOST_TASKS).map(({ id }) => id) : [undefined];
  return (
    <>
      <div class="pairs">{pairs.flatMap((task) => [entry("cost", task), entry("time", task)])}</div>
      {each && table === "edges" && (
        <p class="hint">
          {t("A cost of “none” means that the edge does not carry that task.", "费用填“无”表示该边不承运此任务。")}
        </p>
      )}
      {each && tasks.length > MOST_TASKS && (
        <p class="hint">{t("The other tasks' figures are in the tables.", "其余任务的数值见表格。")}</p>
      )}
      {(each || tasks.length > 1) && (
        <Toggle
          label={t("One figure for each task", "每个任务单独设定")}
          checked={each}
          onChange={(on) => setPerTask(table, record.id, on)}
        />
      )}
    </>
  );
}

interface DiscountProps {
  /** The name of the switch. */
  label: string;
  discount: Discount | undefined;
  /** The terms to begin with when it is switched on. */
  inherited?: Discount;
  onChange: (discount: Discount | undefined) => Promise<unknown>;
}

export function DiscountFields({ label, discount, inherited = USUAL_DISCOUNT, onChange }: DiscountProps): JSX.Element {
  const entry = (key: keyof Discount, title: string, terms: Discount) => (
    <Entry
      numeric
      label={`${title} (%)`}
      value={shown(terms[key], "share").slice(0, -1)}
      onCommit={async (text) => onChange({ ...terms, [key]: await requireNumber(text, "share") })}
    />
  );
  return (
    <fieldset class="discount" aria-label={`${tr(TERMS.discount)}: ${label}`}>
      <Toggle label={label} checked={!!discount} onChange={(on) => onChange(on ? inherited : undefined)} />
      {discount && (
        <div class="pairs">
          {entry("rate", t("Off per extra task", "每多一个任务减"), discount)}
          {entry("floor", t("Price floor", "价格下限"), discount)}
        </div>
      )}
    </fieldset>
  );
}

export function setDiscount(table: Table, id: string): DiscountProps["onChange"] {
  return (discount) => setFields(table, id, { rate: discount?.rate, floor: discount?.floor });
}
