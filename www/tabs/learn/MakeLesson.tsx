// Turns the open instance and settings into a lesson.
import { signal } from "@preact/signals";
import { Download, Link } from "lucide-preact";
import type { JSX } from "preact";
import { Button } from "../../lib/controls/Button";
import { Dialog } from "../../lib/controls/Dialog";
import { Choice } from "../../lib/controls/fields";
import { t, tr } from "../../lib/words/language";
import { LinkDialog } from "../../parts/LinkDialog";
import { fileName, save } from "../../state/files/save";
import { rivalChanges } from "../../state/run/race";
import { settings } from "../../state/run/settings";
import { closeDialog, showDialog } from "../../state/view/dialog";
import { doc } from "../../state/work/workspace";
import { startOwnLesson } from "./lesson";
import { MEASURES } from "./measures";
import { LESSON_FORMAT, type LessonFile, OWN_MEASURES, packLesson, readLesson } from "./own";

type Draft = Omit<LessonFile, "format" | "options" | "rival" | "instance">;

/** It outlasts the dialog, so that the lesson can be tried and then amended. */
const draft = signal<Draft>({
  title: "",
  scene: "",
  question: "",
  choices: ["", "", ""],
  answer: 0,
  conclusion: "",
  measure: "cost",
});

function amend(change: Partial<Draft>): void {
  draft.value = { ...draft.value, ...change };
}

function finished(): LessonFile {
  const { title, choices, answer } = draft.value;
  const given = (some: string[]) => some.filter((choice) => choice.trim());
  return {
    format: LESSON_FORMAT,
    ...draft.value,
    title: title || doc.value.name || t("A lesson", "课程"),
    choices: given(choices),
    answer: given(choices.slice(0, answer)).length,
    options: settings.value ?? {},
    rival: rivalChanges.value,
    instance: doc.value,
  };
}

function Words({
  label,
  value,
  lines,
  onInput,
}: {
  label: string;
  value: string;
  lines: number;
  onInput: (text: string) => void;
}): JSX.Element {
  return (
    <label class="words-field">
      {label}
      <textarea rows={lines} value={value} onInput={(event) => onInput(event.currentTarget.value)} />
    </label>
  );
}

export function MakeLesson(): JSX.Element {
  const { question, choices, answer, measure } = draft.value;
  const disabled = !question.trim() || !choices[answer]?.trim() || choices.filter((choice) => choice.trim()).length < 2;
  const field = (key: "title" | "scene" | "question" | "conclusion", label: string, lines = 1) => (
    <Words {...{ label, lines }} value={draft.value[key]} onInput={(text) => amend({ [key]: text })} />
  );
  const tryIt = () => {
    closeDialog();
    const text = JSON.stringify(finished());
    return startOwnLesson(() => readLesson(text));
  };
  const saveIt = () =>
    save(fileName({ name: finished().title }, ".lesson.json"), async () => JSON.stringify(finished(), null, 1));
  const about = t(
    "The link holds the whole lesson, and opens it at its question. Nothing is uploaded.",
    "链接包含整个课程，从提问处打开。不会上传任何内容。",
  );
  const actions = (
    <>
      <Button icon={Download} disabled={disabled} onClick={saveIt}>
        {t("Save as a file", "保存为文件")}
      </Button>
      <Button
        icon={Link}
        disabled={disabled}
        onClick={async () =>
          showDialog(<LinkDialog parameters={{ lesson: await packLesson(finished()) }} about={about} onSave={saveIt} />)
        }
      >
        {t("Share a link", "分享链接")}
      </Button>
      <Button kind="primary" disabled={disabled} onClick={tryIt}>
        {t("Try it", "试讲")}
      </Button>
    </>
  );
  return (
    <Dialog title={t("Make a lesson", "制作课程")} onClose={closeDialog} actions={actions}>
      <p class="hint">
        {t(
          "It runs the open instance with the present settings and seed, and the race if there is one. It needs a question and two answers or three.",
          "课程使用当前的算例、设置和种子，以及正在进行的对比。需要一个问题和两到三个选项。",
        )}
      </p>
      {field("title", t("Title", "标题"))}
      {field("scene", t("The setting", "情境"), 2)}
      {field("question", t("Question", "问题"))}
      {choices.map((choice, place) => (
        <Words
          key={place}
          lines={1}
          label={t(`Answer ${place + 1}`, `选项 ${place + 1}`)}
          value={choice}
          onInput={(text) => amend({ choices: choices.with(place, text) })}
        />
      ))}
      <div class="pairs">
        <Choice
          label={t("The right answer", "正确选项")}
          value={String(answer)}
          options={choices.map((_, place) => [String(place), String(place + 1)])}
          onChange={(place) => amend({ answer: Number(place) })}
        />
        <Choice
          label={t("Figure shown", "显示的指标")}
          value={measure}
          options={OWN_MEASURES.map((key) => [key, tr(MEASURES[key].name)])}
          onChange={(next) => amend({ measure: next })}
        />
      </div>
      {field("conclusion", t("Why", "解释"), 2)}
    </Dialog>
  );
}
