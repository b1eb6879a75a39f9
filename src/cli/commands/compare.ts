import { basename, resolve } from "node:path";
import { loadPlugins } from "../../api/plugins.js";
import { writeComparison } from "../../report/compare.js";

interface Options {
  readonly folder?: string;
  readonly plugin?: readonly string[];
}

export async function run(a: string, b: string, options: Options): Promise<number> {
  const { catalogue } = await loadPlugins(options.plugin);
  const output = options.folder ?? `compare-${basename(resolve(a))}-${basename(resolve(b))}`;
  console.log(writeComparison(a, b, { catalogue, output, fit: true }));
  return 0;
}
