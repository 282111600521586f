import type { JSX } from "preact";
import type { Bill, InstanceFile, TaskBill } from "#pkg/antlane";
import { chosenTask } from "../../state/view";
import { Row, Table, TaskMark } from "../../ui/layout";
import { duration, money, num, percent } from "../../words/figures";
import { t, tr } from "../../words/language";
import { TERMS } from "../../words/terms";

function RouteText({ legs }: Pick<TaskBill, "legs">): JSX.Element {
  return (
    <span class="route">
      {legs[0]?.from}
      {legs.map((leg) => (
        <>
          {" "}
          <span class="route-leg">
            → {leg.to}
            {(leg.provider || leg.discount > 0) && (
              <span class="via">
                {" ("}
                {leg.provider}
                {leg.discount > 0 && <b>{`${leg.provider ? " " : ""}−${percent(leg.discount)}`}</b>})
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
  return (
    <Table caption={t("Plan", "方案")} head={[tr(TERMS.task), t("Time / deadline", "用时 / 时限"), tr(TERMS.cost)]}>
      {bill.tasks.map((task, index) => (
        <tbody key={task.task} class="plan-task">
          <tr>
            <th scope="row">
              <button
                type="button"
                class="plain task-name"
                title={t("Show it alone on the canvas", "在画布上单独显示")}
                aria-pressed={chosenTask.value === task.task}
                onClick={() => {
                  chosenTask.value = chosenTask.value === task.task ? undefined : task.task;
                }}
              >
                <TaskMark task={index} />
                {task.task}
              </button>
            </th>
            <td class={task.late ? "bad" : undefined}>{timeWords(task, doc)}</td>
            <td>{money(task.cost, doc)}</td>
          </tr>
          <tr>
            <td colSpan={3} class="wrapping">
              <RouteText legs={task.legs} />
            </td>
          </tr>
        </tbody>
      ))}
      <tfoot>
        <Row
          cells={[
            t("Total", "合计"),
            saved > 1e-9 * bill.cost && (
              <small>{t(`${money(saved, doc)} off list price`, `比标价少 ${money(saved, doc)}`)}</small>
            ),
            money(bill.cost, doc),
          ]}
        />
      </tfoot>
    </Table>
  );
}
