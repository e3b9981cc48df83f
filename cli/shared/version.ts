import { createRequire } from "node:module";

export const { version: VERSION } = createRequire(import.meta.url)("sparcas/package.json") as {
  version: string;
};
