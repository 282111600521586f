import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { t } from "../lib/words/language";

/** Takes files dropped anywhere on the page. */
export function DropZone({ onFiles }: { onFiles: (files: File[]) => unknown }): JSX.Element | null {
  const over = useSignal(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const handle = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      over.value = event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null);
      if (event.type === "drop") onFiles([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, handle, listening);
    return () => listening.abort();
  }, [onFiles]);
  return over.value ? <div class="drop-zone">{t("Drop to open", "松开即可打开")}</div> : null;
}
