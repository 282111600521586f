import { X } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../words/language";
import { Button } from "./Button";

interface Props {
  title: string;
  wide?: boolean;
  actions?: ComponentChildren;
  onClose: () => void;
  children: ComponentChildren;
}

export function Dialog({ title, wide, actions, onClose, children }: Props): JSX.Element {
  const [element, id] = [useRef<HTMLDialogElement>(null), useId()];
  useLayoutEffect(() => {
    const opener = document.activeElement;
    element.current?.showModal();
    return () => (opener instanceof HTMLElement ? queueMicrotask(() => opener.focus()) : undefined);
  }, []);
  return (
    <dialog class={wide ? "card dialog wide" : "card dialog"} ref={element} aria-labelledby={id} onClose={onClose}>
      <div class="section-head">
        <h2 id={id}>{title}</h2>
        <Button icon={X} kind="quiet" label={t("Close", "关闭")} onClick={onClose} />
      </div>
      <div class="dialog-body">{children}</div>
      {actions && <div class="buttons dialog-actions">{actions}</div>}
    </dialog>
  );
}
