// Lints all of the repository's TypeScript and JavaScript. Patterns are relative to its root.

import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const GRAMMAR_DSL = "alias blank choice field grammar optional prec repeat repeat1 reserved seq token".split(" ");

export default defineConfig(
  { ignores: ["editors/vscode/dist"] },
  js.configs.recommended,
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.strictTypeChecked, typescript.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-floating-promises": [
        "error",
        { allowForKnownSafeCalls: [{ from: "package", package: "node:test", name: "test" }] },
      ],
    },
  },
  { files: ["src/report/check/view/*.js"], languageOptions: { globals: globals.browser } },
  {
    files: ["grammars/*/grammar.js"],
    languageOptions: {
      globals: { ...globals.commonjs, ...Object.fromEntries(GRAMMAR_DSL.map((name) => [name, "readonly"])) },
    },
    // A grammar has to name the control characters that files hold.
    rules: { "no-control-regex": "off", "no-unused-vars": ["error", { argsIgnorePattern: "^_$" }] },
  },
);
