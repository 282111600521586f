import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import * as wasm from "#pkg/antlane";
import initTables, * as tables from "#pkg/antlane_tables";
import { fieldOf } from "../../www/instance/fields";
import { arrange } from "../../www/instance/layout";
import { parsePrice, priceText } from "../../www/instance/notation";
import { plainNumber } from "../../www/lib/words/numbers";
import { load } from "../wasm/support";

// The real readers, called in this thread instead of a worker.
vi.mock("../../www/state/engines", async (original) => ({
  ...(await original()),
  instanceWorker: {
    call: async (request) =>
      request({ ...wasm, arrange: (text) => arrange(text, wasm.project), fittedOptions: () => ({}) }),
  },
}));
vi.mock("../../www/state/files/sheets", () => ({ withTables: async (request) => request(tables) }));
await initTables({ module_or_path: readFileSync("pkg/antlane_tables_bg.wasm") });
const { doc, open, redo, undo } = await import("../../www/state/work/workspace");
const { notices, dismiss } = await import("../../www/state/notices");
const { readBlock, readNumber } = await import("../../www/state/files/reading");
const { Sheet } = await import("../../www/tabs/edit/grid/sheet");

async function sheetOf(instance, table) {
  await open(() => structuredClone(instance), { en: "", zh: "" }, "own");
  dismiss("edit");
  return new Sheet(table);
}

const said = () => notices.value.find(({ topic }) => topic === "edit");
const columnOf = (sheet, key) => sheet.columns.value.findIndex((field) => field.key === key);
const at = (sheet, line, key) => ({ line, column: columnOf(sheet, key) });
const selectRows = (sheet, top, bottom) => sheet.select({ line: top, column: 0 }, { line: bottom, column: Infinity });
const WEEK = load("examples/pooled-week.json");
const FIRST = load("examples/three-loads.json");

