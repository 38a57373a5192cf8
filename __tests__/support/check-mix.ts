import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { project } from "../runtime/project.js";
import type { Exports } from "./generated.js";
import { createMix, EXPECTED_ERRORS, judge, MIX_PATH, type Outcome, type Plan, plans } from "./reply-mix.js";

const FILE = join(__dirname, "../../LICENSE");

export interface MixApp {
  app: Exports;
  /** Fails for a wrong outcome, a strange error or a stream that stays open. Jest fails on an unhandled error. */
  expectSound(send: (plan: Plan) => Promise<Outcome>, numRuns: number): Promise<void>;
}

export async function mixApp(): Promise<MixApp> {
  const { createApp, bases } = (await project({ "/mix": MIX_PATH }, { openapi: "3.2.0" })) as Exports;
  const { view, open } = createMix(bases["/mix"], FILE);
  const strange: unknown[] = [];
  const logger = {
    async error({ err }: { err: Error }): Promise<never> {
      if (!EXPECTED_ERRORS.test(err.message)) strange.push(err);
      throw new Error("The logger is broken too.");
    },
  };
  return {
    app: createApp({ views: { "/mix": view }, logger }),
    expectSound(send, numRuns) {
      const property = fc.asyncProperty(plans, async (plan) => {
        const outcome = await send(plan);
        if (plan.leaves === "never") expect(judge(plan, outcome, FILE)).toBeUndefined();
        for (let tries = 0; open.size > 0 && tries < 5000; tries++) await sleep(1);
        expect({ open: [...open], strange }).toEqual({ open: [], strange: [] });
      });
      return fc.assert(property, { seed: 11, numRuns, endOnFailure: true });
    },
  };
}
