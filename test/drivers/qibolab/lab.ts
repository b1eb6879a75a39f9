import { cpSync, chmodSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { importPlatform } from "../../../src/drivers/qibolab/import.js";
import { prepareWriteBack } from "../../../src/drivers/qibolab/write-back.js";
import { loadPlatform } from "../../../src/platform/load.js";
import { parameterValue, withChanges } from "../../../src/platform/parameters.js";
import type { ParameterChange, ParameterValue } from "../../../src/platform/parameters.js";
import { REAL_DATA, temporaryFolder } from "../../support/folders.js";

export const pulse = (
  amplitude: number,
  duration: number,
  envelope: object = { kind: "rectangular" },
) => ({
  kind: "pulse",
  duration,
  amplitude,
  envelope,
});

function qubit(id: string) {
  const acquisition = { kind: "acquisition", duration: 1000 };
  return {
    configs: {
      [`${id}/drive`]: { kind: "iq", frequency: 5e9 },
      [`${id}/probe`]: { kind: "iq", frequency: 7e9 },
      [`${id}/acquisition`]: { kind: "acquisition", delay: 224, threshold: null, kernel: null },
      [`${id}/flux`]: { kind: "dc", offset: 0.1 },
    },
    natives: {
      RX: [[`${id}/drive`, pulse(0.2, 40, { kind: "gaussian", rel_sigma: 0.2 })]],
      RX90: null,
      MZ: [[`${id}/acquisition`, { kind: "readout", acquisition, probe: pulse(0.05, 800) }]],
    },
  };
}

/** A chip with named qubits and a coupler, as plain data that a test may change. */
export function chip() {
  const [a, b] = [qubit("B4"), qubit("A1")];
  const CZ = [
    ["A1/flux", pulse(0.3, 30)],
    ["coupler_7/flux", pulse(0.1, 30)],
    ["B4/drive", { kind: "delay", duration: 30 }],
    ["B4/drive", { kind: "virtualz", phase: 1.5 }],
  ];
  const files = {
    parameters: {
      settings: { nshots: 500, relaxation_time: 100_000 },
      configs: { ...a.configs, ...b.configs, "coupler_7/flux": { kind: "dc", offset: -0.2 } },
      native_gates: {
        single_qubit: { B4: a.natives, A1: b.natives },
        two_qubit: { "B4-A1": { CZ }, "A1-B4": { CZ: null } },
      },
    },
    calibration: {
      single_qubits: {
        B4: { qubit: { frequency_01: 5.001e9 }, t1: [20_000, 500], t2: ["NaN", null] },
        A1: { resonator: { bare_frequency: 0 }, t1: null },
      },
      two_qubits: { "A1-B4": { cz_fidelity: [0.98, 0.01] } },
    },
  };
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  return files as Record<string, any>;
}

export function writeLab(files = chip()) {
  const folder = temporaryFolder();
  for (const [name, content] of Object.entries(files)) {
    const text = JSON.stringify(content, null, 4).replaceAll('"NaN"', "NaN");
    writeFileSync(join(folder, `${name}.json`), text);
  }
  return folder;
}

export function platinum() {
  const folder = join(temporaryFolder(), "qw5q_platinum");
  cpSync(join(REAL_DATA, "platforms", "qw5q_platinum"), folder, { recursive: true });
  chmodSync(folder, 0o755);
  for (const name of ["parameters", "calibration"]) chmodSync(join(folder, `${name}.json`), 0o644);
  return folder;
}

/** Imports a lab, and applies values to it as the store does. */
export function imported(lab: string) {
  const folder = join(temporaryFolder(), "platform");
  const save = ({ files, warnings } = importPlatform(lab)) => {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    return warnings;
  };
  mkdirSync(folder);
  const warnings = save();
  const platform = () => loadPlatform(folder);
  const commit = (changes: ParameterChange[]) => {
    const { files, notes } = prepareWriteBack(platform(), changes);
    const parameters = withChanges(platform().parameters, changes);
    for (const { path, text } of files) writeFileSync(path, text);
    writeFileSync(join(folder, "parameters.json"), JSON.stringify(parameters));
    const undo = () => commit(changes.map((c) => ({ ...c, from: c.to, to: c.from })));
    return { notes, undo, changes };
  };
  const apply = (id: string, values: Record<string, ParameterValue>) => {
    const owner = { kind: id.includes("-") ? "pairs" : "qubits", id } as const;
    const { parameters } = platform();
    return commit(
      Object.entries(values).map(([parameter, to]) => {
        return { owner, parameter, to, from: parameterValue(parameters, owner, parameter) };
      }),
    );
  };
  const text = (name: string) => readFileSync(join(lab, `${name}.json`), "utf8");
  const data = (name: string) => JSON.parse(text(name).replaceAll("NaN", "null"));
  const refresh = () => save(importPlatform(lab, platform()));
  return { folder, warnings, platform, apply, text, data, refresh };
}
