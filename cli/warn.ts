export const warn = (message: string): void => console.error(`warning: ${message}`);
