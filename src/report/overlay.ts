import type { Figure, Plot, Series } from "../protocols/figures.js";

/** Two runs' figures of one task: plots on the same axes become one, and the rest stand in pairs. */
export function overlay(ofA: readonly Figure[], ofB: readonly Figure[]): Figure[] {
  return Array.from({ length: Math.max(ofA.length, ofB.length) }, (_, index) => {
    const [a, b] = [ofA[index], ofB[index]];
    if (a?.kind === "plot" && b?.kind === "plot" && axesOf(a) === axesOf(b)) return [merged(a, b)];
    return [titled("A", a), titled("B", b)].flat();
  }).flat();
}

function axesOf({ x, y }: Plot): string {
  return JSON.stringify([x.label, x.unit, x.ticks, y.label, y.unit, y.ticks]);
}

function merged(a: Plot, b: Plot): Plot {
  const named = (side: string, series: readonly Series[] = []): Series[] =>
    series.map((one) => ({ ...one, name: `${side}: ${one.name}` }));
  const markers = Object.entries({ A: a, B: b }).flatMap(([side, plot]) =>
    (plot.markers ?? []).map((marker) => ({ ...marker, label: `${side}: ${marker.label}` })),
  );

  return {
    ...b,
    series: [...named("A", a.series), ...named("B", b.series)],
    residuals: [...named("A", a.residuals), ...named("B", b.residuals)],
    markers,
  };
}

function titled(side: string, figure: Figure | undefined): Figure[] {
  return figure ? [{ ...figure, title: figure.title ? `${side}: ${figure.title}` : side }] : [];
}
