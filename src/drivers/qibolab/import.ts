// A qcal platform from a Qibolab folder's files.
import { basename } from "node:path";
import { stringify } from "yaml";
import { InputError } from "../../base/errors.js";
import type { QubitId } from "../../platform/parameters.js";
import type { PairLayout, Platform } from "../../platform/platform.js";
import { DEFAULT_LIMITS } from "../../pulses/limits.js";
import type { InstrumentLimits } from "../../pulses/limits.js";
import { positive } from "./binding.js";
import type { Values } from "./binding.js";
import { CONFIGS, Lab, NATIVES } from "./lab.js";
import { CALIBRATED_PAIRS, couplerOf, GATES } from "./pair-bindings.js";
import { twpaNames } from "./qubit-bindings.js";
import { SOURCE_FILE } from "./source-file.js";
import {
  bindingsOf,
  differences,
  ownerName,
  readSource,
  readValues,
  sourceText,
} from "./source.js";
import type { LabValues } from "./source.js";

export interface Imported {
  /** Text by file name. */
  readonly files: Readonly<Record<string, string>>;
  readonly qubits: readonly QubitId[];
  readonly pairs: readonly PairLayout[];
  readonly warnings: readonly string[];
}

/** `folder` is absolute. An `earlier` import keeps its platform.yml and the values of its own. */
export function importPlatform(folder: string, earlier?: Platform): Imported {
  const lab = new Lab(folder);
  const chip = earlier?.layout ?? chipOf(lab);
  const seen = readValues(lab, chip);
  const values = earlier ? refreshed(earlier, seen) : structuredClone(seen);
  for (const qubit of Object.values(values.qubits)) qubit.anharmonicity ??= anharmonicityOf(qubit);
  const settings = earlier?.parameters.settings ?? {
    nshots: positive(lab.get(["parameters", "settings", "nshots"])),
    // The emulator starts every shot in the ground state, so the 0 that its files have is no risk.
    relaxation_time: lab.isEmulator
      ? undefined
      : lab.number(["parameters", "settings", "relaxation_time"]),
  };
  const parameters = { format: 1, ...earlier?.parameters, settings, ...values };
  const files = {
    ...(!earlier && { "platform.yml": layoutText(folder, chip) }),
    "parameters.json": `${JSON.stringify(parameters, null, 2)}\n`,
    [SOURCE_FILE]: sourceText({ format: 1, folder, seen }),
  };
  return { files, qubits: chip.qubits, pairs: chip.pairs, warnings: warningsOf(lab, chip) };
}

interface Chip {
  readonly qubits: readonly QubitId[];
  readonly pairs: readonly PairLayout[];
  readonly limits: InstrumentLimits;
}

function chipOf(lab: Lab): Chip {
  const qubits = lab.keys([...NATIVES, "single_qubit"]);
  const place = { file: `${lab.folder}/parameters.json` };
  if (qubits.length === 0) {
    throw new InputError({ message: "native_gates.single_qubit lists no qubit.", place });
  }
  const hyphenated = qubits.find((id) => id === "" || id.includes("-"));
  if (hyphenated !== undefined) {
    const message = `"${hyphenated}" cannot name a qubit: "-" joins the ids of a pair. Rename it.`;
    throw new InputError({ message, place });
  }
  const known = new Set(qubits);
  const gated = lab.keys(GATES);
  const pairs = new Map<string, PairLayout>();
  for (const key of gated.length > 0 ? gated : lab.keys(CALIBRATED_PAIRS)) {
    const ids = key.split("-") as [QubitId, QubitId];
    const isPair = ids.length === 2 && ids[0] !== ids[1] && ids.every((id) => known.has(id));
    if (!isPair || pairs.has(ids.toReversed().join("-"))) continue;
    pairs.set(key, { qubits: ids, coupler: couplerOf(lab, ids) !== undefined });
  }
  return { qubits, pairs: [...pairs.values()], limits: limitsOf(lab) };
}

