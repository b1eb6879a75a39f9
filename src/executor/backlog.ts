/**
 * Work that the next measurement does not depend on: fits that update nothing, figures and files.
 * It is done, in order, while the device plays.
 */
export class Backlog {
  private readonly chores: (() => void)[] = [];

  add(chore: () => void): void {
    this.chores.push(chore);
  }

  drain(): void {
    while (this.chores.length > 0) this.chores.shift()!();
  }
}

/** `compute`, run when it is first asked for and then let go, with all that it holds. */
export function lazy<Value>(compute: (() => Value) | undefined): () => Value {
  let value: Value;
  return () => {
    if (compute) [value, compute] = [compute(), undefined];
    return value;
  };
}
