import {
  linearInversion,
  nearestState,
  partsOf,
  purity,
  settingAxes,
  stateFidelity,
} from "../../analysis/density-matrix.js";
import type { DensityMatrix } from "../../analysis/density-matrix.js";
import { sum } from "../../analysis/statistics.js";
import { InputError } from "../../base/errors.js";
import { Qubit } from "../../platform/qubit.js";
import { BASES, basisChange } from "../circuits/gates.js";
import type { Basis } from "../circuits/gates.js";
import { idealShares } from "../circuits/ideal.js";
import { sampleCircuits } from "../circuits/outcomes.js";
import { subCircuit } from "../circuits/qibo.js";
import type { QiboCircuit } from "../circuits/qibo.js";
import { Register } from "../circuits/register.js";
import type { Context } from "../context.js";
import { column, table, UnusableData } from "../dataset.js";
import type { Dataset, Tables } from "../dataset.js";
import type { Figure } from "../figures.js";
import { optional, structured } from "../parameters.js";
import type { CommonParameters, ValuesOf } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion, Result } from "../protocol.js";
import { doubtful, errorBelow, percent } from "../shared/criteria.js";
import {
  matrixFigure,
  measureReadout,
  mitigated,
  MITIGATION,
  readoutOf,
  sharesIn,
  sharesTable,
  withShotNoise,
} from "./counts.js";
import type { Counts } from "./counts.js";

const PARAMETERS = {
  circuit: optional(
    structured<QiboCircuit>({
      type: ["string", "object"],
      format: "json-file",
      description:
        "A Qibo circuit as JSON, as wide as one target or as all of them in order; none by default",
    }),
  ),
  ...MITIGATION,
};

type Values = ValuesOf<typeof PARAMETERS> & CommonParameters;

interface Tomogram {
  readonly state: DensityMatrix;
  readonly ideal: DensityMatrix;
  readonly results: Record<"fidelity" | "raw_fidelity" | "purity", Result>;
}

/** The ideal state is computed in full, so its size doubles with each entangled wire. */
const MAX_WIRES = 16;
const MAX_ERROR = 0.03;
/** A qubit that holds nothing scores 1/2, and a guess from one shot 2/3. */
const LEAST_FIDELITY = 2 / 3;

const settingsOf = (qubits: number): Basis[][] =>
  Array.from({ length: BASES.length ** qubits }, (_, setting) =>
    settingAxes(setting, qubits).map((axis) => BASES[axis]!),
  );

async function acquire(context: Context<Values>): Promise<Tables> {
  const { target, platform, qubits } = context;
  const { circuit = { queue: [] } } = context.parameters;
  const targets = circuit.nqubits === qubits.length ? [target] : context.targets;
  const ids = targets.flatMap((each) => each.qubits);
  const position = targets.findIndex(({ key }) => key === target.key);
  const offset = targets.slice(0, position).flatMap((each) => each.qubits).length;
  const own = qubits.map((_, index) => offset + index);
  const { wires, gates } = subCircuit(circuit, own);
  const played = wires.map((wire) => ids[wire]);
  if (
    played.includes(undefined) ||
    new Set(played).size < wires.length ||
    wires.length > MAX_WIRES
  ) {
    throw new InputError({
      message:
        `the circuit entangles its wires ${wires.join(", ")}, and the targets are ${ids.join(", ")}. ` +
        `Give each of these wires a qubit of its own, ${MAX_WIRES} at most.`,
      path: ["circuit"],
    });
  }
  const register = new Register(
    played.map((id) => new Qubit(id!, platform)),
    platform,
    qubits,
  );
  const circuits = settingsOf(qubits.length).map((bases) => [...gates, ...basisChange(bases)]);
  const shares = await sampleCircuits(context, register, circuits);
  const ideal = circuits.flatMap((each) => [...idealShares(each, wires.length, qubits.length)]);
  return {
    main: {
      ...sharesTable(shares, { setting: [...circuits.keys()] }),
      ideal: Float64Array.from(ideal),
    },
    readout: await measureReadout(context, register),
  };
}

type Columns = Record<"measured" | "ideal", Float64Array>;

