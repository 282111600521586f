// What a lesson puts on the stage: its measure, and its chart or its table.
import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import type { Moment } from "#pkg/antlane";
import { Plot, type Scale, type Series } from "../../drawing/Plot";
import { Around } from "../../lib/surroundings";
import { money, percent } from "../../lib/words/figures";
import { t, tr } from "../../lib/words/language";
import { methodName, TERMS } from "../../lib/words/terms";
import { colonyName, colonyPen } from "../../parts/colonies";
import { Figure } from "../../parts/Headline";
import type { Frame } from "../../state/run/colony";
import { colonies, frame, racing } from "../../state/run/player";
import { palette } from "../../state/view/look";
import { doc } from "../../state/work/workspace";
import { field } from "./field";
import type { Lesson } from "./format";
import { course, presentAct } from "./lesson";
import { MEASURES, measureName, measureWords, wordsAt } from "./measures";

const END_WORDS = 13;
const NAME_SCALE = 0.8;

/** The optimum is left out: it is the answer to some of the questions. */
export function LessonFigures({ lesson }: { lesson: Lesson }): JSX.Element {
  const [snapshot, kept] = [frame.value?.snapshot, course.value?.kept];
  const isSingle = !racing.value && !lesson.field && !lesson.table && !presentAct.value?.by_hand;
  return (
    <div class="headline of-lesson">
      <Figure label={tr(TERMS.iteration)} value={String(snapshot?.iteration ?? 0)} />
      {kept && <Figure label={tr(kept.name)} value={money(kept.cost, doc.value)} />}
      {isSingle && <Figure label={measureName(lesson)} value={measureWords(lesson, frame.value)} />}
      {isSingle && lesson.measure === "late" && (
        <Figure label={tr(MEASURES.cost.name)} value={money(snapshot?.best?.cost, doc.value)} />
      )}
    </div>
  );
}

/** Shows the lesson's measure under the name of one side of a race. */
export function sideMeasure(of: Frame | undefined): JSX.Element | undefined {
  const lesson = course.value?.lesson;
  return (
    lesson && (
      <p class="measure">
        <b>{measureWords(lesson, of)}</b> <small>{measureName(lesson)}</small>
      </p>
    )
  );
}

interface Line extends Series {
  /** Its latest figure. */
  words: string;
}

function linesOf({ measure, field: others }: Lesson): Line[] {
  const [now, { of }] = [frame.value?.snapshot.iteration ?? 0, MEASURES[measure]];
  const line = (name: string, pen: Pick<Series, "colour">, history: readonly Moment[] = []): Line => ({
    ...{ name, colour: pen.colour, width: others ? 2.2 : 3, words: wordsAt(history, now, measure) },
    samples: history.filter(({ iteration }) => iteration <= now).map((moment) => [moment.iteration, of?.(moment)]),
  });
  if (!others)
    return colonies.value.map((each, place) =>
      line(colonyName(place), colonyPen(place), each.frame.value?.snapshot.history),
    );
  const { danger, tasks } = palette.value;
  return [...(frame.value ? [frame.value.snapshot] : []), ...field.value].map(({ settings, history }, place) =>
    line(tr(methodName(settings)), { colour: [danger, ...tasks][place] ?? danger }, history),
  );
}

/** Each line's name and figure at its end, moved apart where they would meet. */
function Ends({ lines, x, y, size }: { lines: Line[]; x: Scale; y: Scale; size: number }): JSX.Element {
  const ends = lines
    .map((line) => ({ line, at: y(line.samples.at(-1)?.[1] ?? y.domain()[1] ?? 0) }))
    .sort((a, b) => b.at - a.at);
  let floor = (y.range()[0] ?? 0) + 1.2 * size;
  for (const end of ends) end.at = floor = Math.min(end.at, floor - 1.2 * size);
  let ceiling = -0.5 * size;
  for (const end of ends.toReversed()) end.at = ceiling = Math.max(end.at, ceiling + 1.2 * size);
  return (
    <>
      {ends.map(({ line: { name, colour, words }, at }) => (
        <text
          key={name}
          x={(x.range()[1] ?? 0) + 6}
          y={at}
          dy="0.35em"
          fill={colour}
          font-size={size}
          font-weight="650"
        >
          {words} <tspan font-size={NAME_SCALE * size}>{name}</tspan>
        </text>
      ))}
    </>
  );
}

export function LessonChart({ lesson }: { lesson: Lesson }): JSX.Element {
  const [lines, { measure }, around] = [linesOf(lesson), lesson, useContext(Around)];
  const isShare = measure === "diversity" || measure === "late" || measure === "gap";
  const values = lines.flatMap(({ samples }) => samples.flatMap(([, value]) => value ?? []));
  const last = Math.max(lesson.options.iterations ?? 2, frame.value?.snapshot.iteration ?? 0);
  const size = innerWidth < 600 ? 12 : END_WORDS;
  const ems = (words: string) => [...words].reduce((sum, letter) => sum + (letter > "\u2e80" ? 1 : 0.6), 0);
  const margin = 12 + size * (4.6 + NAME_SCALE * Math.max(...lines.map(({ name }) => ems(name))));
  return (
    <section class={lesson.chart === "alone" ? "stage-chart alone" : "stage-chart"} aria-label={measureName(lesson)}>
      <Around.Provider value={{ ...around, boldness: around.boldness ** 2 }}>
        <Plot
          plain
          label={t(`${measureName(lesson)}, over the run`, `${measureName(lesson)}随迭代的变化`)}
          x={{ domain: [0, last], whole: true, title: tr(TERMS.iteration) }}
          y={{
            domain: [0, values.length > 0 ? 1.05 * Math.max(...values, 0.01) : 1],
            title: measureName(lesson),
            format: isShare ? percent : undefined,
            ticks: values.length > 0 ? undefined : [],
          }}
          {...{ margin, series: lines }}
        >
          {(x, y) => <Ends {...{ lines, x, y, size }} />}
        </Plot>
      </Around.Provider>
    </section>
  );
}

export function LessonTable({ rows: [head = [], ...rows] }: { rows: NonNullable<Lesson["table"]> }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard
    <div class="stage-chart alone lesson-table" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {head.map((title) => (
              <th key={title.en} scope="col">
                {tr(title)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row[0]?.en}>
              {row.map((cell) => (
                <td key={cell.en}>{tr(cell)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
