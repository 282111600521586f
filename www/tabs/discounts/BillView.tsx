import type { ComponentChildren, JSX } from "preact";
import type { Bill, Leg, Sacrifice, TaskBill } from "#pkg/antlane";
import { Row, Table, TaskMark } from "../../lib/controls/layout";
import { duration, money, NONE, num, percent, titled } from "../../lib/words/figures";
import { t, tr } from "../../lib/words/language";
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

function TaskRows({ task, index }: { task: TaskBill; index: number }): JSX.Element {
  const spare = duration(task.slack, doc.value);
  return (
    <tbody class="plan-task">
      <tr>
        <th scope="rowgroup" colSpan={3}>
          <span class="task-name">
            <TaskMark task={index} />
            {task.task}
            {task.slack !== undefined && <small>{t(`${spare} to spare`, `余量 ${spare}`)}</small>}
          </span>
        </th>
        <td>{num(task.list_cost)}</td>
        <td />
        <td>{num(task.cost)}</td>
      </tr>
      {task.legs.map((leg) => (
        <Row key={leg.arc} cells={legCells(leg)} />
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

export function BillView({ bill }: { bill: Bill }): JSX.Element {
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
        {bill.tasks.map((task, index) => (
          <TaskRows key={task.task} task={task} index={index} />
        ))}
        <tfoot>
          <Row cells={[t("Total", "合计"), "", "", num(bill.list_cost), "", num(bill.cost)]} />
        </tfoot>
      </Table>
      <ByProvider bill={bill} />
    </div>
  );
}
