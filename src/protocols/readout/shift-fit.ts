import { RESONANCE, fitLine } from "../../analysis/lines.js";
import type { LineFit } from "../../analysis/lines.js";
import { groupOf } from "../../analysis/points.js";
import { fitStateLines } from "../../analysis/state-lines.js";
import type { StateLines } from "../../analysis/state-lines.js";
import type { Estimate } from "../../analysis/statistics.js";
import { UnusableData } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { firstOf, isSeen, remedy } from "../shared/criteria.js";
import { hasLine, lineInWindow } from "../shared/line-criteria.js";
import { MIN_LINE_POINTS } from "../shared/lines.js";
import { atLeast, response } from "../shared/response.js";
import type { Response } from "../shared/response.js";
import { tune } from "./knobs.js";
import type { Tuned } from "./knobs.js";
import { MAGNITUDE } from "./resonator-spectroscopy.js";
import { separationScan } from "./separation.js";

export interface Shift {
  readonly levels: readonly number[];
  readonly lines: StateLines;
  /** Half of the resonator's fall from each level to the next. */
  readonly shifts: readonly Estimate[];
  /** The frequency at which the levels are furthest apart in the IQ plane. */
  readonly best: Tuned;
}

export function magnitudesOf(
  dataset: Dataset<{ nshots?: number }>,
  levels: readonly number[],
): Response {
  return response(dataset, "freq", { ...MAGNITUDE, tables: levels.map(String) });
}

/** Each level's line alone. Without all of them, and apart, there is nothing to fit together. */
function separateLines(
  points: Response,
  levels: readonly number[],
  dataset: Dataset<unknown>,
): LineFit[] {
  const lines = levels.map((level) =>
    fitLine(atLeast(MIN_LINE_POINTS, { ...groupOf(points, level), group: undefined }), RESONANCE),
  );
  lines.forEach((line, level) => {
    const finding = firstOf(hasLine, lineInWindow)(line, dataset);
    if (finding) {
      const cure = finding.remedy?.action === "recentre" ? remedy("widen", 2) : finding.remedy;
      throw new UnusableData(`level ${level}: ${finding.reason}`, cure);
    }
    const below = lines[level - 1]?.centre;
    if (
      !below ||
      isSeen({
        value: line.centre.value - below.value,
        error: Math.hypot(line.centre.error, below.error),
      })
    )
      return;
    throw new UnusableData(
      `no shift shows between levels ${level - 1} and ${level}: check the ${level - 1}-${level} pi pulse, and lower the readout amplitude`,
      remedy("shots", 4),
    );
  });
  return lines;
}

export function fitShift(dataset: Dataset<{ nshots?: number }>, levels: readonly number[]): Shift {
  const points = magnitudesOf(dataset, levels);
  const lines = fitStateLines(points, separateLines(points, levels, dataset));
  const noise = lines.points.error![0]!;
  return {
    levels,
    lines,
    shifts: levels
      .slice(1)
      .map((level) => lines.derive((p) => (p[`centre${level - 1}`]! - p[`centre${level}`]!) / 2)),
    best: tune(
      separationScan(
        levels.map((level) => dataset.tables[level]!),
        noise,
      ),
    ),
  };
}
