import { useSignal } from "@preact/signals";
import { ChevronDown, type LucideIcon } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Props {
  label: string;
  icon: LucideIcon;
  /** Called as it opens. */
  onOpen?: () => void;
  /** Shows only its icon. */
  bare?: boolean;
  children: ComponentChildren;
}

/** A button that drops a list down. Any button in the list closes it again. */
export function Menu({ label, icon: Icon, onOpen, bare, children }: Props): JSX.Element {
  const open = useSignal(false);
  const root = useRef<HTMLDivElement>(null);
  const opener = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    if (!open.value) return;
    const listening = new AbortController();
    const close = (event: Event) => {
      const target = event.target instanceof Element ? event.target : null;
      const chosen = event.type === "click" && target?.closest(".menu-item");
      const escaped = event instanceof KeyboardEvent && event.key === "Escape";
      if (escaped || (chosen && (event as MouseEvent).detail === 0)) opener.current?.focus();
      if (chosen || escaped || !event.composedPath().includes(root.current as EventTarget)) open.value = false;
    };
    for (const type of ["click", "pointerdown", "focusin", "keydown"])
      document.addEventListener(type, close, listening);
    return () => listening.abort();
  }, [open.value]);
  const toggle = () => {
    open.value = !open.value;
    if (open.value) onOpen?.();
  };
  return (
    <div class="menu" ref={root}>
      <button
        type="button"
        class={bare ? "button quiet icon-only" : "button"}
        ref={opener}
        aria-expanded={open.value}
        title={label}
        onClick={toggle}
      >
        <Icon aria-hidden="true" />
        <span class={bare ? "unseen" : undefined}>{label}</span>
        {!bare && <ChevronDown aria-hidden="true" class="caret" />}
      </button>
      {open.value && <div class="card menu-list">{children}</div>}
    </div>
  );
}

export function MenuItem({
  title,
  detail,
  onClick,
}: {
  title: string;
  detail?: string;
  onClick: () => unknown;
}): JSX.Element {
  return (
    <button type="button" class="menu-item" onClick={() => void onClick()}>
      <strong>{title}</strong>
      {detail && <small>{detail}</small>}
    </button>
  );
}
