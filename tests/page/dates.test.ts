import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readInstance, termsInForce, writeTimetable } from "#pkg/antlane";
import initTables, { exportTables, importTables, writeCsv, writeXlsx } from "#pkg/antlane_tables";
import { dateText, parseTimetable, timeOfDate, timetableText, whenWords } from "../../www/instance/calendar";
import { switchPooling } from "../../www/instance/dispatch";
import { goodsText, parseGoods } from "../../www/instance/goods";
import { filtered } from "../../www/lib/controls/rows";
import { problemsOf, sentence } from "../../www/lib/problems";
import { money } from "../../www/lib/words/figures";
import "../wasm/support";

await initTables({ module_or_path: readFileSync("pkg/antlane_tables_bg.wasm") });

const dated = (time_unit, start = "2027-01-04T00:00") => ({
  format: "antlane/3",
  time_unit,
  start,
  nodes: [],
  edges: [],
  tasks: [],
});

test.each([
  ["daily 06:00, 18:00", dated("h"), { at: [6, 18], every: 24 }],
  ["Mon, Wed, Fri 22:00", dated("h"), { at: [22, 70, 118], every: 168 }],
  ["Mon 06:30; Thu 18:00", dated("h"), { at: [6.5, 90], every: 168 }],
  ["Mon 06:00", dated("h", "2027-01-06T12:00"), { at: [114], every: 168 }],
  ["Mon, Wed, Fri", dated("working days"), { at: [0, 2, 4], every: 5 }],
  ["daily", dated("working days"), { at: [0], every: 1 }],
  ["2027-01-05 22:00; 2027-01-07", dated("h"), { at: [46, 72] }],
  ["at 30 every 24", dated("h"), { at: [30], every: 24 }],
  ["at 6; 18 every 24", dated("turns"), { at: [6, 18], every: 24 }],
])("%s is shown and read as the same timetable", (text, doc, timetable) => {
  expect([timetableText(timetable, doc), parseTimetable(text, doc)]).toEqual([text, timetable]);
});

test.each([
  ["Mon/Thu 18:00", [18, 90], 168],
  ["18:00 Mondays & Thurs.", [18, 90], 168],
  ["每周一、四 下午６：００", [18, 90], 168],
  ["Mon 06:00, Thu 18:00", [6, 90], 168],
  ["Mon 6am, 6:30 p.m.", [6, 18.5], 168],
  ["Sat-Mon 01:00", [1, 121, 145], 168],
  ["Mon-Sun 20:00:00", [20], 24],
  ...["Mon-Fri 20:00", "weekdays at 20:00", "Monday to Friday 20:00", "周一至周五 20:00"].map((text) => [
    text,
    [20, 44, 68, 92, 116],
    168,
  ]),
])("%s is read as people mean it", (text, at, every) => {
  expect(parseTimetable(text, dated("h"))).toEqual({ at, every });
});

function refusalOf(read) {
  try {
    return read();
  } catch (error) {
    return problemsOf(error).map(sentence).join();
  }
}

test.each([
  ...["monthly", "sunset", "Mon 25:00", "daily except Sun", "Mon 06:00, Thu", "06:00-18:00", "18:00 CET", "每三天"].map(
    (text) => [text, "h", /is not a timetable.*Write daily 18:00/],
  ),
  ["2027-02-30 06:00", "h", /"2027-02-30 06:00" is not a date.*Check that the month has that day/],
  ["2027-01-01", "h", /before the start.*later date/],
  ["Sat", "working days", /weekend.*Leave out Saturday/],
  ["daily 20:00", "turns", /need a calendar.*a time unit/],
])("%s is refused in %s, with a cause and a remedy", (text, unit, words) => {
  expect(refusalOf(() => parseTimetable(text, dated(unit)))).toMatch(words);
});

const network = (doc, departures) => ({
  ...doc,
  departures,
  providers: [{ id: "Rail", departures }],
  nodes: [{ id: "A" }, { id: "B" }],
  edges: [{ id: "e", from: "A", to: "B", provider: "Rail", cost: 1, departures }],
  tasks: [{ id: "t", from: "A", to: "B", ready: 1 }],
});

