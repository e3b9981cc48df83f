import type { Declare } from "./declare.js";

/** The commands that are declared in folders of their own. */
export const MORE_COMMANDS: readonly ((command: Declare) => void)[] = [];
