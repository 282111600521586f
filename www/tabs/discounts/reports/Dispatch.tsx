// What leaves when, with whom, and with what aboard.
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Bill, Departure } from "#pkg/antlane";
import { dayWords, localMoment, whenWords } from "../../../instance/calendar";
import { Button } from "../../../lib/controls/Button";
import { DataTable, type Grouping } from "../../../lib/controls/DataTable";
import type { Column } from "../../../lib/controls/rows";
import { dotted, num, percent, titled } from "../../../lib/words/figures";
import { counted, t } from "../../../lib/words/language";
import { doc } from "../../../state/work/workspace";
import { type Pick, pick, picked } from "../picking";
import { carrierWords, cash, laneWords, rebated } from "../words";
import { Journeys } from "./Journeys";

const orders = ({ tasks }: Departure) => tasks.map((task) => doc.value.tasks[task]?.id).join(", ");
const when = ({ departs, from }: Departure) => (departs === undefined ? "" : whenWords(departs, doc.value, from));
const local = ({ departs = 0, from }: Departure) => localMoment(departs, doc.value, from);

function columns(all: Departure[]): Column<Departure>[] {
  const sizes = [...new Set(all.flatMap(({ sizes }) => [...sizes.keys()]))];
  const fill = ({ fills }: Departure) => percent(fills.reduce((sum, one) => sum + one, 0));
  const trucks: Column<Departure> = {
    title: t("Trucks", "车数"),
    needs: 28,
    value: ({ trucks }) => trucks,
    cell: (row) =>
      row.trucks && (
        <>
          {row.trucks} <small class="beneath">{t(`${fill(row)} full`, `装载 ${fill(row)}`)}</small>
        </>
      ),
    sum: (count) => (count ? num(count) : ""),
  };
  return [
    {
      title: t("Departure", "班次"),
      words: true,
      value: (row) => [laneWords(row), row.provider, when(row), local(row)[0]].join(" "),
      rank: (row) => local(row)[2] ?? row.departs ?? laneWords(row),
      cell: (row) => (
        <>
          <span class="lane">{laneWords(row)}</span>{" "}
          <small class="beneath">{dotted(when(row), carrierWords(row))}</small>
        </>
      ),
    },
    { title: t("Orders", "订单"), words: true, value: orders },
    { title: titled(t("Weight", "重量"), doc.value.demand_unit), needs: 28, value: ({ weight }) => weight, sum: num },
    ...sizes.map((name) => ({
      title: name.charAt(0).toUpperCase() + name.slice(1),
      needs: 32,
      value: ({ sizes }: Departure) => sizes.get(name),
      sum: num,
    })),
    ...(all.some(({ trucks }) => trucks) ? [trucks] : []),
    { title: t("Price", "价格"), value: ({ price }) => price, sum: cash },
  ];
}

const aboard = (key: string, rows: Departure[]): Pick => ({
  key,
  has: (task, arc) => rows.some((row) => row.arc === arc && row.tasks.includes(task)),
});

function groupings(isDated: boolean): Grouping<Departure>[] {
  const by = (title: string, nameOf: (row: Departure) => string): Grouping<Departure> => ({
    ...{ title, nameOf },
    note: (rows) => counted(rows.length, "departure", "个班次"),
    onPick: ({ name, rows }) => pick(aboard(name, rows)),
  });
  return [
    ...(isDated ? [by(t("By day", "按日期"), ({ departs = 0, from }) => dayWords(departs, doc.value, from))] : []),
    by(t("By carrier", "按承运商"), carrierWords),
  ];
}

export function Dispatch({ bill, departures }: { bill: Bill; departures: Departure[] }): JSX.Element {
  const [byOrder, lit] = [useSignal(false), picked.value];
  const rows = useMemo(
    () => departures.toSorted((a, b) => (local(a)[2] ?? "").localeCompare(local(b)[2] ?? "")),
    [departures],
  );
  const view = (
    <div class="segments fixed">
      {[t("Departures", "班次"), t("Journeys", "行程")].map((name, place) => (
        <Button key={name} pressed={byOrder.value === !!place} onClick={() => (byOrder.value = !!place)}>
          {name}
        </Button>
      ))}
    </div>
  );
  if (byOrder.value) return <Journeys bill={bill}>{view}</Journeys>;
  const rest = [
    bill.node_cost > 0 && t(`Handling at places adds ${cash(bill.node_cost)}.`, `另有处理费 ${cash(bill.node_cost)}。`),
    rebated(bill) > 0 && t(`Rebates take off ${cash(rebated(bill))}.`, `返利减去 ${cash(rebated(bill))}。`),
  ].filter(Boolean);
  return (
    <>
      <DataTable
        unfolded
        caption={t("Departures", "班次")}
        rows={rows}
        columns={columns(departures)}
        groupings={groupings(departures.some(({ departs }) => departs !== undefined))}
        isLit={({ arc, tasks }) => tasks.some((task) => lit?.has(task, arc))}
        onPick={(row) => pick(aboard(`departure ${departures.indexOf(row)}`, [row]))}
      >
        {view}
      </DataTable>
      {rest.length > 0 && <p class="hint">{rest.join(" ")}</p>}
    </>
  );
}