test("what is printed reads back, in both languages and from a workbook", () => {
  const start = fc.date({ min: new Date("2027-01-01"), max: new Date("2028-12-31"), noInvalidDate: true });
  const docs = fc
    .tuple(fc.constantFrom("h", "days", "working days", "min", "周"), start)
    .map(([unit, date]) => dated(unit, date.toISOString().slice(0, 16)));
  const day = fc.constantFrom("Mon", "Tue", "Wed", "Thu", "Fri", "daily");
  const departure = fc.tuple(day, fc.constantFrom("00:00", "06:20", "18:00", "23:59")).map((words) => words.join(" "));
  const weekly = fc.array(departure, { minLength: 1, maxLength: 5 }).map((all) => all.join(", "));
  const time = fc.oneof(fc.nat(200), fc.double({ min: 0, max: 1e7, noNaN: true }));
  const plain = fc.record(
    { at: fc.array(time, { minLength: 1, maxLength: 4 }), every: fc.constantFrom(1, 5, 7, 12, 24, 168, 0.3) },
    { requiredKeys: ["at"], noNullPrototype: true },
  );
  const property = fc.property(docs, fc.oneof(weekly, plain), (doc, given) => {
    const timetable = typeof given === "string" ? parseTimetable(given, doc) : given;
    const { en, zh } = writeTimetable(timetable, doc.start, doc.time_unit);
    expect([parseTimetable(en, doc), parseTimetable(zh, doc)]).toEqual([timetable, timetable]);
    if (typeof given === "string") expect(zh).toMatch(/^[周每]/);
    const whole = readInstance(network(doc, timetable));
    const { instance, report } = importTables(["saved.xlsx"], [writeXlsx(exportTables(whole))]);
    expect(instance ? JSON.parse(instance) : report.problems).toEqual(whole);
  });
  fc.assert(property, { seed: 2013, numRuns: 400 });
});

/** Imports a saved workbook in which every timetable has been typed over. */
function typedOver(doc, text) {
  const typed = (rows) => rows.map((row) => row.map((cell) => (cell === "at 1 every 9" ? text : cell)));
  const grids = exportTables(network(doc, { at: [1], every: 9 })).map(([name, rows]) => [name, typed(rows)]);
  const { instance, report } = importTables(["saved.xlsx"], [writeXlsx(grids)], {}, "point", [["date", "2027-01-04"]]);
  return instance ? JSON.parse(instance) : report.problems.map(sentence).join();
}

test("a saved workbook keeps a timetable that was typed into it, or says why not", () => {
  for (const doc of [dated("h"), { ...dated("h"), start: undefined }]) {
    const { start, departures, providers, edges } = typedOver(doc, "daily 20:00");
    expect(start).toBe("2027-01-04T00:00");
    for (const own of [departures, providers[0].departures, edges[0].departures])
      expect(own).toEqual({ at: [20], every: 24 });
  }
  expect(typedOver(dated("h"), "monthly")).toMatch(/edges.*"monthly" is not a timetable/);
  expect(typedOver(dated("turns"), "daily 20:00")).toMatch(/need a calendar/);
});

test("the import and the editor give pooled lanes the same departures, after handling at the origin", () => {
  const tables = {
    "rates.csv": "From,To,Carrier,Rate per t,Minimum,Transit (h)/A,B,Rail,10,50,5",
    "orders.csv": "From,To,Weight (t),Ready/A,B,1,2027-01-04 09:00/A,B,2,2027-01-05 14:00",
    "nodes.csv": "Id,Time (h)/A,2/B,0",
  };
  const contents = Object.values(tables).map((text) => writeCsv(text.split("/").map((row) => row.split(","))));
  const read = (flag) => JSON.parse(importTables(Object.keys(tables), contents, {}, "point", [[flag, ""]]).instance);
  const [imported, edited] = [read("pooled"), switchPooling(read("page"), [[null, true]])];
  for (const { providers, horizon } of [imported, edited])
    expect([providers, horizon]).toEqual([
      [{ id: "Rail", departures: { at: [16], every: 24, for_pooling: true } }],
      38 + 28 * 24,
    ]);
  expect([edited.name, edited.demand_unit, imported.name]).toEqual(["rates", "t", undefined]);
});

