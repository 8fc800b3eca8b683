import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: process.env.QUORATE_LONG ? 7_200_000 : 180_000,
    hookTimeout: 60_000,
    // Tests run the build as it ships, which is also what the solver's threads load.
    server: { deps: { external: [/\/dist\//] } },
    maxWorkers: 2,
    // Generated projects run as ES modules, from memory.
    execArgv: ["--experimental-vm-modules"],
  },
});
