// One runcard on one three-level qubit: `qq run` on Qibolab's emulator, and `qcal run` on ours.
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

/**
 * The emulator's time grows with every nanosecond that it plays, and ours does not, so the qubit's
 * lifetime decides the ratio. The first is that of bridges/examples/emulator, made for the emulator
 * to be quick. A real transmon outlives even the second ten times over.
 */
const LIFETIMES = [
  { t1: 400, t2: 300 },
  { t1: 4000, t2: 3000 },
];
type Lifetimes = (typeof LIFETIMES)[number];

const QUBIT = { frequency: 2e9, anharmonicity: -200e6, drive_strength: 200e6 };
const PULSES = { drive_duration: 20, drive_rel_sigma: 0.25, drag_beta: 0, readout_duration: 20 };
/** The Gaussian's area is 11.96 ns, and a pi pulse is half a Rabi period. */
const PI_AMPLITUDE = 0.5 / (11.96e-9 * QUBIT.drive_strength);
/** The emulator's readout is ideal. Ours needs a resonator, which must answer well within T1. */
const RESONATOR = {
  resonator_frequency: 7e9,
  linewidth: 100e6,
  dispersive_shift: 50e6,
  lamb_shift: 100e6,
  readout_noise: 0.001,
};
/** Both start from these beliefs, which are a little off. */
const BELIEFS = { drive_frequency: QUBIT.frequency + 200e3, drive_amplitude: 0.2 };

/** Each action, with the result that is checked: its name on both sides, its truth and a tolerance. */
function actionsFor({ t1, t2 }: Lifetimes) {
  return [
    {
      operation: "single_shot_classification",
      parameters: { nshots: 2000 },
      check: { name: "assignment_fidelity", truth: 1, within: 0.05 },
    },
    {
      operation: "rabi_amplitude",
      // At amplitude 0 the emulator never reads a 1, and Qibocal's fit fails on an error bar of 0.
      parameters: { min_amp: 0.04, max_amp: 0.36, step_amp: 0.008 },
      check: { name: "amplitude", truth: PI_AMPLITUDE, within: 0.005 },
    },
    {
      operation: "ramsey",
      parameters: { ...sweepOf("delay_between_pulses", 8, 8 + 2 * t2, 40), detuning: 2.4e9 / t2 },
      check: { name: "frequency", truth: QUBIT.frequency, within: 30e6 / t2 },
    },
    {
      operation: "t1",
      parameters: sweepOf("delay_before_readout", 0, 3.75 * t1, 30),
      check: { name: "t1", truth: t1, within: 0.1 * t1 },
    },
  ];
}

function writeOurPlatform(folder: string, lifetimes: Lifetimes): void {
  const device = { qubits: { 0: { ...QUBIT, ...lifetimes, ...RESONATOR } } };
  const { platform } = simulated(device, { qubit: PULSES, beliefs: { qubits: { 0: BELIEFS } } });
  mkdirSync(folder);
  for (const [name, text] of Object.entries(platformFiles("ours", device, platform.parameters))) {
    writeFileSync(join(folder, name), text);
  }
}

function writeTheirPlatform(folder: string, { t1, t2 }: Lifetimes): void {
  cpSync(shippedPath("bridges", "examples", "emulator"), folder, { recursive: true });
  const file = join(folder, "parameters.json");
  const parameters = JSON.parse(readFileSync(file, "utf8"));
  const { configs, native_gates } = parameters;
  const { frequency, anharmonicity, drive_strength } = QUBIT;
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

async function compare(lifetimes: Lifetimes): Promise<Row[]> {
  const name = `t1-${lifetimes.t1}`;
  const base = join(scratch, name);
  const checked = actionsFor(lifetimes);
  const actions = checked.map(({ operation, parameters }) => ({
    id: operation,
    operation,
    parameters: { nshots: 1000, ...parameters },
  }));
  writeFileSync(`${base}.yml`, stringify({ targets: [0], actions }));
  writeOurPlatform(`${base}-ours`, lifetimes);
  writeTheirPlatform(base, lifetimes);

  const ours = await timeQcal(
    ["run", `${base}.yml`, "--platform", `${base}-ours`, "--seed", "1"],
    9,
  );
  const theirSeconds = await medianSeconds(() => {
    const failure = qq(["run", `${base}.yml`, "--platform", name, "-o", `${base}-run`]);
    if (failure) throw new Error(`qq run: ${failure}`);
  }, 1);

  const answers = checked.map(({ operation, check: { name, truth, within } }, index): Row => {
    const our = ours.tasks[index]!.targets[0]!.results[name]?.value ?? NaN;
    const their = qqResult(join(`${base}-run`, "data", `${operation}-0`), name);
    return {
      work: `its ${name}, less the truth`,
      measured: `${(our - truth).toPrecision(2)}, Qibocal ${(their - truth).toPrecision(2)}`,
      target: `both within ${within}`,
      met: [our, their].every((value) => Math.abs(value - truth) <= within),
    };
  });
  const ratio = theirSeconds / ours.seconds;
  return [
    {
      work: `classification, Rabi, Ramsey and T1 of ${lifetimes.t1} ns to the report, beside qq run`,
      measured: `${ratio.toFixed(0)}x (${ours.seconds.toFixed(2)} s, Qibocal ${theirSeconds.toFixed(0)} s)`,
      target: `${LEAST_RATIO}x`,
      met: ratio >= LEAST_RATIO && ours.status === "good",
    },
    ...answers,
  ];
}

export async function measure(): Promise<Row[]> {
  // An installation must not count in the time.
  peerPython("qibo");
  const rows: Row[] = [];
  for (const lifetimes of LIFETIMES) rows.push(...(await compare(lifetimes)));
  return rows;
}
