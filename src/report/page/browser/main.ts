import type { PageData } from "../data.js";
import { unembedded } from "../embed.js";
import type { View } from "../view.js";
import { Controls } from "./controls.js";
import { byId, sentence, showFacts, showPlots } from "./result.js";
import { Runner } from "./runner.js";

const data = unembedded<PageData>(byId("data").textContent);
let current = data.view;

function show(view: View): void {
  current = view;
  showPlots(view.panels);
  showFacts(view);
  controls.showCursor(view.cursor);
}

function setBusy(isBusy: boolean): void {
  byId("result").setAttribute("aria-busy", String(isBusy));
  byId("status").textContent = isBusy ? "Solving…" : "";
}

const workerSource = [
  `self.fraccSolver = function (exports, require) {\n${data.script}\n};`,
  `self.fraccSetting = JSON.parse(${JSON.stringify(JSON.stringify(data.setting))});`,
  unembedded<string>(byId("worker").textContent),
].join("\n");

const runner = new Runner(workerSource, {
  answered(reply, isLatest) {
    // Views on the way make a drag smooth. A failure on the way no longer matters.
    if ("view" in reply) show(reply.view);
    if (!isLatest) return;
    byId("failure").textContent = "failure" in reply ? `No solution: ${sentence(reply.failure)}.` : "";
    setBusy(false);
  },
  progressed: (fraction) => (byId("status").textContent = `Solving… ${Math.round(100 * fraction)}%`),
});

const controls = new Controls(data, (question) => {
  setBusy(true);
  runner.ask(question);
});

show(current);

let drawnWidth = byId("plots").clientWidth;
new ResizeObserver(() =>
  requestAnimationFrame(() => {
    if (drawnWidth === byId("plots").clientWidth) return;
    drawnWidth = byId("plots").clientWidth;
    showPlots(current.panels);
  }),
).observe(byId("plots"));
