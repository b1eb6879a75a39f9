import { displayUnit } from "../../base/units.js";
import type { Platform } from "../../platform/platform.js";
import { extent } from "../charts/scale.js";
import { groupBy } from "../lists.js";
import { render } from "../page/render.js";
import { bySeverity } from "../states.js";
import type { State } from "../states.js";
import { unitOf, valueText } from "../text.js";
import { layOutChip } from "./chip-layout.js";
import type { Outcome, Run } from "./run.js";

/** Pixels between neighbours, where a pair needs room for its value, and around the outermost. */
const PITCH = { coupled: 116, uncoupled: 76 };
const MARGIN = 36;

/** The figures that say most about a chip. The first that the run measured colours it at first. */
const FAVOURITES = [
  ...["t1", "t2", "t2_spin_echo", "cz_fidelity", "rb_fidelity"],
  ...["assignment_fidelity", "drive_frequency", "zz", "coupling"],
];

interface ChipFigure {
  readonly name: string;
  readonly label: string;
  readonly low: string;
  readonly high: string;
  /** For each qubit or pair: its text, and its place from 0 to 1 on the colour scale. */
  readonly values: readonly (readonly [string, number] | null)[];
}

/** The chip, coloured by verdict or by any number that the platform holds after the run. */
export function renderChip(run: Run, platform: Platform | undefined): string {
  const { qubits = [], pairs: listed = [] } = run.stored.meta;
  if (qubits.length < 2 || run.stored.kind === "task") return "";
  const indices = new Map(qubits.map((id, index) => [id, index]));
  const pairs = listed.filter((pair) => pair.every((id) => indices.has(id)));
  const links = pairs.map(([one, other]) => [indices.get(one)!, indices.get(other)!] as const);
  const pitch = links.length > 0 ? PITCH.coupled : PITCH.uncoupled;
  const places = layOutChip(qubits.length, links).map(({ x, y }) => ({
    x: Math.round(MARGIN + pitch * x),
    y: Math.round(MARGIN + pitch * y),
  }));

  const outcomes = run.actions.flatMap((action) => action.outcomes);
  const byTarget = groupBy(outcomes, ({ last }) => last.target);
  const statusOf = (...keys: string[]): object => worst(keys.flatMap((k) => byTarget.get(k) ?? []));
  const pairKeys = pairs.map((pair) => pair.join("-"));
  const updated = new Set(run.attempts.flatMap(({ updates }) => updates.map((u) => u.parameter)));
  const chooser = (kind: "qubits" | "pairs", keys: readonly string[]): object => {
    const figures = figuresOf(keys.map((key) => platform?.parameters[kind][key] ?? {}));
    const allGood = outcomes.every(({ last }) => last.state === "good");
    const first = figures.find(({ name }) => FAVOURITES.includes(name) && updated.has(name));
    return { kind, figures, chosen: allGood ? first : undefined };
  };
  return render("run/chip", {
    width: extent([places.map(({ x }) => x)])[1] + MARGIN,
    height: extent([places.map(({ y }) => y)])[1] + MARGIN,
    qubits: qubits.map((id, index) => ({ id, ...places[index], ...statusOf(id) })),
    pairs: links.map(([one, other], index) => ({
      id: pairKeys[index],
      from: places[one],
      to: places[other],
      ...statusOf(pairKeys[index]!, pairs[index]!.toReversed().join("-")),
    })),
    choosers: [
      chooser("qubits", qubits),
      ...(pairs.length > 0 ? [chooser("pairs", pairKeys)] : []),
    ],
  });
}

function worst(outcomes: readonly Outcome[]): { state: State; anchor: string } {
  const [first] = outcomes.toSorted((one, other) => bySeverity(one.last.state, other.last.state));
  return { state: first?.last.state ?? "pending", anchor: first?.anchor ?? "chip" };
}

function figuresOf(owners: readonly object[]): ChipFigure[] {
  const numbers = owners.flatMap((values, index) =>
    Object.entries(values)
      .filter((entry): entry is [string, number] => Number.isFinite(entry[1]))
      .map(([name, value]) => ({ index, name, value })),
  );
  const rank = (name: string): number => (FAVOURITES.indexOf(name) + 1 || Infinity) - 1;
  return (
    [...groupBy(numbers, ({ name }) => name)]
      // A name that ends in a qubit's id would add a choice for every qubit.
      .filter(([name]) => !/^crosstalk_|_phase_/.test(name))
      .sort(([one], [other]) => rank(one) - rank(other) || (one < other ? -1 : 1))
      .map(([name, entries]) => figureOf(name, entries, owners.length))
  );
}

function figureOf(
  name: string,
  entries: readonly { index: number; value: number }[],
  count: number,
): ChipFigure {
  const unit = unitOf(name);
  const [low, high] = extent([entries.map(({ value }) => value)]);
  const { factor, symbol } = displayUnit(Math.max(-low, high), unit);
  const digits = unit === "ns" ? 3 : 4;
  const values = new Array<[string, number] | null>(count).fill(null);
  for (const { index, value } of entries) {
    const shade = high > low ? (value - low) / (high - low) : 0.5;
    values[index] = [
      String(Number((value / factor).toPrecision(digits))),
      Number(shade.toFixed(2)),
    ];
  }
  const label = symbol ? `${name} (${symbol})` : name;
  return { name, label, low: valueText(low, unit), high: valueText(high, unit), values };
}
