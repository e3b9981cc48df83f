import type { Declare } from "../declare.js";

export const declareLayout: (command: Declare) => void = () => undefined;
