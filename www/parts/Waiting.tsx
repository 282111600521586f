// Warns that pooling with no timetable assumes that loads can wait, and offers to add departures.
import type { JSX } from "preact";
import type { Bill, Edge } from "#pkg/antlane";
import { withDailyDepartures } from "../instance/dispatch";
import { isPooled } from "../instance/terms";
import { Button } from "../lib/controls/Button";
import { both, t } from "../lib/words/language";
import { doc, edit } from "../state/work/workspace";

export function waitingWords({ late_if_waiting: late, tasks }: Bill): string | undefined {
  const all = tasks.filter(({ legs }) => legs.length > 0).length;
  return late === undefined
    ? undefined
    : t(
        `With no timetable, pooling assumes that loads can always wait for each other. If they did, ${late} of ${all} would be late.`,
        `没有时刻表时，拼货假定货物总能互相等待。若真的等待，${all} 批中将有 ${late} 批超时。`,
      );
}

/** Gives a departure each day to the lanes that `pools` names, or else to those that the instance pools. */
export function giveDailyDepartures(pools = (edge: Edge) => isPooled(doc.peek(), edge)): Promise<boolean> {
  return edit(both("add daily departures", "添加每日班次"), (now) => withDailyDepartures(now, pools));
}

interface Props {
  bill: Bill | undefined;
  /** Which lanes are pooled, if not those of the instance. */
  pools?: (edge: Edge) => boolean;
}

export function Waiting({ bill, pools }: Props): JSX.Element | null {
  const words = bill && waitingWords(bill);
  return words ? (
    <div class="banner inset waiting">
      <p>{words}</p>
      <Button onClick={() => giveDailyDepartures(pools)}>
        {t("Give the carriers daily departures", "让承运商每天发一班")}
      </Button>
    </div>
  ) : null;
}
