// The header's menus.
import { useSignal } from "@preact/signals";
import { Download, Ellipsis, Library, Trash2, Undo2 } from "lucide-preact";
import type { JSX } from "preact";
import threeLoads from "../../examples/three-loads.json";
import { asText, BLANK } from "../instance/read";
import { USUAL_DISCOUNT } from "../instance/records";
import { Button } from "../lib/controls/Button";
import { Menu, MenuItem } from "../lib/controls/Menu";
import { problem } from "../lib/problems";
import { sizeWords } from "../lib/words/figures";
import { both, language, t, tr } from "../lib/words/language";
import { instanceWorker } from "../state/engines";
import { openSaved, otherWork, setDeleted } from "../state/files/autosave";
import { openExample, openNamed } from "../state/files/open";
import { CLEARING, mayBeCleared } from "../state/files/persistence";
import { fileName, save, saveInstance } from "../state/files/save";
import { withTables } from "../state/files/sheets";
import type { Entry } from "../state/files/storage";
import { complain, notify } from "../state/notices";
import { showDialog } from "../state/view/dialog";
import { showTab } from "../state/view/focus";
import { prefer, theme } from "../state/view/preferences";
import { present } from "../state/view/presenting";
import { EXAMPLES } from "../state/work/examples";
import { doc } from "../state/work/workspace";
import { isOnTrial, keepTerms } from "../tabs/discounts/terms";
import { GenerateDialog } from "./dialogs/Generate";
import { showLicences } from "./dialogs/Licences";
import { share } from "./dialogs/Share";
import { showKeys } from "./keys";

async function startBlank(): Promise<void> {
  if (await openNamed(both("a blank instance", "空白算例"), () => ({ ...BLANK, discount: USUAL_DISCOUNT })))
    showTab("edit");
}

async function deleteSaved(entry: Entry): Promise<void> {
  try {
    await setDeleted(entry, true);
    const title = both("Deleted. It stays under Examples for a week.", "已删除。一周内仍可在“示例”中找回。");
    notify({
      topic: "deleted",
      kind: "info",
      title,
      actions: [{ label: both("Bring it back", "恢复"), run: () => setDeleted(entry, false) }],
    });
  } catch (error) {
    complain("deleted", both("It was not deleted.", "未删除。"), error);
  }
}

function SavedWork({
  title,
  entries,
  onChange,
}: {
  title: string;
  entries: Entry[];
  onChange: () => void;
}): JSX.Element {
  const row = (entry: Entry) => {
    const name = entry.name || t("Untitled", "未命名");
    const isDeleted = !!entry.deletedAt;
    const when = new Date(entry.savedAt).toLocaleString(language.value, { dateStyle: "short", timeStyle: "short" });
    return (
      <div key={entry.id} class="list-row">
        <MenuItem title={name} detail={`${sizeWords(...entry.size)} · ${when}`} onClick={() => openSaved(entry)} />
        <Button
          icon={isDeleted ? Undo2 : Trash2}
          kind="quiet"
          label={isDeleted ? t(`Bring back ${name}`, `恢复 ${name}`) : t(`Delete ${name}`, `删除 ${name}`)}
          onClick={() => (isDeleted ? setDeleted(entry, false) : deleteSaved(entry)).then(onChange)}
        />
      </div>
    );
  };
  return (
    <>
      {entries.length > 0 && <p class="menu-title">{title}</p>}
      {entries.map(row)}
    </>
  );
}

export function ExamplesMenu(): JSX.Element {
  const saved = useSignal<Entry[]>([]);
  const refresh = async () => {
    saved.value = await otherWork().catch(() => []);
  };
  return (
    <Menu label={t("Examples", "示例")} icon={Library} onOpen={refresh}>
      <p class="menu-title">{t("Synthetic examples", "合成示例")}</p>
      {EXAMPLES.map((example) => (
        <MenuItem
          key={example.title.en}
          title={tr(example.title)}
          detail={tr(example.summary)}
          onClick={() => openExample(example)}
        />
      ))}
      <p class="menu-title">{t("Start your own", "新建")}</p>
      <MenuItem title={t("Blank", "空白")} detail={t("Draw a network", "自己绘制网络")} onClick={startBlank} />
      <MenuItem
        title={t("Generate…", "生成…")}
        detail={t("A random network of any size", "任意规模的随机网络")}
        onClick={() => showDialog(<GenerateDialog />)}
      />
      <SavedWork
        title={t("Your other work, saved in this browser", "保存在此浏览器中的其他工作")}
        entries={saved.value.filter(({ deletedAt }) => !deletedAt)}
        onChange={refresh}
      />
      <SavedWork
        title={t("Deleted in the last week", "最近一周删除的")}
        entries={saved.value.filter(({ deletedAt }) => deletedAt)}
        onChange={refresh}
      />
    </Menu>
  );
}

