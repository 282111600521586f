import fc from "fast-check";
import { expect, test, vi } from "vitest";
import * as wasm from "#pkg/antlane";
import { withBlank, withFields, withRecords } from "../../www/instance/cells";
import { arrange } from "../../www/instance/layout";
import { addEdge, duplicateEdge, remove } from "../../www/instance/records";
import { load, solve } from "../wasm/support";

// The real reader and layout, called in this thread instead of a worker.
vi.mock("../../www/state/engines", () => ({
  stopFileWorkers() {},
  instanceWorker: {
    call: async (request) =>
      request({ ...wasm, arrange: (text) => arrange(text, wasm.project), fittedOptions: () => ({}) }),
  },
}));
const { change, doc, open, redo, redoable, undo } = await import("../../www/state/work/workspace");

const LABEL = { en: "", zh: "" };
const SAMPLE = load("tests/samples/instance-v1.json");
const STAGED = load("examples/staged-7.json");
const TABLES = ["nodes", "edges", "tasks", "providers"];
const at = (doc, table, place) => doc[table]?.[place % doc[table].length]?.id ?? "";
const name = fc.constantFrom("A", "T1", "__proto__", "a:b", "=1+1", "起点", "glass");
const place = fc.nat(40);
const figure = fc.option(fc.nat(50), { nil: undefined });

/** Edits that are always allowed, given that what they name exists. */
const sound = fc.oneof(
  fc.constant((doc) => withBlank(doc, "nodes")),
  fc.constant((doc) => withBlank(doc, "tasks")),
  fc.tuple(place, place).map(
    ([a, b]) =>
      (doc) =>
        doc.nodes.length ? addEdge(doc, at(doc, "nodes", a), at(doc, "nodes", b)) : doc,
  ),
  place.map((a) => (doc) => duplicateEdge(doc, at(doc, "edges", a))),
  fc.tuple(fc.constantFrom(...TABLES), place).map(
    ([table, a]) =>
      (doc) =>
        remove(doc, table, new Set([at(doc, table, a)].filter(Boolean))),
  ),
  fc.tuple(fc.constantFrom(...TABLES), place, name).map(
    ([table, a, id]) =>
      (doc) =>
        doc[table]?.some((record) => record.id === id) ? doc : withFields(doc, table, at(doc, table, a), { id }),
  ),
  fc.tuple(fc.constantFrom("nodes", "edges"), place, fc.constantFrom("cost", "time"), fc.option(place), figure).map(
    ([table, a, field, task, value]) =>
      (doc) =>
        withFields(doc, table, at(doc, table, a), {
          [task === null || !doc.tasks.length ? field : `${field}:${at(doc, "tasks", task)}`]: value,
        }),
  ),
);
const unsound = fc.constant((doc) => withRecords(doc, "edges", [{ id: doc.edges[0]?.id, values: { to: "nowhere" } }]));

test("edits keep the instance valid, undo restores it, and redo repeats them", async () => {
  const edits = fc.array(
    fc.oneof(
      { arbitrary: sound.map((edit) => [edit, true]), weight: 9 },
      unsound.map((edit) => [edit, false]),
    ),
    { maxLength: 25, size: "max" },
  );
  const property = fc.asyncProperty(fc.constantFrom(SAMPLE, STAGED), edits, async (start, edits) => {
    await open(() => structuredClone(start), LABEL, "own");
    let steps = 0;
    for (const [edit, allowed] of edits) {
      const before = doc.value;
      if (allowed) await change(LABEL, edit);
      else await expect(change(LABEL, edit)).rejects.toThrow("nowhere");
      if (doc.value !== before) steps++;
    }
    const end = JSON.stringify(doc.value);
    for (let step = 0; step < steps; step++) await undo();
    expect(doc.value).toEqual(start);
    while (redoable.value) await redo();
    expect(JSON.stringify(doc.value)).toBe(end);
  });
  await fc.assert(property, { seed: 2013, numRuns: 150 });
});

test("renaming everything leaves the optimum as it was", () => {
  let renamed = SAMPLE;
  for (const table of TABLES)
    for (const { id } of SAMPLE[table]) renamed = withFields(renamed, table, id, { id: `${id}′` });
  expect(renamed.edges.map(({ provider }) => provider)).toEqual(["Rail′", "Air′"]);
  expect(solve(renamed).cost).toBe(solve(SAMPLE).cost);
});

test("a new edge is priced by its length, and a rival's name is not on the link yet", () => {
  const line = {
    format: "antlane/1",
    tasks: [],
    nodes: [0, 10, 40].map((x) => ({ id: `n${x}`, x, y: 0 })),
    edges: [{ id: "e1", from: "n0", to: "n10", provider: "Rail", cost: 7, capacity: 9 }],
  };
  expect(addEdge(line, "n10", "n40").edges[1]).toEqual({
    id: "e2",
    from: "n10",
    to: "n40",
    provider: "Rail",
    cost: 21,
  });
  expect(addEdge(line, "n10", "n0").edges[1]).toMatchObject({ provider: "P2", cost: 7 });
});
