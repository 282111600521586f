import type { Job } from "../../parts/job";
import { EditPanel } from "./EditPanel";
import { editScene } from "./scene";
import { EditOverlay, EditTools } from "./Toolbar";

export const JOB: Job = { Panel: EditPanel, scene: editScene, Over: EditOverlay, Under: EditTools };
