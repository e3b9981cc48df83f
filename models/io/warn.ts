/** Users' text with its control characters spelt out, so that it cannot steer the terminal. */
export const visible = (text: string): string =>
  text.replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`);

export const warn = (message: string): void => console.error(`warning: ${visible(message)}`);
