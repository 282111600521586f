import type { JSX } from "preact";
import { choice } from "../../lib/signals";

/** The one dialog that is open. */
export const [dialog, showDialog] = choice<JSX.Element | undefined>(undefined);

export const closeDialog = () => showDialog(undefined);
