// Runs a model again with other settings, and waits in front of what is on the page.
import { request, settingsText } from "./api.js";
import { dialog } from "./dom.js";
import { progressOf } from "./progress.js";

// The new run if it is done, and null if it was cancelled. Throws what stopped it.
export async function runAgain(run, settings, signal) {
  await settingsText(`/v1/runs/${run.id}`, "POST", settings); // names a fault at once, with its line
  const form = new FormData();
  form.set("config", new Blob([settings]), "loadpath.toml");
  form.set("keep_options", "false"); // the text holds them
  const progress = progressOf(await request(`/v1/runs/${run.id}/rerun`, "POST", form), signal);
  const waiting = dialog("Running again", progress.parts, { closes: false });
  const ended = await progress.ended.finally(() => waiting.remove());
  if (ended.error) throw new Error(ended.error.cause);
  return ended.state === "done" && !signal.aborted ? ended : null;
}
