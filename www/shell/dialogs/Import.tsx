// Shows what was read from a workbook or CSV files, before anything is replaced.
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { InstanceFile, Problem, Text } from "#pkg/antlane";
import type { Choices, DecimalMark, ImportReport, Kind, SheetReport } from "#pkg/antlane_tables";
import { fieldName, TABLE_NAMES } from "../../instance/fields";
import { Button } from "../../lib/controls/Button";
import { Dialog } from "../../lib/controls/Dialog";
import { FileButton } from "../../lib/controls/FileButton";
import { Choice } from "../../lib/controls/fields";
import { useReaction } from "../../lib/controls/hooks";
import { ProblemList } from "../../lib/controls/ProblemList";
import { problemsOf, withoutFlags } from "../../lib/problems";
import { sizeWords } from "../../lib/words/figures";
import { counted, t, tr } from "../../lib/words/language";
import { DECIMAL_MARKS, decimalHabit } from "../../lib/words/numbers";
import { bookkeeper } from "../../state/engines";
import { bytesOf, openInstanceFile, openNamed } from "../../state/files/open";
import { withTables } from "../../state/files/sheets";
import { closeDialog, showDialog } from "../../state/view/dialog";

const ENCODINGS = ["gbk", "windows-1252", "big5", "shift_jis", "euc-kr", "windows-1250", "windows-1251"];
const MOST_COLUMNS = 60;

interface Reading {
  report?: ImportReport;
  doc?: InstanceFile;
  problems: Problem[];
}

async function read(files: File[], choices: Choices): Promise<Reading> {
  try {
    const [names, contents] = [files.map(({ name }) => name), await Promise.all(files.map(bytesOf))];
    const { report, instance } = await withTables((api) => api.importTables(names, contents, choices, decimalHabit()));
    const name = files[0]?.name.replace(/\.\w+$/, "");
    const doc = instance && { name, currency: report.currency, time_unit: report.time_unit, ...JSON.parse(instance) };
    // An export says all that there is to say of its instance.
    const exported = instance && report.sheets.some(({ kind, rows }) => kind === "about" && rows > 1);
    return { report, doc: exported ? JSON.parse(instance) : doc, problems: report.problems.map(withoutFlags) };
  } catch (error) {
    return { problems: problemsOf(error) };
  }
}

interface SheetProps {
  sheet: SheetReport;
  onKind: (kind: Kind) => void;
  onField: (column: number, field: string) => void;
}

