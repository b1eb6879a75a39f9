import { binomialError, mean } from "../../analysis/statistics.js";
import { InputError } from "../../base/errors.js";
import { Register } from "../circuits/register.js";
import { column, table } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { defineProtocol } from "../protocol.js";
import type { Result } from "../protocol.js";
import { errorBelow } from "../shared/criteria.js";
import {
  matrixFigure,
  measureReadout,
  mitigationMatrix,
  sharesIn,
  tellsStatesApart,
} from "./counts.js";
import type { Shares } from "./counts.js";

interface Assignment {
  readonly readout: Shares;
  readonly fidelity: Result;
}

/** The matrix has 4^n entries, and its inverse takes 8^n steps. */
const MAX_QUBITS = 8;
/** Mitigation with a matrix known worse than this adds about as much error as it removes. */
const MAX_ERROR = 0.01;
/** The states 00, 01, 10 and 11 with their qubits exchanged. */
const EXCHANGED = [0, 2, 1, 3];

const readoutIn = (dataset: Pick<Dataset, "target" | "tables">): Shares =>
  sharesIn(column(table(dataset), "prob", "frequency"), dataset);

export const readoutMitigationMatrix = defineProtocol({
  name: "readout_mitigation_matrix",
  description: "How often each basis state of a group is read as each other, and the inverse.",
  target: "group",
  parameters: {},
  acquire: async (context) => {
    if (context.qubits.length > MAX_QUBITS) {
      throw new InputError(`a group has at most ${MAX_QUBITS} qubits. Split it into smaller ones.`);
    }
    return { main: await measureReadout(context, new Register(context.qubits, context.platform)) };
  },
  fit: (dataset): Assignment => {
    const readout = tellsStatesApart(readoutIn(dataset));
    const value = mean(readout.map((shares, state) => shares[state]!));
    const error = binomialError(value, (dataset.parameters.nshots ?? 1) * readout.length);
    return { readout, fidelity: { value, error, unit: "" } };
  },
  results: ({ fidelity }) => ({ assignment_fidelity: fidelity }),
  criteria: [
    errorBelow<Assignment>("the assignment fidelity", MAX_ERROR, "", (fit) => fit.fidelity),
  ],
  updates: (_, { pair, target: { qubits } }, { readout }) => {
    if (!pair) return [];
    const matrix = mitigationMatrix(readout);
    const inOrder = qubits[0]!.localeCompare(qubits[1]!, "en", { numeric: true }) < 0;
    const to = (inOrder ? matrix : matrix.selection(EXCHANGED, EXCHANGED)).to1DArray();
    return [{ parameter: "readout_mitigation_matrix", to, result: "assignment_fidelity" }];
  },
  figures: (dataset, fit) => {
    const assignment = readoutIn(dataset).flatMap((shares) => [...shares]);
    const inverse = fit && mitigationMatrix(fit.readout).to1DArray();
    return [
      matrixFigure("Assignment", assignment, ["Read", "Prepared"]),
      ...(inverse ? [matrixFigure("Mitigation matrix", inverse, ["Read", "True"])] : []),
    ];
  },
});
