import { writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../base/errors.js";
import { makeFolder } from "../base/make-folder.js";
import { channelSettings } from "../platform/channel-settings.js";
import type { Driver } from "../platform/driver.js";
import { pulseFigures } from "../protocols/pulse-diagram.js";
import type { Detail } from "../protocols/pulse-diagram.js";
import { writeFigurePage } from "../report/figure-page.js";
import { onDisk } from "../store/disk.js";
import { TaskNames, isRunFolder } from "../store/layout.js";
import { noteOf, titleOf } from "./preview-text.js";
import type { TaskPreview } from "./preview-text.js";

/** Every sample of ordinary pulses, in a page that still opens at once. */
const FULL_DETAIL: Detail = { events: 500, points: 20_000 };

/** Writes the page of waveforms and the driver's own files, and returns the page's path. */
export async function writePreview(
  output: string,
  runcard: string,
  tasks: readonly TaskPreview[],
  driver: Driver,
): Promise<string> {
  if (isRunFolder(output)) {
    throw new InputError(
      `${output} holds a run, whose report would be lost. Choose another with -o.`,
    );
  }
  const sections = tasks.flatMap(({ action, shots }) =>
    shots.map((shot) => ({
      title: titleOf(action, shot),
      note: noteOf(shot),
      figures:
        "lacks" in shot
          ? []
          : pulseFigures(shot.timeline, shot.platform.layout.limits, FULL_DETAIL),
    })),
  );
  const page = writeFigurePage(output, { title: "Preview", subtitle: basename(runcard), sections });
  await writeDriverFiles(dirname(page), tasks, driver).finally(() => driver.disconnect());
  return page;
}

async function writeDriverFiles(
  folder: string,
  tasks: readonly TaskPreview[],
  driver: Driver,
): Promise<void> {
  if (!driver.previewFiles) return;
  const names = new TaskNames();
  for (const { action, shots } of tasks) {
    for (const shot of shots) {
      if ("lacks" in shot) continue;
      const job = {
        experiments: [shot.experiment],
        channels: channelSettings(shot.platform),
        elapsed: 0,
      };
      const files = await driver.previewFiles(job);
      save(join(folder, names.next(`${action.id}-${shot.target.key}`, action.index)), files);
    }
  }
}

function save(folder: string, files: Readonly<Record<string, string>>): void {
  onDisk(folder, () => {
    makeFolder(folder);
    for (const [name, text] of Object.entries(files))
      writeFileSync(join(folder, basename(name)), text);
  });
}
