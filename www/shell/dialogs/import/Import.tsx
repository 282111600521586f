// Shows what was read from a workbook or CSV files, before anything is replaced.
import { batch, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { InstanceFile, Problem } from "#pkg/antlane";
import type { Choices, ImportReading } from "#pkg/antlane_tables";
import { asText } from "../../../instance/read";
import { Button } from "../../../lib/controls/Button";
import { FileButton } from "../../../lib/controls/FileButton";
import { useReaction } from "../../../lib/controls/hooks";
import { Fold } from "../../../lib/controls/layout";
import { ProblemList } from "../../../lib/controls/ProblemList";
import { problemsOf, sentence } from "../../../lib/problems";
import { freightWords } from "../../../lib/words/figures";
import { language, t, tr } from "../../../lib/words/language";
import { localeDecimal } from "../../../lib/words/numbers";
import { Dialog } from "../../../parts/Dialog";
import { tableWorker } from "../../../state/engines";
import {
  type Answer,
  type Flag,
  type Layout,
  recallAnswers,
  rememberAnswers,
  type Told,
  UNTOLD,
} from "../../../state/files/answers";
import { bytesOf, openNamed } from "../../../state/files/open";
import { withTables } from "../../../state/files/sheets";
import { closeDialog } from "../../../state/view/dialog";
import { showTab } from "../../../state/view/focus";
import { doc as openDoc, type Work } from "../../../state/work/workspace";
import { carryTrialsOver } from "../../../tabs/discounts/terms";
import { Answers, Question, ReadingChoices } from "./Questions";
import { Sheet } from "./Sheet";

/** The open instance, when it is given to the reader as one more file. */
const OPEN_RATES = "rates.json";

interface Reading extends Partial<ImportReading> {
  doc?: InstanceFile;
  /** The problems that no answer would settle. */
  problems: Problem[];
}

async function read(files: File[], { choices, answers }: Told): Promise<Reading> {
  try {
    const [names, contents] = [files.map(({ name }) => name), await Promise.all(files.map(bytesOf))];
    const flags: Flag[] = [["page", language.peek()], ...answers.flatMap((answer) => answer.flags)];
    const found = await withTables((api) => api.importTables(names, contents, choices, localeDecimal(), flags));
    const { report, instance, questions } = found;
    const asked = new Set(questions.map(({ problem }) => sentence(problem)));
    const problems = report.problems.filter((problem) => !asked.has(sentence(problem)));
    return { ...found, problems, doc: instance === undefined ? undefined : JSON.parse(instance) };
  } catch (error) {
    return { problems: problemsOf(error) };
  }
}

export function ImportDialog({ first }: { first: File[] }): JSX.Element {
  const [files, told, recalled] = [useSignal(first), useSignal(UNTOLD), useSignal(false)];
  const [reading, busy] = [useSignal<Reading>({ problems: [] }), useSignal(true)];
  /** What the files give with no answers. Earlier answers are found by its headers. */
  const untold = useRef<{ files: File[]; layout?: Layout }>(undefined);
  useReaction(() => {
    const [given, answers] = [files.value, told.value];
    let wanted = true;
    const readAnew = async () => {
      const plain = untold.current?.files === given ? undefined : await read(given, UNTOLD);
      if (!wanted) return;
      const layout = plain?.report && {
        sheets: plain.report.sheets.map(({ name }) => name),
        titles: plain.titles ?? [],
      };
      if (plain) untold.current = { files: given, layout };
      const earlier = layout && answers === UNTOLD && recallAnswers(layout);
      if (earlier) {
        batch(() => ([busy.value, recalled.value, told.value] = [false, true, earlier]));
        return;
      }
      const found = plain && answers === UNTOLD ? plain : await read(given, answers);
      if (wanted) [reading.value, busy.value] = [found, false];
    };
    busy.value = true;
    void readAnew();
    return () => {
      wanted = false;
      if (busy.peek()) tableWorker.stop();
    };
  });
  const { report, doc, problems, questions: [question, ...later] = [], worked_price, proof } = reading.value;
  const unfolded = useSignal<boolean | undefined>(undefined);
  const { answers, choices } = told.value;
  const choose = (change: Choices) => {
    told.value = { answers, choices: { ...choices, ...change } };
  };
  const answer = (all: Answer[]) => {
    told.value = { choices, answers: all };
  };
  const forget = () => {
    [told.value, recalled.value] = [{ ...UNTOLD }, false];
  };
  const { tables = [], columns = [] } = choices;
  const sheets = [...(report?.sheets ?? []).entries()].filter(([, { kind }]) => kind !== "about");
  const accept = () => {
    if (untold.current?.layout) rememberAnswers(untold.current.layout, told.value);
    closeDialog();
    // A rate card opens on the planner's tab. Tables that Antlane exported leave the tab as it is.
    const opened = (next: Work) => {
      if (reading.value.exported) return;
      showTab("discounts");
      carryTrialsOver(
        next,
        files.value.some(({ name }) => name === OPEN_RATES),
      );
    };
    return doc && openNamed(files.value[0]?.name ?? "", () => doc, { opened });
  };
  const add = (more: File[]) => {
    files.value = [
      ...files.value.map((file) => more.find(({ name }) => name === file.name) ?? file),
      ...more.filter(({ name }) => files.value.every((file) => file.name !== name)),
    ];
  };
  const holds = (kind: string) => sheets.some(([, sheet]) => sheet.kind === kind);
  const lacksRates = holds("tasks") && !holds("edges") && files.value.every(({ name }) => name !== OPEN_RATES);
  const actions = (
    <>
      <FileButton label={t("Add a file", "添加文件")} onFiles={add} />
      <span class="spacer" role="status">
        {busy.value ? t("Reading…", "正在读取…") : doc && freightWords(doc)}
      </span>
      <Button onClick={closeDialog}>{t("Cancel", "取消")}</Button>
      <Button kind="primary" submits disabled={busy.value || !doc} onClick={accept}>
        {t("Import", "导入")}
      </Button>
    </>
  );
  return (
    <Dialog wide title={t("Import tables", "导入表格")} actions={actions}>
      {(question || problems.length > 0) && (
        <div class={question ? "banner inset asking" : "banner inset asking faulty"} role="alert">
          {question ? (
            <Question
              key={sentence(question.problem)}
              question={question}
              later={later.length}
              disabled={busy.value}
              onAnswer={(one) => answer([...answers, one])}
            />
          ) : (
            <ProblemList problems={problems} />
          )}
          {lacksRates && openDoc.value.edges.length > 0 && (
            <Button kind="primary" onClick={() => add([new File([asText(openDoc.value)], OPEN_RATES)])}>
              {t("Use the rates that are open", "使用当前打开的运价")}
            </Button>
          )}
        </div>
      )}
      {proof && !question && (
        <p class="worked">
          <strong>{tr(proof)}</strong>
        </p>
      )}
      {worked_price && !question && (
        <p class="worked">
          <small>{t("Check one price:", "请核对一个价格：")}</small> <strong>{tr(worked_price)}</strong>
        </p>
      )}
      {report && !question && report.notes.length > 0 && (
        <ul class="hint notes">
          {report.notes.map((note) => (
            <li key={note.en}>{tr(note)}</li>
          ))}
        </ul>
      )}
      <Answers
        answers={answers}
        recalled={recalled.value}
        onRetract={(one) => answer(answers.filter((other) => other !== one))}
        onForget={forget}
      />
      {report && sheets.length > 0 && (
        <Fold
          title={t("How each column was read", "各列的读取方式")}
          open={unfolded.value ?? !question}
          onToggle={(open) => {
            unfolded.value = open === !question ? undefined : open;
          }}
        >
          <ReadingChoices report={report} choices={choices} choose={choose} />
          {sheets.map(([index, sheet]) => (
            <Sheet
              key={index}
              sheet={sheet}
              onKind={(kind) =>
                choose({
                  tables: [...tables, [sheet.name, kind]],
                  columns: columns.filter(([other]) => other !== index),
                })
              }
              onField={(column, field) => choose({ columns: [...columns, [index, column, field]] })}
            />
          ))}
        </Fold>
      )}
      {report && sheets.length === 0 && <ReadingChoices report={report} choices={choices} choose={choose} />}
    </Dialog>
  );
}
