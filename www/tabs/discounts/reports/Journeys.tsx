// Each order's journey and price, beside what it costs today if that is known.
import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Bill, Task, TaskBill } from "#pkg/antlane";
import { DataTable } from "../../../lib/controls/DataTable";
import type { Column } from "../../../lib/controls/rows";
import { t } from "../../../lib/words/language";
import { doc } from "../../../state/work/workspace";
import { ofTasks, pick, picked } from "../picking";
import { cash, rebated, routeWords } from "../words";
import { Splitting } from "./Splitting";

interface Journey {
  place: number;
  order?: Task;
  planned: TaskBill;
}

const paidToday = ({ order, planned }: Journey) => (planned.legs.length > 0 ? order?.paid : undefined);

function columns(knowsToday: boolean): Column<Journey>[] {
  const today: Column<Journey>[] = [
    { title: t("Carrier today", "目前承运商"), words: true, needs: 42, value: ({ order }) => order?.paid_to },
    { title: t("Today", "目前"), needs: 28, value: paidToday, sum: cash },
  ];
  const saves: Column<Journey> = {
    title: t("Saves", "节省"),
    value: (row) => (paidToday(row) === undefined ? undefined : (paidToday(row) ?? 0) - row.planned.cost),
    sum: cash,
  };
  return [
    { title: t("Order", "订单"), words: true, value: ({ planned }) => planned.task },
    { title: t("Journey", "行程"), words: true, value: ({ planned }) => routeWords(planned) },
    ...(knowsToday ? today : []),
    { title: t("Proposed", "建议方案"), needs: knowsToday ? 28 : 0, value: ({ planned }) => planned.cost, sum: cash },
    ...(knowsToday ? [saves] : []),
  ];
}

export function Journeys({ bill, children }: { bill: Bill; children?: ComponentChildren }): JSX.Element {
  const [{ tasks }, lit] = [doc.value, picked.value];
  const rows = useMemo(() => bill.tasks.map((planned, place) => ({ place, planned, order: tasks[place] })), [bill]);
  const uncompared = rows.reduce((sum, row) => sum + (paidToday(row) === undefined ? row.planned.cost : 0), 0);
  return (
    <>
      <DataTable
        caption={t("Each order's journey", "各订单的行程")}
        rows={rows}
        columns={columns(tasks.some(({ paid }) => paid !== undefined))}
        isLit={({ place, planned }) => planned.legs.some(({ arc }) => lit?.has(place, arc))}
        onPick={({ place }) => pick(ofTasks(`load ${place}`, [place]))}
      >
        {children}
        <Splitting bill={bill} />
      </DataTable>
      {uncompared > 0 && rows.some((row) => paidToday(row) !== undefined) && (
        <p class="hint">
          {t(
            `Proposed includes ${cash(uncompared)} for orders that do not say what was paid. Saves does not.`,
            `“建议方案”含没有目前运费的订单 ${cash(uncompared)}，“节省”不含。`,
          )}
        </p>
      )}
      {rebated(bill) > 0 && (
        <p class="hint">{t(`Before a rebate of ${cash(rebated(bill))}.`, `未扣除返利 ${cash(rebated(bill))}。`)}</p>
      )}
    </>
  );
}
