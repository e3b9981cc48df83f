/** The exit codes of every command. */
export const Exit = { held: 0, failed: 1, badInput: 2, undecided: 3 } as const;
export type Exit = (typeof Exit)[keyof typeof Exit];
