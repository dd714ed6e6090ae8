import js from "@eslint/js";
import globals from "globals";

// Paths are from the repository's root. The four scripts named here are also left out in tsconfig.json.
/** @type {import("eslint").Linter.Config[]} */
export default [
  { ignores: ["cmd/backhoe/internal/report/page/{main,map,panels,whatif}.js"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
];
