// What an import asks, and what it has been told.
import { X } from "lucide-preact";
import type { JSX } from "preact";
import type { Choices, DecimalMark, ImportQuestion, ImportReply, ImportReport } from "#pkg/antlane_tables";
import { Button } from "../../../lib/controls/Button";
import { Choice, Entry } from "../../../lib/controls/fields";
import { both, t, tr } from "../../../lib/words/language";
import { DECIMAL_MARKS } from "../../../lib/words/numbers";
import type { Answer, Flag } from "../../../state/files/answers";

const ENCODINGS = ["gbk", "windows-1252", "big5", "shift_jis", "euc-kr", "windows-1250", "windows-1251"];

interface QuestionProps {
  question: ImportQuestion;
  disabled: boolean;
  onAnswer: (answer: Answer) => void;
}

export function Question({ question: { problem, replies }, disabled, onAnswer }: QuestionProps): JSX.Element {
  const give = ({ label, answers }: ImportReply, typed = "") => {
    const words = both(`${problem.cause.en} → ${label.en} ${typed}`, `${problem.cause.zh} → ${label.zh} ${typed}`);
    onAnswer({ words, flags: answers.map(([flag, value]): Flag => [flag, value + typed]) });
  };
  return (
    <div class="question">
      <p>
        <small>{tr(problem.place) && tr(problem.place) + t(": ", "：")}</small>
        <strong>{tr(problem.cause)}</strong>
      </p>
      <div class="buttons">
        {replies.map((reply, place) =>
          reply.typed ? (
            <Entry
              key={reply.label.en}
              label={tr(reply.label)}
              value=""
              onCommit={(text) => text.trim() && give(reply, text.trim())}
            />
          ) : (
            <Button
              key={reply.label.en}
              kind={place === 0 ? "primary" : undefined}
              disabled={disabled}
              onClick={() => give(reply)}
            >
              {tr(reply.label)}
            </Button>
          ),
        )}
      </div>
    </div>
  );
}

interface AnswersProps {
  answers: Answer[];
  /** Whether they come from an earlier import. */
  recalled: boolean;
  onRetract: (answer: Answer) => void;
  onForget: () => void;
}

export function Answers({ answers, recalled, onRetract, onForget }: AnswersProps): JSX.Element | null {
  if (answers.length === 0 && !recalled) return null;
  return (
    <section class="answers" aria-label={t("Your answers", "你的回答")}>
      <div class="section-head">
        <h3>{recalled ? t("Your answers, from last time", "沿用上次的回答") : t("Your answers", "你的回答")}</h3>
        <Button kind="quiet" onClick={onForget}>
          {t("Start afresh", "重新回答")}
        </Button>
      </div>
      {answers.map((answer) => (
        <div key={answer.words.en} class="section-head">
          <p class="hint">{tr(answer.words)}</p>
          <Button
            icon={X}
            kind="quiet"
            label={t("Take this answer back", "撤回此回答")}
            onClick={() => onRetract(answer)}
          />
        </div>
      ))}
    </section>
  );
}

interface ReadingProps {
  report: ImportReport;
  choices: Choices;
  choose: (change: Choices) => void;
}

export function ReadingChoices({ report, choices, choose }: ReadingProps): JSX.Element {
  const detected = t("As detected", "自动识别");
  return (
    <div class="pairs">
      {report.decimal_matters && (
        <Choice<DecimalMark | "">
          label={t("Decimal mark", "小数点符号")}
          value={choices.decimal ?? ""}
          options={[["", detected], ...DECIMAL_MARKS.map(([mark, name]) => [mark, tr(name)] as const)]}
          onChange={(decimal) => choose({ decimal: decimal || undefined })}
        />
      )}
      {report.encoding_matters && (
        <Choice
          label={t("Encoding", "编码")}
          value={choices.encoding ?? ""}
          options={[["", detected], ...ENCODINGS.map((name) => [name, name] as const)]}
          onChange={(encoding) => choose({ encoding: encoding || undefined })}
        />
      )}
    </div>
  );
}