/** For one qubit, Qibocal keeps a rate for each basis, the circuit, and the qubit's wire in it. */
function ratesOf(dataset: Dataset<Values>): Columns {
  const { circuit, nshots, targets: wire } = dataset.parameters as Values & { targets?: unknown };
  if (typeof circuit !== "object" || typeof wire !== "number") {
    throw new UnusableData(
      "the ideal state is unknown: the folder needs circuit.json and data.json",
    );
  }
  if (!nshots) throw new UnusableData("the data do not say how many shots they hold: give nshots");
  const { wires, gates } = subCircuit(circuit, [wire]);
  if (wires.length > MAX_WIRES) {
    throw new UnusableData(`the circuit entangles more than ${MAX_WIRES} wires`);
  }
  const rates = BASES.map((basis) => column(table(dataset, basis), "excited_state_rate")[0]!);
  const ideal = BASES.flatMap((basis) => [
    ...idealShares([...gates, ...basisChange([basis])], wires.length, 1),
  ]);
  return {
    measured: Float64Array.from(rates.flatMap((rate) => [1 - rate, rate])),
    ideal: Float64Array.from(ideal),
  };
}

/** Our table `main`, or Qibocal's table for each setting. */
function columnsOf(dataset: Dataset<Values>): Columns {
  if (dataset.tables.Z) return ratesOf(dataset);
  const parts = dataset.tables["Z/Z"]
    ? settingsOf(2).map((bases) => table(dataset, bases.join("/")))
    : [table(dataset)];
  const joined = (...names: string[]): Float64Array =>
    Float64Array.from(parts.flatMap((part) => [...column(part, ...names)]));
  return {
    measured: joined("prob", "frequencies"),
    ideal: joined("ideal", "simulation_probabilities"),
  };
}

function fit(dataset: Dataset<Values>): Tomogram {
  const { apply_error_mitigation = true, nshots } = dataset.parameters;
  const columns = columnsOf(dataset);
  const ideal = linearInversion(sharesIn(columns.ideal, dataset));
  const readout = readoutOf(dataset);
  const circuits = sharesIn(columns.measured, dataset);
  const counts = { circuits, readout: apply_error_mitigation ? readout : undefined };
  const stateOf = (each: Counts): DensityMatrix => nearestState(linearInversion(mitigated(each)));
  const shots = nshots ?? sum(columns.measured) / circuits.length;
  const results = withShotNoise(counts, shots, (each) => {
    const state = stateOf(each);
    return {
      fidelity: stateFidelity(ideal, state),
      raw_fidelity: stateFidelity(ideal, stateOf({ circuits: each.circuits })),
      purity: purity(state),
    };
  });
  return { state: stateOf(counts), ideal, results };
}

const resemblesIdeal: Criterion<Tomogram> = ({ results: { fidelity } }) =>
  fidelity.value >= LEAST_FIDELITY
    ? undefined
    : doubtful(
        `the state has a fidelity of ${percent(fidelity.value)}: calibrate the circuit's gates`,
      );

function stateFigures(name: string, state: DensityMatrix): Figure[] {
  return Object.entries(partsOf(state)).map(([part, values]) =>
    matrixFigure(
      `${name} state, ${part} part`,
      values.map((value) => Number(value.toFixed(6))),
      ["Column", "Row"],
    ),
  );
}

const TOMOGRAPHY = {
  parameters: PARAMETERS,
  acquire,
  fit,
  results: ({ results }: Tomogram) => results,
  criteria: [
    resemblesIdeal,
    errorBelow<Tomogram>("the fidelity", MAX_ERROR, "", ({ results }) => results.fidelity),
  ],
  updates: () => [],
  figures: (dataset: Dataset<Values>, tomogram: Tomogram | undefined) =>
    tomogram
      ? [...stateFigures("Measured", tomogram.state), ...stateFigures("Ideal", tomogram.ideal)]
      : stateFigures("Raw", linearInversion(sharesIn(columnsOf(dataset).measured, dataset))),
};

export const stateTomography = defineProtocol({
  name: "state_tomography",
  description: "A qubit's density matrix after a circuit, and its fidelity to the ideal state.",
  ...TOMOGRAPHY,
});

export const twoQubitStateTomography = defineProtocol({
  name: "two_qubit_state_tomography",
  description: "Two qubits' density matrix after a circuit, and its fidelity to the ideal state.",
  target: "pair",
  anyPair: true,
  ...TOMOGRAPHY,
});
