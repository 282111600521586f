import { type LucideIcon, Redo2, Undo2 } from "lucide-preact";
import type { JSX } from "preact";
import type { Text } from "#pkg/antlane";
import { Button } from "../lib/controls/Button";
import { FileButton } from "../lib/controls/FileButton";
import { sizeWords } from "../lib/words/figures";
import { t, tr } from "../lib/words/language";
import logo from "../logo.svg?inline";
import { saving } from "../state/files/autosave";
import { doc, redo, redoable, undo, undoable, work } from "../state/work/workspace";
import { openFiles } from "./dialogs/Import";
import { ExamplesMenu, MoreMenu, SaveMenu } from "./menus";

function Title(): JSX.Element {
  const { name, description, nodes, edges, tasks } = doc.value;
  return (
    <div class="title" title={description} data-storage={saving.value}>
      <strong>{name || t("Untitled", "未命名")}</strong>
      <small>
        {saving.value === "failed" && work.value.source !== "example" && (
          <span class="bad">{t("Not saved · ", "未保存 · ")}</span>
        )}
        {[sizeWords(nodes.length, edges.length, tasks.length), description].filter(Boolean).join(" · ")}
      </small>
    </div>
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
