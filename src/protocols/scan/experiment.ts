import type { DataPath } from "../../base/errors.js";
import { loadExpressions } from "../../base/expression/index.js";
import { LIMITS } from "../../base/limits.js";
import { checkTimeline } from "../../pulses/limits.js";
import type { Schedule, Timeline } from "../../pulses/schedule.js";
import { pointCount } from "../../pulses/sweep.js";
import { TimingError, resolveTiming } from "../../pulses/timing.js";
import { UnplayableError } from "../../pulses/unplayable.js";
import { refuseHugeExperiment } from "../context.js";
import type { Context } from "../context.js";
import { staggered } from "../shared/ranges.js";
import { askedValues, fieldNames } from "./axes.js";
import { bindAxis, readSettings } from "./bind.js";
import type { Setting } from "./bind.js";
import { Shot, hasOwnTiming } from "./build.js";
import { at, refuse } from "./faults.js";
import type { ScanParameters } from "./parameters.js";
import { withQuadraturesSummed } from "./quadratures.js";
import { allNodes, pathOf, readSteps, refuseIncomplete } from "./steps.js";
import type { Node } from "./steps.js";

/** A user's schedule and sweep, checked and ready to play on one target. */
export interface ScanExperiment {
  /** The played values of each axis, by the name of its column. */
  readonly axes: Readonly<Record<string, Float64Array>>;
  /** A few values of each axis that can be played and are not on its grid. */
  readonly between: readonly Float64Array[];
  /** Fixed times that are played otherwise than they are written, by `label.field`. */
  readonly rounded: Readonly<Record<string, number>>;
  readonly schedule: (point: Readonly<Record<string, number>>) => Schedule;
  /** The step behind each measurement, in the order of their starts. */
  readonly measurements: readonly Node[];
}

/** Enough that no alias of an oscillation passes through them all. */
const STAGGERED_POINTS = 6;

type ShotAt = (point: readonly number[]) => { shot: Shot; schedule: () => Schedule };

export async function readExperiment(context: Context<ScanParameters>): Promise<ScanExperiment> {
  const { platform, target, parameters } = context;
  const { limits } = platform.layout;
  const top = readSteps(parameters.schedule, context);
  const nodes = allNodes(top);
  const settings = readSettings(parameters.settings, context);
  const sweep = parameters.sweep ?? [];
  const values: Float64Array[] = [];
  const between: Float64Array[] = [];
  for (const [index, axis] of sweep.entries()) {
    const asked = await askedValues(axis, context, ["sweep", index]);
    const played = bindAxis(axis, index, { platform, target, nodes, settings });
    const own = played(asked);
    values.push(own);
    between.push(played(staggered(asked, STAGGERED_POINTS)).filter((x) => !own.includes(x)));
  }
  nodes.forEach(refuseIncomplete);
  const points = pointCount(values.map(({ length }) => length));
  at(sizePath(parameters), () =>
    refuseHugeExperiment(points, context.shots, !keepsShots(parameters)),
  );
  if (nodes.some(({ step }) => step.pulse?.shape === "expression")) await loadExpressions();

  const hasY = nodes.some(({ step }) => step.channel === "y");
  const shotAt: ShotAt = (point) => {
    const shot = new Shot(top, settings, point, limits);
    return { shot, schedule: () => (hasY ? summed(shot, limits.sampling_rate) : shot.schedule) };
  };
  const names = sweep.map((axis) => fieldNames(axis)[0]!.text);
  return {
    axes: Object.fromEntries(names.map((name, index) => [name, values[index]!])),
    between,
    rounded: roundedTimes(nodes),
    schedule: (point) => shotAt(names.map((name) => point[name]!)).schedule(),
    measurements: checkEdges(shotAt, values, context),
  };
}

function keepsShots({ read, hardware_average }: ScanParameters): boolean {
  return read === "shots" || read === "counts" || (read === "signal" && !hardware_average);
}

function sizePath({ sweep }: ScanParameters): DataPath {
  return sweep?.length ? ["sweep", sweep.length - 1] : ["nshots"];
}

function summed({ schedule, origins }: Shot, rate: number): Schedule {
  return withQuadraturesSummed(
    schedule,
    rate,
    (play) => (origins.get(play) as Node).step.channel === "y",
    (sum, first) => origins.set(sum, origins.get(first)!),
  );
}

