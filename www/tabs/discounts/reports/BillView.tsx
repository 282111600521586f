// Who pays what, leg by leg.
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Bill, Leg, TariffLeg, TaskBill } from "#pkg/antlane";
import { whenWords } from "../../../instance/calendar";
import { edgeOf } from "../../../instance/read";
import { DataTable, type Grouping } from "../../../lib/controls/DataTable";
import type { Column } from "../../../lib/controls/rows";
import { dotted, duration, num, percent, weight } from "../../../lib/words/figures";
import { counted, t } from "../../../lib/words/language";
import { doc } from "../../../state/work/workspace";
import { ofCarrier, ofEdges, ofTasks, pick, picked } from "../picking";
import { carrierWords, cash, laneWords, rebated } from "../words";
import { Splitting } from "./Splitting";

/** A line with no leg shows what the load pays at places, or says that it is left out. */
interface Line {
  task: number;
  of: TaskBill;
  leg?: Leg;
}

function billing(leg: Leg, tariff: TariffLeg): string {
  const { band, pooled, billed_weight, trucks, fill, to_next_break, pooling_saved } = tariff;
  const [together, counts] = [
    tariff.tasks ?? leg.sharing,
    Object.keys(doc.value.edges[edgeOf(leg.arc)]?.chargeable ?? {}),
  ];
  // A lane that counts by another size has that for its unit.
  const demand_unit = counts.length > 0 && !counts.includes("demand") ? counts.join("/") : doc.value.demand_unit;
  const mass = (value: number) => weight(value, { demand_unit });
  const [real, billed, saved] = [mass(tariff.weight), mass(billed_weight), cash(pooling_saved)];
  return dotted(
    t(`Band ${band + 1}`, `第 ${band + 1} 档`),
    pooled ? t(`${together} loads, ${real} in all`, `${together} 批共 ${real}`) : real,
    billed_weight > tariff.weight && t(`billed as ${billed}`, `按 ${billed} 计费`),
    trucks && counted(trucks, "truck", "车") + (fill ? t(`, ${percent(fill)} full`, `，装载率 ${percent(fill)}`) : ""),
    to_next_break && t(`${mass(to_next_break)} to the next break`, `距下一档还差 ${mass(to_next_break)}`),
    pooling_saved > 0 && t(`pooling saves ${saved}`, `拼货节省 ${saved}`),
  );
}

const handling = ({ of }: Line) =>
  of.legs.length > 0 ? t("Handling at places", "地点的处理费") : t("Left out", "未运送");
const laneOf = (line: Line) => (line.leg ? laneWords(line.leg) : handling(line));

function laneCell(line: Line): JSX.Element {
  const { leg } = line;
  const tariff = leg?.tariff;
  return (
    <>
      {laneOf(line)}
      {leg && tariff && (
        <small class="beneath billing">
          {tariff.fill !== undefined && <meter value={tariff.fill} aria-hidden="true" />}
          {billing(leg, tariff)}
        </small>
      )}
    </>
  );
}

const columns = (): Column<Line>[] => [
  { title: t("Load", "货物"), words: true, value: ({ of }) => of.task },
  { title: t("Lane", "线路"), words: true, value: laneOf, cell: laneCell },
  {
    title: t("Carrier", "承运商"),
    words: true,
    value: ({ leg }) => leg && carrierWords(leg),
    cell: ({ leg }) =>
      leg && (
        <>
          {carrierWords(leg)}{" "}
          <small class="beneath">{leg.departs !== undefined && whenWords(leg.departs, doc.value, leg.from)}</small>
        </>
      ),
  },
  { title: t("Loads sharing", "同行批数"), needs: 46, value: ({ leg }) => leg?.sharing },
  {
    title: t("Capacity used", "已用承载"),
    needs: 46,
    value: ({ leg }) => leg?.load,
    cell: ({ leg }) => leg && num(leg.load) + (leg.capacity === undefined ? "" : `/${num(leg.capacity)}`),
  },
  {
    title: t("Each alone, at list", "单独按标价"),
    needs: 28,
    value: ({ leg, of }) => leg?.list_price ?? of.node_cost,
    sum: cash,
  },
  {
    title: t("Off", "折扣"),
    needs: 38,
    value: ({ leg }) => leg?.discount,
    cell: ({ leg }) => !!leg?.discount && `−${percent(leg.discount, 1)}`,
  },
  { title: t("Paid", "实付"), value: ({ leg, of }) => leg?.paid ?? of.node_cost, sum: cash },
];

function journeyWords([line]: Line[]): string {
  const [task, slack] = [doc.value.tasks[line?.task ?? -1], line?.of.slack];
  const spare =
    slack !== undefined && t(`${duration(slack, doc.value)} to spare`, `余量 ${duration(slack, doc.value)}`);
  return dotted(`${task?.from} → ${task?.to}`, line?.of.legs.length === 0 && t("left out", "未运送"), spare);
}

const pickLoad = ({ task }: Line) => pick(ofTasks(`load ${task}`, [task]));
const legCount = (lines: Line[]) => lines[0]?.leg && counted(lines.length, "leg", "个路段");

const groupings = (): Grouping<Line>[] => [
  {
    title: t("By load", "按货物"),
    nameOf: ({ of }) => of.task,
    note: journeyWords,
    onPick: ({ rows: [line] }) => line && pickLoad(line),
  },
  {
    title: t("By lane", "按线路"),
    nameOf: laneOf,
    note: legCount,
    onPick({ name, rows }) {
      const edges = new Set(rows.map(({ leg }) => leg && edgeOf(leg.arc)));
      pick(ofEdges(`lane ${name}`, (edge) => edges.has(edge)));
    },
  },
  {
    title: t("By carrier", "按承运商"),
    nameOf: (line) => (line.leg ? carrierWords(line.leg) : handling(line)),
    note: legCount,
    onPick: ({ rows: [line] }) => line?.leg && pick(ofCarrier(line.leg.provider)),
  },
];

export function BillView({ bill }: { bill: Bill }): JSX.Element {
  const linesOf = (of: TaskBill, task: number): Line[] => [
    ...of.legs.map((leg) => ({ task, of, leg })),
    ...(of.node_cost > 0 || of.legs.length === 0 ? [{ task, of }] : []),
  ];
  const [rows, lit] = [useMemo(() => bill.tasks.flatMap(linesOf), [bill]), picked.value];
  return (
    <>
      <DataTable
        caption={t("The bill by load and leg", "按货物和路段的账单")}
        {...{ rows, groupings: groupings() }}
        columns={columns()}
        isLit={({ task, leg }) => !!lit?.has(task, leg?.arc)}
        onPick={pickLoad}
      >
        <Splitting bill={bill} />
      </DataTable>
      {rebated(bill) > 0 && (
        <p>
          {t(`Less a rebate of ${cash(rebated(bill))}: `, `扣除返利 ${cash(rebated(bill))} 后：`)}
          <b>{cash(bill.cost)}</b>
        </p>
      )}
    </>
  );
}
