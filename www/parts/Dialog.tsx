import { X } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "../lib/controls/Button";
import { t } from "../lib/words/language";
import { closeDialog } from "../state/view/dialog";

interface Props {
  title: string;
  wide?: boolean;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Dialog({ title, wide, actions, children }: Props): JSX.Element {
  const [element, id] = [useRef<HTMLDialogElement>(null), useId()];
  useLayoutEffect(() => {
    const opener = document.activeElement;
    element.current?.showModal();
    return () => (opener instanceof HTMLElement ? queueMicrotask(() => opener.focus()) : undefined);
  }, []);
  return (
    <dialog class={wide ? "card dialog wide" : "card dialog"} ref={element} aria-labelledby={id} onClose={closeDialog}>
      <div class="section-head">
        <h2 id={id}>{title}</h2>
        <Button icon={X} kind="quiet" label={t("Close", "关闭")} onClick={closeDialog} />
      </div>
      <div class="dialog-body">{children}</div>
      {actions && <div class="buttons dialog-actions">{actions}</div>}
    </dialog>
  );
}
