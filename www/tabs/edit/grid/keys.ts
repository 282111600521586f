// Where each key takes the cursor.
import type { Cell } from "./sheet";

interface Reach {
  /** The rows in view, less one. */
  page: number;
  isEditing: boolean;
  columns: number;
}

/** Returns undefined for a key that does not move the cursor. Cells beyond the table stand for its edge. */
export function destinationOf(
  { key, shiftKey, ctrlKey, metaKey }: KeyboardEvent,
  from: Cell,
  { page, isEditing, columns }: Reach,
): Cell | undefined {
  const [far, toEdge] = ctrlKey || metaKey ? [Infinity, Infinity] : [1, 0];
  const moves: Record<string, [down: number, across: number]> = isEditing
    ? { Enter: [shiftKey ? -1 : 1, 0], ArrowDown: [1, 0], ArrowUp: [-1, 0], Tab: [0, shiftKey ? -1 : 1] }
    : {
        ArrowDown: [far, 0],
        ArrowUp: [-far, 0],
        ArrowLeft: [0, -far],
        ArrowRight: [0, far],
        PageDown: [page, 0],
        PageUp: [-page, 0],
        Home: [-toEdge, -Infinity],
        End: [toEdge, Infinity],
        // At either end of a row, Tab leaves the table.
        ...(from.column !== (shiftKey ? 0 : columns - 1) && { Tab: [0, shiftKey ? -1 : 1] }),
      };
  const [down, across] = moves[key] ?? [];
  return down === undefined || across === undefined
    ? undefined
    : { line: from.line + down, column: from.column + across };
}
