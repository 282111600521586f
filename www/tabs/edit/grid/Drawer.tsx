// The instance as tables, under the canvas.
import { Plus, Trash2 } from "lucide-preact";
import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { InstanceFile, Table } from "#pkg/antlane";
import { rowsOf, withBlank } from "../../../instance/cells";
import { TABLE_NAMES, tasksWithFigures } from "../../../instance/fields";
import { pinned } from "../../../instance/positions";
import { addEdge, endsOfNextEdge } from "../../../instance/records";
import { Button } from "../../../lib/controls/Button";
import { both, t, tr } from "../../../lib/words/language";
import { chooseTask, chosenTask, NOTHING, select, selection, showDrawer } from "../../../state/view/focus";
import { doc, edit, origin, type Work } from "../../../state/work/workspace";
import { Grid } from "./Grid";
import { MOST_TASK_COLUMNS, Sheet } from "./sheet";

function withRow(table: Table, before: Work): InstanceFile {
  const { doc } = before;
  if (table !== "edges") return withBlank(doc, table);
  const { from, to } = endsOfNextEdge(doc);
  return addEdge(pinned(doc, before.layout), from, to, before.layout);
}

/** Rows are selected wherever the canvas selects them. */
function linkOf(table: Table): Pick<Parameters<typeof Grid>[0], "selected" | "onSelect"> {
  if (table === "providers") return {};
  if (table === "tasks") {
    const onSelect = (ids: string[]) => chooseTask(ids[0]);
    return { selected: chosenTask.value === undefined ? [] : [chosenTask.value], onSelect };
  }
  const onSelect = (ids: string[]) => select({ ...NOTHING, [table]: new Set(ids) });
  return { selected: [...selection.value[table]], onSelect };
}

export function Drawer({ table }: { table: Table }): JSX.Element {
  const [instance, host] = [doc.value, useRef<HTMLDivElement>(null)];
  const [sheet, link] = [useMemo(() => new Sheet(table), [table, origin.value]), linkOf(table)];
  const addRow = async () => {
    if (!(await edit(both("add a row", "添加一行"), (_, before) => withRow(table, before)))) return;
    sheet.select({ line: sheet.rows.peek().length - 1, column: 0 });
    link.onSelect?.(sheet.selectedIds());
    host.current?.focus();
  };
  return (
    <section class="drawer" aria-label={t("Tables", "表格")}>
      <div class="drawer-head segments">
        {(Object.keys(TABLE_NAMES) as Table[]).map((key) => (
          <Button key={key} pressed={key === table} onClick={() => showDrawer(key)}>
            {tr(TABLE_NAMES[key])} <small>{rowsOf(instance, key).length}</small>
          </Button>
        ))}
        <small class="drawer-hint">
          {tasksWithFigures(instance)[table].length > MOST_TASK_COLUMNS
            ? t("Choose any other task to add its columns.", "选择其他任务即可显示其各列。")
            : t("Type to edit, or paste from a spreadsheet.", "直接输入即可编辑，也可从电子表格粘贴。")}
        </small>
        <Button icon={Plus} label={t("Add a row", "添加一行")} onClick={addRow} />
        <Button
          icon={Trash2}
          label={t("Delete the selected rows", "删除所选行")}
          onClick={() => sheet.removeRows(link.selected)}
        />
      </div>
      <Grid key={table} {...{ sheet, host }} {...link} />
    </section>
  );
}
