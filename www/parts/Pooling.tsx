// The pooling switches, and the question that goes with them: when do pooled loads leave?
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { InstanceFile, Timetable } from "#pkg/antlane";
import { parseTimetable, timetableText } from "../instance/calendar";
import {
  hasReadyTimes,
  poolingDepartures,
  type Switch,
  suggestedDepartures,
  switchPooling,
} from "../instance/dispatch";
import type { Pooling } from "../instance/terms";
import { Button } from "../lib/controls/Button";
import { Entry, Toggle } from "../lib/controls/fields";
import { useFirst } from "../lib/controls/useFirst";
import { both, t } from "../lib/words/language";
import { edit } from "../state/work/workspace";
import { trade } from "./trade";

/** Has the pooled lanes that lack a timetable leave once a day. */
export function leaveDaily(): Promise<boolean> {
  return edit(both("add daily departures", "添加每日班次"), (now) => switchPooling(now, [], suggestedDepartures(now)));
}

interface Props {
  /** The instance as the switches leave it. */
  doc: InstanceFile;
  pooling: Pooling;
  onChange: (switches: Switch[], timetable: Timetable | undefined) => unknown;
}

/** A switch for all providers, and one for each whose prices reward pooling. */
export function PoolingSwitches({ doc, pooling, onChange }: Props): JSX.Element | null {
  const [providers, more] = useFirst([...pooling.keys()].filter((provider) => provider !== undefined).sort(), 12);
  // Loads with ready times cannot be pooled until it is said when they leave, so the switch waits for that.
  const pending = useSignal<{ of: InstanceFile; switches: Switch[]; daily: Timetable } | undefined>(undefined);
  const [given, asked] = [poolingDepartures(doc), pending.value?.of === doc ? pending.value : undefined];
  const daily = asked?.daily ?? suggestedDepartures(doc);
  const isAsked = (provider?: string) => asked?.switches.some(([whose]) => whose === null || whose === provider);
  const flip = ([provider, on]: Switch) => {
    const others = asked?.switches.filter(([other]) => provider !== null && other !== provider) ?? [];
    // A second click takes a waiting switch back.
    const switches: Switch[] = [...others, [provider, on && !isAsked(provider ?? undefined)]];
    const needed = !given && hasReadyTimes(doc) && poolingDepartures(switchPooling(doc, switches));
    pending.value = needed ? { of: doc, switches, daily: needed } : undefined;
    return needed || onChange(switches, given);
  };
  const answer = (timetable: Timetable | undefined) => onChange(asked?.switches ?? [], timetable);
  const words = (timetable: Timetable) => timetableText({ ...timetable, for_pooling: false }, doc);
  const toggle = (provider: string | undefined, label: string) => (
    <Toggle
      key={label}
      label={label}
      checked={pooling.get(provider) === true}
      mixed={pooling.get(provider) === "some" || isAsked(provider)}
      onChange={(on) => flip([provider ?? null, on])}
    />
  );
  const clock = doc.nodes.some(({ offset }) => offset) ? doc.nodes.find(({ offset }) => !offset) : undefined;
  if (pooling.size === 0) return null;
  return (
    <fieldset class="pooling" aria-label={t("Pooling", "拼货")}>
      {toggle(undefined, t(`Every ${trade().provider} pools loads`, `所有${trade().provider}都拼货`))}
      <div class="pairs">{providers.map((provider) => toggle(provider, provider))}</div>
      {more}
      {daily && (
        <div class={asked ? "leaving asked" : "leaving"} aria-live="polite">
          <Entry
            label={
              asked ? t("When do pooled loads leave?", "拼货何时出发？") : t("Pooled loads leave", "拼货的出发时间")
            }
            hint={clock && t(`By the clock at ${clock.id}.`, `按 ${clock.id} 的时间。`)}
            value={given && words(given)}
            placeholder={hasReadyTimes(doc) ? words(daily) : t("when all of them are there", "货到齐即出发")}
            onCommit={(text) => answer(text.trim() ? parseTimetable(text, doc) : undefined)}
          />
          {!given && (
            <Button kind={asked && "primary"} onClick={() => answer(daily)}>
              {t("Leave daily", "每天发一班")}
            </Button>
          )}
        </div>
      )}
    </fieldset>
  );
}
