// Writes a lesson, or a lecture of several.
import { useSignal } from "@preact/signals";
import { ArrowUp, Download, Link, Plus, Trash2 } from "lucide-preact";
import type { JSX } from "preact";
import type { Text } from "#pkg/antlane";
import { Button } from "../../lib/controls/Button";
import { Choice, Entry } from "../../lib/controls/fields";
import { refusal } from "../../lib/problems";
import { both, t, tr } from "../../lib/words/language";
import { PARAMETERS } from "../../lib/words/parameters";
import { Dialog } from "../../parts/Dialog";
import { LinkDialog } from "../../parts/LinkDialog";
import { requireNumber } from "../../state/files/reading";
import { fileName, save } from "../../state/files/save";
import { closeDialog, showDialog } from "../../state/view/dialog";
import { draft, keepDraft, loadDraft, NO_WORDS, withOpenRun } from "./draft";
import { type Act, asFile, type Lesson, MEASURE_NAMES } from "./format";
import { startOwnLesson } from "./lesson";
import { MEASURES } from "./measures";
import { packLessons, readLessons } from "./own";

const isGiven = (words: Text | undefined) => !!words && !!tr(words).trim();
const isBegun = ({ question, scene, conclusion, choices, acts = [] }: Lesson) =>
  [question, scene, conclusion, ...choices, ...acts.map(({ say }) => say)].some(isGiven);
const isWhole = ({ question, choices, answer }: Lesson) =>
  isGiven(question) && isGiven(choices[answer]) && choices.filter(isGiven).length > 1;

/** Drops the blank answers, and gives each step that has no words the question to say. */
function finished(lesson: Lesson): Lesson {
  const { choices, answer, acts, question } = lesson;
  return {
    ...lesson,
    choices: choices.filter(isGiven),
    answer: choices.slice(0, answer).filter(isGiven).length,
    acts: acts?.map((act) => (isGiven(act.say) ? act : { ...act, say: question })),
  };
}

interface WordsProps {
  label: string;
  value: Text | undefined;
  lines?: number;
  onInput: (words: Text) => void;
}

function Words({ label, value = NO_WORDS, lines = 1, onInput }: WordsProps): JSX.Element {
  return (
    <label class="words-field">
      {label}
      <textarea
        rows={lines}
        value={tr(value)}
        onInput={({ currentTarget: { value } }) => onInput(both(value, value))}
      />
    </label>
  );
}

interface PartProps {
  lesson: Lesson;
  amend: (change: Partial<Lesson>) => void;
}

function Steps({ lesson: { acts = [], options }, amend }: PartProps): JSX.Element {
  const last = Math.max(options.iterations ?? 0, ...acts.map(({ until }) => until));
  const pauseAt = async (act: Act, place: number, text: string) => {
    const [until, before, after] = [await requireNumber(text, "count"), acts[place - 1], acts[place + 1]];
    // Steps that only speak can be put in any order. One that changes the run keeps its place.
    const canMove = acts.every(({ restart, changes, pooled }) => !restart && !changes && pooled === undefined);
    const least = canMove || act.restart ? 0 : (before?.until ?? 0);
    const most = canMove || !after || after.restart ? last : after.until;
    if (!Number.isInteger(until) || until < least || until > most)
      throw refusal(
        both(`${until} is out of range.`, `${until} 超出范围。`),
        both(`Enter ${least} to ${most}.`, `请输入 ${least} 到 ${most}。`),
      );
    const amended = acts.with(place, { ...act, until });
    amend({ acts: canMove ? amended.toSorted((a, b) => a.until - b.until) : amended });
  };
  const add = () => {
    const { changes, pooled } = acts.at(-1) ?? {};
    amend({ acts: [...acts, { say: NO_WORDS, until: last, changes, pooled }] });
  };
  return (
    <>
      {acts.map((act, place) => (
        <div key={place} class="step">
          <Words
            lines={2}
            label={t(`Step ${place + 1}`, `第 ${place + 1} 步`)}
            value={act.say}
            onInput={(say) => amend({ acts: acts.with(place, { ...act, say }) })}
          />
          <Entry
            numeric
            label={t(`Step ${place + 1} ends at`, `第 ${place + 1} 步停在`)}
            value={act.until}
            onCommit={(text) => pauseAt(act, place, text)}
          />
          <Button
            icon={Trash2}
            kind="quiet"
            label={t(`Remove step ${place + 1}`, `删除第 ${place + 1} 步`)}
            onClick={() => amend({ acts: acts.toSpliced(place, 1) })}
          />
        </div>
      ))}
      <div>
        <Button icon={Plus} onClick={add}>
          {t("Add a step", "添加一步")}
        </Button>
      </div>
    </>
  );
}