describe("against a plain model", () => {
  const FIELDS = ["time", "capacity", "reputation"];
  const START = {
    format: "antlane/1",
    nodes: [{ id: "A" }, { id: "B" }, { id: "C" }],
    edges: [5, 3, 9, 3, 7, 1].map((figure, index) => ({
      id: `lane ${"fbdace"[index]}`,
      from: "AB"[index % 2],
      to: "C",
      cost: 10 + index,
      time: figure,
      ...(index % 3 && { capacity: 20 - figure }),
      reputation: index + 1,
    })),
    tasks: [{ id: "load", from: "A", to: "C" }],
  };
  const [line, column, figure] = [fc.nat(5), fc.nat(2), fc.integer({ min: 1, max: 99 })];
  const command = fc.oneof(
    fc.tuple(fc.constant("sort"), column),
    fc.tuple(fc.constant("select"), line, column, line, column),
    fc.tuple(fc.constant("type"), figure),
    fc.tuple(fc.constant("pasteColumn"), fc.array(figure, { minLength: 1, maxLength: 3 })),
    ...["copy", "paste", "copyRows", "pasteRows", "clear", "remove", "undo", "redo"].map((name) => fc.constant([name])),
  );

  /** Records by name, the order in which they are shown, a rectangle, and every state so far. */
  class Model {
    states = [START.edges];
    now = 0;
    order = START.edges.map(({ id }) => id);
    corners = [0, 0, 0, 0];
    get edges() {
      return this.states[this.now];
    }
    edge = (id) => this.edges.find((edge) => edge.id === id);
    get box() {
      const [a, b, c, d] = this.corners;
      return { top: Math.min(a, c), bottom: Math.max(a, c), left: Math.min(b, d), right: Math.max(b, d) };
    }
    get selected() {
      return this.order.slice(this.box.top, this.box.bottom + 1);
    }
    get fields() {
      return FIELDS.slice(this.box.left, this.box.right + 1);
    }
    become(edges) {
      const same = (a, b) => a.id === b.id && FIELDS.every((field) => a[field] === b[field]);
      if (edges.length === this.edges.length && edges.every((edge, row) => same(edge, this.edges[row]))) return;
      this.states = [...this.states.slice(0, ++this.now), edges];
    }
    set(cells) {
      const changed = (edge) => ({
        ...edge,
        ...Object.fromEntries(cells.filter(([id]) => id === edge.id).map((cell) => cell.slice(1))),
      });
      this.become(this.edges.map(changed));
    }
    /** False if the block runs past the table, or past the columns that the model has. */
    paste(block) {
      const { top, left } = this.box;
      const wide = block.length === 1 && block[0].length === 1 ? [this.fields.map(() => block[0][0])] : block;
      const rows = block.length === 1 ? this.selected.map(() => wide[0]) : wide;
      if (top + rows.length > this.order.length || left + rows[0].length > FIELDS.length) return false;
      this.set(
        rows.flatMap((row, down) => row.map((value, across) => [this.order[top + down], FIELDS[left + across], value])),
      );
      return true;
    }
  }

  async function carryOut([name, ...given], model, sheet, clipboard) {
    const cell = (line, column) => at(sheet, line, FIELDS[column]);
    if (name === "sort") sheet.sortBy(FIELDS[given[0]]);
    if (name === "select") model.corners = given;
    model.corners = model.corners.map((value, place) => (place % 2 ? value : Math.min(value, model.edges.length - 1)));
    if (name === "sort") model.order = sheet.rows.value.map(({ id }) => id);
    sheet.select(cell(...model.corners), cell(...model.corners.slice(2)));
    if (name === "type") {
      model.set([[model.order[model.corners[0]], FIELDS[model.corners[1]], given[0]]]);
      await sheet.type(String(given[0]));
    }
    if (name === "pasteColumn" && model.paste(given[0].map((value) => [value])))
      await sheet.paste(`${given[0].join("\r\n")}\r\n`);
    if (name === "copy")
      clipboard.cells = [model.selected.map((id) => model.fields.map((field) => model.edge(id)[field])), sheet.copy()];
    if (name === "paste" && clipboard.cells && model.paste(clipboard.cells[0])) await sheet.paste(clipboard.cells[1]);
    if (name === "copyRows" || name === "pasteRows") selectRows(sheet, model.box.top, model.box.bottom);
    if (name === "copyRows") clipboard.rows = [model.selected.map(model.edge), sheet.copy()];
    if (name === "pasteRows" && clipboard.rows) {
      const [copied, text] = clipboard.rows;
      model.become([
        ...model.edges.map((edge) => copied.find(({ id }) => id === edge.id) ?? edge),
        ...copied.filter(({ id }) => !model.edge(id)),
      ]);
      await sheet.paste(text);
    }
    if (name === "clear") {
      model.set(model.selected.flatMap((id) => model.fields.map((field) => [id, field, undefined])));
      await sheet.clear();
    }
    if (name === "remove" && model.selected.length < model.edges.length) {
      model.become(model.edges.filter(({ id }) => !model.selected.includes(id)));
      await sheet.removeRows();
    }
    if (name === "undo" && model.now > 0) await undo(model.now--);
    if (name === "redo" && model.now < model.states.length - 1) await redo(model.now++);
  }

  test("any sequence of commands leaves the same records, and rows move only when they are sorted", async () => {
    const property = fc.asyncProperty(fc.array(command, { maxLength: 30, size: "max" }), async (commands) => {
      const [model, sheet, clipboard] = [new Model(), await sheetOf(START, "edges"), {}];
      for (const each of commands) {
        await carryOut(each, model, sheet, clipboard);
        expect(doc.value).toEqual({ ...START, edges: model.edges });
        const shown = sheet.rows.value.map(({ id }) => id);
        expect(shown.toSorted()).toEqual(model.edges.map(({ id }) => id).toSorted());
        if (each[0] !== "undo" && each[0] !== "redo")
          expect(shown.filter((id) => model.order.includes(id))).toEqual(model.order.filter(model.edge));
        model.order = shown;
        const { field, direction } = sheet.sorting.value ?? {};
        const keys = field ? shown.map((id) => model.edge(id)[field]).filter((key) => key !== undefined) : [];
        expect(keys).toEqual(keys.toSorted((a, b) => (direction === "ascending" ? a - b : b - a)));
      }
    });
    await fc.assert(property, { seed: 2013, numRuns: 200 });
  });
});

