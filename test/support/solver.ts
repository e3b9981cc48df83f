import { scoped } from "../../models/io/scope.js";
import { Solver } from "../../properties/proof/solver.js";

export const withSolver = (options, use) => scoped((own) => use(own(new Solver(options))));
