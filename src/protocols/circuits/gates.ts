import type { Gate } from "./register.js";

/** A gate of Qibo's, as native gates. */
export interface KnownGate {
  readonly qubits: 1 | 2;
  /** The names of its angles, in order. */
  readonly angles: readonly string[];
  readonly expand: (wires: readonly number[], angles: readonly number[]) => Gate[];
}

const { PI } = Math;
/** Files write pi/2 to six digits or so, and mean the calibrated pulse. In quarter turns. */
const ROUNDING = 1e-5;

/** In [0, 4). */
function quarters(angle: number): number {
  const exact = angle / (PI / 2);
  const rounded = Math.abs(exact - Math.round(exact)) < ROUNDING ? Math.round(exact) : exact;
  return ((rounded % 4) + 4) % 4;
}

/** Rz(phi) Ry(theta) Rz(lambda) */
export function u3(wire: number, theta: number, phi: number, lambda: number): Gate {
  if (quarters(theta) > 2) return u3(wire, -theta, phi + PI, lambda + PI);
  const [before, after] = [quarters(lambda - PI / 2), quarters(phi + PI / 2)];
  return { wire, rotation: { before, turn: quarters(theta), after } };
}

/** A rotation about the axis in the equator at `phi` from x. */
const turn = (wire: number, theta: number, phi: number): Gate =>
  u3(wire, theta, phi - PI / 2, PI / 2 - phi);

export const rx = (wire: number, theta: number): Gate => turn(wire, theta, 0);
export const ry = (wire: number, theta: number): Gate => turn(wire, theta, PI / 2);
export const rz = (wire: number, theta: number): Gate => u3(wire, 0, theta, 0);
export const hadamard = (wire: number): Gate => u3(wire, PI / 2, 0, PI);

const cz = (a: number, b: number): Gate[] => [{ wires: [a, b], native: "CZ" }];
export const cnot = (a: number, b: number): Gate[] => [hadamard(b), ...cz(a, b), hadamard(b)];
const rzz = (a: number, b: number, theta: number): Gate[] => [
  hadamard(b),
  ...cz(a, b),
  rx(b, theta),
  ...cz(a, b),
  hadamard(b),
];
const crz = (a: number, b: number, theta: number): Gate[] => [
  rz(b, theta / 2),
  ...rzz(a, b, -theta / 2),
];

/** The gates, seen with x or y in the place of z on these wires. */
function along(axis: "x" | "y", wires: readonly number[], gates: Gate[]): Gate[] {
  const there = (sign: number): Gate[] =>
    wires.map((wire) => (axis === "x" ? ry(wire, (-sign * PI) / 2) : rx(wire, (sign * PI) / 2)));
  return [...there(1), ...gates, ...there(-1)];
}

const one = (
  build: (wire: number, ...angles: number[]) => Gate,
  ...angles: string[]
): KnownGate => ({
  qubits: 1,
  angles,
  expand: ([wire], values) => [build(wire!, ...values)],
});
const two = (
  build: (a: number, b: number, ...angles: number[]) => Gate[],
  ...angles: string[]
): KnownGate => ({ qubits: 2, angles, expand: ([a, b], values) => build(a!, b!, ...values) });

/** By Qibo's class names. */
export const KNOWN_GATES: ReadonlyMap<string, KnownGate> = new Map(
  Object.entries({
    X: one((wire) => rx(wire, PI)),
    Y: one((wire) => ry(wire, PI)),
    Z: one((wire) => rz(wire, PI)),
    H: one(hadamard),
    S: one((wire) => rz(wire, PI / 2)),
    SDG: one((wire) => rz(wire, -PI / 2)),
    T: one((wire) => rz(wire, PI / 4)),
    TDG: one((wire) => rz(wire, -PI / 4)),
    SX: one((wire) => rx(wire, PI / 2)),
    SXDG: one((wire) => rx(wire, -PI / 2)),
    RX: one(rx, "theta"),
    RY: one(ry, "theta"),
    RZ: one(rz, "theta"),
    U1: one(rz, "theta"),
    U2: one((wire, phi, lambda) => u3(wire, PI / 2, phi, lambda), "phi", "lam"),
    U3: one(u3, "theta", "phi", "lam"),
    U1q: one(turn, "theta", "phi"),
    PRX: one(turn, "theta", "phi"),
    GPI: one((wire, phi) => turn(wire, PI, phi), "phi"),
    GPI2: one((wire, phi) => turn(wire, PI / 2, phi), "phi"),
    CZ: two(cz),
    CNOT: two(cnot),
    CY: two((a, b) => along("y", [b], cz(a, b))),
    SWAP: two((a, b) => [...cnot(a, b), ...cnot(b, a), ...cnot(a, b)]),
    iSWAP: two((a, b) => [{ wires: [a, b], native: "iSWAP" }]),
    CRX: two((a, b, theta) => along("x", [b], crz(a, b, theta)), "theta"),
    CRY: two((a, b, theta) => along("y", [b], crz(a, b, theta)), "theta"),
    CRZ: two(crz, "theta"),
    CU1: two((a, b, theta) => [rz(a, theta / 2), ...crz(a, b, theta)], "theta"),
    RXX: two((a, b, theta) => along("x", [a, b], rzz(a, b, theta)), "theta"),
    RYY: two((a, b, theta) => along("y", [a, b], rzz(a, b, theta)), "theta"),
    RZZ: two(rzz, "theta"),
  }),
);

export const BASES = ["X", "Y", "Z"] as const;
export type Basis = (typeof BASES)[number];

/** After these, a wire reads 0 for the +1 state of its basis. */
export function basisChange(bases: readonly Basis[]): Gate[] {
  return bases.flatMap((basis, wire) =>
    basis === "Z" ? [] : [basis === "X" ? ry(wire, -PI / 2) : rx(wire, PI / 2)],
  );
}
