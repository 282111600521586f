import type { JSX } from "preact";
import type { Bill, InstanceFile, TaskBill } from "#pkg/antlane";
import { carriageWords } from "../instance/calendar";
import { Section, Table, TaskMark } from "../lib/controls/layout";
import { useFirst } from "../lib/controls/useFirst";
import { duration, money, NONE, num, percent } from "../lib/words/figures";
import { t, tr } from "../lib/words/language";
import { TERMS } from "../lib/words/terms";
import { frame, playing } from "../state/run/player";
import { chooseTask, chosenTask, routeMode } from "../state/view/focus";

/** A longer table could not be read while it changes, and laying it out would hold up the canvas. */
const MOST_TASKS_LIVE = 20;

function RouteText({ legs, doc }: Pick<TaskBill, "legs"> & { doc: InstanceFile }): JSX.Element {
  if (legs.length === 0) return <span class="route bad">{t("Left out", "未运送")}</span>;
  return (
    <span class="route">
      {legs[0]?.from}
      {legs.map((leg) => (
        <>
          {" "}
          <span class="route-leg">
            → {leg.to}
            {(carriageWords(leg, doc) || leg.discount > 0) && (
              <span class="via">
                {" ("}
                {carriageWords(leg, doc)}
                {leg.discount > 0 && <b>{`${carriageWords(leg, doc) ? " " : ""}−${percent(leg.discount)}`}</b>})
              </span>
            )}
          </span>
        </>
      ))}
    </span>
  );
}

function timeWords({ time, deadline, late, slack }: TaskBill, doc: InstanceFile): string {
  if (deadline === undefined) return duration(time, doc);
  const lateness = duration(-(slack ?? 0), doc);
  return `${num(time)} / ${duration(deadline, doc)}${late ? t(`, ${lateness} late`, `，超时 ${lateness}`) : ""}`;
}

/** Each task's route, providers, cost, and time against its deadline. */
export function PlanTable({ bill, doc }: { bill: Bill; doc: InstanceFile }): JSX.Element {
  const saved = bill.list_cost - bill.cost;
  const [tasks, more] = useFirst(bill.tasks, MOST_TASKS_LIVE);
  const head = [tr(TERMS.task), t("Time / deadline", "用时 / 时限"), tr(TERMS.cost)];
  const off = saved > 1e-9 * bill.cost && (
    <small>{t(`${money(saved, doc)} off list price`, `比标价少 ${money(saved, doc)}`)}</small>
  );
  return (
    <>
      <Table caption={t("Plan", "方案")} head={head} total={[t("Total", "合计"), off, money(bill.cost, doc)]}>
        {tasks.map((task, index) => (
          <tbody key={task.task} class="plan-task">
            <tr>
              <th scope="row">
                <button
                  type="button"
                  class="plain task-name"
                  title={t("Show it alone on the canvas", "在画布上单独显示")}
                  aria-pressed={chosenTask.value === task.task}
                  onClick={() => chooseTask(chosenTask.value === task.task ? undefined : task.task)}
                >
                  <TaskMark task={index} />
                  {task.task}
                </button>
              </th>
              <td class={task.late ? "bad" : undefined}>{task.legs.length > 0 && timeWords(task, doc)}</td>
              <td>{task.legs.length > 0 ? money(task.cost, doc) : NONE}</td>
            </tr>
            <tr>
              <td colSpan={3} class="wrapping">
                <RouteText legs={task.legs} doc={doc} />
              </td>
            </tr>
          </tbody>
        ))}
      </Table>
      {more}
    </>
  );
}

export function PlanSection(): JSX.Element {
  const shown = frame.value;
  const latest = routeMode.value === "fittest";
  const bill = latest ? shown?.snapshot.fittest : shown?.snapshot.best;
  return (
    <Section
      title={latest ? t("This iteration's best plan", "本代最好的方案") : t("Best plan so far", "迄今最好的方案")}
    >
      {bill && bill.tasks.length > MOST_TASKS_LIVE && playing.value ? (
        <p class="hint">{t("Pause to see each task's route.", "暂停后可查看各任务的路线。")}</p>
      ) : shown && bill ? (
        <PlanTable bill={bill} doc={shown.doc} />
      ) : (
        <p class="hint">
          {shown?.snapshot.iteration
            ? t("There is no plan to show.", "没有可显示的方案。")
            : t(
                "None yet. Start the run, and each task's route appears here.",
                "暂无。开始运行后，各任务的路线将显示在这里。",
              )}
        </p>
      )}
    </Section>
  );
}
