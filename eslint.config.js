import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";
import { noCycles } from "./scripts/import-cycles.js";

const PACKED_FIELDS = {
  selector: "ObjectExpression > SpreadElement > ObjectExpression",
  message: "Write these fields out. Spreading a literal only packs lines.",
};
const COMMA_OPERATOR = {
  selector: "SequenceExpression",
  message: "Write a statement for each step. The comma operator only packs lines.",
};
const KEPT_STATE = {
  selector:
    ":matches(ClassDeclaration, ClassExpression, :matches(Program, ExportNamedDeclaration) > VariableDeclaration[kind!='const'])",
  message: "The kernel's rules are pure. State belongs in mutable-order-table.ts.",
};

/** Refuses static, dynamic and type imports that match `regex`, and any further `syntax`. */
const forbid = (regex, message, ...syntax) => ({
  "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
  "no-restricted-syntax": [
    "error",
    PACKED_FIELDS,
    COMMA_OPERATOR,
    ...syntax,
    {
      selector: `:matches(ImportExpression, TSImportType)[source.value=/${regex.replaceAll("/", "\\x2f")}/]`,
      message,
    },
  ],
});
const oneWay = "Imports go cli -> (properties, fleet) -> models -> kernel.";
const SOURCE = ["kernel", "models", "properties", "fleet", "cli"];

export default defineConfig(
  { ignores: ["dist", "docs/api"] },
  js.configs.recommended,
  ts.configs.strict,
  { rules: { "no-restricted-syntax": ["error", PACKED_FIELDS] } },
  { ignores: ["test/**"], rules: { "no-restricted-syntax": ["error", PACKED_FIELDS, COMMA_OPERATOR] } },
  { ignores: ["cli/replay/page/**"], languageOptions: { globals: globals.node } },
  {
    files: [`{${SOURCE}}/**/*.ts`],
    plugins: { layout: { rules: { "no-cycles": noCycles(SOURCE) } } },
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "layout/no-cycles": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["kernel/**"],
    rules: {
      ...forbid("^(?!\\./[a-z-]+\\.js$)", "The kernel imports nothing from outside its folder."),
      "no-restricted-globals": ["error", "Date", "Math", "globalThis", ...Object.keys(globals.node)],
    },
  },
  {
    files: ["kernel/**"],
    ignores: ["kernel/index.ts", "kernel/mutable-order-table.ts"],
    rules: forbid(
      "^(?!\\./(?!index\\.|mutable-)[a-z-]+\\.js$)",
      "The kernel's pure rules import only each other.",
      KEPT_STATE,
    ),
  },
  { files: ["models/**"], rules: forbid("^sparcas|(^|/)(cli|fleet|properties)/", oneWay) },
  { files: ["properties/**"], rules: forbid("^sparcas|(^|/)(cli|fleet)/", oneWay) },
  { files: ["fleet/**"], rules: forbid("^sparcas|(^|/)(cli|properties)/", oneWay) },
  {
    files: ["cli/replay/page/**"],
    languageOptions: { globals: globals.browser },
    rules: {
      ...forbid("^(?!\\.)", "The page runs in a browser, and bundles no package."),
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Names from users' files must stay text.",
        })),
      ],
    },
  },
);
