// The figures of one edge or node.

import type { JSX } from "preact";
import type { Discount, Edge, InstanceFile, NetworkNode } from "#pkg/antlane";
import { fieldName, shown } from "../instance/fields";
import { edgeEnds, edgeOf, figureFor } from "../instance/read";
import { tariffWords } from "../instance/tariffs";
import { discountOf, isPooled, timetableOf } from "../instance/terms";
import { Facts, Row, TaskMark } from "../lib/controls/layout";
import { dotted, duration, layerFigure, money, num, percent } from "../lib/words/figures";
import { t, tr } from "../lib/words/language";
import { BARS, LAYERS, TERMS } from "../lib/words/terms";
import { barred } from "../state/plan/barred";
import type { Frame } from "../state/run/colony";
import { focusedTask } from "../state/view/focus";
import { listPricesOn } from "./tariffPrices";
import { trade } from "./trade";

const MOST_TASKS = 6;

interface Props {
  doc: InstanceFile;
  node?: number;
  edge?: number;
  frame?: Frame;
}

export function discountWords(discount: Discount | undefined): string {
  if (!discount || discount.rate === 0 || discount.floor === 1) return t("none", "无");
  const [rate, most] = [percent(discount.rate, 1), percent(1 - discount.floor, 1)];
  return t(`${rate} per extra ${trade().task}, up to ${most}`, `每多一个${trade().task}减 ${rate}，最多减 ${most}`);
}

export function listed(names: string[]): string {
  const more = names.length - MOST_TASKS;
  return names.slice(0, MOST_TASKS).join(", ") + (more > 0 ? t(` and ${more} more`, ` 等 ${names.length} 个`) : "");
}

/** The cost and time for each task, at a node or on an edge. */
function ByTask({ doc, node, edge }: { doc: InstanceFile; node?: NetworkNode; edge?: Edge }): JSX.Element {
  const { cost, time } = edge ?? node ?? {};
  const [focus, isRated] = [focusedTask.value, !!(edge?.tariff || edge?.meets || edge?.holds)];
  // One row will do for many tasks that all have the same figures.
  const areAlike = doc.tasks.length > MOST_TASKS && !isRated && [cost, time].every((each) => typeof each !== "object");
  const rows = [...doc.tasks.entries()].filter(([task]) =>
    areAlike ? task === 0 : task < MOST_TASKS || task === focus,
  );
  const more = areAlike ? 0 : doc.tasks.length - rows.length;
  const tasks = rows.map(([, task]) => task);
  const listPrices = edge && isRated ? listPricesOn(edge, tasks) : undefined;
  return (
    <table class="table words-1">
      <thead>
        <tr>
          {[trade().Task, tr(TERMS.cost), tr(TERMS.time)].map((title) => (
            <th key={title}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([task, { id }], row) => {
          const fee = figureFor(cost, id);
          const price = isRated ? listPrices?.[row] : fee === null ? Infinity : (fee ?? 0);
          const name = areAlike ? (
            t("Each", "每个")
          ) : (
            <span class="task-name">
              <TaskMark task={task} />
              {id}
            </span>
          );
          const figures =
            price === Infinity
              ? [tr(BARS.not_carried), ""]
              : [money(price, doc), duration(figureFor(time, id) ?? 0, doc)];
          return <Row key={id} cells={[name, ...figures]} />;
        })}
        {more > 0 && <Row cells={[t(`and ${more} more`, `另有 ${more} 个`), "", ""]} />}
      </tbody>
    </table>
  );
}

function EdgeFigures({ doc, edge: index = -1, frame }: Props): JSX.Element | null {
  const edge = doc.edges[index];
  if (!edge) return null;
  const whose = doc.tasks[focusedTask.value ?? -1]?.id ?? t("all tasks", "全部任务");
  const most = frame?.layer === "pheromone" && focusedTask.value === undefined && doc.tasks.length > 1;
  const riders = frame?.snapshot.best?.tasks.filter(({ legs }) => legs.some(({ arc }) => edgeOf(arc) === index)) ?? [];
  const figure = (arc: number) => (frame?.values ? layerFigure(frame.layer, frame.values[arc] ?? Number.NaN, 4) : "");
  const [why, timetable] = [barred.value.get(index), timetableOf(doc, edge)];
  const limit = (value?: number) => (value === undefined ? tr(TERMS.noLimit) : num(value));
  return (
    <>
      <h3>{edgeEnds(edge)}</h3>
      <p class="hint">{dotted(edge.provider, edge.id, edge.closed && tr(BARS.closed))}</p>
      <ByTask doc={doc} edge={edge} />
      <Facts
        facts={[
          why && [t(`Barred to ${whose}`, `${whose} 不能使用`), tr(BARS[why])],
          edge.tariff && [
            t("Tariff", "运价"),
            tariffWords(edge.tariff, doc) + (isPooled(doc, edge) ? t(", pooled", "，可拼货") : ""),
          ],
          timetable && [fieldName("departures"), shown(timetable, "timetable", doc)],
          edge.chargeable && [fieldName("chargeable"), shown(edge.chargeable, "measures")],
          edge.holds && [fieldName("holds"), shown(edge.holds, "measures")],
          edge.meets && [fieldName("meets"), shown(edge.meets, "meets")],
          [tr(TERMS.capacity), limit(edge.capacity)],
          [tr(TERMS.reputation), limit(edge.reputation)],
          [tr(TERMS.discount), discountWords(discountOf(doc, edge))],
          riders.length > 0 && [t("In the best plan", "最好方案中承运"), listed(riders.map(({ task }) => task))],
          most &&
            frame.laid && [
              t("Laid, for all tasks", "各任务释放之和"),
              num((frame.laid[2 * index] || 0) + (frame.laid[2 * index + 1] || 0)),
            ],
          frame?.values && [
            `${tr(LAYERS[frame.layer])}, ${most ? t("most of all tasks", "各任务中最大") : whose}`,
            edge.two_way ? `→ ${figure(2 * index)}  ← ${figure(2 * index + 1)}` : figure(2 * index),
          ],
        ]}
      />
    </>
  );
}

function NodeFigures({ doc, node: index = -1, frame }: Props): JSX.Element | null {
  const node = doc.nodes[index];
  if (!node) return null;
  const tasksAt = (end: "from" | "to") => listed(doc.tasks.filter((task) => task[end] === node.id).map(({ id }) => id));
  const leaving = doc.edges.flatMap((edge, at) => [
    ...(edge.from === node.id ? [2 * at] : []),
    ...(edge.two_way && edge.to === node.id ? [2 * at + 1] : []),
  ]);
  const figures = leaving.map((arc) => frame?.values?.[arc] ?? Number.NaN).filter((value) => !Number.isNaN(value));
  const largest = figures.reduce((a, b) => Math.max(a, b), -Infinity);
  return (
    <>
      <h3>{node.id}</h3>
      <ByTask doc={doc} node={node} />
      <Facts
        facts={[
          !!tasksAt("from") && [t("Origin of", "以此为起点"), tasksAt("from")],
          !!tasksAt("to") && [t("Destination of", "以此为终点"), tasksAt("to")],
          [t(`${trade().Edge}s out`, `出发的${trade().Edge}`), leaving.length],
          frame &&
            figures.length > 0 && [
              `${tr(LAYERS[frame.layer])}${t(", most", "，最大")}`,
              layerFigure(frame.layer, largest, 4),
            ],
        ]}
      />
    </>
  );
}

export function Figures(props: Props): JSX.Element {
  return props.node === undefined ? <EdgeFigures {...props} /> : <NodeFigures {...props} />;
}
