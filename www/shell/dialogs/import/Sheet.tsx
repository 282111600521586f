// One sheet's first rows, what each column is taken for, and one order priced by it.
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Text } from "#pkg/antlane";
import type { ColumnReport, ColumnStanding, SheetReport } from "#pkg/antlane_tables";
import { fieldName } from "../../../instance/fields";
import { Choice, Entry } from "../../../lib/controls/fields";
import { both, counted, t, tr } from "../../../lib/words/language";
import { Doubts, type DoubtsProps, editOf } from "./Doubts";

const MOST_COLUMNS = 60;

const KINDS = {
  edges: both("Rates", "运价"),
  matrix: both("Rates: a matrix of places", "运价：地点矩阵"),
  "providers-across": both("Rates: carriers across", "运价：每列一家承运商"),
  "breaks-across": both("Rates: a price for each band", "运价：每个重量档一个价格"),
  "rates-across": both("Rates: a rate for each band", "运价：每个重量档一个单价"),
  "zones-across": both("Rates: zones across", "运价：每列一个分区"),
  "kinds-across": both("Rates: services across", "运价：每列一种服务"),
  tasks: both("Orders", "订单"),
  nodes: both("Places", "地点"),
  providers: both("Carriers' discounts", "承运商折扣"),
  ignored: both("Left out", "略去"),
};

const STANDINGS: Record<ColumnStanding, Text> = {
  used: both("Used", "已使用"),
  folded: both("A price", "价格"),
  in_formula: both("In the formula", "用于公式"),
  harmless: both("Not needed", "不需要"),
  dismissed: both("Left out", "略去"),
  open: both("Not used", "未使用"),
};

/** Where a planner has another word than the instance file. */
const ROLES: Record<string, Text> = {
  "edges.provider": both("Carrier", "承运商"),
  "edges.cost": both("Price", "价格"),
  "edges.time": both("Transit time", "运输时间"),
  "tasks.id": both("Order number", "订单号"),
  "tasks.demand": both("Weight or size", "重量或货量"),
  "nodes.cost": both("Handling fee", "装卸费"),
  "nodes.time": both("Time to pass through", "中转时间"),
  "providers.provider": both("Carrier", "承运商"),
};

interface SheetProps extends DoubtsProps {
  sheet: SheetReport;
  formula: string;
}

export function Sheet({ sheet, formula, ...doubts }: SheetProps): JSX.Element {
  const { name, kind, layout, is_looked_up, offered, rows, numbers, worked_price } = sheet;
  const columns = sheet.columns.slice(0, MOST_COLUMNS);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const marked = scroller.current?.querySelector<HTMLElement>("th.queried");
    if (marked) scroller.current?.scrollTo({ left: marked.offsetLeft - scroller.current.clientWidth / 2 });
  }, [doubts.questions[0]?.problem.cause.en]);
  const roleName = (key: string) => {
    const own = ROLES[`${kind}.${key}`];
    return own ? tr(own) : fieldName(key);
  };
  const edit = (...what: Parameters<typeof editOf>) => doubts.onEdit(editOf(...what));
  const look = ({ name, standing }: ColumnReport, row?: number) => {
    const isQueried = doubts.questions.some(
      ({ at }) => at.columns.includes(name) && (row === undefined || at.rows.length === 0 || at.rows.includes(row)),
    );
    const isIdle = kind !== "ignored" && ["harmless", "dismissed", "open"].includes(standing);
    return isQueried ? "queried" : isIdle ? "ignored" : undefined;
  };
  const role = ({ title, name, standing, field }: ColumnReport) => {
    const others = new Set<ColumnStanding>([standing === "used" ? "dismissed" : standing, "dismissed"]);
    const options = [
      ...[...others].map((key) => [key, tr(STANDINGS[key])] as const),
      ...[...new Set([...offered, field].filter(Boolean))]
        .map((key) => [key, roleName(key)] as const)
        .sort(([, a], [, b]) => a.localeCompare(b)),
    ];
    return (
      <Choice
        bare
        label={t(`Column ${title}`, `${title} 列`)}
        value={standing === "used" ? field : standing}
        options={options}
        onChange={(key) =>
          key === "dismissed"
            ? edit(title, tr(STANDINGS.dismissed), "ignore", name)
            : edit(title, roleName(key), "map", `${kind}.${key}=${name}`)
        }
      />
    );
  };
  const heading = (column: ColumnReport, place: number) => (
    <th key={place} scope="col" class={look(column)}>
      <div title={column.title}>
        {column.title || "\u00a0"} {column.source && <small>({column.source})</small>}
      </div>
      {kind !== "ignored" && !column.is_added && role(column)}
      {kind !== "ignored" && column.has_unit && !column.is_added && (
        <Entry
          label={t(`Unit of ${column.title}`, `${column.title} 的单位`)}
          value={column.unit}
          placeholder={t("unit", "单位")}
          onCommit={(unit) => {
            const subject = column.standing === "folded" ? `${name}!price` : column.name;
            if (unit.trim()) edit(column.title, unit, "unit", `${subject}=${unit}`);
          }}
        />
      )}
    </th>
  );
  const kinds = Object.entries(KINDS).map(([key, words]) => [key, tr(words)] as const);
  const isShown = kind !== "ignored" || is_looked_up || doubts.questions.length + doubts.problems.length > 0;
  return (
    <section class="sheet" aria-label={name}>
      <div class="section-head">
        <h3>
          {name} <small>{counted(rows, "row", "行")}</small>
        </h3>
        <Choice
          bare
          label={t(`What ${name} holds`, `${name} 的内容`)}
          value={is_looked_up ? "" : (layout ?? kind)}
          options={is_looked_up ? [["", t("Terms, used elsewhere", "供其他表使用的条款")], ...kinds] : kinds}
          onChange={(key) => edit(name, tr(KINDS[key as keyof typeof KINDS]), "table", `${name}=${key}`)}
        />
      </div>
      {isShown && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard
        <div class="table-scroll" tabIndex={0} ref={scroller}>
          <table class="preview">
            <thead>
              <tr>
                <td class="ignored" />
                {columns.map(heading)}
              </tr>
            </thead>
            <tbody>
              {numbers.map((number, row) => (
                <tr key={number}>
                  <td class="ignored">{number}</td>
                  {columns.map((column, place) => (
                    <td key={place} class={look(column, number)}>
                      {column.cells[row]}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      <Doubts {...doubts} shown={numbers} />
      {worked_price && <p class="worked">{tr(worked_price)}</p>}
      {kind === "edges" && !layout && (
        <Entry
          label={t("Or the price is", "或按公式计价")}
          value={formula}
          placeholder={t("=MAX([Minimum], [Miles] * [Rate]) per truck", "=MAX([最低收费], [里程] * [单价]) 每车")}
          onCommit={(sum) => edit(name, sum || t("no formula", "无公式"), "formula", `${name}!cost=${sum.trim()}`)}
        />
      )}
    </section>
  );
}
