// The blocks that panels are made of.
import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useContext } from "preact/hooks";
import { taskColour, taskDashes } from "../palette";
import { Around } from "../surroundings";
import { t } from "../words/language";
import { Button } from "./Button";

interface SectionProps {
  title: string;
  /** Shown at the end of the title's line. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Section({ title, aside, children }: SectionProps): JSX.Element {
  return (
    <section class="section">
      <div class="section-head">
        <h2>{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

/** A section whose content exists only while it is open. */
export function Fold({
  title,
  open,
  onToggle,
  startOpen = false,
  children,
}: {
  title: string;
  /** Set this, with `onToggle`, if other code watches or opens the fold. */
  open?: boolean;
  onToggle?: (open: boolean) => void;
  startOpen?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const own = useSignal(startOpen);
  const shown = open ?? own.value;
  return (
    <details
      class="fold"
      open={shown}
      onToggle={(event) => {
        own.value = event.currentTarget.open;
        onToggle?.(own.value);
      }}
    >
      <summary>{title}</summary>
      {shown && <div class="fold-body">{children}</div>}
    </details>
  );
}

/** A task's line, as the canvas draws it. */
export function TaskMark({ task }: { task: number }): JSX.Element {
  return (
    <svg class="task-mark" viewBox="0 0 24 6" aria-hidden="true">
      <path
        d="M0 3h24"
        stroke={taskColour(useContext(Around).palette, task)}
        stroke-width="3.5"
        stroke-dasharray={taskDashes(task, 3).join(" ")}
      />
    </svg>
  );
}

interface TableProps {
  caption: string;
  head: ComponentChildren[];
  /** How many columns, from the left, hold words rather than figures. */
  words?: number;
  /** The cells of each row. A table whose rows are not plain has its bodies as children instead. */
  rows?: ComponentChildren[][];
  total?: ComponentChildren[];
  children?: ComponentChildren;
}

export function Table({ caption, head, words = 1, rows, total, children }: TableProps): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard
    <div class="table-scroll" tabIndex={0}>
      <table class={`table words-${words}`} aria-label={caption}>
        <thead>
          <tr>
            {head.map((title, column) => (
              <th key={column} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        {rows ? (
          <tbody>
            {rows.map((cells, row) => (
              <Row key={row} cells={cells} />
            ))}
          </tbody>
        ) : (
          children
        )}
        {total && (
          <tfoot>
            <Row cells={total} />
          </tfoot>
        )}
      </table>
    </div>
  );
}

/** A long job's progress, and a way to stop it. */
export function Working({ done, total, onCancel }: { done: number; total: number; onCancel: () => void }): JSX.Element {
  return (
    <div class="working">
      <progress aria-label={t("Progress", "进度")} value={done} max={total} />
      <span>{`${done} / ${total}`}</span>
      <Button onClick={onCancel}>{t("Cancel", "取消")}</Button>
    </div>
  );
}

export function Row({ cells, class: kind }: { cells: ComponentChildren[]; class?: string }): JSX.Element {
  return (
    <tr class={kind}>{cells.map((cell, column) => (column === 0 ? <th scope="row">{cell}</th> : <td>{cell}</td>))}</tr>
  );
}

export function Facts({ facts }: { facts: (readonly [string, ComponentChildren] | false | undefined)[] }): JSX.Element {
  return (
    <dl class="facts">
      {facts.map(
        (fact) =>
          fact && (
            <div key={fact[0]}>
              <dt>{fact[0]}</dt>
              <dd>{fact[1]}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
