import { commonPolynomial } from "../../analysis/consensus.js";
import { mean } from "../../analysis/statistics.js";
import { drop } from "../../analysis/transmon.js";
import type { Arch } from "../../analysis/transmon.js";
import { Qubit } from "../../platform/qubit.js";
import { linspace } from "../../pulses/sweep.js";
import type { Context } from "../context.js";
import { UnusableData, believed } from "../dataset.js";
import type { Dataset, Table, Tables } from "../dataset.js";
import { listOf, optional, quantity, qubitId, structured } from "../parameters.js";
import type { ValuesOf } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion, Protocol } from "../protocol.js";
import { MAP_PARAMETERS, biasMap } from "../shared/bias-map.js";
import { doubtful, followsModel, remedy } from "../shared/criteria.js";
import { played, playedTable } from "../shared/played.js";
import {
  SQUID_CRITERIA,
  archMap,
  elementName,
  qubitTunes,
  squidResults,
  squidUpdates,
} from "./arches.js";
import { fitElement, voltsFor } from "./elements.js";
import type { ElementFit, Gauge } from "./elements.js";
import { QUBIT_PROBE, RESONATOR_PROBE, transmonBeliefs } from "./probes.js";
import type { Probe } from "./probes.js";
import { QUBIT_MAP_PARAMETERS } from "./qubit-flux.js";
import { fitArch, fitRidge, mapOf } from "./ridges.js";
import { biasesOf, parkedBias, retryMap, sweepMap, trackLine } from "./sweeps.js";
import type { MapValues } from "./sweeps.js";

const CROSSTALK_PARAMETERS = {
  bias_point: optional(
    structured<Readonly<Record<string, number>>>({
      type: "object",
      additionalProperties: quantity("V", "The qubit's bias").schema,
      description: "Each target's bias during the sweeps; on the slope of its arch by default",
    }),
  ),
  flux_qubits: optional(
    listOf(
      qubitId("A qubit"),
      "The qubits whose bias is swept; the target's neighbours by default",
    ),
  ),
};

type Values = MapValues & ValuesOf<typeof CROSSTALK_PARAMETERS>;

/** In flux quanta from the parked bias: the default bias point, and the least reach of the own arch. */
interface Reach {
  readonly point: number;
  readonly arch: number;
}

interface Fit {
  /** Absent in Qibocal's data. */
  readonly own?: Arch;
  /** By the qubit whose bias was swept. A string says why there is no fit. */
  readonly others: ReadonlyMap<string, ElementFit | string>;
}

const OWN_ROWS = 25;
/** Of its reach; moves the own sweep off centre, so that no two rows mirror each other. */
const OWN_SKEW = 0.04;
/** The own arch reaches this far past the bias point. */
const OWN_MARGIN = 1.2;
/** Qibocal's stored arch assumes a symmetric SQUID, so its slope is no better than this. */
const STORED_ARCH_ERROR = 0.05;

/** A table for each qubit whose bias is swept: first the target, which gauges the others. */
async function acquire(context: Context<Values>, probe: Probe, reach: Reach): Promise<Tables> {
  const { qubit, parameters, platform } = context;
  const parked = parkedBias(qubit);
  const point = parameters.bias_point?.[qubit.id] ?? parked + voltsFor(reach.point, qubit);
  const half = Math.max(OWN_MARGIN * Math.abs(point - parked), voltsFor(reach.arch, qubit));
  const biases = linspace(parked - half, parked + (1 + OWN_SKEW) * half, OWN_ROWS).filter(
    (bias) => Math.abs(bias) <= (platform.layout.limits.max_bias ?? Infinity),
  );
  const own = await trackLine(context, probe, biases);
  const neighbours = platform.layout.pairs.flatMap(({ qubits }) =>
    qubits.includes(qubit.id) ? qubits : [],
  );
  const tables = new Map<string, Table>([[qubit.id, own.table]]);
  for (const id of parameters.flux_qubits ?? neighbours) {
    if (tables.has(id)) continue;
    const source = new Qubit(id, platform);
    const sweep = { source, biases: biasesOf(source, parameters), held: [qubit.bias(point)] };
    tables.set(id, await sweepMap(context, probe, { ...sweep, around: own.lineAt(point) }));
  }
  const idle = [...tables.keys()].map(
    (id) => [`parked_${id}`, parkedBias(new Qubit(id, platform))] as const,
  );
  const settings = { bias_point: point, ...Object.fromEntries(idle) };
  return { ...Object.fromEntries(tables), played: playedTable(settings) };
}

