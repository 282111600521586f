// What an import asks, and what it has been told.
import { X } from "lucide-preact";
import { Fragment, type JSX } from "preact";
import type { Choices, DecimalMark, ImportQuestion, ImportReply, ImportReport } from "#pkg/antlane_tables";
import { Button } from "../../../lib/controls/Button";
import { Choice, Entry } from "../../../lib/controls/fields";
import { both, t, tr } from "../../../lib/words/language";
import { DECIMAL_MARKS } from "../../../lib/words/numbers";
import type { Answer, Flag } from "../../../state/files/answers";

const ENCODINGS = ["gbk", "windows-1252", "big5", "shift_jis", "euc-kr", "windows-1250", "windows-1251"];

interface QuestionProps {
  question: ImportQuestion;
  /** How many more are known to follow. */
  later: number;
  disabled: boolean;
  onAnswer: (answer: Answer) => void;
}

function Cells({ rows: [titles = [], ...rows] }: { rows: [text: string, marked: boolean][][] }): JSX.Element {
  const line = (cells: typeof titles, Cell: "th" | "td") => (
    <tr>
      {cells.map(([text, marked], column) => (
        <Cell key={column} class={marked ? "queried" : undefined}>
          {text}
        </Cell>
      ))}
    </tr>
  );
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard
    <div class="table-scroll" tabIndex={0}>
      <table class="preview" aria-label={t("The cells in question", "相关的单元格")}>
        {rows.length > 0 && <thead>{line(titles, "th")}</thead>}
        <tbody>{(rows.length > 0 ? rows : [titles]).map((cells) => line(cells, "td"))}</tbody>
      </table>
    </div>
  );
}

export function Question({ question, later, disabled, onAnswer }: QuestionProps): JSX.Element {
  const { problem, replies, cells, order } = question;
  const give = ({ label, answers }: ImportReply, typed = "") => {
    const words = both(`${problem.cause.en} → ${label.en} ${typed}`, `${problem.cause.zh} → ${label.zh} ${typed}`);
    const flags = answers.map(
      ([flag, value], place): Flag => [flag, place === answers.length - 1 ? value + typed : value],
    );
    onAnswer({ words, flags });
  };
  const more = later > 0 && t(`${later} more after this`, `之后还有 ${later} 个问题`);
  return (
    <div class="question">
      <p>
        <strong>{tr(problem.cause)}</strong>
        <small>{[tr(problem.place), more].filter(Boolean).join(" · ")}</small>
      </p>
      {cells && <Cells rows={cells} />}
      <div class="replies">
        {order && <small class="priced">{t(`What ${order.en} would cost`, `${order.zh} 的费用`)}</small>}
        {replies.map((reply, place) =>
          reply.typed ? (
            <Entry
              key={reply.label.en}
              label={tr(reply.label)}
              value=""
              onCommit={(text) => text.trim() && give(reply, text.trim())}
            />
          ) : (
            <Fragment key={reply.label.en}>
              <Button kind={place === 0 ? "primary" : undefined} disabled={disabled} onClick={() => give(reply)}>
                {tr(reply.label)}
              </Button>
              {reply.price && <span class="priced">{tr(reply.price)}</span>}
            </Fragment>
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
