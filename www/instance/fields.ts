// The fields of each table: their titles, and how they are shown and typed.
import type { Band, InstanceFile, NetworkNode, Problem, Table, Text, Timetable } from "#pkg/antlane";
import { titled } from "../lib/words/figures";
import { both, t, tr } from "../lib/words/language";

import { unambiguous } from "../lib/words/numbers";
import { TERMS } from "../lib/words/terms";
import { dateText, timetableText } from "./calendar";
import type { Value } from "./cells";
import { isPerTask } from "./figures";
import { type Goods, type GoodsKind, goodsText, isGoodsKind } from "./goods";
import { priceText, type RatedPrice } from "./notation";
import { BLANK, cached, hasDispatch } from "./read";
import { hasTariffs } from "./tariffs";

/** A flag is yes or blank. A switch is yes, no, or blank to follow the setting above it. */
export type FieldKind =
  "text" | "node" | "number" | "price" | "share" | "flag" | "switch" | "moment" | "timetable" | GoodsKind;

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
  price: TERMS.cost,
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
  ready: both("Ready", "就绪时间"),
  departures: both("Departures", "班次"),
  at: both("Departures", "班次"),
  every: both("Departures", "班次"),
  sizes: both("Other sizes", "其他尺寸"),
  needs: both("Needs", "运输要求"),
  chargeable: both("Counts as", "计费折算"),
  holds: both("Most in one consignment", "每票上限"),
  offset: both("Local time is ahead by", "当地时间的时差"),
  meets: both("Takes only", "仅承运"),
  start: both("Start", "开始时间"),
  horizon: both("Last departures", "班次截止时间"),
  due: both("Due date", "送达日期"),
  ready_time: both("Time when ready", "就绪时刻"),
  due_time: both("Time when due", "送达时刻"),
  departure_time: both("Time of departure", "发车时刻"),
  arrives: both("Arrives", "到达时间"),
  time_zone: both("Time zone", "时区"),
  paid: both("Paid today", "目前运费"),
  paid_to: both("Carrier today", "目前承运商"),
  surcharge: both("Adds to the price", "附加费"),
  alternative: both("Rate, if it comes to more", "取高费率"),
  first: both("Price of the first weight", "首重价"),
  further: both("Price of each further weight", "续重价"),
  maximum: both("Maximum charge", "最高收费"),
  limit: both("Most taken at once", "单次上限"),
  divisor: both("Volumetric divisor", "体积重系数"),
  charge: both("Name of the charge", "费用项目"),
  service: both("Service", "服务类型"),
  zone: both("Zone", "分区"),
  accepts: both("Accepts", "可承运"),
  count: both("Number of items", "件数"),
  dimension: both("Length, width or height", "长、宽或高"),
  discount_rate: both("Discount rate", "折扣率"),
  discount_floor: both("Price floor", "价格下限"),
};

const KINDS: Record<string, FieldKind> = {
  id: "text",
  provider: "text",
  paid_to: "text",
  from: "node",
  to: "node",
  two_way: "flag",
  closed: "flag",
  pooled: "switch",
  price: "price",
  rate: "share",
  floor: "share",
  ready: "moment",
  departures: "timetable",
  sizes: "measures",
  chargeable: "measures",
  holds: "measures",
  needs: "needs",
  meets: "meets",
};

/** The title of a key such as `deadline` or `cost:glass`. */
export function fieldName(key: string): string {
  const [name = key, ...task] = key.split(":");
  const title = Object.hasOwn(FIELD_NAMES, name) ? tr(FIELD_NAMES[name] as Text) : name;
  return task.join("") ? `${title}: ${task.join(":")}` : title;
}

export function fieldOf(doc: InstanceFile, table: Table, key: string): Field {
  const name = key.split(":")[0] ?? key;
  const { currency: cost, time_unit: time, demand_unit: demand } = doc;
  const unit = new Map(
    Object.entries({ cost, price: cost, paid: cost, time, deadline: time, offset: time, demand, capacity: demand }),
  ).get(name);
  return {
    key,
    title: titled(fieldName(key), unit),
    kind: KINDS[name] ?? (name === "cost" && table === "edges" ? "price" : "number"),
  };
}

