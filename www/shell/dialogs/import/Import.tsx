// Shows how a workbook or CSV files are read, and lets that be corrected before anything is replaced.
import { batch, useSignal } from "@preact/signals";
import { X } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Problem } from "#pkg/antlane";
import type { Recipe, SheetReport } from "#pkg/antlane_tables";
import { asText } from "../../../instance/read";
import { Button } from "../../../lib/controls/Button";
import { FileButton } from "../../../lib/controls/FileButton";
import { Choice } from "../../../lib/controls/fields";
import { useReaction } from "../../../lib/controls/hooks";
import { Fold } from "../../../lib/controls/layout";
import { freightWords } from "../../../lib/words/figures";
import { t, tr } from "../../../lib/words/language";
import { DECIMAL_MARKS } from "../../../lib/words/numbers";
import { Dialog } from "../../../parts/Dialog";
import { tableWorker } from "../../../state/engines";
import { imported, ratesMark, recallRecipe, rememberRecipe } from "../../../state/files/recipes";
import { closeDialog } from "../../../state/view/dialog";
import { doc as openDoc } from "../../../state/work/workspace";
import { Doubts, type Edit, editOf } from "./Doubts";
import { type Given, openReading, type Reading, read } from "./reading";
import { Sheet } from "./Sheet";

const ENCODINGS = ["gbk", "windows-1252", "big5", "shift_jis", "euc-kr", "windows-1250", "windows-1251"];

/** Offers the open work's rates to orders that came alone. */
function OpenRates({ use }: { use: (kept: File[], recipe?: Recipe) => void }): JSX.Element {
  const [source] = imported.value;
  const isEdited = !source || source.rates !== ratesMark(openDoc.value);
  const bySheets = () => source && use(source.files, source.recipe);
  return (
    <div class="buttons">
      <Button
        kind="primary"
        onClick={isEdited ? () => use([new File([asText(openDoc.value)], "rates.json")]) : bySheets}
      >
        {t("Use the rates that are open", "使用当前打开的运价")}
      </Button>
      {source && isEdited && (
        <Button onClick={bySheets}>{t("Use their sheets, without my edits", "使用原运价表，不含我的修改")}</Button>
      )}
    </div>
  );
}