function Sheet({
  sheet: { name, kind, headers, fields, offered, rows, sample },
  onKind,
  onField,
}: SheetProps): JSX.Element {
  const kinds = Object.entries(TABLE_NAMES).map(([key, title]) => [key as Kind, tr(title)] as const);
  const options = [
    ["", t("Ignored", "忽略")] as const,
    ...[...new Set([...offered, ...fields.filter(Boolean)])].map((key) => [key, fieldName(key)] as const),
  ];
  const columns = [...headers.keys()].slice(0, MOST_COLUMNS);
  return (
    <section class="sheet">
      <div class="section-head">
        <h3>
          {name} <small>{counted(rows, "row", "行")}</small>
        </h3>
        <Choice<Kind>
          bare
          label={t(`What ${name} holds`, `${name} 的内容`)}
          value={kind}
          options={[...kinds, ["ignored", t("Ignored", "忽略")]]}
          onChange={onKind}
        />
      </div>
      {kind !== "ignored" && (
        <div class="table-scroll">
          <table class="preview">
            <thead>
              <tr>
                {columns.map((column) => (
                  <th key={column} scope="col" class={fields[column] ? undefined : "ignored"}>
                    <div>{headers[column] || "\u00a0"}</div>
                    <Choice
                      bare
                      label={t(`Column ${headers[column]}`, `${headers[column]} 列`)}
                      value={fields[column] ?? ""}
                      options={options}
                      onChange={(field) => onField(column, field)}
                    />
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {sample.map((cells, row) => (
                <tr key={row}>
                  {columns.map((column) => (
                    <td key={column} class={fields[column] ? undefined : "ignored"}>
                      {cells[column]}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}

function Questions({
  report,
  choices,
  choose,
}: {
  report: ImportReport;
  choices: Choices;
  choose: (change: Choices) => void;
}): JSX.Element {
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

function ImportDialog({ first }: { first: File[] }): JSX.Element {
  const [files, choices] = [useSignal(first), useSignal<Choices>({})];
  const [reading, busy] = [useSignal<Reading>({ problems: [] }), useSignal(true)];
  useReaction(() => {
    let wanted = true;
    busy.value = true;
    void read(files.value, choices.value).then((found) => {
      if (wanted) [reading.value, busy.value] = [found, false];
    });
    return () => {
      wanted = false;
      if (busy.peek()) bookkeeper.stop();
    };
  });
  const { report, doc, problems } = reading.value;
  const choose = (change: Choices) => {
    choices.value = { ...choices.value, ...change };
  };
  const { tables = [], columns = [] } = choices.value;
  const sheets = [...(report?.sheets ?? []).entries()].filter(([, { kind }]) => kind !== "about");
  const confirm = () =>
    choose({
      tables: sheets.map(([, { name, kind }]) => [name, kind]),
      columns: sheets.flatMap(([index, { fields }]) =>
        fields.map((field, column): [number, number, string] => [index, column, field]),
      ),
    });
  const inDoubt = report?.problems.some(({ remedy }: { remedy: Text }) => /\+HEADER|--table/.test(remedy.en));
  const accept = () => {
    closeDialog();
    return doc && openNamed(files.value[0]?.name ?? "", () => doc);
  };
  const add = (more: File[]) => {
    files.value = [
      ...files.value.map((file) => more.find(({ name }) => name === file.name) ?? file),
      ...more.filter(({ name }) => files.value.every((file) => file.name !== name)),
    ];
  };
  const actions = (
    <>
      <FileButton label={t("Add a file", "添加文件")} onFiles={add} />
      <span class="spacer" role="status">
        {busy.value
          ? t("Reading…", "正在读取…")
          : doc && sizeWords(doc.nodes.length, doc.edges.length, doc.tasks.length)}
      </span>
      <Button onClick={closeDialog}>{t("Cancel", "取消")}</Button>
      <Button kind="primary" disabled={busy.value || !doc} onClick={accept}>
        {t("Import", "导入")}
      </Button>
    </>
  );
  return (
    <Dialog onClose={closeDialog} wide title={t("Import tables", "导入表格")} actions={actions}>
      {problems.length > 0 && (
        <div class="banner inset faulty" role="alert">
          <ProblemList problems={problems} />
          {inDoubt && <Button onClick={confirm}>{t("Use them as shown", "按当前显示使用")}</Button>}
        </div>
      )}
      {report && <Questions report={report} choices={choices.value} choose={choose} />}
      {sheets.length > 0 && (
        <p class="hint">
          {t(
            "Check what each column holds. Columns given the same meaning are added up, as in freight + handling + fuel.",
            "请核对每一列的含义。含义相同的列会相加，例如运费 + 装卸费 + 燃油费。",
          )}
        </p>
      )}
      {sheets.map(([index, sheet]) => (
        <Sheet
          key={index}
          sheet={sheet}
          onKind={(kind) =>
            choose({ tables: [...tables, [sheet.name, kind]], columns: columns.filter(([other]) => other !== index) })
          }
          onField={(column, field) => choose({ columns: [...columns, [index, column, field]] })}
        />
      ))}
      {report?.notes.map((note) => (
        <p key={note.en} class="hint">
          {tr(note)}
        </p>
      ))}
    </Dialog>
  );
}

/** An instance file opens at once; anything else is taken for tables. */
export async function openFiles(files: File[]): Promise<void> {
  const [file] = files;
  if (!file) return;
  const isJson =
    /\.json$/i.test(file.name) ||
    (!/\.(csv|tsv|xlsx|zip)$/i.test(file.name) && /^\W*\{/.test(await file.slice(0, 64).text()));
  if (isJson) await openInstanceFile(file);
  else showDialog(<ImportDialog key={Math.random()} first={files} />);
}
