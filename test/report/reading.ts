import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";

/** The words that a reader sees between two anchors of a page. */
export function wordsOf(file, from = "top", to) {
  const html = readFileSync(file, "utf8");
  const start = html.indexOf(`id="${from}"`);
  if (start < 0) throw new Error(`${file} has no #${from}`);
  const end = html.indexOf(to ? `id="${to}"` : "</main>", start);
  return `<${html.slice(start, end)}>`
    .replace(/<[^>]*>/g, " ")
    .replaceAll("&#39;", "'")
    .replaceAll("&#34;", '"')
    .replace(/\s+/g, " ");
}

/** The page's charts, from the parts that it names. */
export function chartsOf(file) {
  const html = readFileSync(file, "utf8");
  const folder = join(dirname(file), /data-files="([^"]+)"/.exec(html)[1]);
  const charts = [];
  const qcal = { receive: (_, part) => charts.push(...structuredClone(part.charts)) };
  for (const [, name] of html.matchAll(/data-part="([^"]+)"/g)) {
    runInNewContext(readFileSync(join(folder, name), "utf8"), { qcal });
  }
  return charts;
}
