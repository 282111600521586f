// A month's orders, at the limit of 20 million pairs of edge and task: natively, in 2 GB.
import { binary, duration, measured, megabytes, scratchFile } from "./shared.mjs";

const [SIDE, ORDERS, PAIRS] = [30, 2000, 20_000_000];
const CARRIERS = [
  { id: "Road", discount: { rate: 0.05, floor: 0.8 }, rate: 6, hours: 1.5 },
  { id: "Express", discount: { rate: 0.1, floor: 0.75 }, rate: 9, hours: 1 },
  { id: "Rail", discount: { rate: 0.12, floor: 0.6 }, rate: 5, hours: 2.5 },
];

/** Synthetic: towns on a grid, joined both ways to those near them, and deadlines that leave much choice. */
function month() {
  let state = 1;
  const draw = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const towns = Array.from({ length: SIDE * SIDE }, (_, at) => ({
    id: `n${at}`,
    x: at % SIDE,
    y: Math.floor(at / SIDE),
  }));
  /** @type {(a: {x: number, y: number}, b: {x: number, y: number}) => number} */
  const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  const lanes = towns.flatMap((a, at) => towns.slice(at + 1).flatMap((b) => (distance(a, b) < 1.5 ? [{ a, b }] : [])));
  const offers = CARRIERS.flatMap((carrier) => lanes.map((lane) => ({ carrier, ...lane }))).slice(0, PAIRS / ORDERS);
  const edges = offers.map(({ carrier, a, b }, at) => {
    const rate = Math.round(100 * carrier.rate * distance(a, b) * (0.8 + 0.4 * draw())) / 100;
    const [time, capacity] = [Math.round(10 * carrier.hours * distance(a, b)) / 10, Math.round(150 + 400 * draw())];
    return {
      id: `e${at}`,
      from: a.id,
      to: b.id,
      two_way: true,
      provider: carrier.id,
      tariff: [{ rate, minimum: 2 * rate }],
      time,
      capacity,
    };
  });
  const tasks = Array.from({ length: ORDERS }, (_, at) => {
    const from = Math.floor(draw() * towns.length);
    const [a, b] = [towns[from], towns[(from + 1 + Math.floor(draw() * (towns.length - 1))) % towns.length]];
    const deadline = a && b && Math.ceil(distance(a, b) * (1.5 + 1.5 * draw()) + 2);
    return { id: `t${at}`, from: a?.id, to: b?.id, demand: Math.round(500 + 9000 * draw() ** 2) / 1000, deadline };
  });
  return {
    format: "antlane/2",
    providers: CARRIERS.map(({ id, discount }) => ({ id, discount })),
    nodes: towns,
    edges,
    tasks,
  };
}

/** @param {import("./shared.mjs").Report} report */
export async function pairs(report) {
  const file = scratchFile("month.json", JSON.stringify(month()));
  const solved = await measured(binary, "solve", file, "--time-limit=20", "--json");
  const { cost, lower_bound } = JSON.parse(solved.output);
  const checked = await measured(binary, "check", file, scratchFile("month-plan.json", solved.output));
  const studied = await measured(binary, "discount", file, "--time-limit=5", "--json");
  /** @type {[string, typeof solved, string][]} */
  const rows = [
    ["`exact`", solved, `gap of ${(100 * (1 - lower_bound / cost)).toFixed(1)}%`],
    ["`check`", checked, "valid"],
    ["`discount`", studied, "answers"],
  ];
  for (const [what, { time, bytes, status }, result] of rows)
    report({
      what: `${what} on 20 million pairs`,
      ours: `${megabytes(bytes)}, ${duration(time)}`,
      peer: "",
      result: status === 0 ? result : "fails",
      target: "2 GB",
      met: status === 0 && bytes < 2e9,
    });
}
