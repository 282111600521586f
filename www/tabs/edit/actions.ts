import type { InstanceFile, Table, Text } from "#pkg/antlane";
import { withFields } from "../../instance/cells";
import type { Point } from "../../instance/layout";
import { addEdge, addNode, addTask, duplicateEdge, remove } from "../../instance/records";
import { choice } from "../../lib/signals";
import { both } from "../../lib/words/language";
import { chosenTask, NOTHING, select, selection, selectOnly, tab } from "../../state/view/focus";
import { doc, edit, origin, pinned, type Work } from "../../state/work/workspace";

export type Tool = "select" | "draw" | "box";

export const [tool, chooseTool] = choice<Tool>("select");
/** The task's end that the next tap on a node will set. With `both`, the destination follows. */
export const [picking, awaitPick] = choice<{ task: string; end: "from" | "to"; both?: boolean } | undefined>(undefined);
/** The table in the drawer, if that is open. */
export const [drawer, showDrawer] = choice<Table | undefined>(undefined);

async function add(
  table: Table,
  label: Text,
  added: (doc: InstanceFile, before: Work) => InstanceFile,
): Promise<string | undefined> {
  let id: string | undefined;
  const adding = (doc: InstanceFile, before: Work) => {
    const next = added(doc, before);
    id = next[table]?.at(-1)?.id;
    return next;
  };
  if (!(await edit(label, adding)) || id === undefined) return undefined;
  selectOnly(table, id);
  return id;
}

export function placeNode(place: Point | undefined): Promise<unknown> {
  return add("nodes", both("add a node", "添加节点"), (_, before) => addNode(pinned(before), place));
}

/** To a node, or to a new one at a place. */
export function connect(from: string, to: string | Point): Promise<unknown> {
  return add("edges", both("add an edge", "添加边"), (_, before) => {
    const doc = typeof to === "string" ? pinned(before) : addNode(pinned(before), to);
    return addEdge(doc, from, typeof to === "string" ? to : (doc.nodes.at(-1)?.id ?? ""));
  });
}

export function duplicate(edge: string): Promise<unknown> {
  return add("edges", both("duplicate an edge", "复制边"), (doc) => duplicateEdge(doc, edge));
}

export async function newTask(): Promise<void> {
  const task = await add("tasks", both("add a task", "添加任务"), addTask);
  if (task && !doc.peek().tasks.at(-1)?.from) awaitPick({ task, end: "from", both: true });
}

export async function pick(node: string): Promise<void> {
  const { task, end, both: twoEnds } = picking.peek() ?? {};
  if (!task || !end) return;
  awaitPick(twoEnds ? { task, end: "to" } : undefined);
  await edit(both(`change ${task}`, `修改 ${task}`), (doc) => {
    const other = end === "from" ? "to" : "from";
    const clashes = doc.tasks.some((each) => each.id === task && each[other] === node);
    return withFields(doc, "tasks", task, { [end]: node, ...(clashes && { [other]: "" }) });
  });
}

export function removeRecords(table: Table, ids: Iterable<string>): Promise<boolean> {
  return edit(both("delete", "删除"), (doc) => remove(doc, table, new Set(ids)));
}

export async function removeSelected(): Promise<void> {
  const { nodes, edges } = selection.peek();
  if (await edit(both("delete", "删除"), (doc) => remove(remove(doc, "edges", edges), "nodes", nodes))) select(NOTHING);
}

function chooseToolOnOpening(): void {
  void origin.value;
  chooseTool(doc.peek().nodes.length === 0 ? "draw" : "select");
}

function stopPickingElsewhere(): void {
  if (tab.value !== "edit" || chosenTask.value !== picking.value?.task) awaitPick(undefined);
}

export const EDIT_REACTIONS = [chooseToolOnOpening, stopPickingElsewhere];
