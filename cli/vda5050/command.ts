import type { Declare } from "../declare.js";

export const declareManager: (command: Declare) => void = () => undefined;