test("the same switches give the same instance in any order, and departures only where pooling needs them", () => {
  const lane = (provider, tariff) => ({ id: provider, from: "A", to: "B", provider, tariff });
  const doc = {
    ...dated("h"),
    nodes: [{ id: "A" }, { id: "B" }],
    edges: [lane("Flat", [{ rate: 3 }]), lane("Road", [{ per: 24, rate: 90 }]), lane("Rail", [{ base: 5, rate: 1 }])],
    tasks: [{ id: "t", from: "A", to: "B", ready: 9 }],
  };
  const daily = { at: [18], every: 24 };
  const switches = fc.array(fc.tuple(fc.constantFrom(null, "Road", "Rail"), fc.boolean()), { maxLength: 6 });
  const holds = (made) => {
    const after = made.reduce((now, one) => switchPooling(now, [one], daily), doc);
    const isOn = (provider) => made.findLast(([whose]) => whose === null || whose === provider)?.[1] ?? false;
    const [, , pooled, timetables] = termsInForce(JSON.stringify(after));
    const wanted = [false, isOn("Road"), isOn("Rail")];
    expect([pooled, timetables.map((own) => own?.at)]).toEqual([wanted, wanted.map((on) => (on ? [18] : undefined))]);
    expect("horizon" in after).toBe(wanted.includes(true));
  };
  fc.assert(fc.property(switches, holds), { seed: 2013 });
});

test("a time is shown as it is at its place", () => {
  const doc = { ...dated("h"), nodes: [{ id: "Reno", offset: -3 }] };
  expect([whenWords(26, doc), whenWords(26, doc, "Reno")]).toEqual(["Tue 5 Jan 02:00", "Mon 4 Jan 23:00"]);
});

test("a filter for a day finds that day alone", () => {
  const days = ["Tue 2 Mar 08:00", "Wed 3 Mar 12:00", "Fri 12 Mar 22:00", "Tue 2 Feb 08:00"];
  expect(filtered(days, [{ words: true, value: (day) => day }], "2 Mar")).toEqual([days[0]]);
});

test("money is shown to the cent, however little", () => {
  const units = { currency: "$", tasks: [] };
  expect([0.000382, -0.000382, -0.5].map((sum) => money(sum, units))).toEqual(["$0.00", "$0.00", "−$0.50"]);
});

test("working days skip the weekend", () => {
  const doc = dated("working days", "2027-03-04T00:00");
  expect([1, 2, 7].map((time) => whenWords(time, doc))).toEqual(["Fri 5 Mar", "Mon 8 Mar", "Mon 15 Mar"]);
  expect([timeOfDate("2027-03-15", doc), dateText(7, doc), dateText(7.0001, doc)]).toEqual([
    7,
    "2027-03-15",
    undefined,
  ]);
});

test("sizes and needs read back as they are shown, whatever their names", () => {
  const name = fc.string({ minLength: 1, unit: fc.constantFrom(..."a b:;,{冷") });
  const kinds = {
    measures: fc.double({ min: 0, max: 1e9, noNaN: true }),
    needs: name,
    meets: fc.array(name, { maxLength: 3 }),
  };
  for (const [kind, value] of Object.entries(kinds)) {
    const readsBack = (goods) => expect(parseGoods(goodsText(goods, kind).trim(), kind)).toEqual(goods);
    fc.assert(
      fc.property(
        fc.dictionary(name, value, { minKeys: 1, maxKeys: 3, noNullPrototype: true }),
        (goods) => void readsBack(goods),
      ),
      { seed: 2013 },
    );
  }
  expect(goodsText({ Goods: ["dry", "chilled"] }, "meets")).toBe("Goods: dry, chilled");
});
