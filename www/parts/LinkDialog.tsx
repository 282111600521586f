import { useSignal } from "@preact/signals";
import { Copy, Download } from "lucide-preact";
import type { JSX } from "preact";
import { Button } from "../lib/controls/Button";
import { Entry, Toggle } from "../lib/controls/fields";
import { refusal } from "../lib/problems";
import { num } from "../lib/words/figures";
import { both, t } from "../lib/words/language";
import { LONGEST_LINK } from "../state/files/link";
import { saveInstance } from "../state/files/save";
import { addressWith, isLocal } from "../state/view/address";
import { host, prefer } from "../state/view/preferences";
import { doc } from "../state/work/workspace";
import { Dialog } from "./Dialog";

function setHost(typed: string): void {
  const text = typed.trim();
  const address = /^[a-z]+:\/\//i.test(text) ? text : `https://${text}`;
  if (text && !/^https?:\/\/[^\s/?#]+(\S*)$/i.test(address))
    throw refusal(
      both(`"${text}" is not a web address.`, `“${text}”不是网址。`),
      both("Enter one such as https://example.org/antlane/.", "请输入如 https://example.org/antlane/ 的网址。"),
    );
  prefer({ host: text ? new URL(address).href : undefined });
}

function HostEntry(): JSX.Element {
  return (
    <Entry
      label={t("Where the page is hosted", "页面的发布地址")}
      placeholder="https://example.org/antlane/"
      hint={
        host.value
          ? t("Links point there. This browser remembers it.", "链接将指向该地址，此浏览器会记住它。")
          : t(
              "As it is, the link opens only on this computer. Put the page on a web server, and give its address here.",
              "目前链接只能在这台电脑上打开。请把页面放到网站上，并在此填写其地址。",
            )
      }
      value={host.value}
      onCommit={setHost}
    />
  );
}

interface Props {
  parameters: Record<string, string>;
  about: string;
  /** Saves a file instead, if the link would be too long. */
  onSave?: () => unknown;
}

/** Offers a link with these parameters. */
export function LinkDialog({ parameters, about, onSave = () => saveInstance(doc.value) }: Props): JSX.Element {
  const [embed, copied] = [useSignal(false), useSignal<string | undefined>(undefined)];
  const link = addressWith({ ...(embed.value && { embed: "1" }), ...parameters }, isLocal() ? host.value : undefined);
  const title = t("Share a link", "分享链接");
  if (link.length > LONGEST_LINK) {
    const action = (
      <Button kind="primary" icon={Download} onClick={onSave}>
        {t("Save as JSON", "保存为 JSON")}
      </Button>
    );
    return (
      <Dialog title={title} actions={action}>
        <p>
          {t(
            `This instance is too big for a link: that would take ${num(link.length)} characters, and the limit is ${num(LONGEST_LINK)}. Send it as a file instead.`,
            `该算例太大，无法放入链接：需要 ${num(link.length)} 个字符，上限为 ${num(LONGEST_LINK)}。请改为发送文件。`,
          )}
        </p>
      </Dialog>
    );
  }
  const copy = async () => {
    // Where the clipboard is refused, the link is left selected for copying by hand.
    document.querySelector<HTMLInputElement>("dialog input[readonly]")?.select();
    try {
      await navigator.clipboard.writeText(link);
      copied.value = link;
    } catch {
      // Over plain http there is no clipboard API, only `execCommand`.
      if (document.execCommand("copy")) copied.value = link;
    }
  };
  const action = (
    <Button kind="primary" icon={Copy} submits onClick={copy}>
      {copied.value === link ? t("Copied", "已复制") : t("Copy the link", "复制链接")}
    </Button>
  );
  return (
    <Dialog title={title} actions={action}>
      <p>{about}</p>
      {isLocal() && <HostEntry />}
      <input
        type="text"
        readOnly
        aria-label={t("Link", "链接")}
        value={link}
        onFocus={(event) => event.currentTarget.select()}
      />
      <Toggle
        label={t("Hide the panels, for slides or a course page", "隐藏面板，用于幻灯片或课程网页")}
        checked={embed.value}
        onChange={(on) => {
          embed.value = on;
        }}
      />
    </Dialog>
  );
}
