// No form acts while one of its fields is being checked, or shows an error.

/** Whether its text turns out to be allowed, for each field that is being checked or was refused. */
const verdicts = new Map<HTMLElement, Promise<boolean>>();

export function noteVerdict(field: HTMLElement | null, verdict: Promise<boolean> | undefined): void {
  if (field && verdict) verdicts.set(field, verdict);
  else if (field) verdicts.delete(field);
}

/** Acts once every field of the form around `button` is accepted. Otherwise shows the first that is not. */
export async function submit(button: Element, act: () => unknown): Promise<void> {
  const form = button.closest("dialog, .composer") ?? document;
  for (const [field, verdict] of [...verdicts]) {
    if (!form.contains(field) || (await verdict)) continue;
    field.closest("details")?.setAttribute("open", "");
    return field.focus();
  }
  act();
}
