// The project's vocabulary. The Chinese terms are the paper's where it has one.
import type { Algorithm, Bar, Deposit, Layer, Options, Text, Textbook } from "#pkg/antlane";
import { both } from "./language";

/** What the user chooses among. A textbook colony is a kind of ACO. */
export type Method = Algorithm | Textbook;

export const TEXTBOOK: readonly Textbook[] = ["ant-system", "elitist", "rank", "max-min", "acs"];

export const methodOf = ({ algorithm = "aco", colony }: Options): Method => colony ?? algorithm;

export function optionsOf(method: Method): { algorithm: Algorithm; colony?: Textbook } {
  const colony = TEXTBOOK.find((each) => each === method);
  return { algorithm: colony ? "aco" : (method as Algorithm), colony };
}

export const ALGORITHMS: Record<Method, { short: Text; name: Text; about: Text }> = {
  aco: {
    short: both("ACO", "ACO"),
    name: both("ACO: the paper's colony", "ACO：论文中的蚁群算法"),
    about: both(
      "Ants prefer cheap edges, and edges that good plans have marked with pheromone.",
      "蚂蚁偏爱便宜的边，以及被好方案留下信息素的边。",
    ),
  },
  daco: {
    short: both("DACO", "DACO"),
    name: both("DACO: with a brake on crowds", "DACO：改进蚁群算法"),
    about: both(
      "As ACO, but an edge loses appeal as more ants take it, so the colony keeps exploring.",
      "与 ACO 相同，但会动态调整选择策略：走的蚂蚁越多，边的吸引力越低，蚁群因此能继续探索。",
    ),
  },
  mmas: {
    short: both("MMAS", "MMAS"),
    name: both("MMAS: a modern colony", "MMAS：最大最小蚁群"),
    about: both(
      "Pheromone stays between two bounds, ants know the distance left and the discounts on offer, and local search polishes their plans.",
      "信息素限制在上下界之间，蚂蚁了解剩余距离和可得的折扣，再由局部搜索改进方案。",
    ),
  },
  ga: {
    short: both("GA", "GA"),
    name: both("Genetic algorithm", "遗传算法"),
    about: both(
      "The paper's baseline: plans breed, mutate and compete. It has no pheromone.",
      "论文中的对照算法：方案之间交叉、变异、竞争，不使用信息素。",
    ),
  },
  enumeration: {
    short: both("Enumeration", "枚举"),
    name: both("Enumeration", "枚举算法"),
    about: both(
      "Combines each task's best 10, 20, 30… routes until two rounds agree. That proves nothing.",
      "依次组合各任务最好的 10、20、30… 条路线，直到两轮结果相同。这并不能证明最优。",
    ),
  },
  exact: {
    short: both("Exact", "精确算法"),
    name: both("Exact: branch and bound", "精确算法：分支定界"),
    about: both(
      "Raises a lower bound until it meets the best plan, which is then proven optimal.",
      "不断提高下界，直到与最好方案的费用相等，即证明其最优。",
    ),
  },
  "ant-system": {
    short: both("Ant System", "蚂蚁系统"),
    name: both("Ant System", "蚂蚁系统（AS）"),
    about: both("The first colony: every ant lays pheromone.", "最早的蚁群算法：每只蚂蚁都释放信息素。"),
  },
  elitist: {
    short: both("Elitist", "精英"),
    name: both("Elitist Ant System", "精英蚂蚁系统"),
    about: both(
      "Every ant lays pheromone, and the best plan so far as much again as all of them.",
      "每只蚂蚁都释放信息素，迄今最好的方案再释放相当于全体蚂蚁的一份。",
    ),
  },
  rank: {
    short: both("Rank-based", "排序"),
    name: both("Rank-based Ant System", "基于排序的蚂蚁系统"),
    about: both(
      "The five fittest ants lay pheromone by their rank, and the best plan so far most.",
      "最好的五只蚂蚁按名次释放信息素，迄今最好的方案释放最多。",
    ),
  },
  "max-min": {
    short: both("MAX-MIN", "最大最小"),
    name: both("MAX-MIN Ant System", "最大最小蚂蚁系统"),
    about: both(
      "One ant lays pheromone, which stays between two bounds. Unlike MMAS here, it has no local search.",
      "只有一只蚂蚁释放信息素，且限制在上下界之间。与这里的 MMAS 不同，它没有局部搜索。",
    ),
  },
  acs: {
    short: both("ACS", "ACS"),
    name: both("Ant Colony System", "蚁群系统（ACS）"),
    about: both(
      "Ants mostly take the heaviest edge, and wear its trail. Only the best plan so far is rewarded.",
      "蚂蚁多半选权重最大的边，并磨损其信息素。只有迄今最好的方案得到奖励。",
    ),
  },
};

export const DEPOSITS: Record<Deposit, Text> = {
  "iteration-best": both("The iteration's fittest", "本代最好的蚂蚁"),
  "best-so-far": both("The fittest so far", "迄今最好的蚂蚁"),
  all: both("Every ant", "所有蚂蚁"),
};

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