/** Lists for each table the tasks that have a cost or a time of their own on some record. */
export const tasksWithFigures = cached((doc: InstanceFile) => {
  const among = (records: readonly Pick<NetworkNode, "cost" | "time">[]) => {
    const named = new Set<string>();
    for (const { cost, time } of records)
      for (const figures of [cost, time])
        if (isPerTask(figures)) for (const task of Object.keys(figures)) named.add(task);
    return named.size === 0 ? [] : doc.tasks.map(({ id }) => id);
  };
  return { edges: among(doc.edges), nodes: among(doc.nodes), tasks: [], providers: [] } as Record<Table, string[]>;
});

/** A table's columns, with a cost and a time for each of `tasks`. */
export function columnsOf(doc: InstanceFile, table: Table, tasks: readonly string[]): Field[] {
  const perTask = ["cost", "time"].flatMap((name) => tasks.map((task) => `${name}:${task}`));
  const isMapAlone = doc.nodes.some(({ lat }) => lat !== undefined) && doc.nodes.every(({ x }) => x === undefined);
  const dated = (...keys: string[]) => (hasDispatch(doc) ? keys : []);
  const terms = ["rate", "floor", ...(hasTariffs(doc) ? ["pooled"] : [])];
  const keys = {
    nodes: [
      "id",
      ...(isMapAlone ? [] : ["x", "y"]),
      "lat",
      "lon",
      "cost",
      "time",
      ...perTask,
      ...(doc.start ? ["offset"] : []),
    ],
    edges: [
      "id",
      "from",
      "to",
      "provider",
      "price",
      "time",
      ...perTask,
      ...dated("departures"),
      "capacity",
      "reputation",
      "two_way",
      "closed",
      ...terms,
      ...dated("chargeable", "holds", "meets"),
    ],
    tasks: [
      "id",
      "from",
      "to",
      "demand",
      "min_reputation",
      ...dated("ready"),
      "deadline",
      ...dated("sizes", "needs"),
      ...(doc.tasks.some(({ paid, paid_to }) => paid !== undefined || paid_to) ? ["paid", "paid_to"] : []),
    ],
    providers: ["id", ...terms, ...dated("departures")],
  }[table];
  return keys.map((key) => fieldOf(doc, table, key));
}

/** Writes a value in full, so that typing it back changes nothing. */
export function shown(value: Value, kind: FieldKind, doc = BLANK): string {
  if (typeof value === "boolean") return value ? t("yes", "是") : kind === "switch" ? t("no", "否") : "";
  if (value === null) return t("none", "无");
  if (typeof value === "object" && isGoodsKind(kind)) return goodsText(value as Goods, kind);
  if (typeof value === "object")
    return kind === "timetable"
      ? timetableText(value as Timetable, doc)
      : priceText(value as RatedPrice, doc.demand_unit);
  if (typeof value === "number" && kind === "moment") return dateText(value, doc) ?? unambiguous(value);
  if (typeof value !== "number") return value ?? "";
  return kind === "share" ? `${unambiguous(Number((value * 100).toPrecision(14)))}%` : unambiguous(value);
}

export const BAND_TITLES: Record<keyof Band, Text> = {
  min: both("From", "起始"),
  max: both("Up to", "上限"),
  rate: both("Rate", "费率"),
  per: both("Per", "每车"),
  base: both("Base", "基价"),
  minimum: both("At least", "最低"),
};

/** A problem with an edit, in the page's words for its field rather than the file's. */
export function inPageWords(problem: Problem, doc: InstanceFile): Problem {
  const { table, index = 0, field = "" } = problem.location ?? {};
  if (!problem.location || !field) return problem;
  const [name = "", ...task] = field.split(":");
  const [head = "", part = "", key = ""] = name.split(".");
  const band = BAND_TITLES[key as keyof Band];
  const title = (language: keyof Text) => {
    if (head === "tariff")
      return band ? both(`band ${part}: ${band.en}`, `第 ${part} 档：${band.zh}`)[language] : TERMS.cost[language];
    return [FIELD_NAMES[part || head]?.[language] ?? head, ...task].join(": ");
  };
  const id = table && (doc[table]?.[index]?.id || undefined);
  const place = both([id, title("en")].filter(Boolean).join(", "), [id, title("zh")].filter(Boolean).join("，"));
  if (head !== "discount") return { ...problem, place };
  return {
    ...problem,
    place,
    cause: both("It is not between 0% and 100%.", "不在 0% 到 100% 之间。"),
    remedy: both("Enter 30 for 30%.", "30% 请输入 30。"),
  };
}
