// Form controls, each with its label.
import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import type { Problem } from "#pkg/antlane";
import { problemsOf, sentence } from "../problems";
import { isComposing } from "./composing";
import { noteVerdict } from "./forms";

function Refused({ problems }: { problems: Problem[] }): JSX.Element | null {
  return problems.length === 0 ? null : (
    <p class="field-error" role="alert">
      {problems.map(sentence).join(" ")}
    </p>
  );
}

interface EntryProps {
  label: string;
  value: string | number | undefined;
  /** Throws or rejects to refuse the text, which then stays in the field with the reason beneath. */
  onCommit: (text: string) => unknown;
  hint?: string;
  placeholder?: string;
  numeric?: boolean;
  /** The id of a datalist. */
  list?: string;
  /** Shown between the field and its hint. */
  children?: ComponentChildren;
  /** Shown beside the field. */
  aside?: ComponentChildren;
}

/** A text field that takes effect on Enter or on leaving it. */
export function Entry({
  label,
  value,
  onCommit,
  hint,
  placeholder,
  numeric,
  list,
  children,
  aside,
}: EntryProps): JSX.Element {
  const [id, input] = [useId(), useRef<HTMLInputElement>(null)];
  const draft = useSignal<string | undefined>(undefined);
  const problems = useSignal<Problem[]>([]);
  const discard = () => {
    [draft.value, problems.value] = [undefined, []];
    noteVerdict(input.current, undefined);
  };
  useLayoutEffect(() => {
    const field = input.current;
    return () => noteVerdict(field, undefined);
  }, []);
  useLayoutEffect(() => {
    if (problems.peek().length > 0) discard();
  }, [value]);
  const commit = async (text: string) => {
    try {
      await onCommit(text);
      if (draft.peek() === text) discard();
      return true;
    } catch (error) {
      // The message stands under the field, so it names a place only if the fault lies in a record.
      problems.value = problemsOf(error).map((problem) =>
        problem.location ? problem : { ...problem, place: { en: "", zh: "" } },
      );
      return false;
    }
  };
  return (
    <div class={numeric ? "field numeric" : "field"}>
      <label for={id}>{label}</label>
      <span class="field-control">
        {aside}
        <input
          id={id}
          ref={input}
          type="text"
          inputMode={numeric ? "decimal" : "text"}
          autocomplete="off"
          list={list}
          value={draft.value ?? value ?? ""}
          placeholder={placeholder}
          aria-invalid={problems.value.length > 0}
          aria-describedby={hint && `${id}-hint`}
          onInput={(event) => {
            draft.value = event.currentTarget.value;
          }}
          onChange={(event) =>
            draft.peek() !== undefined && noteVerdict(input.current, commit(event.currentTarget.value))
          }
          onBlur={() => draft.peek() === String(value ?? "") && discard()}
          onKeyDown={(event) => event.key === "Escape" && !isComposing(event) && discard()}
        />
      </span>
      {children}
      <Refused problems={problems.value} />
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}

interface SliderProps {
  label: string;
  value: number;
  range: readonly [min: number, max: number, step: number];
  /** The value as a screen reader should say it. */
  spoken?: string;
  disabled?: boolean;
  onInput: (value: number) => unknown;
}

export function Slider({ label, value, range: [min, max, step], spoken, disabled, onInput }: SliderProps): JSX.Element {
  // The thumb follows the hand at once, though the value may come back a moment later.
  const held = useSignal<number | undefined>(undefined);
  const move = async (to: number) => {
    held.value = to;
    await onInput(to);
    if (held.peek() === to) held.value = undefined;
  };
  return (
    <input
      type="range"
      aria-label={label}
      aria-valuetext={spoken}
      {...{ min, max, step, disabled }}
      value={held.value ?? value}
      onInput={(event) => void move(event.currentTarget.valueAsNumber)}
    />
  );
}

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: readonly (readonly [Value, words: string, group?: string])[];
  hint?: string;
  /** Leaves the label to screen readers. */
  bare?: boolean;
  onChange: (value: Value) => unknown;
}

export function Choice<Value>({ label, value, options, hint, bare, onChange }: ChoiceProps<Value>): JSX.Element {
  const id = useId();
  const within = (wanted: string | undefined) =>
    options
      .filter(([, , group]) => group === wanted)
      .map(([key, words]) => (
        <option key={String(key)} value={String(key)}>
          {words}
        </option>
      ));
  const choose = ({ currentTarget }: { currentTarget: HTMLSelectElement }) => {
    const chosen = options.find(([key]) => String(key) === currentTarget.value);
    if (chosen) onChange(chosen[0]);
  };
  const select = (
    <select id={id} value={String(value)} aria-label={bare ? label : undefined} onChange={choose}>
      {[...new Set(options.map(([, , group]) => group))].map((group) =>
        group ? (
          <optgroup key={group} label={group}>
            {within(group)}
          </optgroup>
        ) : (
          within(group)
        ),
      )}
    </select>
  );
  if (bare) return select;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {select}
      {hint && <p class="hint">{hint}</p>}
    </div>
  );
}

interface ToggleProps {
  label: string;
  checked: boolean;
  /** Whether only some of the things that it switches are on. */
  mixed?: boolean;
  hint?: string;
  onChange: (checked: boolean) => unknown;
}

export function Toggle({ label, checked, mixed, hint, onChange }: ToggleProps): JSX.Element {
  const held = useSignal<boolean | undefined>(undefined);
  const problems = useSignal<Problem[]>([]);
  const flip = async (to: boolean) => {
    [held.value, problems.value] = [to, []];
    try {
      await onChange(to);
    } catch (error) {
      problems.value = problemsOf(error);
    }
    held.value = undefined;
  };
  return (
    <div class="toggle">
      <label>
        <input
          type="checkbox"
          checked={held.value ?? checked}
          indeterminate={!!mixed && held.value === undefined}
          onChange={(event) => void flip(event.currentTarget.checked)}
        />
        {label}
      </label>
      <Refused problems={problems.value} />
      {hint && <p class="hint">{hint}</p>}
    </div>
  );
}
