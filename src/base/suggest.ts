import { distance } from "fastest-levenshtein";

/** A suggestion further than this share of the word's letters misleads more than it helps. */
const MAX_CHANGED_SHARE = 0.45;

/** ` Did you mean "x"?` for the closest candidate, or nothing when none is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let bestDistance = Math.max(2, MAX_CHANGED_SHARE * word.length) + 0.5;
  for (const candidate of candidates) {
    const changes = distance(word.toLowerCase(), candidate.toLowerCase());
    if (changes < bestDistance) [best, bestDistance] = [candidate, changes];
  }
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}
