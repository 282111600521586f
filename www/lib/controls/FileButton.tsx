import { FolderOpen } from "lucide-preact";
import type { JSX } from "preact";

export function FileButton({ label, onFiles }: { label: string; onFiles: (files: File[]) => unknown }): JSX.Element {
  const onChange = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    const files = [...(input.files ?? [])];
    // Emptied, so that choosing the same file again opens it again.
    input.value = "";
    input.blur();
    if (files.length > 0) onFiles(files);
  };
  return (
    <label class="button" title={label}>
      <FolderOpen aria-hidden="true" />
      <span>{label}</span>
      <input
        type="file"
        class="unseen"
        multiple
        accept=".json,.xlsx,.xlsm,.xls,.xlsb,.ods,.csv,.tsv,.txt,.zip"
        onChange={onChange}
      />
    </label>
  );
}
