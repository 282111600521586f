// What an import doubts, and the replies that would settle it.
import type { JSX } from "preact";
import type { Problem, Text } from "#pkg/antlane";
import type { ImportQuestion, ImportReply } from "#pkg/antlane_tables";
import { Button } from "../../../lib/controls/Button";
import { Entry } from "../../../lib/controls/fields";
import { ProblemList } from "../../../lib/controls/ProblemList";
import { sentence } from "../../../lib/problems";
import { both, t, tr } from "../../../lib/words/language";
import type { Flag } from "../../../state/files/recipes";

/** Something that the user has said of the tables. */
export interface Edit {
  words: Text;
  flags: Flag[];
  isReply?: boolean;
}

/** An edit that is one flag, given by a control and not by a reply. */
export function editOf(subject: string, said: string, ...flag: Flag): Edit {
  const words = `${subject} → ${said}`;
  return { words: both(words, words), flags: [flag] };
}

export interface DoubtsProps {
  questions: ImportQuestion[];
  /** Those that no reply would settle. */
  problems: Problem[];
  disabled: boolean;
  onEdit: (edit: Edit) => void;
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

/** `shown` are the numbers of the rows that can be seen already. No reply is highlighted: each is the user's to judge. */
export function Doubts({
  questions,
  problems,
  disabled,
  onEdit,
  shown,
}: DoubtsProps & { shown?: number[] }): JSX.Element | null {
  const question = ({ problem, replies, cells, at }: ImportQuestion) => {
    const give = ({ label, answers }: ImportReply, typed = "") => {
      const words = both(`${problem.cause.en} → ${label.en} ${typed}`, `${problem.cause.zh} → ${label.zh} ${typed}`);
      const flags = answers.map(
        ([flag, value], place): Flag => [flag, place === answers.length - 1 ? value + typed : value],
      );
      onEdit({ words, flags, isReply: true });
    };
    const isMarked =
      shown && at.columns.length > 0 && at.rows.length < 2 && at.rows.every((row) => shown.includes(row));
    return (
      <div class="question" key={sentence(problem)}>
        <p>
          <strong>{tr(problem.cause)}</strong> {!isMarked && <small>{tr(problem.place)}</small>}
        </p>
        {cells && !isMarked && <Cells rows={cells} />}
        <div class="replies">
          {replies.map((reply) =>
            reply.typed ? (
              <Entry
                key={reply.label.en}
                label={tr(reply.label)}
                value=""
                onCommit={(text) => text.trim() && give(reply, text.trim())}
              />
            ) : (
              <Button key={reply.label.en} disabled={disabled} onClick={() => give(reply)}>
                {tr(reply.label)}
              </Button>
            ),
          )}
        </div>
      </div>
    );
  };
  return questions.length + problems.length === 0 ? null : (
    <div class={problems.length > 0 ? "banner inset asking faulty" : "banner inset asking"} role="alert">
      {questions.map(question)}
      {problems.length > 0 && <ProblemList problems={problems} />}
    </div>
  );
}
