import { loadPlugins } from "../../api/plugins.js";
import { InputError } from "../../base/errors.js";
import { unknownOperation } from "../../runcard/dialects/operations.js";
import {
  describeOperation,
  PARAMETER_COLUMNS,
  parameterRow,
  TARGET_NAMES,
} from "../../runcard/reference.js";
import type { OperationReference } from "../../runcard/reference.js";
import { formatTable } from "../table.js";

interface Options {
  json?: boolean;
  plugin?: string[];
}

export async function run(name: string | undefined, options: Options): Promise<number> {
  const { catalogue } = await loadPlugins(options.plugin);
  if (name !== undefined && !catalogue.has(name)) {
    throw new InputError(`${unknownOperation(name, catalogue)} "qcal list" names them all.`);
  }
  const chosen = name === undefined ? [...catalogue.values()] : [catalogue.get(name)!];
  const operations = chosen.map(describeOperation);
  if (options.json) console.log(JSON.stringify({ operations }, null, 2));
  else
    console.log((name === undefined ? overview(operations) : details(operations[0]!)).join("\n"));
  return 0;
}

function overview(operations: readonly OperationReference[]): string[] {
  const rows = operations.map(({ name, target, description }) => [name, target, description]);
  return [...formatTable(rows), "", '"qcal list OPERATION" describes the parameters of one.'];
}

function details(operation: OperationReference): string[] {
  const { name, target, description, parameters, aliases, check } = operation;
  const lines = [`${name}: ${description}`, `Targets: ${TARGET_NAMES[target]}.`, ""];
  lines.push(...formatTable([PARAMETER_COLUMNS, ...parameters.map(parameterRow)]));
  if (aliases.length > 0) {
    const rows = aliases.map((alias) => [alias.name, alias.description]);
    lines.push("", "Also accepted, for Qibocal's runcards:", ...formatTable(rows));
  }
  if (check) lines.push("", `An action's "check" takes the parameters of ${check}, and max_age.`);
  return lines;
}