test.each([
  "examples/pooled-week.json",
  "examples/dated-week.json",
  "tests/samples/instance-v3.json",
  "examples/three-loads.json",
  "examples/staged-7.json",
  "tests/samples/instance-v1.json",
  "tests/samples/instance-v2.json",
  "tests/cases/markup-in-names.json",
  "tests/cases/huge-prices.json",
])("copying a table of %s, shuffling its rows and pasting it back changes nothing", async (path) => {
  for (const table of ["nodes", "edges", "tasks", "providers"]) {
    const sheet = await sheetOf(load(path), table);
    const [before, last] = [doc.value, sheet.rows.value.length - 1];
    if (last < 0) continue;
    sheet.select({ line: 0, column: 0 }, { line: last, column: Infinity });
    const lines = sheet.copy().split("\n");
    for (const shuffled of fc.sample(fc.shuffledSubarray(lines, { minLength: lines.length }), {
      seed: 1,
      numRuns: 4,
    })) {
      await sheet.paste(shuffled.join("\n"));
      expect(said()).toMatchObject({ title: { en: expect.stringContaining("Nothing changed") } });
      expect(doc.value).toBe(before);
    }
  }
});

test.each(["examples/pooled-week.json", "tests/samples/instance-v2.json", "tests/samples/instance-v1.json"])(
  "deleted edges of %s paste back whole",
  async (path) => {
    const sheet = await sheetOf(load(path), "edges");
    const before = doc.value;
    selectRows(sheet, 0, before.edges.length - 1);
    const text = sheet.copy();
    await sheet.removeRows();
    sheet.select({ line: 0, column: 0 });
    await sheet.paste(text);
    // A cost that names every task needs no default, and is given none.
    const plain = (edges) =>
      JSON.parse(JSON.stringify(edges, (key, value) => (key === "*" && value === null ? undefined : value)));
    expect(plain(doc.value.edges)).toEqual(plain(before.edges));
  },
);

test("a paste says what it did, and a rename has to be asked for", async () => {
  const sheet = await sheetOf(WEEK, "edges");
  const [a, b] = WEEK.edges;
  await sheet.paste(
    `Name\tFrom\tTo\tCost\n${b.id}\t${b.from}\t${b.to}\t7\n${a.id}\t${a.from}\t${a.to}\t8\nnew\t${a.to}\t${a.from}\t9`,
  );
  expect(said().title.en).toBe("2 prices changed, 1 lane added.");
  expect(doc.value.edges.slice(0, 2).map(({ cost, tariff }) => cost + (tariff ?? 0))).toEqual([8, 7]);
  await said().actions[0].run();
  expect(doc.value).toEqual(WEEK);

  const nodes = await sheetOf(FIRST, "nodes");
  await nodes.paste("Here\nThere");
  expect(doc.value.edges).toEqual(FIRST.edges);
  await said().actions[1].run();
  expect(doc.value.nodes.map(({ id }) => id)).toEqual(["Here", "There", ...FIRST.nodes.slice(2).map(({ id }) => id)]);
});

test.each([
  ["closed", "no", { closed: undefined }],
  ["closed", "Y", { closed: true }],
  ["price", "300", { cost: 300, tariff: undefined }],
  ["price", "252/24 t", { cost: undefined, tariff: [{ rate: 252, per: 24 }] }],
  ["rate", "30", { discount: { rate: 0.3, floor: expect.any(Number) } }],
  ["rate", "1", { discount: { rate: 0.01, floor: expect.any(Number) } }],
  ["rate", "12,5 %", { discount: { rate: 0.125, floor: expect.any(Number) } }],
  ["time", "2 days", { time: 48 }],
  ["capacity", "500 kg", { capacity: 0.5 }],
])("%s reads %s the same whether it is typed or pasted", async (field, text, expected) => {
  for (const how of ["type", "paste"]) {
    const sheet = await sheetOf(WEEK, "edges");
    sheet.select(at(sheet, 0, field));
    await sheet[how](text);
    expect(doc.value.edges[0]).toEqual({ ...WEEK.edges[0], ...expected });
  }
});

test("a header is not data, clearing a floor keeps the rate, and the blank row takes typing", async () => {
  const sheet = await sheetOf(WEEK, "edges");
  sheet.select(at(sheet, 0, "provider"));
  await sheet.paste("Provider\nSea\nSky");
  expect(doc.value.edges.slice(0, 3).map(({ provider }) => provider)).toEqual(["Sea", "Sky", WEEK.edges[2].provider]);
  sheet.select(at(sheet, 0, "rate"));
  await sheet.paste("20\t50");
  sheet.select(at(sheet, 0, "floor"));
  await sheet.clear();
  expect(doc.value.edges[0].discount).toEqual({ rate: 0.2, floor: 0 });
  sheet.select(at(sheet, WEEK.edges.length, "price"));
  await sheet.type("44");
  expect(doc.value.edges.at(-1)).toMatchObject({ cost: 44 });
  expect(doc.value.edges).toHaveLength(WEEK.edges.length + 1);
});

