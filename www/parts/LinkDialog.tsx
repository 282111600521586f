import { useSignal } from "@preact/signals";
import { Copy, Download } from "lucide-preact";
import type { JSX } from "preact";
import { Button } from "../lib/controls/Button";
import { Dialog } from "../lib/controls/Dialog";
import { Toggle } from "../lib/controls/fields";
import { num } from "../lib/words/figures";
import { t } from "../lib/words/language";
import { LONGEST_LINK } from "../state/files/link";
import { saveInstance } from "../state/files/save";
import { addressWith } from "../state/view/address";
import { closeDialog } from "../state/view/dialog";
import { doc } from "../state/work/workspace";

/** Offers a link with these parameters. */
export function LinkDialog({ parameters, about }: { parameters: Record<string, string>; about: string }): JSX.Element {
  const [embed, copied] = [useSignal(false), useSignal<string | undefined>(undefined)];
  const link = addressWith({ ...(embed.value && { embed: "1" }), ...parameters });
  const title = t("Share a link", "分享链接");
  if (link.length > LONGEST_LINK) {
    const action = (
      <Button kind="primary" icon={Download} onClick={() => saveInstance(doc.value)}>
        {t("Save as JSON", "保存为 JSON")}
      </Button>
    );
    return (
      <Dialog onClose={closeDialog} title={title} actions={action}>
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
    copied.value = await navigator.clipboard?.writeText(link).then(
      () => link,
      () => undefined,
    );
  };
  const action = (
    <Button kind="primary" icon={Copy} onClick={copy}>
      {copied.value === link ? t("Copied", "已复制") : t("Copy the link", "复制链接")}
    </Button>
  );
  return (
    <Dialog onClose={closeDialog} title={title} actions={action}>
      <p>{about}</p>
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
