import type { Declare } from "../declare.js";

export const declareLive: (command: Declare) => void = () => undefined;