test("a tariff's text reads back as the tariff", () => {
  const amount = fc.oneof(fc.nat(9999), fc.double({ min: 0, max: 1e15, noNaN: true }));
  const band = fc.record(
    { rate: amount, per: amount, base: amount, min: amount, max: amount, minimum: amount },
    { requiredKeys: ["rate"], noNullPrototype: true },
  );
  const price = fc.record(
    { fee: fc.oneof(amount, fc.constantFrom(null, undefined)), tariff: fc.array(band, { minLength: 1 }) },
    { noNullPrototype: true },
  );
  const property = fc.property(price, fc.constantFrom("t", "m³", "40ft box", undefined), (given, unit) => {
    expect(parsePrice(priceText(given, unit), unit)).toEqual(given);
  });
  fc.assert(property, { seed: 2013 });
});

test("a number that the page reads by itself is the one that the import reads", async () => {
  const field = fieldOf(WEEK, "nodes", "x");
  const property = fc.asyncProperty(fc.stringMatching(/^-?\d{1,5}(\.\d{1,4})?$/), async (text) => {
    fc.pre(plainNumber(text) !== undefined);
    const { rows } = await readBlock(text, WEEK, "nodes", [field], { headless: true });
    expect(rows[0][1].x + 0).toBe(plainNumber(text) + 0);
  });
  await fc.assert(property, { seed: 2013, numRuns: 300 });
  expect(await Promise.all([readNumber("1,000", "count"), readNumber("2 days", "time", WEEK)])).toEqual([1000, 48]);
});

test("rows find their records by their ends and provider, and rates by weight are not dropped", async () => {
  const tasks = await sheetOf(FIRST, "tasks");
  const rows = FIRST.tasks.map(({ from, to, demand }) => `${from}\t${to}\t${demand}`);
  await tasks.paste(["From\tTo\tDemand", ...rows.toReversed()].join("\n"));
  expect(doc.value).toEqual(FIRST);

  const [edges, { from, to, provider }] = [await sheetOf(WEEK, "edges"), WEEK.edges[3]];
  await edges.paste(`From\tTo\tProvider\tCost\n${from}\t${to}\t${provider.toLowerCase()}\t310`);
  expect([said().title.en, doc.value.edges[3].cost]).toEqual(["1 price changed.", 310]);
  await edges.paste(`From\tTo\tProvider\tCost per t\n${from}\t${to}\t${provider}\t40`);
  expect(said().problems[0].cause.en).toBe("These prices go by size or distance.");
  edges.select(at(edges, 0, "to"));
  await edges.type("Gera");
  expect([doc.value.edges[0].to, doc.value.nodes.at(-1).id]).toEqual(["Gera", "Gera"]);
});

test("one new lane among pasted orders moves none of the others", async () => {
  const [a, b] = [FIRST.tasks[0], { ...FIRST.tasks[1], to: FIRST.edges[0].to }];
  const sheet = await sheetOf({ ...FIRST, tasks: [a, b, { ...FIRST.tasks[2], from: b.to }] }, "tasks");
  await sheet.paste(`From\tTo\tDemand\n${b.from}\t${b.to}\t2\n${a.to}\t${a.from}\t3\n${a.from}\t${a.to}\t4`);
  expect(doc.value.tasks.slice(0, 2)).toEqual([
    { ...a, demand: 4 },
    { ...b, demand: 2 },
  ]);
  expect(doc.value.tasks.slice(FIRST.tasks.length)).toMatchObject([{ from: a.to, to: a.from, demand: 3 }]);
  await sheet.paste(`Name\tDemand\n${a.id.toUpperCase()}\t5`);
  expect([doc.value.tasks[0].demand, doc.value.tasks.length]).toEqual([5, FIRST.tasks.length + 1]);
});

test("a row that is selected, sorted and deleted is the only one to go", async () => {
  const sheet = await sheetOf(WEEK, "edges");
  sheet.sortBy("to", WEEK.edges[0].id);
  sheet.sortBy("to", WEEK.edges[0].id);
  await sheet.removeRows([WEEK.edges[0].id]);
  expect(doc.value.edges).toEqual(WEEK.edges.slice(1));
});
