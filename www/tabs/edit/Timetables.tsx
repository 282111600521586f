// The calendar, and when each provider leaves.
import type { JSX } from "preact";
import type { InstanceFile, Timetable } from "#pkg/antlane";
import { dateText, hasCalendar, parseTimetable, timetableText } from "../../instance/calendar";
import { rowsOf } from "../../instance/cells";
import { fieldName, shown } from "../../instance/fields";
import { hasDispatch } from "../../instance/read";
import { patched } from "../../instance/records";
import { hasTariffs } from "../../instance/tariffs";
import { Entry } from "../../lib/controls/fields";
import { Fold } from "../../lib/controls/layout";
import { useFirst } from "../../lib/controls/useFirst";
import { both, t } from "../../lib/words/language";
import { FieldEntry } from "../../parts/FieldEntry";
import { readDate, readNumber } from "../../state/files/reading";
import { change, doc } from "../../state/work/workspace";

/** What a blank field for departures stands for. */
export function otherwise(timetable: Timetable | undefined): string {
  return timetable ? timetableText(timetable, doc.value) : t("whenever a load is there", "随到随走");
}

const setting = (read: (text: string, now: InstanceFile) => Promise<Partial<InstanceFile>>) => (text: string) =>
  change(both("change the dates", "修改日期"), async (now) => patched(now, await read(text.trim(), now)));

function Fields(): JSX.Element {
  const [{ start, horizon, departures }, [providers, more]] = [doc.value, useFirst(rowsOf(doc.value, "providers"), 12)];
  return (
    <>
      <div class="pairs">
        <Entry
          label={fieldName("start")}
          value={dateText(0, { start, time_unit: "min" }) ?? start}
          placeholder={t("such as 2027-01-04", "如 2027-01-04")}
          onCommit={setting(async (text, { time_unit = "h" }) => ({ start: await readDate(text), time_unit }))}
        />
        <Entry
          label={fieldName("horizon")}
          value={shown(horizon, "moment", doc.value)}
          placeholder={t("the last due date", "最晚送达时间")}
          onCommit={setting(async (text, now) => ({ horizon: await readNumber(text, "moment", now) }))}
        />
      </div>
      <p class="hint">
        {hasCalendar(doc.value)
          ? t(
              "Write departures as “daily 18:00” or “Mon, Wed, Fri 22:00”. A new start moves every date with it.",
              "班次写作“每天 18:00”或“周一、周三 22:00”。修改开始时间，所有日期随之平移。",
            )
          : t(
              "Set the start, and a time unit such as h, to plan with dates and weekdays.",
              "设置开始时间和时间单位（如 小时）后，即可按日期和星期安排。",
            )}
      </p>
      <Entry
        label={t("Every provider", "所有供应商")}
        value={shown(departures, "timetable", doc.value)}
        placeholder={otherwise(undefined)}
        onCommit={setting(async (text, now) => ({ departures: text ? parseTimetable(text, now) : undefined }))}
      />
      {providers.map((provider) => (
        <FieldEntry
          key={provider.id}
          table="providers"
          record={provider}
          field="departures"
          label={t(`${provider.id} departs`, `${provider.id} 的班次`)}
          placeholder={otherwise(departures)}
        />
      ))}
      {more}
    </>
  );
}

export function Timetables(): JSX.Element | null {
  return hasTariffs(doc.value) || hasDispatch(doc.value) ? (
    <Fold title={t("Dates and timetables", "日期与班次")} startOpen={hasDispatch(doc.value)}>
      <Fields />
    </Fold>
  ) : null;
}
