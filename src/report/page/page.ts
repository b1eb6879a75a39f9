import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, parse, relative, sep } from "node:path";
import { messageOf, StorageError } from "../../base/errors.js";
import { makeFolder } from "../../base/make-folder.js";
import type { Figure } from "../../protocols/figures.js";
import { chartOf } from "../charts/chart.js";
import type { Chart, Timeline } from "../charts/chart.js";
import { existingPage, pageFile } from "./destination.js";
import { readTemplate, render } from "./render.js";

/** Gives the HTML that holds the figures' places. */
export type Draw = (figures: readonly (Figure | Timeline)[]) => string;

export interface Frame {
  readonly title: string;
  /** The links of the top bar, as [anchor, text]. */
  readonly menu: readonly (readonly [string, string])[];
  readonly body: string;
  /** The page reloads itself whenever it is written again. */
  readonly live?: boolean;
}

const PLOTLY = "plotly.min.js";
const PART_FILE = /^part-[0-9a-f]+\.js$/;
const SCRIPTS = ["parts.js", "charts.js", "chip.js", "navigation.js"];

/**
 * One HTML file, and beside it a folder with Plotly and the parts that load when they scroll into
 * view. Parts are scripts, as a page opened from disk may not fetch. Each is on disk before the
 * next is made, so memory holds one at a time.
 */
export class Page {
  readonly file: string;
  private readonly folder: string;
  private readonly parts = new Set<string>();

  /** `output` is a folder or an .html file. */
  constructor(output: string) {
    this.file = pageFile(output);
    this.folder = join(dirname(this.file), `${parse(this.file).name}_files`);
    this.onDisk(() => makeFolder(this.folder));
  }

  /**
   * The HTML of a part of the page, whose charts load on demand. With `deferredHeight`, the pixels
   * to keep free for it, its text loads on demand too.
   */
  part(build: (draw: Draw) => string, deferredHeight?: number): string {
    const charts: Chart[] = [];
    const html = build((figures) => figures.map((figure) => placeOf(figure, charts)).join(""));
    if (deferredHeight === undefined) {
      return charts.length > 0 ? `<div data-part="${this.store({ charts })}">${html}</div>` : html;
    }
    const name = this.store({ charts, html });
    return `<div data-part="${name}" class="deferred" style="height:${deferredHeight}px"></div>`;
  }

  /** A relative URL of the run's page or, where it has none, its folder. */
  linkToRun(folder: string): string {
    const path = existingPage(folder) ?? folder;
    return relative(dirname(this.file), path).split(sep).map(encodeURIComponent).join("/") || ".";
  }

  /** Replaces the page in one step, and returns its path. */
  write(frame: Frame): string {
    const version = frame.live ? digest(frame.body) : "final";
    const html = render("page", {
      ...frame,
      version,
      files: encodeURIComponent(basename(this.folder)),
      style: readTemplate("page.css") + readTemplate("run.css"),
      script: SCRIPTS.map(readTemplate).join(""),
    });
    this.onDisk(() => {
      this.copyPlotly();
      const draft = join(this.folder, "draft.html");
      fs.writeFileSync(draft, html);
      fs.renameSync(draft, this.file);
      fs.writeFileSync(join(this.folder, "version.js"), `qcal.written("${version}");`);
      this.removeStaleParts();
    });
    return this.file;
  }

  /** Named by content, so no cache can pair a new page with an old part. */
  private store(content: { charts: readonly Chart[]; html?: string }): string {
    const json = JSON.stringify(content);
    const name = `part-${digest(json)}.js`;
    const script = `qcal.receive("${name}",${json});`;
    const file = join(this.folder, name);
    this.onDisk(() => {
      if (sizeOf(file) !== Buffer.byteLength(script)) fs.writeFileSync(file, script);
    });
    this.parts.add(name);
    return name;
  }

  private copyPlotly(): void {
    const source = createRequire(import.meta.url).resolve("plotly.js-dist-min");
    const copy = join(this.folder, PLOTLY);
    if (sizeOf(copy) !== sizeOf(source)) fs.copyFileSync(source, copy);
  }

  private removeStaleParts(): void {
    for (const name of fs.readdirSync(this.folder)) {
      if (PART_FILE.test(name) && !this.parts.has(name)) fs.rmSync(join(this.folder, name));
    }
  }

  private onDisk(work: () => void): void {
    try {
      work();
    } catch (error) {
      throw new StorageError(
        `cannot write ${this.file} (${messageOf(error)}): name a folder that can take it with -o`,
      );
    }
  }
}

function placeOf(figure: Figure | Timeline, charts: Chart[]): string {
  if (figure.kind === "table") return render("parts/table", figure);
  const { data, note } = chartOf(figure);
  return render("parts/figure", { figure, note, index: charts.push(data) - 1 });
}

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

function sizeOf(file: string): number | undefined {
  return fs.statSync(file, { throwIfNoEntry: false })?.size;
}
