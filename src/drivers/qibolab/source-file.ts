/** The file that only an imported platform has. It is named apart, so that looking costs nothing. */
export const SOURCE_FILE = "source.json";
