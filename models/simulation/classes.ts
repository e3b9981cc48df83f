/** The paper's three classes, in millionths of its money. The pages bundle this file, so it imports nothing. */
export const CLASS_WEIGHTS = { economy: 20_000, regular: 65_000, premium: 200_000 } as const;
