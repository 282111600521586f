import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import init, { importTables, readPaste } from "#pkg/antlane_tables";

await init({ module_or_path: readFileSync("pkg/antlane_tables_bg.wasm") });

const FIELDS = ["from", "to", "cost", "time"];
const paste = (text, more) =>
  readPaste(text, {
    kind: "edges",
    columns: FIELDS.map((field) => [field, field]),
    onward: FIELDS,
    units: [],
    locale_decimal: "point",
    ...more,
  });
const costs = ({ rows }) => rows.map(([, values]) => Object.fromEntries(values).cost);

test.each([
  [["1.200"], "point", [1.2]],
  [["1.200"], "comma", "ambiguous"],
  [["1,200"], "point", "ambiguous"],
  [["1.200", "3,5"], "comma", [1200, 3.5]],
  [["1.200", "3.5"], "comma", [1.2, 3.5]],
  [["25%"], "point", "25%"],
  [["€12", "$9"], "point", "is in $"],
  [["12 kg"], "point", "12 kg"],
  [["€ 1 200", "1.000,5 €"], "comma", [1200, 1000.5]],
])("a paste and an import agree on the prices %o, for a user of the %s", (cells, mark, expected) => {
  const body = cells.map((cell) => `A\tB\t${cell}\n`).join("");
  const headed = `from\tto\tcost\n${body}`;
  const { instance, report } = importTables(["rates.tsv"], [Buffer.from(headed)], {}, mark);
  for (const pasted of [paste(headed, { locale_decimal: mark }), paste(body, { locale_decimal: mark })]) {
    if (typeof expected === "string") {
      for (const { problems } of [pasted, report])
        expect(problems.map(({ cause }) => cause.en)).toEqual([expect.stringContaining(expected)]);
      expect(pasted.asks_decimal).toBe(expected === "ambiguous");
    } else {
      expect([pasted.problems, costs(pasted)]).toEqual([[], expected]);
      expect(JSON.parse(instance).edges.map(({ cost }) => cost)).toEqual(expected);
    }
  }
});

test.each([
  ["A\tB\t$9", { units: ["€"] }, "the instance is in €"],
  ["from\tto\tcost\tBasis\nA\tB\t2\tper kg", {}, "by size"],
  ["from\tto\tcost\tCurrency\nA\tB\t2\tEUR\nA\tB\t3\tUSD", {}, "is in"],
  ["from\tto\tFreight\tFuel surcharge\nA\tB\t2\t1", {}, "count in the price"],
  ["A\tB\t1\t2\t3", {}, "no column this far"],
])("%j is refused", (text, more, words) => {
  expect(paste(text, more).problems[0].cause.en).toContain(words);
});

test("days are converted to the instance's hours", () => {
  const [[, values]] = paste("from\tto\tTime (days)\nA\tB\t2", { units: ["h"] }).rows;
  expect(Object.fromEntries(values).time).toBe(48);
});

test("a blank row keeps its place, and a total is skipped", () => {
  expect(paste("A\tB\t1\n\nA\tB\t2").rows.map(([line]) => line)).toEqual([0, 2]);
  expect(costs(paste("from\tto\tcost\nA\tB\t1\nTotal\t\t1"))).toEqual([1]);
});
