// A platform says which qubits are coupled, not where they sit. This finds places at which the
// distance between qubits is about their distance along couplings (stress majorisation, with a few
// pivots standing in for all far qubits, which keeps it linear). One unit is one coupling.
import { extent } from "../charts/scale.js";

export interface Point {
  x: number;
  y: number;
}

type Neighbours = readonly (readonly number[])[];

const PIVOTS = 12;
const SWEEPS = 80;
/** A longer chain is folded into rows. */
const LONGEST_ROW = 6;

/** The places of `count` qubits, from (0, 0) rightwards and down. */
export function layOutChip(count: number, pairs: readonly (readonly [number, number])[]): Point[] {
  const neighbours = Array.from({ length: count }, (): number[] => []);
  for (const [one, other] of pairs) {
    neighbours[one]!.push(other);
    neighbours[other]!.push(one);
  }
  const seen = new Set<number>();
  const islands = neighbours.flatMap((_, qubit) => {
    if (seen.has(qubit)) return [];
    const island = layOutIsland(neighbours, qubit);
    for (const member of island.keys()) seen.add(member);
    return [island];
  });
  return shelved(islands);
}

/** Islands in rows, which together make about a square. */
function shelved(islands: readonly Map<number, Point>[]): Point[] {
  const boxes = islands.map((island) => {
    const [left, right] = extent([[...island.values()].map(({ x }) => x)]);
    const [top, bottom] = extent([[...island.values()].map(({ y }) => y)]);
    return { island, left, top, width: right - left + 1, height: bottom - top + 1 };
  });
  const longest = rowLength(boxes.reduce((area, { width, height }) => area + width * height, 0));
  const places: Point[] = [];
  let shelf = { x: 0, y: 0, height: 0 };
  for (const { island, left, top, width, height } of boxes) {
    if (shelf.x >= longest) shelf = { x: 0, y: shelf.y + shelf.height, height: 0 };
    for (const [member, { x, y }] of island) {
      places[member] = { x: shelf.x + x - left, y: shelf.y + y - top };
    }
    shelf.x += width;
    shelf.height = Math.max(shelf.height, height);
  }
  return places;
}

function rowLength(count: number): number {
  return Math.max(LONGEST_ROW, Math.ceil(Math.sqrt(count)));
}

/** Couplings from `start` to each qubit within `reach`, nearest first. */
function distancesFrom(
  neighbours: Neighbours,
  start: number,
  reach = Infinity,
): Map<number, number> {
  const distances = new Map([[start, 0]]);
  for (const [qubit, distance] of distances) {
    if (distance === reach) break;
    for (const next of neighbours[qubit]!)
      if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return distances;
}

function layOutIsland(neighbours: Neighbours, start: number): Map<number, Point> {
  const members = [...distancesFrom(neighbours, start).keys()];
  const pivots = choosePivots(neighbours, members);
  const [, farthest] = [...pivots[0]!].at(-1)!;
  if (farthest === members.length - 1) return foldedChain([...pivots[0]!.keys()].reverse());

  const places = firstGuess(members, pivots);
  const springs = members.map((qubit) => {
    const lengths = distancesFrom(neighbours, qubit, 2);
    for (const pivot of pivots) lengths.set(pivot.keys().next().value!, pivot.get(qubit)!);
    lengths.delete(qubit);
    return [...lengths].map(([other, length]) => ({ to: places.get(other)!, length }));
  });
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    members.forEach((qubit, index) => relax(places.get(qubit)!, springs[index]!));
  }
  const square = squaredUp(places, neighbours);
  return inReadingOrder(onLattice(square, neighbours) ?? square);
}

/** The distances from each of a few qubits, each as far as can be from those before it. */
function choosePivots(neighbours: Neighbours, members: readonly number[]): Map<number, number>[] {
  const pivots = [distancesFrom(neighbours, members.at(-1)!)];
  while (pivots.length < Math.min(PIVOTS, members.length)) {
    const gaps = members.map((qubit) => Math.min(...pivots.map((pivot) => pivot.get(qubit)!)));
    pivots.push(distancesFrom(neighbours, members[gaps.indexOf(extent([gaps])[1])]!));
  }
  return pivots;
}

function foldedChain(chain: readonly number[]): Map<number, Point> {
  const width = rowLength(chain.length);
  return new Map(
    chain.map((qubit, index) => {
      const [y, along] = [Math.floor(index / width), index % width];
      return [qubit, { x: y % 2 ? width - 1 - along : along, y }];
    }),
  );
}