function Form({ lesson, amend }: PartProps): JSX.Element {
  const { choices, answer, measure, challenge } = lesson;
  const field = (key: "title" | "scene" | "question" | "conclusion", label: string, lines = 1) => (
    <Words {...{ label, lines }} value={lesson[key]} onInput={(words) => amend({ [key]: words })} />
  );
  const three = [0, 1, 2].map((place) => choices[place] ?? NO_WORDS);
  const sliders = PARAMETERS.filter(({ key }) => ["alpha", "beta", "rho", "delta", challenge?.slider].includes(key));
  const slide = (key: string) => {
    const range = sliders.find((each) => each.key === key)?.slider;
    amend({ challenge: range && { say: challenge?.say ?? NO_WORDS, slider: key as "alpha", range: [...range] } });
  };
  return (
    <>
      {field("title", t("Title", "标题"))}
      {field("scene", t("The setting", "情境"), 2)}
      {field("question", t("Question", "问题"))}
      {three.map((choice, place) => (
        <Words
          key={place}
          label={t(`Answer ${place + 1}`, `选项 ${place + 1}`)}
          value={choice}
          onInput={(words) => amend({ choices: three.with(place, words) })}
        />
      ))}
      <div class="pairs">
        <Choice
          label={t("The right answer", "正确选项")}
          value={answer}
          options={three.map((_, place) => [place, String(place + 1)])}
          onChange={(place) => amend({ answer: place })}
        />
        <Choice
          label={t("Figure shown", "显示的指标")}
          value={measure}
          options={MEASURE_NAMES.filter((key) => key !== "share" || lesson.edge).map((key) => [
            key,
            tr(MEASURES[key].name),
          ])}
          onChange={(next) =>
            amend({
              measure: next,
              measured: undefined,
              chart: next === "cost" || next === "share" ? undefined : "beneath",
            })
          }
        />
      </div>
      <Steps {...{ lesson, amend }} />
      {field("conclusion", t("Why", "解释"), 2)}
      <Choice
        label={t("End with a slider", "以滑块结束")}
        value={challenge?.slider ?? ""}
        options={[
          ["", t("None", "无")],
          ...sliders.map(({ key, name }) => [key, tr(name)] as const),
          ...(challenge && sliders.every(({ key }) => key !== challenge.slider)
            ? [[challenge.slider, challenge.slider] as const]
            : []),
        ]}
        onChange={slide}
      />
      {challenge && (
        <Words
          lines={2}
          label={t("Challenge", "挑战")}
          value={challenge.say}
          onInput={(say) => amend({ challenge: { ...challenge, say } })}
        />
      )}
    </>
  );
}