function roundedTimes(nodes: readonly Node[]): Record<string, number> {
  const times = nodes.flatMap(({ name, path, rounded, swept }) =>
    Object.entries(rounded)
      .filter(([field]) => !swept.has(field))
      .map(([field, time]) => [`${name ?? path.join(".")}.${field}`, time] as const),
  );
  return Object.fromEntries(times);
}

/** Each axis in full, at both ends of the other. Validation goes through the points between. */
function edgePoints([xs, ys]: readonly Float64Array[]): number[][] {
  if (!xs) return [[]];
  if (!ys) return Array.from(xs, (x) => [x]);
  const ends = (values: Float64Array): number[] => [values[0]!, values.at(-1)!];
  return [
    ...ends(ys).flatMap((y) => Array.from(xs, (x) => [x, y])),
    ...ends(xs).flatMap((x) => Array.from(ys, (y) => [x, y])),
  ];
}

/** Refuses what cannot be played at the line that asks for it, and gives the measurements. */
function checkEdges(
  shotAt: ShotAt,
  values: readonly Float64Array[],
  context: Context<ScanParameters>,
): Node[] {
  const { parameters, platform } = context;
  let first: Recording[] | undefined;
  for (const point of edgePoints(values)) {
    const { shot, schedule } = shotAt(point);
    const timeline = placingFaults(shot, () => {
      const resolved = resolveTiming(schedule());
      checkTimeline(resolved, platform.layout.limits);
      return resolved;
    });
    const recordings = recordingsOf(timeline, shot, context);
    first ??= recordings;
    const isSame = ({ node, values }: Recording, index: number): boolean =>
      node === first![index]?.node && values === first![index].values;
    if (recordings.length === first.length && recordings.every(isSame)) continue;
    const message =
      "the sweep changes the number or the order of the measurements, or the length of a trace. Use one scan for each.";
    refuse(["sweep"], message);
  }
  const returned =
    first!.reduce((sum, each) => sum + each.values, 0) *
    pointCount(values.map(({ length }) => length));
  if (returned > LIMITS.returnedValues) {
    const message = `the scan returns ${returned} values, past the limit of ${LIMITS.returnedValues}. Use fewer points, shots or samples.`;
    refuse(sizePath(parameters), message);
  }
  return first!.map(({ node }) => node);
}

interface Recording {
  readonly node: Node;
  /** How many it returns for each point. */
  readonly values: number;
}

function recordingsOf(
  { events }: Timeline,
  shot: Shot,
  context: Context<ScanParameters>,
): Recording[] {
  const { read } = context.parameters;
  const rate = context.platform.layout.limits.sampling_rate;
  const shots = keepsShots(context.parameters) ? context.shots : 1;
  return events.flatMap(({ instruction }) => {
    if (instruction.kind !== "measure") return [];
    const values = read === "trace" ? Math.round(instruction.window * rate) : shots;
    return [{ node: shot.origins.get(instruction) as Node, values }];
  });
}

function placingFaults(shot: Shot, work: () => Timeline): Timeline {
  try {
    return work();
  } catch (error) {
    if (error instanceof TimingError) {
      refuse(constraintPath(shot.origins.get(error.step) as Node, error.constraint), error.message);
    }
    if (!(error instanceof UnplayableError)) throw error;
    const origin = shot.origins.get(error.event.instruction)!;
    return refuse(faultPath(origin, error.fault.field), error.message);
  }
}

function constraintPath({ path, step, swept }: Node, constraint: number | undefined): DataPath {
  if (constraint === undefined) return [...path, "label"];
  const listed = constraint - Number(hasOwnTiming(step) || swept.has("rel_time"));
  return listed < 0 ? [...path, "ref_op"] : [...path, "constraints", listed, "ref_op"];
}

/** The axis that set the field at fault, or else where it is written. */
function faultPath(origin: Node | Setting, field = ""): DataPath {
  const own =
    "action" in origin && !["gate", "pulse"].includes(origin.action) ? origin.action : field;
  const written =
    field === "start" ? "rel_time" : field === "window" ? "acquisition_duration" : own;
  const binding = origin.swept.get(written);
  if (binding) return ["sweep", binding.axis];
  return "action" in origin ? pathOf(origin, written) : origin.path;
}
