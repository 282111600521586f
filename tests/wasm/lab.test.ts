import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Experiment, Run, readLink, verdicts } from "#pkg/antlane";
import { PRESETS } from "../../www/state/work/examples";
import { load, solve } from "./support";

const links = [...readFileSync("docs/lab.md", "utf8").matchAll(/#run=(\S+)/g)].map(([, link]) => readLink(link));
const answers = readFileSync("docs/lab-answers.md", "utf8")
  .split(/^\d\. /m)
  .slice(1)
  .map((answer) => [...answer.matchAll(/\*\*(.+?)\*\*/g)].map(([, figure]) => figure));

function played([instance, options], iterations, changes = {}) {
  const run = new Run(instance, { ...options, ...changes }, 0);
  for (let iteration = 0; iteration < iterations; iteration++) run.advance(1, 0);
  const on = (layer, from, to) =>
    run.layer(layer, 0)[2 * instance.edges.findIndex((edge) => edge.from === from && edge.to === to)];
  return { on, tau: (from, to) => Math.exp(on("pheromone", from, to)), cost: run.snapshot().best?.cost };
}

const WORKINGS = [
  (link) => {
    const { on, tau } = played(link, 1);
    return [on("traffic", "S", "A"), tau("S", "A"), tau("S", "B")];
  },
  (link) => [
    ...[{}, { beta: 3 }].map((changes) => 100 * played(link, 0, changes).on("probability", "S", "A")),
    solve(link[0]).cost,
  ],
  (link) => [played(link, 10).tau("B", "T")],
  (link) => [{}, { beta: 1 }].map((changes) => played(link, link[1].iterations, changes).cost),
  (link) => {
    const { tau } = played(link, link[1].iterations);
    return [tau("S", "B"), tau("S", "A")];
  },
  ([instance]) => {
    const together = solve(instance);
    const carriers = together.routes.flatMap(({ edges }) =>
      edges.map((id) => instance.edges.find((edge) => edge.id === id).provider),
    );
    return [solve({ ...instance, discount: undefined }).cost, together.cost, ...new Set(carriers)];
  },
];

test.each(WORKINGS.map((working, place) => [place + 1, working]))(
  "the answer to exercise %i holds",
  (number, working) => {
    const found = working(links[number - 1]);
    expect(found.map((figure) => String(typeof figure === "number" ? +figure.toPrecision(3) : figure))).toEqual(
      answers[number - 1],
    );
  },
);

test("the answers to the homework hold", () => {
  const sheet = readFileSync("docs/homework.md", "utf8").split("## Answers")[1];
  const [plain, own] = [...sheet.matchAll(/`(tau.+?)`/g)].map(([, weight]) => ({ weight }));
  const judge = ({ nodes, options }, ...both) => {
    const experiment = new Experiment(load(`examples/staged-${nodes}.json`));
    const costs = (own) =>
      Array.from(
        { length: 200 },
        (_, run) => experiment.trial({ ...options, algorithm: "daco", seed: 1, ...own }, run).cost,
      );
    return verdicts(both.map((own, place) => ({ instance: "", contender: String(place), costs: costs(own) })))[0];
  };
  const [[small, large], aco] = [PRESETS, { algorithm: "aco" }];
  const cheaper = ({ difference }) => (-100 * difference).toFixed(1);
  expect([...sheet.matchAll(/\*\*(.+?)\*\*/g)].map(([, figure]) => figure)).toEqual([
    judge(small, {}, aco).p.toFixed(2),
    cheaper(judge(large, {}, aco)),
    judge(large, {}, plain).p.toFixed(2),
    cheaper(judge(large, own, {})),
  ]);
});