/** Quantum Machines' sequencer counts in 4 ns, waits 16 ns at least, and clips a bias silently. */
function limitsOf(lab: Lab): InstrumentLimits {
  if (!lab.isQuantumMachines) return DEFAULT_LIMITS;
  const configs = lab.keys(CONFIGS).map((name) => [...CONFIGS, name]);
  const outputs = configs.filter((path) => lab.get([...path, "kind"]) === "opx-output");
  const amplified = outputs.every((path) => lab.get([...path, "output_mode"]) === "amplified");
  return {
    ...DEFAULT_LIMITS,
    clock_grid: 4,
    min_pulse_duration: 16,
    max_bias: amplified ? 2.5 : 0.5,
  };
}

/** A transmon's 1-2 transition lies below its 0-1, and by less than this. */
const LARGEST_ANHARMONICITY = 1e9;

function anharmonicityOf({ frequency_12, drive_frequency }: Values): number | undefined {
  const difference = Number(frequency_12) - Number(drive_frequency);
  return difference < 0 && difference > -LARGEST_ANHARMONICITY ? difference : undefined;
}

/** The earlier values, with those that the lab has changed since qcal last saw them. */
function refreshed(earlier: Platform, seen: LabValues): LabValues {
  const { qubits, pairs } = earlier.parameters;
  const values = structuredClone({ qubits, pairs }) as LabValues;
  const lastSeen = readSource(earlier.folder)?.seen ?? { qubits: {}, pairs: {} };
  for (const { owner, parameter, to } of differences(lastSeen, seen)) {
    const own = (values[owner.kind][owner.id] ??= {});
    own[parameter] = to;
    if (parameter === "frequency_12") delete own.anharmonicity;
  }
  return values;
}

function layoutText(folder: string, { qubits, pairs, limits }: Chip): string {
  const id = (text: QubitId): string | number => (/^(0|[1-9]\d{0,8})$/.test(text) ? +text : text);
  const flow = (value: unknown): string =>
    stringify(value, {
      collectionStyle: "flow",
      flowCollectionPadding: false,
      lineWidth: 0,
    }).trim();
  const pairLines = pairs.map(({ qubits: ids, coupler }) => {
    return `  - ${flow(coupler ? { qubits: ids.map(id), coupler } : ids.map(id))}`;
  });
  return [
    `# Imported from Qibolab. ${SOURCE_FILE} names the folder that accepted values go back to.`,
    `name: ${JSON.stringify(basename(folder))}`,
    "driver: qibolab",
    `qubits: ${flow(qubits.map(id))}`,
    ...(pairs.length > 0 ? ["pairs:", ...pairLines] : []),
    "# Qibolab's files do not state these. Check them against the instruments.",
    stringify({ resonator_type: "2D", limits }),
  ].join("\n");
}

function warningsOf(lab: Lab, chip: Chip): string[] {
  const warnings = bindingsOf(lab, chip).flatMap(({ owner, caveat }) =>
    caveat ? `${ownerName(owner)}: ${caveat}. New values for it will not be written back.` : [],
  );
  if (!lab.get(["calibration"])) {
    warnings.push("there is no calibration.json, so T1, T2 and fidelities stay in qcal's files.");
  }
  if (twpaNames(lab).length > 1) {
    warnings.push("only platform.py says which TWPA serves which qubit, so none was imported.");
  }
  const couplers = new Set(chip.pairs.map(({ qubits }) => couplerOf(lab, qubits)));
  const loose = lab.keys(CONFIGS).filter((name) => /coupler/i.test(name) && !couplers.has(name));
  if (loose.length > 0) {
    warnings.push(
      `no gate shows the pair of ${loose.join(", ")}: its bias stays as the lab has it.`,
    );
  }
  const listed = new Set(chip.qubits);
  const added = lab.keys([...NATIVES, "single_qubit"]).filter((qubit) => !listed.has(qubit));
  if (added.length > 0) warnings.push(`platform.yml does not list qubit ${added.join(", ")}.`);
  return warnings;
}
