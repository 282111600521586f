// A step of a lesson in which the class routes the loads itself, and sees their price.
import { computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import { checkPlan } from "#pkg/antlane";
import type { Gestures } from "../../drawing/gestures";
import type { Picture } from "../../drawing/picture";
import { asText, edgeOf, figureFor } from "../../instance/read";
import { nodesAlong, waysOn, withEdge } from "../../instance/routes";
import { Button } from "../../lib/controls/Button";
import { TaskMark } from "../../lib/controls/layout";
import { dotted, duration, money } from "../../lib/words/figures";
import { t, tr } from "../../lib/words/language";
import { basePicture } from "../../parts/scene";
import { listPricesOn } from "../../parts/tariffPrices";
import { doc, solvable } from "../../state/work/workspace";
import { course } from "./lesson";

const laid = signal<{ lesson?: object; routes: number[][]; task: number }>({ routes: [], task: 0 });
const own = computed(() => (laid.value.lesson === course.value?.lesson ? laid.value : { routes: [], task: 0 }));
const routes = computed(() => doc.value.tasks.map((_, task) => own.value.routes[task] ?? []));
const hasArrived = (task: number, route = routes.value[task]) =>
  nodesAlong(doc.value, task, route).at(-1) === doc.value.tasks[task]?.to;

function lay(all: number[][], task: number): void {
  laid.value = { lesson: course.peek()?.lesson, routes: all, task };
}

function take(edge: number): void {
  const { task } = own.value;
  const all = routes.value.with(
    task,
    withEdge(doc.value, task, routes.value[task] ?? [], edge) ?? routes.value[task] ?? [],
  );
  const waiting = all.findIndex((route, other) => !hasArrived(other, route));
  lay(all, hasArrived(task, all[task]) && waiting >= 0 ? waiting : task);
}

export const byHandPicture = computed(
  (): Picture => ({
    ...basePicture.value,
    prices: true,
    pricedFor: own.value.task,
    task: undefined,
    routes: { arcs: routes.value },
  }),
);
export const BY_HAND: Gestures = { tap: ({ edge }) => edge !== undefined && take(edge) };

function Way({ edge, task, words }: { edge: number; task: number; words: string }): JSX.Element | null {
  const { edges, tasks } = doc.value;
  const way = edges[edge];
  const [price, time] = [way && listPricesOn(way, tasks)[task], figureFor(way?.time, tasks[task]?.id ?? "")];
  if (Number.isNaN(price)) return null;
  return (
    <Button onClick={() => take(edge)}>
      {dotted(words, money(price, doc.value), time && duration(time, doc.value))}
    </Button>
  );
}

function Ways({ task, nodes }: { task: number; nodes: string[] }): JSX.Element {
  const [from, deadline] = [nodes.at(-1), doc.value.tasks[task]?.deadline];
  const limit = deadline !== undefined && duration(deadline, doc.value);
  return (
    <fieldset class="guesses">
      <legend>
        {limit && t(`It has ${limit} in all. `, `全程时限 ${limit}。`)}
        {t(`From ${from}, go to`, `从 ${from} 前往`)}
      </legend>
      {waysOn(doc.value, nodes).map(([edge, words]) => (
        <Way key={edge} edge={edge} task={task} words={words} />
      ))}
    </fieldset>
  );
}

/** The price of the routes that are complete, and the rules that they break. */
const verdict = computed(() => {
  const [now, all] = [doc.value, routes.value];
  const named = now.tasks.map(({ id }, task) => ({
    task: id,
    nodes: nodesAlong(now, task, all[task]),
    edges: (all[task] ?? []).map((arc) => now.edges[edgeOf(arc)]?.id ?? ""),
  }));
  const whole = named.filter((_, task) => hasArrived(task));
  const leftOut = now.tasks.filter((_, task) => !hasArrived(task)).map(({ id }) => id);
  return solvable.value && whole.length > 0 ? checkPlan(asText(now), whole, leftOut) : undefined;
});

export function ByHand(): JSX.Element {
  const { task } = own.value;
  const [nodes, cost] = [nodesAlong(doc.value, task, routes.value[task]), money(verdict.value?.cost, doc.value)];
  const isWhole = routes.value.every((_, each) => hasArrived(each));
  return (
    <>
      <div class="chips">
        {doc.value.tasks.map(({ id }, each) => (
          <button
            key={id}
            type="button"
            class="chip"
            aria-pressed={each === task}
            onClick={() => lay(routes.value, each)}
          >
            <TaskMark task={each} />
            <span>{id + (hasArrived(each) ? " ✓" : "")}</span>
          </button>
        ))}
      </div>
      {hasArrived(task) ? (
        <div>
          <Button onClick={() => lay(routes.value.with(task, []), task)}>
            {t("Route this one again", "重新为它选路")}
          </Button>
        </div>
      ) : (
        <Ways task={task} nodes={nodes} />
      )}
      {verdict.value && (
        <p class="verdict">
          {isWhole
            ? t(`Your plan costs ${cost}.`, `你的方案费用为 ${cost}。`)
            : t(`So far it costs ${cost}.`, `目前费用为 ${cost}。`)}
        </p>
      )}
      {verdict.value?.broken.slice(0, 1).map((rule) => (
        <p key={rule.en} class="field-error">
          {tr(rule)}
        </p>
      ))}
    </>
  );
}
