import { both } from "../lib/words/language";
import { bytesOf, openInstanceFile } from "../state/files/open";
import { complain } from "../state/notices";
import { showDialog } from "../state/view/dialog";
import { startOwnLesson } from "../tabs/learn/lesson";

/** An instance file opens at once; anything else is taken for tables. */
export async function openFiles(files: File[]): Promise<void> {
  const [file] = files;
  if (!file) return;
  const isJson =
    /\.json$/i.test(file.name) ||
    (!/\.(csv|tsv|xls[xmb]?|ods|zip)$/i.test(file.name) && /^\W*\{/.test(await file.slice(0, 64).text()));
  if (isJson && /"format"\s*:\s*"antlane-lesson\//.test(await file.slice(0, 4096).text()))
    await startOwnLesson(async () =>
      (await import("../tabs/learn/own")).readLessons(new TextDecoder().decode(await bytesOf(file))),
    );
  else if (isJson) await openInstanceFile(file);
  else
    await import("./dialogs/import/Import").then(
      ({ ImportDialog }) => showDialog(<ImportDialog key={Math.random()} first={files} />),
      (error) =>
        complain(
          "open",
          both("The import did not load. Check the connection.", "导入功能未能加载，请检查网络。"),
          error,
        ),
    );
}
