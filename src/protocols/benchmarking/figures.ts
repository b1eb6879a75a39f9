import { valueOf } from "../../analysis/esprit.js";
import { powerDecayAt } from "../../analysis/power-decay.js";
import { quantile, sum } from "../../analysis/statistics.js";
import { linspace } from "../../pulses/sweep.js";
import type { Dataset, Tables } from "../dataset.js";
import type { Plot, Series } from "../figures.js";
import type { Decay } from "./decay.js";
import type { RbValues } from "./parameters.js";
import { survivalOf } from "./survival.js";
import type { Level } from "./survival.js";

export interface Curve {
  readonly name: string;
  readonly tables: Tables;
  readonly fit: Decay | undefined;
}

const CURVE_POINTS = 200;

export function survivalPlot(dataset: Dataset<RbValues>, curves: readonly Curve[]): Plot {
  const { target, parameters } = dataset;
  const series: Series[] = [];
  const residuals: Series[] = [];
  for (const { name, tables, fit } of curves) {
    const { levels } = fit ?? survivalOf(tables, { target, shots: parameters.nshots });
    const points: Series = {
      name,
      style: "points",
      x: levels.map(({ depth }) => depth),
      y: levels.map(({ mean }) => mean),
      error: levels.map(({ error }) => error),
    };
    series.push(points, ...(fit ? fittedCurves(fit) : []));
    series.push(...scatter(name, levels, parameters.uncertainties));
    if (!fit) continue;
    const y = levels.map(({ depth, mean }) => mean - powerDecayAt(fit.best, depth));
    residuals.push({ ...points, y });
  }
  return {
    kind: "plot",
    x: { label: "Cliffords", unit: "" },
    y: { label: "Survival probability", unit: "" },
    series,
    residuals,
  };
}

function fittedCurves({ best, terms, levels }: Decay): Series[] {
  const x = linspace(levels[0]!.depth, levels.at(-1)!.depth, CURVE_POINTS);
  const single: Series = { name: "Fit", style: "fit", x, y: x.map((at) => powerDecayAt(best, at)) };
  if (!terms) return [single];
  const y = x.map((at) => terms.asymptote + sum(terms.best.map((term) => valueOf(term, at))));
  return [single, { name: `${terms.best.length} exponentials`, style: "line", x, y }];
}

/** Each sequence, and the band that holds `level` percent of them. */
function scatter(name: string, levels: readonly Level[], level: number | undefined): Series[] {
  const sequences: Series = {
    name: `${name}, each sequence`,
    style: "cloud",
    x: levels.flatMap(({ depth, survivals }) => survivals.map(() => depth)),
    y: levels.flatMap(({ survivals }) => survivals),
  };
  if (!level) return [sequences];
  const edges = [50 - level / 2, 50 + level / 2].map((percentile): Series => ({
    name: `${name}, percentile ${percentile}`,
    style: "line",
    x: levels.map(({ depth }) => depth),
    y: levels.map(({ survivals }) => quantile(survivals, percentile / 100)),
  }));
  return [sequences, ...edges];
}
