import { parameterInfo } from "../../platform/parameters.js";
import type { ParameterName } from "../../platform/parameters.js";
import { UnusableData, table } from "../dataset.js";
import { defineProtocol } from "../protocol.js";
import type { Finding, Results } from "../protocol.js";
import { bad, doubtful } from "../shared/criteria.js";
import { played } from "../shared/played.js";
import { checkUpdates, isOfPair, modelOf, prepareModel } from "./choose-model.js";
import { readExperiment } from "./experiment.js";
import { scanFigures } from "./figures.js";
import { measure } from "./measure.js";
import { responseOf } from "./model.js";
import type { ModelFit, ScanData } from "./model.js";
import { SCAN_PARAMETERS } from "./parameters.js";

/** It withholds nothing, and leaves the verdict alone. */
const remark = (reason: string): Finding => ({ ...doubtful(reason), only: [] });

const NOTHING_JUDGED = remark(
  "no model: good means only that data were recorded, not that they show a signal",
);

/** A real input has noise, so IQ values that are all alike did not come from one. */
function wasRecorded(dataset: ScanData): Finding {
  const { i, q, prob } = table(dataset);
  if (![i, q, prob].every((values) => values?.every(Number.isFinite) ?? true)) {
    return bad("the instrument returned values that are not numbers: check the acquisition");
  }
  const isFlat = (values?: Float64Array): boolean =>
    !!values?.every((value) => value === values[0]);
  if (!(isFlat(i) && isFlat(q) && (i!.length > 1 || i![0] === q![0]))) return NOTHING_JUDGED;
  return bad("every value is the same, with no noise: check that the instrument is acquiring");
}

/** More of them than this would bury the other reasons. All are in the table. */
const MOST_ROUNDED_NAMED = 5;

function tellOfRounding(_: unknown, { tables }: ScanData): Finding | undefined {
  if (!tables.rounded) return undefined;
  const times = Object.entries(tables.rounded).map(([name, [time]]) => `${name} as ${time} ns`);
  const named = times.slice(0, MOST_ROUNDED_NAMED).join(", ");
  return remark(`times were rounded to the instruments' clock, and played so: ${named}`);
}

function resultsOf({ estimates }: ModelFit, { parameters }: ScanData): Results {
  const updates = Object.entries(parameters.update ?? {});
  const entries = Object.entries(modelOf(parameters)!.units).map(([name, unit]) => {
    const [parameter = ""] = updates.find(([, result]) => result === name) ?? [];
    return [
      name,
      { ...estimates[name]!, unit: unit ?? parameterInfo(parameter)?.unit ?? "" },
    ] as const;
  });
  return Object.fromEntries(entries);
}

export const scan = defineProtocol<typeof SCAN_PARAMETERS, ModelFit | undefined>({
  name: "scan",
  description:
    "Your own experiment: a schedule of gates and pulses, swept, and fitted if you give a model.",
  target: "any",
  parameters: SCAN_PARAMETERS,
  acquire: async (context) => {
    const experiment = await readExperiment(context);
    await prepareModel(context.parameters);
    const model = modelOf(context.parameters);
    const last = experiment.measurements.at(-1);
    if (model && last) checkUpdates(model, last.qubit.id, context);
    return measure(context, experiment, model?.oscillates === true);
  },
  prepare: ({ parameters }) => prepareModel(parameters),
  fit: (dataset): ModelFit | undefined => {
    if (!dataset.parameters.schedule) throw new UnusableData("these are not the data of a scan");
    const model = modelOf(dataset.parameters);
    return model?.fit(responseOf(dataset, model), dataset);
  },
  results: (fit, dataset) => (fit ? resultsOf(fit, dataset) : {}),
  criteria: [
    (fit, dataset) => (fit ? fit.finding : wasRecorded(dataset)),
    (fit) => fit?.caveat,
    tellOfRounding,
  ],
  updates: (results, dataset) => {
    const { target, parameters } = dataset;
    return Object.entries(parameters.update ?? {}).map(([parameter, result]) => ({
      parameter: parameter as ParameterName,
      to: results[result]?.value,
      result,
      qubit: isOfPair(parameter, target) ? undefined : target.qubits[played(dataset, "member")!],
    }));
  },
  figures: scanFigures,
});