async function writeLp(text: string): Promise<string> {
  const [program, warnings] = await instanceWorker.call((api) =>
    Promise.all([api.writeLp(text), api.lpWarnings(text)]),
  );
  const title = both("A solver may misread this LP file.", "求解器可能误读此 LP 文件。");
  const problems = warnings.map((warning) => problem(warning));
  if (problems.length > 0) notify({ topic: "lp", kind: "error", title, problems });
  return program;
}

export function SaveMenu(): JSX.Element {
  const as = (ending: string, write: (text: string) => Promise<string | Uint8Array>) => () =>
    save(fileName(doc.value, ending), () => write(asText(doc.value)));
  const workbook = (text: string) => withTables((api) => api.instanceAsXlsx(text));
  return (
    <Menu label={t("Save", "保存")} icon={Download}>
      {mayBeCleared.value && <p class="hint menu-note">{tr(CLEARING)}</p>}
      {isOnTrial.value && (
        <MenuItem
          title={t("Keep the terms on trial first", "先采用试算中的条件")}
          detail={t("Until then, no file or link has them", "否则文件和链接中不含这些条件")}
          onClick={keepTerms}
        />
      )}
      <MenuItem
        title={t("Share a link…", "分享链接…")}
        detail={t("The instance, the settings and the seed", "包含算例、设置和随机种子")}
        onClick={share}
      />
      <MenuItem
        title={t("Save as JSON", "保存为 JSON")}
        detail={t("The instance file", "算例文件")}
        onClick={() => saveInstance(doc.value)}
      />
      <MenuItem
        title={t("Excel workbook", "Excel 工作簿")}
        detail={t("Edit it there and open it again", "可在其中编辑后重新打开")}
        onClick={as(".xlsx", workbook)}
      />
      <MenuItem
        title={t("CSV files", "CSV 文件")}
        detail={t("One for each table, zipped", "每张表一个文件，打包为 zip")}
        onClick={as("-csv.zip", (text) => withTables((api) => api.instanceAsCsv(text)))}
      />
      <MenuItem
        title={t("LP file", "LP 文件")}
        detail={t("For HiGHS, CPLEX or Gurobi", "供 HiGHS、CPLEX 或 Gurobi 求解")}
        onClick={as(".lp", writeLp)}
      />
      <MenuItem
        title={t("Spreadsheet template", "电子表格模板")}
        detail={t("An example to type your own rates over", "在示例上填入自己的运价")}
        onClick={() =>
          save("antlane-template.xlsx", () => withTables((api) => api.template(JSON.stringify(threeLoads))))
        }
      />
    </Menu>
  );
}

export function MoreMenu(): JSX.Element {
  const dark = theme.value === "dark";
  return (
    <Menu label={t("More", "更多")} icon={Ellipsis} bare>
      <MenuItem
        title={t("中文", "English")}
        detail={t("Switch to Chinese", "切换到英文")}
        onClick={() => prefer({ language: language.value === "en" ? "zh" : "en" })}
      />
      <MenuItem
        title={dark ? t("Light theme", "浅色主题") : t("Dark theme", "深色主题")}
        onClick={() => prefer({ theme: dark ? "light" : "dark" })}
      />
      <MenuItem
        title={t("Present", "演示")}
        detail={t("Full screen, with large type", "全屏显示，字体加大")}
        onClick={() => present(true)}
      />
      <MenuItem title={t("Keys", "快捷键")} onClick={showKeys} />
      <MenuItem title={t("Licences", "许可证")} onClick={showLicences} />
    </Menu>
  );
}
