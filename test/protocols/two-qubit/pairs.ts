import { Random } from "../../../src/base/random.js";
import { Pair } from "../../../src/platform/pair.js";
import { calibrate } from "../../support/protocols.js";
import { believing, randomPair, simulated } from "../../support/simulator.js";

export const QUBITS = ["0", "1"];
const UNITARIES = {
  CZ: [
    [1, 0, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 1, 0],
    [0, 0, 0, -1],
  ],
  iSWAP: [
    [1, 0, 0, 0],
    [0, 0, [0, 1], 0],
    [0, [0, 1], 0, 0],
    [0, 0, 0, 1],
  ],
};
export const FULL_TURN = { theta_start: 0, theta_end: 2 * Math.PI, theta_step: Math.PI / 3 };

const chips = new Map();

/** A random calibrated pair, the same for the same seed. */
export function pairChip(seed: number) {
  if (!chips.has(seed))
    chips.set(seed, withGate(randomPair(new Random(seed), { t1: 40e3, t2: 30e3 })));
  return chips.get(seed);
}

export function withGate(description) {
  const chip = simulated(description);
  return { ...chip, description, truth: chip.platform.parameters.pairs["0-1"] };
}

/** The chip with some of the pair's parameters replaced. */
export function set(chip, parameters) {
  return { ...chip, platform: believing(chip.platform, { pairs: { "0-1": parameters } }) };
}

/** The chip's platform in front of a device whose qubits are not coupled. */
export function uncoupled(chip) {
  return {
    ...chip,
    play: simulated({ ...chip.description, pairs: { "0-1": { coupling: 0 } } }).play,
  };
}

/** The chip behind a readout that returns only noise. */
export function deaf(chip) {
  const random = new Random("deaf");
  const noise = (values, { acquisition, averaged, shots }) =>
    values.map(() => {
      if (acquisition !== "discrimination") return 1 + 0.01 * random.normal();
      return averaged ? 0.5 + (0.5 * random.normal()) / Math.sqrt(shots) : random.integer(2);
    });
  const play = async (experiment) =>
    (await chip.play(experiment)).map(({ channel, i, q }) => ({
      channel,
      i: noise(i, experiment),
      q: noise(q, experiment),
    }));
  return { ...chip, play };
}

export const onPair = (chip, name: string, parameters, qubits = QUBITS) =>
  calibrate(chip, name, parameters, { qubits });

/** Read from the simulator's engine, with no measurement. */
export function gateFidelity(chip, native = "CZ"): number {
  const pair = new Pair(QUBITS, chip.platform);
  const turns = pair.phases(native).map((phase, index) => pair.qubits[index].rz(phase));
  return chip.gate(QUBITS, [pair.pulses(native), turns]).fidelity(UNITARIES[native]);
}
