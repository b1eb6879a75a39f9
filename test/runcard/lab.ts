import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createCatalogue } from "../../src/protocols/catalogue.js";
import {
  count,
  flag,
  listOf,
  optional,
  POSITIVE,
  quantity,
  qubitId,
  structured,
} from "../../src/protocols/parameters.js";
import { defineProtocol } from "../../src/protocols/protocol.js";
import { wait } from "../../src/pulses/instructions.js";
import { arange } from "../../src/pulses/sweep.js";
import { loadPlan } from "../../src/runcard/load.js";
import { temporaryFolder } from "../support/folders.js";

const QUBIT = { drive_amplitude: 0.2, drive_duration: 40, readout_amplitude: 0.1 };

const LAYOUT = `
driver: simulator
qubits: [0, 1, D2]
pairs: [[0, 1], [1, D2]]
limits: { clock_grid: 4 }
`;

const PARAMETERS = {
  settings: { nshots: 100, relaxation_time: 1000 },
  qubits: {
    0: { ...QUBIT, readout_duration: 200, readout_frequency: 7e9, t2: 20_000 },
    1: { ...QUBIT, readout_duration: 200, readout_frequency: 7e9, t2: 10_001 },
    D2: { ...QUBIT, readout_duration: 200, readout_frequency: 7e9, t2: 5000 },
  },
  pairs: { "0-1": { cz_duration: 32 } },
};

const define = (name, more) =>
  defineProtocol({
    name,
    description: "For tests.",
    parameters: {
      end: optional(quantity("ns", "Last wait", POSITIVE)),
      step: optional(quantity("ns", "Step")),
      amplitude: optional(quantity("", "Drive")),
      detuning: optional(quantity("Hz", "Detuning")),
      repeats: optional(count("Repeats")),
      echo: flag("Echo"),
      other: optional(qubitId("Spectator")),
      waits: optional(listOf(quantity("ns", "Wait"), "Waits")),
      circuit: optional(structured({ type: ["string", "object"], format: "json-file" })),
    },
    acquire: async (context) => {
      const { qubit, parameters } = context;
      const main = await context.sweep({
        axes: { wait: arange(0, parameters.end ?? 8, parameters.step ?? 4) },
        schedule: (point) => [qubit.rx(parameters), wait(point.wait), qubit.measure()],
      });
      return { main };
    },
    fit: () => undefined,
    results: () => ({}),
    criteria: [],
    updates: () => [],
    figures: () => [],
    ...more,
  });

const check = define("probe_check", { parameters: { tolerance: quantity("Hz", "Tolerance") } });

export const catalogue = createCatalogue([
  define("probe", { check }),
  define("pair_probe", { target: "pair" }),
  define("group_probe", { target: "group" }),
]);

/** A folder with the platform `chip` and the given files. */
export function lab(files = {}) {
  const folder = temporaryFolder();
  mkdirSync(join(folder, "chip"));
  const all = {
    "chip/platform.yml": LAYOUT,
    "chip/parameters.json": JSON.stringify(PARAMETERS),
    ...files,
  };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(folder, name), text);
  return folder;
}

/** The plan of a runcard on `chip`. */
export function plan(text, options = {}, files = {}) {
  const folder = lab({ "card.yml": text, ...files });
  const platform = /^platform:/m.test(text) ? undefined : join(folder, "chip");
  return loadPlan(join(folder, "card.yml"), { catalogue, platform, ...options });
}

/** What one action's parameters come to for its first target. */
export async function values(parameters, operation = "probe", files = {}) {
  const { actions, platform } = await plan(
    `- { operation: ${operation}, parameters: { ${parameters} } }`,
    {},
    files,
  );
  return actions[0].parameters(actions[0].targets[0], platform);
}

export const lines = (problems) =>
  problems.map(({ place, message }) => `${place.line}: ${message}`);

/** The problems of a refusal, as "line: message". */
export function refusal(promise) {
  return promise.then(
    () => [],
    (error) => (error.problems ? lines(error.problems) : Promise.reject(error)),
  );
}