/** Qibocal stores what it believed of the arch, and no sweep of it. */
function storedGauge(probe: Probe, dataset: Dataset): Gauge {
  const { matrix_element: perVolt, offset } = dataset.parameters;
  const top = believed(dataset).drive_frequency;
  if (probe !== QUBIT_PROBE || typeof perVolt !== "number" || typeof offset !== "number" || !top) {
    throw new UnusableData(
      "the data hold no sweep of the qubit's own bias: measure them with qcal",
    );
  }
  const squid = { plasma: top - transmonBeliefs(dataset).anharmonicity, depth: 1 };
  const predict = (bias: number): number => top - drop(squid, perVolt * bias + offset);
  const rough = (value: number) => ({ value, error: STORED_ARCH_ERROR * Math.abs(value) });
  return {
    predict,
    perVolt: rough(perVolt),
    slopeAt: (bias) => rough((predict(bias + 1e-4) - predict(bias - 1e-4)) / 2e-4),
  };
}

function sourcesOf({ tables, target }: Dataset<unknown>): string[] {
  return Object.keys(tables).filter((id) => tables[id]!.bias && id !== target.key);
}

function fit(probe: Probe, dataset: Dataset<Values>): Fit {
  const { key } = dataset.target;
  const own = dataset.tables[key] && fitArch(probe, dataset, key);
  const gauge = own ?? storedGauge(probe, dataset);
  const point = played(dataset, "bias_point") ?? Number(dataset.parameters.bias_point);
  if (Number.isNaN(point))
    throw new UnusableData("the data do not say at which bias the qubit was");
  const elementOf = (id: string): ElementFit | string => {
    const at = {
      own: point,
      other: played(dataset, `parked_${id}`) ?? mean(dataset.tables[id]!.bias!),
    };
    try {
      return fitRidge(probe, dataset, id, (ridge, tolerance) => ({
        guess: commonPolynomial(ridge, 1, tolerance),
        fit: (points) => fitElement(points, gauge, at, dataset),
      }));
    } catch (error) {
      if (error instanceof UnusableData) return error.message;
      throw error;
    }
  };
  return { own, others: new Map(sourcesOf(dataset).map((id) => [id, elementOf(id)])) };
}

/** An element in doubt is left out, and the verdict suffers only if none is left. */
const elementsAreMeasured: Criterion<Fit> = ({ others }, dataset) => {
  const doubts = [...others].flatMap(([id, found]) => {
    const doubt = typeof found === "string" ? found : found.doubt;
    return doubt ? { name: elementName(dataset, id), doubt } : [];
  });
  if (doubts.length === 0) return undefined;
  const reason = doubts.map(({ name, doubt }) => `${name} is not updated: ${doubt}`).join("; ");
  const only = doubts.length < others.size ? doubts.map(({ name }) => name) : undefined;
  return { ...doubtful(reason, remedy("shots", 4)), only };
};

function ofOwnArch(criterion: Criterion<Arch>): Criterion<Fit> {
  return ({ own }, dataset) => own && criterion(own, dataset);
}

function crosstalk(name: string, line: string, probe: Probe, reach: Reach): Protocol {
  const mapParameters = probe === QUBIT_PROBE ? QUBIT_MAP_PARAMETERS : MAP_PARAMETERS;
  return defineProtocol({
    name,
    description: `A row of the crosstalk matrix, from the ${line} against other qubits' biases.`,
    parameters: { ...mapParameters, ...CROSSTALK_PARAMETERS },
    acquire: (context) => acquire(context, probe, reach),
    fit: (dataset) => fit(probe, dataset),
    results: ({ own, others }, dataset) => {
      const elements = [...others].flatMap(([id, found]) =>
        typeof found === "string"
          ? []
          : [[elementName(dataset, id), { ...found.element, unit: "" }] as const],
      );
      return { ...Object.fromEntries(elements), ...(own && squidResults(own, dataset)) };
    },
    criteria: [
      ...[qubitTunes, followsModel].map(ofOwnArch),
      elementsAreMeasured,
      ...SQUID_CRITERIA.map(ofOwnArch),
    ],
    updates: (results, dataset) => {
      const names = sourcesOf(dataset).map((id) => elementName(dataset, id));
      const elements = copied(results, Object.fromEntries(names.map((each) => [each, each])));
      return [...elements, ...squidUpdates(results, dataset)];
    },
    figures: (dataset, found) => {
      const { key } = dataset.target;
      const maps = sourcesOf(dataset).map((id) => {
        const line = found?.others.get(id);
        const curve = typeof line === "string" ? undefined : line;
        return biasMap(mapOf(probe, dataset, id), `Bias of qubit ${id}`, curve, []);
      });
      return dataset.tables[key]
        ? [...maps, archMap(mapOf(probe, dataset, key), found?.own)]
        : maps;
    },
    retry: retryMap,
  });
}

export const qubitCrosstalk = crosstalk("qubit_crosstalk", "qubit's line", QUBIT_PROBE, {
  point: 0.12,
  arch: 0.22,
});

/** The resonator follows the qubit only faintly, so it needs the steepest slope and a whole period. */
export const resonatorCrosstalk = crosstalk("resonator_crosstalk", "resonator", RESONATOR_PROBE, {
  point: 0.25,
  arch: 0.6,
});
