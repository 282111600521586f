// The three formulas that make a colony one's own.
import { formulaNames } from "virtual:methods";
import { type Signal, signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import type { FormulaMistake, FormulaPart, Options, Settings, Text } from "#pkg/antlane";
import { isComposing } from "../lib/controls/composing";
import { Choice } from "../lib/controls/fields";
import { noteVerdict } from "../lib/controls/forms";
import { Fold } from "../lib/controls/layout";
import { both, t, tr } from "../lib/words/language";
import starters from "../lib/words/starters.json";
import { ALGORITHMS, hasFormulas, methodOf, NO_FORMULAS, OWN_COLONY, PARTS } from "../lib/words/terms";
import { instanceWorker } from "../state/engines";
import { complain } from "../state/notices";

interface Props {
  settings: Settings;
  change: (options: Options) => Promise<void>;
}

const ABOUT: Record<FormulaPart, Text> = {
  weight: both("How much an ant likes an edge", "蚂蚁对一条边的偏好"),
  lay: both("What an ant adds to each of its edges", "蚂蚁在所走的每条边上释放多少"),
  update: both("An edge's pheromone in the next iteration", "一条边在下一代的信息素"),
};

/** What the chosen algorithm does in its place, and whether a formula can say all of that. */
function builtIn(settings: Settings, part: FormulaPart): readonly [string, boolean] {
  const [method, { deposit }] = [methodOf(settings), settings];
  const [usual = "", isWhole = true] = ALGORITHMS[method].formulas[PARTS.indexOf(part)] ?? [];
  if (part !== "lay" || !isWhole) return [usual, isWhole];
  return deposit === "all" ? ["Q / F", true] : ["if(rank == 1, Q / F, 0)", deposit !== "best-so-far"];
}

type Unfinished = [draft: Signal<string | undefined>, mistake: Signal<FormulaMistake | undefined>];
/** A formula that was refused outlasts a visit to another tab. Each colony has its own `change`. */
const unfinished = new WeakMap<Props["change"], Partial<Record<FormulaPart, Unfinished>>>();

function unfinishedOf(change: Props["change"], part: FormulaPart): Unfinished {
  const all = unfinished.get(change) ?? {};
  unfinished.set(change, all);
  all[part] ??= [signal(undefined), signal(undefined)];
  return all[part];
}

const bringIntoView = (element: Element | null) => element?.scrollIntoView({ block: "nearest" });

function Editor({ part, settings, change }: Props & { part: FormulaPart }): JSX.Element {
  const [id, [usual, isWhole]] = [useId(), builtIn(settings, part)];
  const [draft, mistake] = unfinishedOf(change, part);
  const field = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    const own = field.current;
    return () => noteVerdict(own, undefined);
  }, []);
  const check = async (text: string) => {
    const found = text.trim() ? await instanceWorker.call((api) => api.checkFormula(part, text)) : undefined;
    if (draft.peek() === text) mistake.value = found;
    return !found;
  };
  const commit = async (text: string) => {
    if (!(await check(text))) return false;
    const own = [usual, ""].includes(text.trim()) ? undefined : text.trim();
    await change({ [part]: own }).catch((error) =>
      complain("run", both("That formula was not taken.", "未能采用该公式。"), error),
    );
    if (draft.peek() === text) draft.value = undefined;
    return true;
  };
  const [text, wrong] = [draft.value ?? settings[part] ?? usual, draft.value !== undefined && mistake.value];
  const piece = (from: number, to?: number) => [...text].slice(from, to).join("");
  return (
    <div class="formula-field">
      <label for={id}>
        <code>{part}</code> <small>{tr(ABOUT[part])}</small>
      </label>
      <textarea
        id={id}
        ref={field}
        rows={Math.ceil((text.length + 1) / 36)}
        spellcheck={false}
        autocapitalize="off"
        value={text}
        aria-invalid={!!wrong}
        onInput={({ currentTarget: { value } }) => {
          draft.value = value;
          void check(value);
        }}
        onChange={({ currentTarget }) => noteVerdict(currentTarget, commit(currentTarget.value))}
        onKeyDown={(event) => {
          if (event.key !== "Enter" || isComposing(event)) return;
          event.preventDefault();
          noteVerdict(field.current, commit(event.currentTarget.value));
        }}
      />
      {wrong && (
        <p class="field-error" role="alert" ref={bringIntoView}>
          <code>
            {piece(Math.max(0, wrong.start - 20), wrong.start)}
            <mark>{piece(wrong.start, Math.min(wrong.end, wrong.start + 20)) || "\u00a0"}</mark>
            {piece(wrong.end, wrong.end + 12)}
          </code>
          {tr(wrong.problem.cause)} {tr(wrong.problem.remedy)}
        </p>
      )}
      {!isWhole && settings[part] === undefined && (
        <p class="hint">
          {t(
            "This is the nearest formula to what the colony does. Once you edit it, the formula is all there is.",
            "这是最接近该蚁群做法的公式。一旦修改，就完全按公式执行。",
          )}
        </p>
      )}
    </div>
  );
}

function Names(): JSX.Element {
  return (
    <Fold title={t("Names and signs", "名称与运算")}>
      <dl class="formula-names">
        {formulaNames.map(({ word, parts, about }) => (
          <div key={word}>
            <dt>
              <code>{word}</code>
            </dt>
            <dd>
              {t(...about)} {parts.length < PARTS.length && <small>({parts.join(", ")})</small>}
            </dd>
          </div>
        ))}
      </dl>
      <p class="hint">
        <code>{"+ - * / ^ < <= > >= == != min max abs sqrt exp ln if(test, yes, no)"}</code>{" "}
        {t("A formula has at most 500 characters, and brackets 20 deep.", "公式最多 500 个字符，括号最多嵌套 20 层。")}
      </p>
    </Fold>
  );
}

export function Formulas({ settings, change }: Props): JSX.Element {
  const all: { title: Text; options: Options }[] = starters;
  const chosen = all.findIndex(({ options }) => PARTS.every((part) => options[part] === settings[part]));
  const [own, usual] = [t("Formulas of your own", "自己的公式"), tr(ALGORITHMS[methodOf(settings)].short)];
  const restarts = useSignal(0);
  const startFrom = async (place: string) => {
    if (place === "own") return;
    await change({ ...NO_FORMULAS, ...all[Number(place)]?.options });
    unfinished.delete(change);
    restarts.value++;
  };
  return (
    <Fold title={tr(OWN_COLONY)} startOpen={hasFormulas(settings)}>
      <Choice
        label={t("Start from", "起点")}
        value={chosen < 0 && hasFormulas(settings) ? "own" : String(chosen)}
        options={[
          ["-1", t(`${usual} as it is`, `原样的 ${usual}`)],
          ...all.map(({ title }, place) => [String(place), tr(title)] as const),
          ...(chosen < 0 && hasFormulas(settings) ? [["own", own] as const] : []),
        ]}
        onChange={startFrom}
      />
      {PARTS.map((part) => (
        <Editor key={`${part} ${restarts.value}`} {...{ part, settings, change }} />
      ))}
      <Names />
    </Fold>
  );
}
