import type { JSX } from "preact";
import type { Verdict } from "#pkg/antlane";
import { t, tr } from "../lib/words/language";

/** With `about`, it tells how that contender fared against each of the others. */
export function Verdicts({ all, about }: { all: readonly Verdict[]; about?: string }): JSX.Element | null {
  if (all.length === 0) return null;
  const corrected =
    all.length > 1
      ? t(`, with Holm's correction for ${all.length} comparisons`, `，已按 ${all.length} 次比较做 Holm 校正`)
      : "";
  return (
    <div class="verdicts">
      <ul aria-label={t("Verdicts", "结论")}>
        {all
          .filter(({ is_main, a, b }) => (about ? a === about || b === about : is_main))
          .map(({ a, b, sentence, p_adjusted }) => (
            <li key={`${a} ${b}`}>
              {tr(sentence)}{" "}
              <small>{p_adjusted < 0.001 ? "p\u00a0<\u00a00.001" : `p\u00a0=\u00a0${p_adjusted.toFixed(3)}`}</small>
            </li>
          ))}
      </ul>
      <p class="hint">
        {t(
          `A range in brackets is a 95% interval. p is Mann–Whitney's${corrected}.`,
          `括号内为 95% 区间。p 来自 Mann–Whitney 检验${corrected}。`,
        )}
      </p>
    </div>
  );
}
