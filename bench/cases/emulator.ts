// One runcard on one three-level qubit: `qq run` on Qibolab's emulator, and `qcal run` on ours.
// The emulator's time grows with every nanosecond that it plays, and ours does not. So the qubit is
// the short-lived one of bridges/examples/emulator, which is the emulator's best case.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { shippedPath } from "../../src/base/shipped.js";
import { platformFiles } from "../../src/drivers/simulator/design/files.js";
import { peerPython } from "../../test/peers/python.js";
import { sweepOf } from "../../test/support/protocols.js";
import { simulated } from "../../test/support/simulator.js";
import { medianSeconds, scratch, timeQcal } from "../harness.js";
import type { Row } from "../harness.js";
import { qq, qqResult } from "../qibocal/qq.js";

const LEAST_RATIO = 100;

const QUBIT = { frequency: 2e9, anharmonicity: -200e6, t1: 400, t2: 300, drive_strength: 200e6 };
const PULSES = { drive_duration: 20, drive_rel_sigma: 0.25, drag_beta: 0, readout_duration: 20 };
/** The emulator's readout is ideal. Ours needs a resonator, which must answer well within T1. */
const RESONATOR = {
  resonator_frequency: 7e9,
  linewidth: 100e6,
  dispersive_shift: 50e6,
  lamb_shift: 100e6,
  readout_noise: 0.001,
};
/** Both start from these beliefs, which are a little off. */
const BELIEFS = { drive_frequency: QUBIT.frequency + 1e6, drive_amplitude: 0.2 };

/** Each action, with the result that is checked: its name on both sides, its truth and a tolerance. */
const ACTIONS = [
  {
    operation: "single_shot_classification",
    parameters: { nshots: 2000 },
    check: { name: "assignment_fidelity", truth: 1, within: 0.05 },
  },
  {
    operation: "rabi_amplitude",
    parameters: { min_amp: 0, max_amp: 0.6, step_amp: 0.015 },
    // The Gaussian's area is 11.96 ns, and a pi pulse is half a Rabi period.
    check: { name: "amplitude", truth: 0.5 / (11.96e-9 * QUBIT.drive_strength), within: 0.005 },
  },
  {
    operation: "ramsey",
    parameters: { ...sweepOf("delay_between_pulses", 8, 648, 40), detuning: 6e6 },
    check: { name: "frequency", truth: QUBIT.frequency, within: 0.1e6 },
  },
  {
    operation: "t1",
    parameters: sweepOf("delay_before_readout", 0, 1500, 30),
    check: { name: "t1", truth: QUBIT.t1, within: 0.1 * QUBIT.t1 },
  },
];

function writeRuncard(): string {
  const actions = ACTIONS.map(({ operation, parameters }) => ({
    id: operation,
    operation,
    parameters: { nshots: 1000, ...parameters },
  }));
  const file = join(scratch, "emulator.yml");
  writeFileSync(file, stringify({ targets: [0], actions }));
  return file;
}

function writeOurPlatform(): string {
  const device = { qubits: { 0: { ...QUBIT, ...RESONATOR } } };
  const { platform } = simulated(device, { qubit: PULSES, beliefs: { qubits: { 0: BELIEFS } } });
  const folder = join(scratch, "simulated");
  mkdirSync(folder);
  for (const [name, text] of Object.entries(
    platformFiles("simulated", device, platform.parameters),
  )) {
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

function writeTheirPlatform(name: string): void {
  cpSync(shippedPath("bridges", "examples", "emulator"), join(scratch, name), { recursive: true });
  const file = join(scratch, name, "parameters.json");
  const parameters = JSON.parse(readFileSync(file, "utf8"));
  const { configs, native_gates } = parameters;
  const { frequency, anharmonicity, t1, t2, drive_strength } = QUBIT;
  configs.hamiltonian.transmon_levels = 3;
  Object.assign(configs.hamiltonian.qubits[0], {
    frequency,
    anharmonicity,
    t1: { "0-1": t1, "1-2": t1 / 2 },
    t2: { "0-1": t2 },
  });
  Object.assign(configs["0/drive"], {
    frequency: BELIEFS.drive_frequency,
    rabi_frequency: drive_strength,
  });
  native_gates.single_qubit[0].RX[0][1].amplitude = BELIEFS.drive_amplitude;
  writeFileSync(file, JSON.stringify(parameters));
}

export async function measure(): Promise<Row[]> {
  const runcard = writeRuncard();
  const ours = await timeQcal(["run", runcard, "--platform", writeOurPlatform(), "--seed", "1"], 9);

  // An installation must not count in the time.
  peerPython("qibo");
  writeTheirPlatform("emulated");
  const run = join(scratch, "emulator-run");
  const theirSeconds = await medianSeconds(() => {
    const args = ["run", runcard, "--platform", "emulated", "-o", run, "-f"];
    const failure = qq(args, { QIBOLAB_PLATFORMS: scratch });
    if (failure) throw new Error(`qq run: ${failure}`);
  }, 1);

  const answers = ACTIONS.map(({ operation, check: { name, truth, within } }, index): Row => {
    const our = ours.tasks[index]!.targets[0]!.results[name]?.value ?? NaN;
    const their = qqResult(join(run, "data", `${operation}-0`), name);
    return {
      work: `its ${name}`,
      measured: `${our.toPrecision(6)}, Qibocal ${their.toPrecision(6)}`,
      target: `both within ${within} of ${Number(truth.toPrecision(3))}`,
      met: [our, their].every((value) => Math.abs(value - truth) <= within),
    };
  });
  const ratio = theirSeconds / ours.seconds;
  return [
    {
      work: "classification, Rabi, Ramsey and T1 to the report, beside qq run",
      measured: `${ratio.toFixed(0)}x (${ours.seconds.toFixed(2)} s, Qibocal ${theirSeconds.toFixed(0)} s)`,
      target: `${LEAST_RATIO}x`,
      met: ratio >= LEAST_RATIO && ours.status === "good",
    },
    ...answers,
  ];
}
