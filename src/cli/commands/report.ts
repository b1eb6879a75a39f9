import { loadPlugins } from "../../api/plugins.js";
import { writeReport } from "../../report/run-report.js";
import { runsIn, writeTrends } from "../../report/trends.js";

interface Options {
  readonly folder?: string;
  readonly plugin?: readonly string[];
}

export async function run(folder: string, options: Options): Promise<number> {
  const { catalogue } = await loadPlugins(options.plugin);
  const write = runsIn(folder).length > 0 ? writeTrends : writeReport;
  console.log(write(folder, { catalogue, output: options.folder, fit: true }));
  return 0;
}
