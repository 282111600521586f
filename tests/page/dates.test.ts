import fc from "fast-check";
import { expect, test } from "vitest";
import { calendarOf, dateText, whenWords } from "../../www/instance/calendar";
import { goodsText, parseGoods } from "../../www/instance/goods";
import { parseTimetable, timetableText } from "../../www/instance/timetables";
import { solve } from "../wasm/support";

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

test("a timetable is read as people write it, or refused", () => {
  const weekdays = { at: [20, 44, 68, 92, 116], every: 168 };
  for (const text of ["Mon-Fri 20:00", "weekdays at 20:00", "Monday to Friday 20:00", "周一至周五 20:00"])
    expect(parseTimetable(text, dated("h"))).toEqual(weekdays);
  for (const text of ["sometimes", "Mon 25:00", "Mon 6pm", "daily except Sun"])
    expect(() => parseTimetable(text, dated("h"))).toThrow();
  expect(() => parseTimetable("Sat", dated("working days"))).toThrow();
});

test("working days skip the weekend", () => {
  const doc = dated("working days", "2027-03-04T00:00");
  expect([1, 2, 7].map((time) => whenWords(time, doc))).toEqual(["Fri 5 Mar", "Mon 8 Mar", "Mon 15 Mar"]);
  expect(calendarOf(doc).timeOf(new Date("2027-03-15T00:00Z"))).toBe(7);
});

test("the page and the solver give a time the same date", () => {
  const units = fc.constantFrom("h", "days", "working days", "min", "周");
  const property = fc.property(
    units,
    fc.integer({ min: 1, max: 28 }),
    fc.integer({ min: 1, max: 400 }),
    (unit, day, time) => {
      const doc = {
        ...dated(unit, `2027-02-${String(day).padStart(2, "0")}T06:00`),
        nodes: [{ id: "A" }, { id: "B" }],
        edges: [{ id: "e", from: "A", to: "B", cost: 1, departures: { at: [0] } }],
        tasks: [{ id: "t", from: "A", to: "B", ready: time }],
      };
      const [weekday, date, month] = whenWords(time, doc).split(" ");
      const clock = dateText(time, doc).slice(11);
      expect(solve(doc).reason).toMatch(new RegExp(`is ready on ${weekday}\\w* ${date} ${month}\\w*( at )?${clock}`));
    },
  );
  fc.assert(property, { seed: 2013 });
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
