import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const tests = ["**/*.test.ts", "**/testing/**"];
export const UNTYPED_FILES = [...tests, "*.config.ts"];
const determinism = "A pipeline is a function of its events alone: no clock, no unseeded randomness.";

export default defineConfig(
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  typescript.configs.strict,
  { rules: { eqeqeq: "error", "no-undef": "off" } },
  {
    files: ["**/*.ts"],
    ignores: UNTYPED_FILES,
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-unnecessary-condition": ["error", { allowConstantLoopConditions: true }],
    },
  },
  // Grafana 10 and 11 provision only the older kind of dashboard.
  { files: ["grafana/source/{dashboard,panels}.ts"], rules: { "@typescript-eslint/no-deprecated": "off" } },
  // A loop over a stream must name the item, wanted or not.
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { varsIgnorePattern: "^_$" }] } },
  // Numeric loops index arrays whose bounds they know.
  { rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  {
    files: ["services/**"],
    ignores: ["services/{runtime,web,cli}/**", "**/feeds/**", "services/io/sinks/**", ...tests],
    rules: {
      "no-restricted-properties": [
        "error",
        { object: "Math", property: "random", message: determinism },
        { object: "Date", property: "now", message: determinism },
        { object: "performance", property: "now", message: determinism },
      ],
    },
  },
);
