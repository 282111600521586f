// Each order's journey and price, and what changes against today.
import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Bill, OrderChange, SavingBreakdown } from "#pkg/antlane";
import { DataTable } from "../../../lib/controls/DataTable";
import type { Column } from "../../../lib/controls/rows";
import { counted, t } from "../../../lib/words/language";
import { listed } from "../../../parts/Figures";
import { doc } from "../../../state/work/workspace";
import { ofTasks, pick, picked } from "../picking";
import { carrierWords, cash, rebated, routeWords } from "../words";
import { Splitting } from "./Splitting";

interface Props<Row> {
  bill: Bill;
  caption: string;
  rows: Row[];
  columns: Column<Row>[];
  children?: ComponentChildren;
}

function Orders<Row extends { task: number }>({ bill, columns, children, ...table }: Props<Row>): JSX.Element {
  const lit = picked.value;
  return (
    <>
      <DataTable
        {...table}
        columns={[{ title: t("Order", "订单"), words: true, value: ({ task }) => bill.tasks[task]?.task }, ...columns]}
        isLit={({ task }) => !!bill.tasks[task]?.legs.some(({ arc }) => lit?.has(task, arc))}
        onPick={({ task }) => pick(ofTasks(`load ${task}`, [task]))}
      >
        {children}
        <Splitting bill={bill} />
      </DataTable>
      {rebated(bill) > 0 && (
        <p class="hint">{t(`Before a rebate of ${cash(rebated(bill))}.`, `未扣除返利 ${cash(rebated(bill))}。`)}</p>
      )}
    </>
  );
}

export function Journeys({ bill, children }: { bill: Bill; children?: ComponentChildren }): JSX.Element {
  const rows = useMemo(() => bill.tasks.map((planned, task) => ({ task, planned })), [bill]);
  const columns: Column<(typeof rows)[0]>[] = [
    { title: t("Journey", "行程"), words: true, value: ({ planned }) => routeWords(planned) },
    { title: t("Price", "价格"), value: ({ planned }) => planned.cost, sum: cash },
  ];
  return <Orders caption={t("Each order's journey", "各订单的行程")} {...{ bill, rows, columns, children }} />;
}

/** The orders that go another way or at another price than today, the largest saving first. */
export function OrderChanges({ bill, breakdown }: { bill: Bill; breakdown: SavingBreakdown }): JSX.Element {
  const { changes, loads, invoices } = breakdown;
  const carriers = ({ task }: OrderChange) => [...new Set(bill.tasks[task]?.legs.map(carrierWords))].join(" + ");
  const journey = ({ task }: OrderChange) => bill.tasks[task] && routeWords(bill.tasks[task]);
  const columns: Column<OrderChange>[] = [
    { title: t("From", "原承运商"), words: true, value: ({ task }) => doc.value.tasks[task]?.paid_to },
    { title: t("To", "改为"), words: true, value: carriers },
    { title: t("Journey", "行程"), words: true, needs: 46, value: journey },
    { title: t("Today", "目前"), needs: 32, value: ({ today }) => today, sum: cash },
    { title: t("Proposed", "建议方案"), needs: 32, value: ({ proposed }) => proposed, sum: cash },
    { title: t("Saves", "节省"), value: ({ saving }) => saving, sum: cash },
  ];
  const all = counted(loads, "order", "个订单");
  const invoiced = listed(
    invoices.map(({ task, today, proposed }) =>
      t(
        `${bill.tasks[task]?.task} (${cash(today)} for ${cash(proposed)})`,
        `${bill.tasks[task]?.task}（应为 ${cash(proposed)}，实付 ${cash(today)}）`,
      ),
    ),
  );
  return (
    <>
      <p>
        {t(
          `${changes.length} of ${all} change carrier, route or price.`,
          `${all}中有 ${changes.length} 个改变承运商、路线或价格。`,
        )}{" "}
        {invoiced &&
          t(
            `“Today” is by the rate card here. These invoices differ from it: ${invoiced}.`,
            `此处“目前”按运价表计算。以下发票与它不符：${invoiced}。`,
          )}
      </p>
      {changes.length > 0 && <Orders caption={t("What to change", "如何调整")} rows={changes} {...{ bill, columns }} />}
    </>
  );
}
