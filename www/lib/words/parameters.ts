// Every numeric setting, in plain words.
import type { Algorithm, Options, Text } from "#pkg/antlane";
import { num } from "./figures";
import { both, t, tr } from "./language";

type NumericOption = keyof { [Key in keyof Options as number extends Options[Key] ? Key : never]: true };
export type ParameterKey = Exclude<NumericOption, "seed" | "least_pheromone">;

export interface Parameter {
  key: ParameterKey;
  name: Text;
  about: Text;
  /** The usual range. Parameters without a slider fold away. */
  slider?: readonly [min: number, max: number, step: number];
  /** Whether other fitted values depend on it. */
  guidesFitting?: boolean;
}

export const COLONIES: readonly Algorithm[] = ["aco", "daco", "mmas"];
export const POPULATIONS: readonly Algorithm[] = [...COLONIES, "ga"];
export const SEARCHES: readonly Algorithm[] = ["enumeration", "exact"];

const SYMBOLS: Partial<Record<ParameterKey, string>> = {
  alpha: "α",
  beta: "β",
  rho: "ρ",
  delta: "δ",
  q: "Q",
  q0: "q₀",
  xi: "ξ",
  w: "w",
  ants: "M",
  initial_pheromone: "c",
};

/** What evaporates, which is what the textbook calls ρ. */
export const evaporated = (rho: number) => Number((1 - rho).toFixed(6));

export const parameterName = (key: string) => tr(PARAMETERS.find((each) => each.key === key)?.name ?? both(key, key));
export const settingName = (key: ParameterKey) => SYMBOLS[key] ?? parameterName(key);

/** Such as "α = 1". ρ is given both ways. */
export function settingWords(key: ParameterKey, value: number | undefined): string {
  const name = settingName(key);
  const rest = key === "rho" && value !== undefined && evaporated(value);
  return `${name} = ${num(value)}${rest === false ? "" : t(` kept, ${rest} evaporates`, `（挥发 ${rest}）`)}`;
}

export const PARAMETERS: Parameter[] = [
  {
    key: "alpha",
    name: both("Trust in pheromone (α)", "信息素启发式因子（α）"),
    about: both("Higher, and ants follow the trail more blindly.", "越大，蚂蚁越盲从信息素。"),
    slider: [0, 15, 0.05],
  },
  {
    key: "beta",
    name: both("Liking for low prices (β)", "路径启发式因子（β）"),
    about: both("Higher, and ants grab what looks cheapest.", "越大，蚂蚁越倾向于看起来最便宜的边。"),
    slider: [0, 15, 0.05],
  },
  {
    key: "rho",
    guidesFitting: true,
    name: both("Pheromone kept (ρ)", "信息素残留系数（ρ）"),
    about: both("The share that stays after each iteration.", "每次迭代后保留的比例。"),
    slider: [0, 1, 0.01],
  },
  {
    key: "delta",
    name: both("Brake on crowds (δ)", "动态调整强度（δ）"),
    about: both(
      "Higher, and ants shun well-trodden edges. At 0 DACO is ACO.",
      "越大，蚂蚁越回避常走的边。为 0 时 DACO 即 ACO。",
    ),
    slider: [0, 200, 1],
  },
  {
    key: "ants",
    guidesFitting: true,
    name: both("Ants", "种群大小"),
    about: both("Each builds one whole plan in each iteration.", "每只蚂蚁在每次迭代中构造一个完整方案。"),
  },
  {
    key: "iterations",
    guidesFitting: true,
    name: both("Length of the run", "迭代次数"),
    about: both("In iterations. A finished run can be continued.", "运行结束后还可以继续。"),
  },
  {
    key: "q",
    name: both("Size of a deposit (Q)", "信息强度（Q）"),
    about: both(
      "An ant lays Q divided by its plan's fitness, so dear networks need a larger Q.",
      "蚂蚁释放的信息素为 Q 除以评价函数值，费用越高需要的 Q 越大。",
    ),
  },
  {
    key: "initial_pheromone",
    guidesFitting: true,
    name: both("Pheromone at the start (c)", "初始信息素浓度（c）"),
    about: both("The same on every edge. Changing it starts the run again.", "每条边相同。更改后将重新运行。"),
  },
  {
    key: "penalty",
    name: both("Penalty for lateness", "超时惩罚系数"),
    about: both(
      "Fitness is a plan's cost plus this much for each unit of time late.",
      "评价函数值等于费用加上每单位超时的这项惩罚。",
    ),
  },
  {
    key: "q0",
    name: both("Chance of taking the heaviest (q₀)", "直接选最重边的概率（q₀）"),
    about: both("Otherwise the ant draws by weight. At 1 it never draws.", "否则按权重抽签。为 1 时从不抽签。"),
  },
  {
    key: "xi",
    name: both("Local update (ξ)", "局部更新系数（ξ）"),
    about: both(
      "Each step moves its edge's pheromone this far back to where it started.",
      "每走一步，该边的信息素按此比例回落到初始值。",
    ),
  },
  {
    key: "w",
    guidesFitting: true,
    name: both("Ranks (w)", "名次数（w）"),
    about: both(
      "The best w − 1 ants lay pheromone, and the best plan so far w times.",
      "最好的 w − 1 只蚂蚁释放信息素，迄今最好的方案释放 w 份。",
    ),
  },
  {
    key: "time_limit",
    name: both("Time limit in seconds", "时间上限（秒）"),
    about: both(
      "The search then stops with the best that it has. It can be continued.",
      "到时即停止并给出已有的最好方案，之后还可以继续。",
    ),
    slider: [1, 120, 1],
  },
];
