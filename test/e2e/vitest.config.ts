import { defineConfig } from "vitest/config";

// These tests use the built package, and need a registry or a browser, so `npm test` leaves them out.
export default defineConfig({ test: { include: ["test/e2e/*.e2e.ts"], testTimeout: 120_000, hookTimeout: 300_000 } });