export function ImportDialog({ first }: { first: File[] }): JSX.Element {
  const [given, edits] = [useSignal<Given>({ files: first, kept: [] }), useSignal<Edit[]>([])];
  /** An earlier import's recipe, or null if the user has set it aside. */
  const earlier = useSignal<Recipe | null | undefined>(undefined);
  const [reading, busy] = [useSignal<Reading>({ problems: [] }), useSignal(true)];
  /** What the files give with no edits. An earlier recipe is found by its titles. */
  const proposal = useRef<{ of: Given; recipe?: Recipe }>(undefined);
  useReaction(() => {
    const [files, base, flags] = [given.value, earlier.value, edits.value.flatMap(({ flags }) => flags)];
    let wanted = true;
    const readAnew = async () => {
      const plain =
        proposal.current?.of === files || files.kept.length > 0 ? undefined : await read(files, undefined, []);
      if (!wanted) return;
      if (plain) proposal.current = { of: files, recipe: plain.recipe };
      const recalled = base === undefined && plain?.recipe && recallRecipe(plain.recipe);
      if (recalled) return void batch(() => ([busy.value, earlier.value] = [false, recalled]));
      const found = plain && !base && flags.length === 0 ? plain : await read(files, base ?? undefined, flags);
      // The sheets stay in view after an edit that was refused.
      if (wanted) [reading.value, busy.value] = [{ report: reading.peek().report, ...found }, false];
    };
    busy.value = true;
    void readAnew();
    return () => {
      wanted = false;
      if (busy.peek()) tableWorker.stop();
    };
  });
  const { report, doc, problems, questions = [], worked_price, proof, recipe, dismissed = [] } = reading.value;
  const showDoubt = () => document.querySelector(".dialog .asking")?.scrollIntoView({ block: "center" });
  useLayoutEffect(() => {
    if (edits.peek().length === 0 || edits.peek().at(-1)?.isReply) showDoubt();
  }, [reading.value]);

  const onEdit = (edit: Edit) => {
    edits.value = [...edits.value, edit];
  };
  const said = (flag: string, start = "") =>
    recipe?.edits?.findLast(([own, value]) => own === flag && value.startsWith(start))?.[1].slice(start.length) ?? "";
  const sheets = (report?.sheets ?? []).filter(({ kind }) => kind !== "about");
  const isAt = ({ place }: Problem, { name }: SheetReport) =>
    place.en.includes(`"${name}"`) || place.en.startsWith(`${name},`);
  const doubtsOf = (sheet: SheetReport | undefined) => ({
    questions: questions.filter(({ at }) => sheets.find(({ name }) => name === at.sheet) === sheet),
    problems: problems.filter((problem) => sheets.find((each) => isAt(problem, each)) === sheet),
    disabled: busy.value,
    onEdit,
  });
  const accept = () => {
    const proposed = proposal.current?.of === given.value && proposal.current.recipe;
    if (proposed && recipe) rememberRecipe(proposed, recipe);
    closeDialog();
    return openReading(given.value, reading.value);
  };
  const add = (more: File[]) => {
    const others = given.value.files.filter((file) => more.every(({ name }) => name !== file.name));
    given.value = { ...given.value, files: [...others, ...more] };
  };
  const useRates = (kept: File[], recipe?: Recipe) =>
    batch(() => ([given.value, earlier.value] = [{ ...given.value, kept }, recipe]));
  const holds = (kind: string) => sheets.some((sheet) => sheet.kind === kind);
  const lacksRates = holds("tasks") && !holds("edges") && given.value.kept.length === 0;
  const setting = (flag: string, label: string, options: (readonly [string, string])[]) => (
    <Choice
      label={label}
      value={said(flag)}
      options={said(flag) ? options : [["", t("As detected", "自动识别")], ...options]}
      onChange={(value) => onEdit(editOf(label, value, flag, value))}
    />
  );
  const [open, notes] = [questions.length + problems.length, [...dismissed, ...(report?.notes ?? [])]];
  const actions = (
    <>
      <FileButton label={t("Add a file", "添加文件")} onFiles={add} />
      <span class="spacer" role="status">
        {busy.value ? t("Reading…", "正在读取…") : doc && freightWords(doc)}
      </span>
      {open > 0 && (
        <Button kind="quiet" onClick={showDoubt}>
          {t(`${open} to settle`, `${open} 项待确认`)}
        </Button>
      )}
      <Button kind="primary" submits disabled={busy.value || !doc} onClick={accept}>
        {t("Import", "导入")}
      </Button>
    </>
  );
  return (
    <Dialog wide title={t("Import tables", "导入表格")} actions={actions}>
      <Doubts {...doubtsOf(undefined)} />
      {lacksRates && openDoc.value.edges.length > 0 && <OpenRates use={useRates} />}
      {proof && doc && (
        <p class="worked">
          <strong>{tr(proof)}</strong>
        </p>
      )}
      {worked_price && sheets.every((sheet) => !sheet.worked_price) && <p class="worked">{tr(worked_price)}</p>}
      {earlier.value && (
        <div class="section-head">
          <h3>{t("Read as last time", "沿用上次的读取方式")}</h3>
          <Button kind="quiet" onClick={() => batch(() => ([earlier.value, edits.value] = [null, []]))}>
            {t("Start afresh", "重新开始")}
          </Button>
        </div>
      )}
      {sheets.map((sheet, place) => (
        <Sheet key={place} sheet={sheet} formula={said("formula", `${sheet.name}!cost=`)} {...doubtsOf(sheet)} />
      ))}
      <div class="pairs">
        {report?.decimal_matters &&
          setting(
            "decimal",
            t("Decimal mark", "小数点符号"),
            DECIMAL_MARKS.map(([mark, name]) => [mark, tr(name)]),
          )}
        {report?.encoding_matters &&
          setting(
            "encoding",
            t("Encoding", "编码"),
            ENCODINGS.map((name) => [name, name]),
          )}
      </div>
      {edits.value.length > 0 && (
        <section class="answers" aria-label={t("Your edits", "你的修改")}>
          <h3>{t("Your edits", "你的修改")}</h3>
          {edits.value.map((edit, place) => (
            <div key={place} class="section-head">
              <p class="hint">{tr(edit.words)}</p>
              <Button
                icon={X}
                kind="quiet"
                label={t("Take this back", "撤回")}
                onClick={() => {
                  edits.value = edits.value.filter((other) => other !== edit);
                }}
              />
            </div>
          ))}
        </section>
      )}
      {notes.length > 0 && (
        <Fold startOpen title={t("Left out, or taken for granted", "略去的内容与所作的假定")}>
          <ul class="hint notes">
            {notes.map((note) => (
              <li key={note.en}>{tr(note)}</li>
            ))}
          </ul>
        </Fold>
      )}
    </Dialog>
  );
}
