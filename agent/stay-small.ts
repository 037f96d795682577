import { setFlagsFromString } from "node:v8";

/**
 * The agent spends its day waiting, so V8's large young heap and optimising compilers buy it no speed, and cost about
 * 80 MB. Call this before Playwright is loaded.
 */
export function staySmall(): void {
  for (const flag of ["--optimize-for-size", "--semi-space-growth-factor=1", "--no-opt", "--no-maglev"]) {
    setFlagsFromString(flag);
  }
}
