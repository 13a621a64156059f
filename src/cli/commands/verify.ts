import { located, settle } from "../../compiler/diagnose.js";
import { readModel } from "../../model/read.js";
import type { Command } from "../command.js";
import { type CommonFlags, readOverrides, refuseCall, SET } from "../flags.js";

export const verify: Command<CommonFlags> = {
  summary: "not available yet",
  flags: [SET],
  examples: ["fracc verify model.frac"],
  async run(argument, flags, session) {
    const { text } = await session.open(argument);
    const overrides = await readOverrides(flags);
    located(text, () => settle(readModel(text), overrides));
    return refuseCall("verify is not available yet");
  },
};
