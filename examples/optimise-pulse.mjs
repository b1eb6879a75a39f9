// Finds the length of the pi pulse with the best gate fidelity. A long pulse decays, and a short
// one leaks. Run it with: node optimise-pulse.mjs [PLATFORM]
import { openExecutor } from "qcal";

const QUBIT = "0";
const DURATIONS = [160, 80, 40, 24, 16];

const lab = await openExecutor({
  platform: process.argv[2] ?? "dummy",
  targets: [QUBIT],
  title: "Length of the pi pulse",
  seed: 1,
});

/** The calibrated pulse of this length and its fidelity, or nothing if either is in doubt. */
async function tryDuration(drive_duration) {
  const before = lab.parameters.qubits[QUBIT];
  const guess = (before.drive_amplitude * before.drive_duration) / drive_duration;
  if (guess > 0.9) return undefined;
  await lab.set(QUBIT, { drive_duration, drive_amplitude: guess });

  const flipping = await lab.run("flipping", { nflips_max: 24, nflips_step: 2 }, { retry: 1 });
  if (flipping.verdict !== "good") return undefined;
  const depths = [1, 20, 50, 100, 200, 400];
  const benchmark = await lab.run("standard_rb", { depths, niter: 12, nshots: 400 });
  if (benchmark.verdict !== "good") return undefined;

  const { drive_amplitude, rb_fidelity } = lab.parameters.qubits[QUBIT];
  const { value, error } = benchmark.targets[QUBIT].results.fidelity;
  console.log(`${drive_duration} ns: fidelity ${value.toFixed(5)} +- ${error.toFixed(5)}`);
  return { drive_duration, drive_amplitude, rb_fidelity };
}

try {
  const { drive_duration, drive_amplitude } = lab.parameters.qubits[QUBIT];
  let best = { drive_duration, drive_amplitude, rb_fidelity: null };
  for (const duration of DURATIONS) {
    const pulse = await tryDuration(duration);
    if (pulse && pulse.rb_fidelity > (best.rb_fidelity ?? 0)) best = pulse;
  }
  await lab.set(QUBIT, best);
  console.log(`Best: ${best.drive_duration} ns`);
} finally {
  const { report } = await lab.close();
  console.log(`Report: ${report}`);
}
