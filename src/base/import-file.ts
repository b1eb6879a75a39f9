/** Imports a user's module. It stays out of the bundle, because cached code cannot call import(). */
export function importFile(url: string): Promise<unknown> {
  return import(url);
}
