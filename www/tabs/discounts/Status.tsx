import type { JSX } from "preact";
import { Button } from "../../lib/controls/Button";
import { Working } from "../../lib/controls/layout";
import { t } from "../../lib/words/language";
import type { Inquiry } from "./inquiry";

/** A study's progress while it runs, and a way to take it up again if it was stopped. */
export function Status({ of, done, total }: { of: Inquiry<unknown>; done: number; total: number }): JSX.Element | null {
  if (of.state.value === "busy") return <Working done={done} total={Math.max(1, total)} onCancel={of.cancel} />;
  if (of.state.value === "done") return null;
  return (
    <div class="section-head">
      <p class="hint">{t("Stopped before the end.", "已中途停止。")}</p>
      <Button onClick={of.retry}>{t("Start again", "重新计算")}</Button>
    </div>
  );
}

/** Explains the star on a figure. */
export function Doubt({ shown, unfinished }: { shown: boolean; unfinished?: boolean }): JSX.Element | null {
  const why = unfinished
    ? t("* Not proven yet.", "* 尚未证明。")
    : t("* Not proven: the search ran out of time.", "* 未证明：搜索时间已用完。");
  return shown ? <p class="hint">{why}</p> : null;
}

export const star = (proven: boolean) => (proven ? "" : "\u00a0*");
