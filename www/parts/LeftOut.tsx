import type { ComponentChildren, JSX } from "preact";
import type { LeftOut } from "#pkg/antlane";
import { useFirst } from "../lib/controls/useFirst";
import { t, tr } from "../lib/words/language";

interface Props {
  tasks: readonly Pick<LeftOut, "task" | "reason" | "remedy">[];
  /** How many tasks the instance has in all. */
  of: number;
  children?: ComponentChildren;
}

/** The tasks that a plan does without, each with its reason and what would let it travel. */
export function LeftOutList({ tasks, of, children }: Props): JSX.Element | null {
  const [shown, more] = useFirst(tasks, 3);
  if (tasks.length === 0) return null;
  const [left, rest] = [tasks.length, of - tasks.length];
  return (
    <section class="left-out" aria-label={t("Left out", "未运送的任务")}>
      <p>
        <strong>{t(`${left} of ${of} left out.`, `${of} 批中有 ${left} 批未运送。`)}</strong>{" "}
        {rest > 0 && t(`The totals cover the other ${rest}.`, `各项合计只含其余 ${rest} 批。`)}
      </p>
      <ul>
        {shown.map(({ task, reason, remedy }) => (
          <li key={task}>
            {tr(reason)} <b>{tr(remedy)}</b>
          </li>
        ))}
      </ul>
      {more}
      {children}
    </section>
  );
}
