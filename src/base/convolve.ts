/** The taps of two filters in series, which are the product of their polynomials. */
export function convolve(a: readonly number[], b: readonly number[]): number[] {
  const product = new Array<number>(a.length + b.length - 1).fill(0);
  a.forEach((x, j) => b.forEach((y, k) => (product[j + k]! += x * y)));
  return product;
}
