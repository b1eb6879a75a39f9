import type { Arch } from "../../analysis/transmon.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import { MAP_PARAMETERS } from "../shared/bias-map.js";
import { doubtful, firstOf, followsModel, onlyFor } from "../shared/criteria.js";
import {
  SEE_MORE,
  archMap,
  asymmetryIsMeasured,
  isPrecise,
  movesNotably,
  parkingUpdates,
  perVoltIsMeasured,
  qubitTunes,
  squidResults,
  squidUpdates,
  sweetspotResult,
  topInWindow,
  topIsLocated,
} from "./arches.js";
import { RESONATOR_PROBE } from "./probes.js";
import { fitArch, mapOf } from "./ridges.js";
import type { RidgeFit } from "./ridges.js";
import { biasesOf, retryMap, sweepMap } from "./sweeps.js";

type Fit = RidgeFit<Arch>;

const MAX_COUPLING_ERROR = 0.1;
/** With more rows off the arch, something else crosses the resonator or the qubit. */
const MIN_AGREEMENT = 0.9;

/** The arch's symmetry gives the sweetspot whatever its shape. Coupling and asymmetry need the shape. */
const isPlainArch: Criterion<Fit> = ({ correlation, agreement }) =>
  correlation === 0 && agreement >= MIN_AGREEMENT
    ? undefined
    : doubtful("the arch departs from the dispersive model: look for crossings in the map");

const couplingIsMeasured: Criterion<Fit> = ({ coupling }) =>
  isPrecise(coupling, MAX_COUPLING_ERROR)
    ? undefined
    : doubtful(`it needs the qubit's frequency and most of a period: ${SEE_MORE}`);

const qubitStays: Criterion<Fit> = (fit, dataset) =>
  movesNotably(fit, dataset)
    ? doubtful("the new bias moves the qubit, so run qubit_flux or qubit_spectroscopy next")
    : undefined;

export const resonatorFlux = defineProtocol({
  name: "resonator_flux",
  description:
    "The sweetspot and the qubit's coupling, from the resonator's frequency against bias.",
  parameters: MAP_PARAMETERS,
  acquire: async (context) => {
    const biases = biasesOf(context.qubit, context.parameters);
    return { main: await sweepMap(context, RESONATOR_PROBE, { biases }) };
  },
  fit: (dataset) => fitArch(RESONATOR_PROBE, dataset),
  results: (fit, dataset) => ({
    ...sweetspotResult(fit),
    frequency: { value: fit.values.top, error: fit.errors.top, unit: "Hz" },
    ...(isPrecise(fit.coupling, 1) && { coupling: { ...fit.coupling, unit: "Hz" } }),
    ...squidResults(fit, dataset),
  }),
  criteria: [
    qubitTunes,
    followsModel,
    firstOf(topInWindow, topIsLocated),
    onlyFor(["coupling"], isPlainArch, couplingIsMeasured),
    onlyFor(["asymmetry"], isPlainArch, asymmetryIsMeasured),
    perVoltIsMeasured,
    onlyFor(["drive_frequency"], qubitStays),
  ],
  updates: (results, dataset, fit) => [
    ...parkingUpdates(fit, dataset),
    ...copied(results, { readout_frequency: "frequency", coupling: "coupling" }),
    ...squidUpdates(results, dataset),
  ],
  figures: (dataset, fit) => [archMap(mapOf(RESONATOR_PROBE, dataset), fit)],
  retry: retryMap,
});
