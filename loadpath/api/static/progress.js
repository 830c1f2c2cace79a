// A run under way: its stage, a bar, and a way to cancel it.
import { request } from "./api.js";
import { element } from "./dom.js";
import { isUnfinished } from "./wording.js";

const POLL_MS = 400;

// `ended` gives the run once it has ended, or as it stands when the view is left.
export function progressOf(started, signal) {
  const stage = element("p", { role: "status" });
  const bar = element("progress", { max: 1, "aria-label": "Progress" });
  const onclick = () => request(`/v1/runs/${started.id}/cancel`, "POST").catch((error) => (stage.textContent = error.message));

  async function follow(run) {
    let trouble = "";
    while (isUnfinished(run) && !signal.aborted) {
      const text = trouble || `${run.progress.stage}…`;
      if (stage.textContent !== text) stage.textContent = text;
      if (run.progress.fraction) bar.value = run.progress.fraction;
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      try {
        [run, trouble] = [await request(`/v1/runs/${run.id}`), ""];
      } catch (error) {
        if (error.status === 404) throw error;
        trouble = `${error.message} Trying again…`;
      }
    }
    return run;
  }

  const cancel = element("button", { type: "button", onclick }, "Cancel");
  return { parts: [stage, element("div", { class: "actions" }, bar, cancel)], ended: follow(started) };
}
