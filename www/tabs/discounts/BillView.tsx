import type { ComponentChildren, JSX } from "preact";
import type { Bill, Leg, Sacrifice, TariffLeg, TaskBill } from "#pkg/antlane";
import { Row, Table, TaskMark } from "../../lib/controls/layout";
import { useFirst } from "../../lib/controls/useFirst";
import { duration, money, NONE, num, percent, titled } from "../../lib/words/figures";
import { counted, t, tr } from "../../lib/words/language";
import { TERMS } from "../../lib/words/terms";
import { doc } from "../../state/work/workspace";

const listTitle = () => titled(t("List", "标价"), doc.value.currency);
const paidTitle = () => titled(t("Paid", "实付"), doc.value.currency);

function legCells({
  from,
  to,
  provider,
  edge,
  list_price,
  sharing,
  discount,
  paid,
  load,
  capacity,
}: Leg): ComponentChildren[] {
  const name = (
    <>
      {from} → {to} <span class="via">{provider ?? edge}</span>
    </>
  );
  const figures = [
    capacity === undefined ? num(load) : `${num(load)}/${num(capacity)}`,
    String(sharing),
    num(list_price),
    discount > 0 ? `−${percent(discount, 1)}` : NONE,
    num(paid),
  ];
  return [name, ...figures];
}

function billing(leg: Leg, tariff: TariffLeg): string {
  const { band, pooled, weight, billed_weight, trucks, fill, to_next_break, pooling_saved } = tariff;
  const mass = (value: number) => `${num(value)}${doc.value.demand_unit ? `\u00a0${doc.value.demand_unit}` : ""}`;
  const [real, billed, saved] = [mass(weight), mass(billed_weight), money(pooling_saved, doc.value)];
  return [
    t(`Band ${band + 1}`, `第 ${band + 1} 档`),
    pooled ? t(`${leg.sharing} loads, ${real} in all`, `${leg.sharing} 批共 ${real}`) : real,
    billed_weight > weight && t(`billed as ${billed}`, `按 ${billed} 计费`),
    trucks && t(`${counted(trucks, "truck", "车")}, ${percent(fill)} full`, `${trucks} 车，装载率 ${percent(fill)}`),
    to_next_break && t(`${mass(to_next_break)} to the next break`, `距下一档还差 ${mass(to_next_break)}`),
    pooling_saved > 0 && t(`pooling saves ${saved}`, `拼货节省 ${saved}`),
  ]
    .filter(Boolean)
    .join(" · ");
}

function LegRows({ leg, tariff }: { leg: Leg; tariff?: TariffLeg }): JSX.Element {
  return (
    <>
      <Row cells={legCells(leg)} />
      {tariff && (
        <tr>
          <td colSpan={6} class="wrapping billing">
            {tariff.fill !== undefined && <meter value={tariff.fill} aria-hidden="true" />}
            {billing(leg, tariff)}
          </td>
        </tr>
      )}
    </>
  );
}

type Tariffs = (TariffLeg | undefined)[];

function TaskRows({ task, index, tariffs }: { task: TaskBill; index: number; tariffs?: Tariffs }): JSX.Element {
  const carried = task.legs.length > 0;
  const spare = duration(task.slack, doc.value);
  return (
    <tbody class="plan-task">
      <tr>
        <th scope="rowgroup" colSpan={3}>
          <span class="task-name">
            <TaskMark task={index} />
            {task.task}
            {!carried && <small class="bad">{t("left out", "未运送")}</small>}
            {carried && task.slack !== undefined && <small>{t(`${spare} to spare`, `余量 ${spare}`)}</small>}
          </span>
        </th>
        <td>{carried && num(task.list_cost)}</td>
        <td />
        <td>{carried && num(task.cost)}</td>
      </tr>
      {task.legs.map((leg, place) => (
        <LegRows key={leg.arc} leg={leg} tariff={tariffs?.[place]} />
      ))}
      {task.node_cost > 0 && (
        <Row cells={[t("Node costs", "节点费用"), "", "", num(task.node_cost), NONE, num(task.node_cost)]} />
      )}
    </tbody>
  );
}

export function Sacrifices({ sacrifices }: { sacrifices: Sacrifice[] }): JSX.Element | null {
  if (sacrifices.length === 0) return null;
  const dearer = sacrifices
    .slice(0, 6)
    .map(({ task, extra }) =>
      t(`${task} pays ${money(extra, doc.value)} more`, `${task} 多付 ${money(extra, doc.value)}`),
    );
  return (
    <p class="banner inset">
      {t(
        `After rerouting, ${dearer.join(" and ")}, so that the whole costs less.`,
        `改道后 ${dearer.join("、")}，但总费用因此更低。`,
      )}
    </p>
  );
}

export function ByProvider({ bill, most = bill.providers.length }: { bill: Bill; most?: number }): JSX.Element {
  const rest = bill.providers.slice(most);
  const sum = (key: "legs" | "list_cost" | "cost") => num(rest.reduce((total, share) => total + share[key], 0));
  return (
    <Table
      caption={t("The bill by provider", "按供应商的账单")}
      head={[tr(TERMS.provider), t("Legs", "路段数"), listTitle(), paidTitle()]}
    >
      <tbody>
        {bill.providers.slice(0, most).map(({ provider, legs, list_cost, cost }) => (
          <Row key={provider} cells={[provider ?? t("Unnamed", "未命名"), legs, num(list_cost), num(cost)]} />
        ))}
        {rest.length > 0 && (
          <Row
            cells={[t(`${rest.length} others`, `其余 ${rest.length} 家`), sum("legs"), sum("list_cost"), sum("cost")]}
          />
        )}
        {bill.node_cost > 0 && (
          <Row cells={[t("Node costs", "节点费用"), "", num(bill.node_cost), num(bill.node_cost)]} />
        )}
      </tbody>
      <tfoot>
        <Row cells={[t("Total", "合计"), "", num(bill.list_cost), num(bill.cost)]} />
      </tfoot>
    </Table>
  );
}

export function BillView({ bill, tariffs }: { bill: Bill; tariffs: Tariffs[] }): JSX.Element {
  const [tasks, more] = useFirst(bill.tasks);
  const head = [
    t("Leg", "路段"),
    t("Capacity used", "已用承载"),
    t("Tasks sharing", "共用任务"),
    listTitle(),
    t("Off", "折扣"),
    paidTitle(),
  ];
  return (
    <div class="bill">
      <Table caption={t("The bill by task and leg", "按任务和路段的账单")} head={head}>
        {tasks.map((task, index) => (
          <TaskRows key={task.task} task={task} index={index} tariffs={tariffs[index]} />
        ))}
        <tfoot>
          <Row cells={[t("Total", "合计"), "", "", num(bill.list_cost), "", num(bill.cost)]} />
        </tfoot>
      </Table>
      {more}
      <ByProvider bill={bill} />
    </div>
  );
}
