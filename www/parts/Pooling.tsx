import type { JSX } from "preact";
import type { Pooling } from "../instance/terms";
import { Toggle } from "../lib/controls/fields";
import { useFirst } from "../lib/controls/useFirst";
import { t } from "../lib/words/language";
import { trade } from "./trade";

interface Props {
  pooling: Pooling;
  onChange: (provider: string | undefined, pooled: boolean) => unknown;
}

/** A switch for all providers, and one for each that has a tariff. */
export function PoolingSwitches({ pooling, onChange }: Props): JSX.Element {
  const [providers, more] = useFirst([...pooling.keys()].filter((provider) => provider !== undefined).sort(), 12);
  const toggle = (provider: string | undefined, label: string) => (
    <Toggle
      key={label}
      label={label}
      checked={pooling.get(provider) === true}
      mixed={pooling.get(provider) === "some"}
      onChange={(on) => onChange(provider, on)}
    />
  );
  return (
    <fieldset class="pooling" aria-label={t("Pooling", "拼货")}>
      {toggle(undefined, t(`Every ${trade().provider} pools loads`, `所有${trade().provider}都拼货`))}
      <div class="pairs">{providers.map((provider) => toggle(provider, provider))}</div>
      {more}
    </fieldset>
  );
}
