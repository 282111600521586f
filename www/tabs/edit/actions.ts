import type { InstanceFile, Table, Text } from "#pkg/antlane";
import { withBlank, withFields } from "../../instance/cells";
import { pinned, withPoints } from "../../instance/positions";
import type { Point } from "../../instance/read";
import { addEdge, duplicateEdge, namer, remove } from "../../instance/records";
import { choice } from "../../lib/signals";
import { both } from "../../lib/words/language";
import { chosenTask, NOTHING, select, selection, selectOnly, tab } from "../../state/view/focus";
import { doc, edit, origin, type Work } from "../../state/work/workspace";

export type Tool = "select" | "draw" | "box";

export const [tool, chooseTool] = choice<Tool>("select");
/** The task's end that the next tap on a node will set. With `both`, the destination follows. */
export const [picking, awaitPick] = choice<{ task: string; end: "from" | "to"; both?: boolean } | undefined>(undefined);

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

const withNodeAt = ({ doc, layout }: Work, point: Point) =>
  withPoints(doc, layout, new Map([[namer(doc, "nodes")(), point]]));

export function placeNode(point: Point): Promise<unknown> {
  return add("nodes", both("add a node", "添加节点"), (_, before) => withNodeAt(before, point));
}

/** Adds an edge to a node, or to a new node at a point. */
export function connect(from: string, to: string | Point): Promise<unknown> {
  return add("edges", both("add an edge", "添加边"), (doc, before) => {
    if (typeof to === "string") return addEdge(pinned(doc, before.layout), from, to, before.layout);
    const [grown, id] = [withNodeAt(before, to), namer(doc, "nodes")()];
    return addEdge(grown, from, id, new Map(before.layout).set(id, to));
  });
}

export function duplicate(edge: string): Promise<unknown> {
  return add("edges", both("duplicate an edge", "复制边"), (doc) => duplicateEdge(doc, edge));
}

export async function newTask(): Promise<void> {
  const task = await add("tasks", both("add a task", "添加任务"), (doc) => withBlank(doc, "tasks"));
  if (task) awaitPick({ task, end: "from", both: true });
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
