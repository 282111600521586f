import { type LucideIcon, Redo2, TriangleAlert, Undo2 } from "lucide-preact";
import type { JSX } from "preact";
import type { Text } from "#pkg/antlane";
import { Button } from "../lib/controls/Button";
import { FileButton } from "../lib/controls/FileButton";
import { dotted, freightWords, sizeWords } from "../lib/words/figures";
import { both, t, tr } from "../lib/words/language";
import logo from "../logo.svg?inline";
import { saving } from "../state/files/autosave";
import { CLEARING, mayBeCleared } from "../state/files/persistence";
import { saveInstance } from "../state/files/save";
import { notify } from "../state/notices";
import { tab } from "../state/view/focus";
import { doc, redo, redoable, undo, undoable, work } from "../state/work/workspace";
import { ExamplesMenu, MoreMenu, SaveMenu } from "./menus";
import { openFiles } from "./openFiles";

function Title(): JSX.Element {
  const { name, description, nodes, edges, tasks } = doc.value;
  const size =
    tab.value === "discounts" ? freightWords(doc.value) : sizeWords(nodes.length, edges.length, tasks.length);
  return (
    <div class="title" title={description} data-storage={saving.value}>
      <strong>{name || t("Untitled", "未命名")}</strong>
      <small>
        {saving.value === "failed" && work.value.source !== "example" && (
          <span class="bad">{t("Not saved · ", "未保存 · ")}</span>
        )}
        {dotted(size, description)}
      </small>
    </div>
  );
}

/** Says so for as long as the user's work is in a browser that will not promise to keep it. */
function Clearing(): JSX.Element | null {
  if (!mayBeCleared.value || work.value.source !== "own") return null;
  const actions = [{ label: both("Save as JSON", "保存为 JSON"), run: () => saveInstance(doc.peek()) }];
  const words = t("The browser may clear this work", "浏览器可能清除此工作");
  return (
    <Button
      icon={TriangleAlert}
      kind="quiet"
      class="clearing"
      label={words}
      hint={tr(CLEARING)}
      onClick={() => notify({ topic: "clearing", kind: "info", title: CLEARING, actions })}
    >
      {words}
    </Button>
  );
}

function History(): JSX.Element {
  const button = (icon: LucideIcon, name: string, change: Text | undefined, onClick: () => unknown) => (
    <Button
      {...{ icon, onClick }}
      kind="quiet"
      label={name}
      hint={change ? `${name}: ${tr(change)}` : name}
      disabled={!change}
    />
  );
  return (
    <>
      {button(Undo2, t("Undo", "撤销"), undoable.value, undo)}
      {button(Redo2, t("Redo", "重做"), redoable.value, redo)}
    </>
  );
}

export function Header(): JSX.Element {
  return (
    <header class="header">
      <h1>
        <img src={logo} alt="" />
        <span>Antlane</span>
      </h1>
      <Title />
      <Clearing />
      <div class="header-actions">
        <History />
        <ExamplesMenu />
        <FileButton label={t("Open file", "打开文件")} onFiles={openFiles} />
        <SaveMenu />
        <MoreMenu />
      </div>
    </header>
  );
}
