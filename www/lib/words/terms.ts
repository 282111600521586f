// The project's vocabulary. The Chinese terms are the paper's where it has one.
import methods from "virtual:methods";
import type { Algorithm, Bar, Deposit, Heuristic, Layer, Options, Settings, Text, Textbook } from "#pkg/antlane";
import { both, t, tr } from "./language";
import type { ParameterKey } from "./parameters";

/** What the user chooses among. A textbook colony is a kind of ACO. */
export type Method = Algorithm | Textbook;

export const TEXTBOOK: readonly Textbook[] = methods.flatMap(({ colony }) => colony ?? []);

export const methodOf = ({ algorithm = "aco", colony }: Options): Method => colony ?? algorithm;

export function optionsOf(method: Method): { algorithm: Algorithm; colony?: Textbook } {
  const colony = TEXTBOOK.find((each) => each === method);
  return { algorithm: colony ? "aco" : (method as Algorithm), colony };
}

interface Description {
  short: Text;
  name: Text;
  about: Text;
  /** The options that it reads. */
  reads: readonly string[];
  /** Its weight, lay and update, each with whether that is all that it does. Empty if it takes no formulas. */
  formulas: readonly (readonly [string, boolean])[];
}

/** As Rust describes them. */
export const ALGORITHMS = Object.fromEntries(
  methods.map(({ id, names, about: purpose, reads, formulas }) => {
    const [short, name, about] = [...names, purpose].map(([en, zh]) => both(en, zh));
    return [id, { short, name, about, formulas, reads: reads.flat() }];
  }),
) as unknown as Record<Method, Description>;

export const reads = (method: Method, option: keyof Options): boolean => ALGORITHMS[method].reads.includes(option);

export const PARTS = ["weight", "lay", "update"] as const;
export const NO_FORMULAS: Options = { weight: undefined, lay: undefined, update: undefined };
export const hasFormulas = (options: Options): boolean => PARTS.some((part) => options[part] !== undefined);
export const OWN_COLONY = both("Your colony", "你的蚁群");

/** What people call a run under these options. */
export function methodName(options: Options): Text {
  return hasFormulas(options) ? OWN_COLONY : ALGORITHMS[methodOf(options)].short;
}

/** A setting's value, if the method reads it. */
export function numberIn(settings: Options, option: ParameterKey): number | undefined {
  const method = methodOf(settings);
  const isNamed = option === "delta" && PARTS.some((part) => /delta|δ/.test(settings[part] ?? ""));
  return reads(method, option) || isNamed ? settings[option] : undefined;
}

export const DEPOSITS: Record<Deposit, Text> = {
  "iteration-best": both("The iteration's fittest", "本代最好的蚂蚁"),
  "best-so-far": both("The fittest so far", "迄今最好的蚂蚁"),
  all: both("Every ant", "所有蚂蚁"),
  "by-task": both("Each task's best", "各任务最好的蚂蚁"),
};

export const HEURISTICS: Record<Heuristic, Text> = {
  price: both("η from price", "η 取自价格"),
  regret: both("η from regret", "η 取自遗憾值"),
};

/** Whether the settings are fitted, and what the ants can see. */
export function etaWords({ fit, heuristic }: Settings): string {
  const sight =
    heuristic === "regret"
      ? t("ants weigh the whole route", "蚂蚁权衡整条路线")
      : t("ants see one edge, as in the paper", "蚂蚁只看一条边，与论文相同");
  const whose = fit ? t("Fitted settings. ", "参数已自动适配。") : t("Not fitted. ", "参数未适配。");
  return `${whose}${tr(HEURISTICS[heuristic])}${t(": ", "：")}${sight}${t(".", "。")}`;
}

export const LAYERS: Record<Layer, Text> = {
  pheromone: both("Pheromone (τ)", "信息素（τ）"),
  probability: both("Chance of choice", "转移概率"),
  traffic: both("Ant traffic", "蚂蚁流量"),
  gamma: both("DACO's brake (γ)", "DACO 调整因子（γ）"),
};

export const BARS: Record<Bar, Text> = {
  closed: both("closed", "已关闭"),
  not_carried: both("does not carry it", "不承运"),
  reputation: both("reputation too low", "信誉不足"),
  capacity: both("not enough capacity", "承载能力不足"),
  visited: both("already visited", "已经过"),
  missed: both("has left", "已发车"),
  too_late: both("would be too late", "来不及"),
};

export const TERMS = {
  task: both("Task", "任务"),
  provider: both("Provider", "供应商"),
  cost: both("Cost", "费用"),
  time: both("Time", "时间"),
  capacity: both("Capacity", "承载能力"),
  reputation: both("Reputation", "信誉"),
  demand: both("Demand", "需求量"),
  min_reputation: both("Least reputation", "信誉要求"),
  deadline: both("Deadline", "时限"),
  discount: both("Discount", "折扣"),
  from: both("From", "起点"),
  to: both("To", "终点"),
  iteration: both("Iteration", "迭代"),
  optimum: both("Optimum", "最优值"),
  noLimit: both("no limit", "不限"),
} satisfies Record<string, Text>;
