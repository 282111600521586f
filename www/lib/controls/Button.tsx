import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { submit } from "./forms";

interface Props {
  icon?: LucideIcon;
  /** The name of a button that shows only its icon. */
  label?: string;
  hint?: string;
  kind?: "primary" | "quiet" | "danger";
  pressed?: boolean;
  disabled?: boolean;
  /** Whether it acts on what the fields around it hold. */
  submits?: boolean;
  class?: string;
  onClick: () => unknown;
  children?: ComponentChildren;
}

export function Button({
  icon: Icon,
  label,
  hint,
  kind,
  pressed,
  disabled,
  submits,
  onClick,
  children,
  ...rest
}: Props): JSX.Element {
  return (
    <button
      type="button"
      class={["button", kind, !children && "icon-only", rest.class].filter(Boolean).join(" ")}
      aria-label={label}
      aria-pressed={pressed}
      title={hint ?? label}
      disabled={disabled}
      onClick={({ currentTarget }) => void (submits ? submit(currentTarget, onClick) : onClick())}
    >
      {Icon && <Icon aria-hidden="true" />}
      {children && <span>{children}</span>}
    </button>
  );
}
