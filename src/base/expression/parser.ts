// Only the parser is taken from mathjs. Its evaluator, which can reach functions, objects and
// assignments, never runs. The bundle keeps just the factories named here.
import { create, parseDependencies } from "mathjs/number";

export const { parse } = create({ parseDependencies: parseDependencies! });
