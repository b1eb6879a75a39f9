import type { Context } from "../context.js";
import type { Gate, Register } from "./register.js";

/**
 * Plays each circuit and gives the share of shots with each outcome. The first measured qubit is
 * an outcome's highest bit.
 */
export async function sampleCircuits(
  context: Context<unknown>,
  register: Register,
  circuits: { readonly length: number; at(index: number): readonly Gate[] | undefined },
): Promise<Float64Array[]> {
  const single = register.measured.length === 1;
  const tables = await context.sweepAll({
    axes: { circuit: Float64Array.from({ length: circuits.length }, (_, index) => index) },
    schedule: ({ circuit }) => register.compile(circuits.at(circuit)!),
    // Correlations need each shot. One qubit has none, so its instrument may average.
    read: single ? "probability" : "states",
  });
  if (single) return Array.from(tables[0]!.prob!, (ones) => Float64Array.of(1 - ones, ones));
  const { shots } = context;
  const bits = tables.map(({ state }) => state!);
  return Array.from({ length: circuits.length }, (_, circuit) => {
    const counts = new Float64Array(2 ** bits.length);
    for (let shot = circuit * shots; shot < (circuit + 1) * shots; shot++) {
      let outcome = 0;
      for (const bit of bits) outcome = 2 * outcome + bit[shot]!;
      counts[outcome]!++;
    }
    return counts.map((count) => count / shots);
  });
}
