import { expect, test } from "vitest";
import { commandsByTask } from "../../cli/help.js";
import { program } from "../../cli/program.js";
import { allClaims, claimsOnRequest } from "../../properties/options.js";
import { sparcas } from "../support/command.js";

const { commands } = program();
const listed = (text) => [...text.matchAll(/^ {2}(?:-h, )?([-a-z0-9]+)/gm)].map(([, name]) => name);

test("every command stands under a task", () => {
  expect([...commandsByTask([...commands]).keys()]).not.toContain("Other commands:");
  expect(listed(program().helpInformation())).toEqual(
    expect.arrayContaining(commands.map((it) => it.name())),
  );
  expect(program().helpInformation()).toMatch(/^Study a site:\n {2}layout/m);
});

test.each(commands.map((it) => [it.name(), it]))("the help of %s has each flag once", (_, command) => {
  const flags = command.options.filter(({ hidden }) => !hidden).map(({ long }) => long);
  const shown = listed(command.helpInformation()).filter((name) => name.startsWith("--"));
  expect(shown.sort()).toEqual([...flags, "--help"].sort());
});

test.each(["verify --help", "help verify"])("%s has the main flags first, and the claims", async (args) => {
  const { code, stdout } = await sparcas(args);
  expect(code).toBe(0);
  expect(listed(stdout.split("Options:")[1])[0]).toBe("--claim");
  expect(
    stdout
      .split(/^Claims .*/m)
      .slice(1)
      .map(listed),
  ).toEqual([allClaims, claimsOnRequest].map((claims) => claims.map(({ name }) => name)));
});
