import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { drawEdges, drawOverEdges, edgesInView } from "../../www/drawing/draw";
import { along, fittingLens, Geometry } from "../../www/drawing/geometry";
import { routesOf, stretchOf } from "../../www/drawing/picture";
import { strengths } from "../../www/drawing/strength";
import { arrange } from "../../www/instance/layout";
import { PALETTES, taskColour, taskDashes } from "../../www/lib/palette";
import { fromLog, money, num, percent } from "../../www/lib/words/figures";

const staged = JSON.parse(readFileSync("examples/staged-15.json", "utf8"));

test("an edge's strength depends on its own figure and the scale alone", () => {
  const drawn = (...taus) => strengths(Float64Array.from(taus.flatMap((tau) => [tau, Number.NaN])), 5, true);
  const [close, apart] = [drawn(0.629, 0.631), drawn(0.629, 4)];
  expect(close[1] - close[0]).toBeLessThan(0.01);
  expect(apart[0]).toBe(close[0]);
  expect(apart[1] - apart[0]).toBeGreaterThan(0.4);
});

test("a picture is drawn with no app around it", () => {
  vi.stubGlobal("document", {
    createElement: () => ({ getContext: () => ({ measureText: (words) => ({ width: 7 * words.length }) }) }),
  });
  const doc = JSON.parse(readFileSync("examples/three-loads.json", "utf8"));
  const [places, size] = [doc.nodes.map(({ x, y }) => [x, y]), { width: 1100, height: 700 }];
  const painter = Object.fromEntries(["curves", "discs", "polygons", "pill", "text"].map((shape) => [shape, vi.fn()]));
  const geometry = new Geometry(doc, places, fittingLens(places, size, stretchOf({ doc })), size, 1);
  const sheet = {
    painter,
    geometry,
    palette: PALETTES.light,
    picture: { doc, places, prices: true, routes: { arcs: [[0]] } },
  };
  for (const draw of [drawEdges, drawOverEdges]) draw(sheet, edgesInView(geometry));
  const words = painter.text.mock.calls.map(([text]) => text);
  expect(words).toEqual(expect.arrayContaining([...doc.nodes.map(({ id }) => id), "Rail · 220–260"]));
  expect(words.filter((text) => /\d/.test(text))).toHaveLength(doc.edges.length);
  expect(painter.curves).toHaveBeenCalledWith(
    [geometry.edge(0)],
    expect.objectContaining({ colour: taskColour(PALETTES.light, 0) }),
  );
});

test("no two of forty tasks have the same line", () => {
  for (const palette of Object.values(PALETTES)) {
    const lines = Array.from({ length: 40 }, (_, task) => `${taskColour(palette, task)} ${taskDashes(task, 1)}`);
    expect(new Set(lines).size).toBe(40);
  }
});

test("every parallel edge can be picked on its own", () => {
  const [places, size] = [staged.nodes.map(({ x, y }) => [x, y]), { width: 900, height: 520 }];
  const geometry = new Geometry(staged, places, fittingLens(places, size), size, 1);
  const picked = (edge) => geometry.edgeAt(along(geometry.edge(edge), 0.37), 8, new Set());
  expect(staged.edges.map((_, edge) => picked(edge))).toEqual([...staged.edges.keys()]);
});

test("the layout keeps nodes apart, runs from origin to destination, and repeats", () => {
  const bare = JSON.stringify({ ...staged, nodes: staged.nodes.map(({ id }) => ({ id })) });
  const places = [...arrange(bare, () => []).values()];
  const gaps = places.flatMap(([x, y], node) => places.slice(0, node).map(([u, v]) => Math.hypot(x - u, y - v)));
  expect(Math.min(...gaps)).toBeGreaterThan(40);
  const xs = places.map(([x]) => x);
  expect([xs[0], xs.at(-1)]).toEqual([Math.min(...xs), Math.max(...xs)]);
  expect([...arrange(bare, () => []).values()]).toEqual(places);
});

test("figures are rounded for reading", () => {
  expect([198.39999999, 12345.678, 0.000123456, -0].map(num)).toEqual(["198.4", "12,345.68", "0.000123", "0"]);
  expect([0.3, 0.0001, 0].map((share) => percent(share))).toEqual(["30%", "<1%", "0%"]);
  expect([Math.log(0.3), -2000 * Math.LN10].map((log) => fromLog(log))).toEqual(["0.3", "1.00e-2000"]);
  expect([money(12, { currency: "¥", tasks: [] }), money(12, { currency: "EUR", tasks: [] })]).toEqual([
    "¥12",
    "12\u00a0EUR",
  ]);
});

test("an arc's discount is that of all its departures together", () => {
  const legs = [50, 50, 100, 100].map((paid) => ({ legs: [{ arc: 2, list_price: 100, paid }] }));
  expect([...routesOf({ tasks: legs }).discounts]).toEqual([[2, 0.25]]);
});
