import type { Figure } from "../protocols/figures.js";
import { Page } from "./page/page.js";
import { render } from "./page/render.js";

export interface FigureSection {
  readonly title: string;
  readonly note?: string;
  readonly figures: readonly Figure[];
}

export interface FigurePage {
  readonly title: string;
  readonly subtitle?: string;
  readonly sections: readonly FigureSection[];
}

/** Writes titled sections of figures to a folder or an .html file, and returns the page's path. */
export function writeFigurePage(output: string, content: FigurePage): string {
  const page = new Page(output);
  const sections = content.sections.map(({ title, note, figures }, index) => ({
    title,
    note,
    anchor: `section-${index}`,
    html: page.part((draw) => draw(figures)),
  }));
  return page.write({
    title: content.title,
    menu: sections.map(({ anchor, title }) => [anchor, title]),
    body: render("figures", { ...content, sections }),
  });
}