function MakeLesson({ first }: { first: number }): JSX.Element | null {
  const [chosen, all] = [useSignal(first), draft.value];
  const [at, disabled] = [Math.min(chosen.value, all.length - 1), !all.every(isWhole)];
  const lesson = all[at];
  if (!lesson) return null;
  const amend = (change: Partial<Lesson>) =>
    keepDraft(draft.value.with(at, { ...(draft.value[at] ?? lesson), ...change }));
  const [lecture, show] = [() => draft.value.map(finished), (place: number) => (chosen.value = place)];
  const tryIt = () => {
    closeDialog();
    return startOwnLesson(() => readLessons(asFile(lecture())));
  };
  const saveIt = () =>
    save(fileName({ name: tr(all[0]?.title ?? NO_WORDS) }, ".lesson.json"), async () => asFile(lecture()));
  const about = t(
    "The link holds all of it, and opens at the first question. Nothing is uploaded.",
    "链接包含全部内容，从第一个问题打开。不会上传任何内容。",
  );
  const share = async () =>
    showDialog(<LinkDialog parameters={{ lesson: await packLessons(lecture()) }} about={about} onSave={saveIt} />);
  const add = async () => {
    keepDraft([...all, await withOpenRun()]);
    show(all.length);
  };
  const remove = async () => keepDraft(all.length > 1 ? all.toSpliced(at, 1) : [await withOpenRun()]);
  const moveUp = () => {
    keepDraft(all.toSpliced(at, 1).toSpliced(at - 1, 0, lesson));
    show(at - 1);
  };
  const actions = (
    <>
      <Button icon={Download} submits disabled={disabled} onClick={saveIt}>
        {t("Save as a file", "保存为文件")}
      </Button>
      <Button icon={Link} submits disabled={disabled} onClick={share}>
        {t("Share a link", "分享链接")}
      </Button>
      <Button kind="primary" submits disabled={disabled} onClick={tryIt}>
        {t("Try it", "试讲")}
      </Button>
    </>
  );
  const changes = lesson.changes?.length
    ? t(
        ` Its run changes after iteration ${[...new Set(lesson.changes.map(({ after }) => after))].slice(0, 8).join(", ")}.`,
        "其运行中途有修改。",
      )
    : "";
  return (
    <Dialog title={t("Make a lesson", "制作课程")} actions={actions}>
      <div class="lecture">
        <Choice
          bare
          label={t("Lesson", "课程")}
          value={at}
          options={all.map((one, place) => [
            place,
            `${place + 1}. ${tr(one.title)}${isWhole(one) ? "" : t(" (unfinished)", "（未完成）")}`,
          ])}
          onChange={show}
        />
        <Button icon={ArrowUp} kind="quiet" label={t("Move it earlier", "前移")} disabled={at === 0} onClick={moveUp} />
        <Button icon={Trash2} kind="quiet" label={t("Remove this lesson", "删除本课")} onClick={remove} />
        <Button icon={Plus} onClick={add}>
          {t("Add a lesson", "添加一课")}
        </Button>
        <Button onClick={async () => amend(await withOpenRun(lesson))}>
          {t("Take the open run", "采用当前的运行")}
        </Button>
      </div>
      <p class="hint">
        {t(
          "A lesson keeps the run that was open when it was added: the instance, the settings, the seed, any race and any changes. It needs a question and two answers or three.",
          "课程保留添加时打开的运行：算例、设置、种子、对比和中途的修改。需要一个问题和两到三个选项。",
        )}
        {changes}
      </p>
      <Form key={at} {...{ lesson, amend }} />
    </Dialog>
  );
}

/** Opens the draft. One that has no words yet takes the open run. */
export async function makeLesson(): Promise<void> {
  loadDraft();
  if (!draft.value.some(isBegun)) keepDraft([await withOpenRun()]);
  showDialog(<MakeLesson first={0} />);
}

/** Adds these to the draft, unless they are in it already. */
export function editCopy(lessons: readonly Lesson[]): void {
  loadDraft();
  const [kept, textOf] = [draft.value.filter(isBegun), ({ title, question }: Lesson) => tr(title) + tr(question)];
  const added = lessons.filter((one) => kept.every((other) => textOf(other) !== textOf(one)));
  keepDraft([...kept, ...added]);
  showDialog(
    <MakeLesson
      first={added.length > 0 ? kept.length : kept.findIndex((one) => textOf(one) === textOf(lessons[0] ?? one))}
    />,
  );
}
