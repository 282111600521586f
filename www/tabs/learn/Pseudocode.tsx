// The algorithm that the followed ant is part of, with the present line marked.
import type { JSX } from "preact";
import { t, tr } from "../../lib/words/language";
import { moment, trail } from "./follow";

export function Pseudocode(): JSX.Element | null {
  const lines = trail.value?.trace.pseudocode;
  if (!lines) return null;
  return (
    <ol class="pseudocode" aria-label={t("Pseudocode", "伪代码")}>
      {lines.map(({ depth, words, moment: at }) => (
        <li
          key={words.en}
          style={{ paddingLeft: `${0.4 + 0.65 * depth}em` }}
          aria-current={at === moment.value.kind ? "step" : undefined}
        >
          {tr(words)}
        </li>
      ))}
    </ol>
  );
}
