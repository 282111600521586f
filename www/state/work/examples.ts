import type { Options, Text } from "#pkg/antlane";
import sixLoads from "../../../examples/six-loads.json";
import { both } from "../../lib/words/language";
import { onLand } from "./onLand";

/** What the three rows of the paper's Table 1 have in common. */
const PAPER = {
  alpha: 9,
  delta: 30,
  penalty: 10,
  deposit: "iteration-best",
  heuristic: "price",
  least_pheromone: 0,
  lookahead: false,
  backtrack: false,
  fit: false,
} as const;

export const PRESETS = [
  { nodes: 7, options: { ...PAPER, ants: 100, iterations: 30, initial_pheromone: 0.3, rho: 0.9, q: 2, beta: 3 } },
  { nodes: 15, options: { ...PAPER, ants: 200, iterations: 50, initial_pheromone: 0.3, rho: 0.9, q: 2, beta: 3 } },
  { nodes: 30, options: { ...PAPER, ants: 300, iterations: 75, initial_pheromone: 0.9, rho: 0.95, q: 1, beta: 10 } },
] as const satisfies { nodes: number; options: Options }[];

export interface Example {
  id: string;
  title: Text;
  summary: Text;
  /** An example with no options of its own has them fitted. */
  options?: Options;
  isForPlanners?: boolean;
}

function staged(preset: (typeof PRESETS)[number]): Example {
  return {
    id: `staged-${preset.nodes}`,
    title: both(`staged-${preset.nodes}`, `staged-${preset.nodes}`),
    summary: both(`${preset.nodes} nodes, with the paper's settings`, `${preset.nodes} 个节点，使用论文中的参数`),
    options: preset.options,
  };
}

export const FIRST_INSTANCE = onLand(sixLoads);

export const FIRST_EXAMPLE: Example = {
  id: "six-loads",
  title: both("Six loads across Europe", "六批货物横穿欧洲"),
  summary: both("Trails form on a two-way map of 30 cities", "在 30 座城市的双向地图上看路径如何形成"),
};

export const EXAMPLES: Example[] = [
  FIRST_EXAMPLE,
  {
    id: "three-loads",
    title: both("Three loads to Shanghai", "三批货物运往上海"),
    summary: both("Food, glass and steel share a train", "食品、玻璃和钢材同乘一列火车"),
    // An ant lays Q / cost, so Q must grow with the prices for the trail to matter.
    options: { ...PRESETS[0].options, q: 40 },
  },
  {
    id: "dated-week",
    title: both("A week to dispatch", "一周的发运计划"),
    summary: both(
      "For planners: 36 dated loads that share trucks and trains",
      "面向计划员：36 批有日期的货物，拼车、拼列车",
    ),
    isForPlanners: true,
  },
  ...PRESETS.map(staged),
];
