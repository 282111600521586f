// The fields of each table: their titles, and how they are shown and typed.
import type { InstanceFile, Table, Text } from "#pkg/antlane";
import { titled } from "../lib/words/figures";
import { both, t, tr } from "../lib/words/language";
import { parseNumber } from "../lib/words/numbers";
import { TERMS } from "../lib/words/terms";
import type { Value } from "./cells";

export type FieldKind = "text" | "node" | "number" | "price" | "share" | "flag";

export interface Field {
  key: string;
  title: string;
  kind: FieldKind;
}

export const TABLE_NAMES: Record<Table, Text> = {
  nodes: both("Nodes", "节点"),
  edges: both("Edges", "边"),
  tasks: both("Tasks", "任务"),
  providers: both("Providers", "供应商"),
};

const FIELD_NAMES: Record<string, Text> = {
  ...TERMS,
  id: both("Name", "名称"),
  x: both("x", "x"),
  y: both("y", "y"),
  lat: both("Latitude", "纬度"),
  lon: both("Longitude", "经度"),
  latitude: both("Latitude", "纬度"),
  longitude: both("Longitude", "经度"),
  two_way: both("Two-way", "双向"),
  closed: both("Closed", "已关闭"),
  rate: both("Discount rate", "折扣率"),
  floor: both("Price floor", "价格下限"),
  unit_rate: both("Rate for each unit", "单位费率"),
  minimum: both("Minimum charge", "最低收费"),
  band: both("Weight band", "重量档"),
  band_min: both("Band: from", "重量档：起始"),
  band_max: both("Band: up to", "重量档：上限"),
  band_base: both("Band: base price", "重量档：基价"),
  per: both("What one truck holds", "每车载重"),
  pooled: both("Pooled", "拼货"),
  rebate: both("Taken off the price", "价格扣减"),
  distance: both("Distance", "距离"),
  basis: both("What the rate is for", "计费单位"),
  weight_unit: both("Unit of weight", "重量单位"),
  time_unit: both("Unit of time", "时间单位"),
  currency: both("Currency", "货币"),
  valid_from: both("Valid from", "生效日期"),
  valid_to: both("Valid to", "失效日期"),
  status: both("Status", "状态"),
  region: both("State or country", "省份或国家"),
  from_region: both("State of origin", "起点省份"),
  to_region: both("State of destination", "终点省份"),
  ready: both("Ready date", "发货日期"),
  due: both("Due date", "送达日期"),
  discount_rate: both("Discount rate", "折扣率"),
  discount_floor: both("Price floor", "价格下限"),
};

const KINDS: Record<string, FieldKind> = {
  id: "text",
  provider: "text",
  from: "node",
  to: "node",
  two_way: "flag",
  closed: "flag",
  rate: "share",
  floor: "share",
};

/** The title of a key such as `deadline` or `cost:glass`. */
export function fieldName(key: string): string {
  const [name = key, ...task] = key.split(":");
  const title = Object.hasOwn(FIELD_NAMES, name) ? tr(FIELD_NAMES[name] as Text) : name;
  return task.length > 0 ? `${title}: ${task.join(":")}` : title;
}

export function fieldOf(doc: InstanceFile, table: Table, key: string): Field {
  const name = key.split(":")[0] ?? key;
  const { currency: cost, time_unit: time, demand_unit: demand } = doc;
  const unit = new Map(Object.entries({ cost, time, deadline: time, demand, capacity: demand })).get(name);
  return {
    key,
    title: titled(fieldName(key), unit),
    kind: KINDS[name] ?? (name === "cost" && table === "edges" ? "price" : "number"),
  };
}

/** A table's columns, with a cost and a time for each of `tasks`. */
export function columnsOf(doc: InstanceFile, table: Table, tasks: readonly string[]): Field[] {
  const figures = ["cost", "time"].flatMap((name) => [name, ...tasks.map((task) => `${name}:${task}`)]);
  const keys = {
    nodes: ["id", "x", "y", ...(doc.nodes.some(({ lat }) => lat !== undefined) ? ["lat", "lon"] : []), ...figures],
    edges: ["id", "from", "to", "provider", ...figures, "capacity", "reputation", "two_way", "closed", "rate", "floor"],
    tasks: ["id", "from", "to", "demand", "min_reputation", "deadline"],
    providers: ["id", "rate", "floor"],
  }[table];
  return keys.map((key) => fieldOf(doc, table, key));
}

/** In full, so that typing it back changes nothing. */
export function shown(value: Value, kind: FieldKind): string {
  if (kind === "flag") return value ? t("yes", "是") : "";
  if (kind === "share" && typeof value === "number") return `${Number((value * 100).toPrecision(14))}%`;
  return value === null ? t("none", "无") : String(value ?? "");
}

function meansNone(text: string): boolean {
  return /^(none|null|n\/a|[-–—]|无)$/i.test(text.trim());
}

/** Throws if the text is not of the field's kind. A share is typed as it is shown, in percent. */
export function parsed(text: string, kind: FieldKind): Value {
  if (kind === "text" || kind === "node") return text.trim();
  if (kind === "price" && meansNone(text)) return null;
  if (kind !== "share") return parseNumber(text);
  const percentage = parseNumber(text.replace(/[%％]\s*$/, ""));
  return percentage === undefined ? undefined : Number((percentage / 100).toPrecision(14));
}
