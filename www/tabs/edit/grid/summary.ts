// What a change of many cells did, in a line.
import type { InstanceFile, Table, Text } from "#pkg/antlane";
import { type RecordChange, recordOf } from "../../../instance/cells";
import { hasTariffs } from "../../../instance/tariffs";
import { both } from "../../../lib/words/language";

type Noun = readonly [one: string, many: string, zh: string];

const PRICE: Noun = ["price", "prices", "个价格"];
const END: Noun = ["end", "ends", "个起终点"];
const POSITION: Noun = ["position", "positions", "个位置"];
const DISCOUNT: Noun = ["discount", "discounts", "个折扣"];
const OTHER: Noun = ["other cell", "other cells", "个其他单元格"];

const FIELDS: Record<string, Noun> = {
  ...{ price: PRICE, cost: PRICE, from: END, to: END, rate: DISCOUNT, floor: DISCOUNT },
  ...{ x: POSITION, y: POSITION, lat: POSITION, lon: POSITION },
  id: ["name", "names", "个名称"],
  provider: ["provider", "providers", "个供应商"],
  time: ["time", "times", "个时间"],
  capacity: ["capacity", "capacities", "个承载能力"],
  reputation: ["reputation", "reputations", "个信誉"],
  demand: ["demand", "demands", "个需求量"],
  deadline: ["deadline", "deadlines", "个时限"],
};

const RECORDS: Record<Table, Noun> = {
  edges: ["edge", "edges", "条边"],
  nodes: ["node", "nodes", "个节点"],
  tasks: ["task", "tasks", "个任务"],
  providers: ["provider", "providers", "个供应商"],
};

/** Such as "12 prices changed, 2 lanes added". Empty if nothing changed. */
export function summaryOf(
  before: InstanceFile,
  after: InstanceFile,
  table: Table,
  changes: readonly RecordChange[],
): Text {
  const [changed, added] = [new Map<Noun, number>(), new Map<Noun, number>()];
  const count = (counts: Map<Noun, number>, noun: Noun, more = 1) => counts.set(noun, (counts.get(noun) ?? 0) + more);
  const own: Noun = table === "edges" && hasTariffs(after) ? ["lane", "lanes", "条线路"] : RECORDS[table];
  for (const { id, values } of changes) {
    const nouns = Object.keys(values).map((field) => FIELDS[field.split(":")[0] ?? ""] ?? OTHER);
    // A latitude and a longitude are one position, and a rate and a floor one discount.
    const once = nouns.filter(
      (noun, index) => (noun !== POSITION && noun !== DISCOUNT) || nouns.indexOf(noun) === index,
    );
    if (recordOf(before, table, id)) for (const noun of once) count(changed, noun);
    else count(added, own);
  }
  if (table === "edges" && after.nodes.length > before.nodes.length)
    count(added, RECORDS.nodes, after.nodes.length - before.nodes.length);
  const phrases = (counts: Map<Noun, number>, en: string, zh: string) =>
    [...counts].map(([[one, many, noun], total]) =>
      both(`${total.toLocaleString("en")} ${total === 1 ? one : many} ${en}`, `${zh} ${total} ${noun}`),
    );
  const all = [...phrases(changed, "changed", "修改了"), ...phrases(added, "added", "添加了")];
  return both(all.map(({ en }) => en).join(", "), all.map(({ zh }) => zh).join("，"));
}
