import { readFileSync } from "node:fs";
import ejs from "ejs";
import { shippedPath } from "../../base/shipped.js";
import { STATES } from "../states.js";

const OPTIONS = { strict: true, localsName: "view", rmWhitespace: true };
const compiled = new Map<string, ejs.TemplateFunction>();

/** Fills templates/<name>.ejs, which reads its data as `view` and may call `view.render`. */
export function render(name: string, view: object): string {
  let template = compiled.get(name);
  if (!template) {
    template = ejs.compile(readTemplate(`${name}.ejs`), OPTIONS);
    compiled.set(name, template);
  }
  return template({ ...view, render, STATES });
}

export function readTemplate(name: string): string {
  return readFileSync(shippedPath("templates", name), "utf8");
}
