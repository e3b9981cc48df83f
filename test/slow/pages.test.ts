import { test } from "vitest";
import { BLOCKS, PAGES, runPage } from "../support/transcripts.js";

const hasCommands = (page) => BLOCKS.some((block) => block.page === page && block.info === "console");

test.each(PAGES.filter((page) => page.startsWith("docs/") && hasCommands(page)))(
  "the commands of %s print what it shows",
  runPage,
);