/** x runs between the first two pivots; y is the distance from the pivot that x explains least. */
function firstGuess(members: readonly number[], pivots: Map<number, number>[]): Map<number, Point> {
  const centred = pivots.map((pivot) => {
    const mean = members.reduce((sum, qubit) => sum + pivot.get(qubit)!, 0) / members.length;
    return members.map((qubit) => pivot.get(qubit)! - mean);
  });
  const dot = (a: number[], b: number[]): number => a.reduce((sum, v, i) => sum + v * b[i]!, 0);
  const xs = centred[0]!.map((distance, index) => (distance - centred[1]![index]!) / 2);
  const rests = centred.map((distances) => {
    const share = dot(distances, xs) / dot(xs, xs);
    return distances.map((distance, index) => distance - share * xs[index]!);
  });
  const ys = rests.reduce((best, rest) => (dot(rest, rest) > dot(best, best) ? rest : best));
  // The nudge parts qubits that the pivots cannot tell apart.
  const nudged = (index: number): Point => ({
    x: xs[index]! + 0.1 * Math.cos(index),
    y: ys[index]! + 0.1 * Math.sin(index),
  });
  return new Map(members.map((qubit, index) => [qubit, nudged(index)]));
}

function relax(place: Point, springs: readonly { to: Point; length: number }[]): void {
  let [x, y, total] = [0, 0, 0];
  for (const { to, length } of springs) {
    const [dx, dy] = [place.x - to.x, place.y - to.y];
    const stretch = length / (Math.sqrt(dx * dx + dy * dy) || 1);
    const weight = 1 / (length * length);
    x += weight * (to.x + dx * stretch);
    y += weight * (to.y + dy * stretch);
    total += weight;
  }
  place.x = x / total;
  place.y = y / total;
}

/** Turned so that couplings run along the page's axes, and scaled so that their mean length is 1. */
function squaredUp(places: Map<number, Point>, neighbours: Neighbours): Map<number, Point> {
  let [cos, sin, length, count] = [0, 0, 0, 0];
  for (const [qubit, from] of places) {
    for (const next of neighbours[qubit]!) {
      const [dx, dy] = [places.get(next)!.x - from.x, places.get(next)!.y - from.y];
      cos += Math.cos(4 * Math.atan2(dy, dx));
      sin += Math.sin(4 * Math.atan2(dy, dx));
      length += Math.hypot(dx, dy);
      count++;
    }
  }
  const angle = Math.atan2(sin, cos) / 4;
  const [c, s] = [(Math.cos(angle) * count) / length, (Math.sin(angle) * count) / length];
  return new Map(
    [...places].map(([qubit, { x, y }]) => [qubit, { x: c * x + s * y, y: c * y - s * x }]),
  );
}

/** The same places on whole coordinates, if each coupling can be one step along an axis. */
function onLattice(
  places: Map<number, Point>,
  neighbours: Neighbours,
): Map<number, Point> | undefined {
  const snapped = new Map([[places.keys().next().value!, { x: 0, y: 0 }]]);
  for (const [qubit, { x, y }] of snapped) {
    const from = places.get(qubit)!;
    for (const next of neighbours[qubit]!) {
      const [dx, dy] = [places.get(next)!.x - from.x, places.get(next)!.y - from.y];
      const step =
        Math.abs(dx) > Math.abs(dy) ? { x: x + Math.sign(dx), y } : { x, y: y + Math.sign(dy) };
      const known = snapped.get(next) ?? step;
      if (known.x !== step.x || known.y !== step.y) return undefined;
      snapped.set(next, step);
    }
  }
  const distinct = new Set([...snapped.values()].map(({ x, y }) => `${x} ${y}`));
  return distinct.size === snapped.size ? snapped : undefined;
}

/** Mirrored so that the platform's order of qubits runs rightwards, and then down. */
function inReadingOrder(places: Map<number, Point>): Map<number, Point> {
  const middle = [...places.keys()].reduce((sum, qubit) => sum + qubit, 0) / places.size;
  const trendOf = (axis: keyof Point): number =>
    [...places].reduce((sum, [qubit, place]) => sum + (qubit - middle) * place[axis], 0);
  const [across, down] = (["x", "y"] as const)
    .map((axis) => ({ axis, trend: trendOf(axis) }))
    .sort((one, other) => Math.abs(one.trend) - Math.abs(other.trend))
    .map(
      ({ axis, trend }) =>
        (place: Point) =>
          trend < 0 ? -place[axis] : place[axis],
    );
  return new Map(
    [...places].map(([qubit, place]) => [qubit, { x: across!(place), y: down!(place) }]),
  );
}
