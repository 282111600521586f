import { Crosshair, Plus, Trash2 } from "lucide-preact";
import type { JSX } from "preact";
import type { Barred, Task } from "#pkg/antlane";
import { whenWords } from "../../instance/calendar";
import { shown } from "../../instance/fields";
import { hasDispatch } from "../../instance/read";
import { Button } from "../../lib/controls/Button";
import { Entry } from "../../lib/controls/fields";
import { Section, TaskMark } from "../../lib/controls/layout";
import { useFirst } from "../../lib/controls/useFirst";
import { refusal } from "../../lib/problems";
import { both, counted, t, tr } from "../../lib/words/language";
import { BARS, TERMS } from "../../lib/words/terms";
import { FieldEntry, setFields } from "../../parts/FieldEntry";
import { readNumber } from "../../state/files/reading";
import { barred } from "../../state/plan/barred";
import { chosenTask, focusedTask, selectOnly } from "../../state/view/focus";
import { doc } from "../../state/work/workspace";
import { awaitPick, newTask, picking, removeRecords } from "./actions";

function Bars(): JSX.Element | null {
  const counts = new Map<Barred, number>();
  for (const why of barred.value.values()) counts.set(why, (counts.get(why) ?? 0) + 1);
  if (counts.size === 0) return null;
  const reasons = [...counts].map(
    ([why, count]) => `${counted(count, "edge", "条边")}${t(", ", "，")}${tr(BARS[why])}`,
  );
  return (
    <p class="hint">
      {t(`Dimmed, since it may not use them: ${reasons.join("; ")}.`, `它不能使用的边已淡化：${reasons.join("；")}。`)}
    </p>
  );
}

/** Edits the deadline as a due date, where the other field edits it as a length of time. */
function Due({ task: { id, ready = 0, deadline } }: { task: Task }): JSX.Element {
  const commit = async (text: string) => {
    const due = await readNumber(text, "moment", doc.peek());
    if (due !== undefined && due < ready)
      throw refusal(
        both("It would be due before it is ready.", "送达时间早于就绪时间。"),
        both("Enter a later date.", "请输入更晚的日期。"),
      );
    await setFields("tasks", id, { deadline: due === undefined ? undefined : Number((due - ready).toPrecision(12)) });
  };
  const value = deadline === undefined ? "" : shown(Number((ready + deadline).toPrecision(14)), "moment", doc.value);
  return (
    <Entry key={id} label={t("Due", "送达时间")} value={value} placeholder={tr(TERMS.noLimit)} onCommit={commit} />
  );
}

function TaskForm({ task }: { task: Task }): JSX.Element {
  const field = (name: string, placeholder?: string) => (
    <FieldEntry table="tasks" record={task} field={name} placeholder={placeholder} />
  );
  const end = (name: "from" | "to", label: string) => (
    <div class="with-button">
      {field(name)}
      <Button
        icon={Crosshair}
        label={label}
        pressed={picking.value?.end === name}
        onClick={() => awaitPick(picking.value?.end === name ? undefined : { task: task.id, end: name })}
      />
    </div>
  );
  return (
    <div class="task-form">
      <div class="pairs">
        {end("from", t("Pick the origin on the canvas", "在画布上选择起点"))}
        {end("to", t("Pick the destination on the canvas", "在画布上选择终点"))}
        {field("demand", "0")}
        {field("deadline", tr(TERMS.noLimit))}
        {field("min_reputation", "0")}
        {field("id")}
        {hasDispatch(doc.value) && (
          <>
            {field("ready", whenWords(0, doc.value))}
            <Due task={task} />
            {field("sizes", t("such as pallets: 14", "如 托盘: 14"))}
            {field("needs", t("such as Goods: chilled", "如 货类: 冷藏"))}
          </>
        )}
      </div>
      <Bars />
    </div>
  );
}

export function Tasks(): JSX.Element {
  const [first, more] = useFirst([...doc.value.tasks.entries()]);
  const chosen = [...doc.value.tasks.entries()].slice(first.length).filter(([index]) => index === focusedTask.value);
  return (
    <Section
      title={t("Tasks", "任务")}
      aside={
        <Button icon={Plus} onClick={newTask}>
          {t("Add a task", "添加任务")}
        </Button>
      }
    >
      <ul class="list">
        {[...first, ...chosen].map(([index, task]) => {
          const open = chosenTask.value === task.id;
          return (
            <li key={task.id}>
              <div class="list-row">
                <button
                  type="button"
                  class="list-item"
                  aria-expanded={open}
                  onClick={() => selectOnly("tasks", ...(open ? [] : [task.id]))}
                >
                  <TaskMark task={index} />
                  <strong>{task.id}</strong>
                  <small
                    class={task.from && task.to ? undefined : "bad"}
                  >{`${task.from || "?"} → ${task.to || "?"}`}</small>
                </button>
                <Button
                  icon={Trash2}
                  kind="quiet"
                  label={t(`Remove ${task.id}`, `删除 ${task.id}`)}
                  onClick={() => removeRecords("tasks", [task.id])}
                />
              </div>
              {open && <TaskForm task={task} />}
            </li>
          );
        })}
      </ul>
      {more}
    </Section>
  );
}
