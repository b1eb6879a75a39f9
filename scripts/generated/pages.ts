import { PAIR_PARAMETERS, QUBIT_PARAMETERS } from "../../src/platform/parameters.js";
import type { ParameterInfo } from "../../src/platform/parameters.js";
import type { Catalogue } from "../../src/protocols/catalogue.js";
import { COMMON_PARAMETERS } from "../../src/protocols/parameters.js";
import { operationsOf } from "../../src/protocols/protocol.js";
import type { Operation } from "../../src/protocols/protocol.js";
import { QIBOCAL_OPERATIONS } from "../../src/runcard/dialects/operations.js";
import {
  describeOperation,
  describeParameters,
  PARAMETER_COLUMNS,
  parameterRow,
  TARGET_NAMES,
} from "../../src/runcard/reference.js";
import type { ParameterReference } from "../../src/runcard/reference.js";

const code = (text: string): string => `\`${text}\``;
const link = (text: string, protocol: string, page = ""): string =>
  `[${text}](${page}#${protocol})`;

function page(title: string, ...blocks: string[]): string {
  const notice = "<!-- Written by `npm run generate`. Change the source, not this file. -->";
  return `${[`# ${title}`, notice, ...blocks.filter(Boolean)].join("\n\n")}\n`;
}

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replace(/[|<]/g, "\\$&")).join(" | ")} |`;
  return rows.length ? [header, header.map(() => "---"), ...rows].map(line).join("\n") : "";
}

function parameterTable(parameters: readonly ParameterReference[]): string {
  const rows = parameters.map(parameterRow).map(([name, ...rest]) => [code(name!), ...rest]);
  return table(PARAMETER_COLUMNS, rows);
}

function protocolSection(operation: Operation): string[] {
  const { name, description, target, parameters, aliases, check } = describeOperation(operation);
  const common: Record<string, unknown> = COMMON_PARAMETERS;
  const own = parameters.filter(
    (each) => operation.protocol.parameters[each.name] !== common[each.name],
  );
  const variants = operationsOf(operation.protocol).slice(1);
  const spellings = aliases.map((alias) => `- ${code(alias.name)}: ${alias.description}.`);
  const facts = [
    description,
    target !== "qubit" && `Targets: ${TARGET_NAMES[target]}.`,
    variants.length > 0 && `Variants: ${variants.map((each) => code(each.name)).join(", ")}.`,
    check && `Quick check: ${link(check, check)}.`,
  ];
  return [
    `## ${name}`,
    facts.filter(Boolean).join(" "),
    parameterTable(own),
    spellings.length > 0 ? `Also accepted:\n\n${spellings.join("\n")}` : "",
  ];
}

export function protocolsPage(catalogue: Catalogue): string {
  const operations = [...catalogue.values()].filter(({ variant }) => !variant);
  return page(
    "Protocol reference",
    "`qcal list OPERATION` prints the same. Any number may be written with a unit or as an " +
      "[expression](runcards.md#units-and-expressions). A `_signal` variant reads the raw signal, " +
      "and a `_sequences` variant also plays each point with no hardware sweep.",
    operations.map(({ name }) => link(name, name)).join(", "),
    "Every operation takes these:",
    parameterTable(describeParameters(COMMON_PARAMETERS)),
    ...operations.flatMap(protocolSection),
  );
}

export function parametersPage(): string {
  const tableOf = (parameters: Readonly<Record<string, ParameterInfo>>): string =>
    table(
      ["name", "value", "meaning"],
      Object.entries(parameters).map(([name, { unit, holds, description }]) => [
        code(name),
        [holds, unit].filter(Boolean).join(", ") || "number",
        description,
      ]),
    );
  return page(
    "Platform parameters",
    "The entries of a [platform's](platforms.md) `parameters.json`.",
    "## Of a qubit",
    tableOf(QUBIT_PARAMETERS),
    "`crosstalk_<qubit>` is the flux quanta in this qubit for each volt on that qubit's line.",
    "## Of a pair",
    tableOf(PAIR_PARAMETERS),
    "`cz_phase_<qubit>` and `iswap_phase_<qubit>` are the virtual Z after the gate, in rad.",
  );
}

export function operationsPage(catalogue: Catalogue): string {
  const rows = QIBOCAL_OPERATIONS.map((name) => {
    const protocol = catalogue.get(name)?.protocol.name;
    return [code(name), protocol ? link("supported", protocol, "protocols.md") : "**missing**"];
  });
  const supported = QIBOCAL_OPERATIONS.filter((name) => catalogue.has(name));
  return page(
    "Qibocal's operations in qcal",
    `qcal has ${supported.length} of the ${rows.length} operations of Qibocal 0.1.1 and 0.2.6. ` +
      "Validation names a missing one, and `--skip-unsupported` runs the rest of the runcard. " +
      "See also [moving from Qibocal](qibocal.md).",
    table(["operation", "in qcal"], rows),
  );
}
