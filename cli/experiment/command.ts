import type { Declare } from "../declare.js";

export const declareExperiment: (command: Declare) => void = () => undefined;
