// One run: its progress, then its report, or why it stopped.
import { request, settingsText } from "./api.js";
import { card, element, hint, link, warning } from "./dom.js";
import { progressOf } from "./progress.js";
import { runAgain } from "./rerun.js";
import { settingsEditor } from "./settings-editor.js";
import { deleteButton, factsOf, isUnfinished, modelNames, uploadAddress } from "./wording.js";
import { workspace } from "./workspace.js";

export async function runView({ show, signal }, id, selection = "") {
  let run = await request(`/v1/runs/${encodeURIComponent(id)}`);
  if (isUnfinished(run)) {
    const { parts, ended } = progressOf(run, signal);
    const note = hint("You may close this page. The run goes on, and is listed under Projects and runs.");
    show(page(run, null, element("section", { class: "card waiting" }, parts, note)));
    run = await ended;
  }
  if (signal.aborted) return;
  show(run.state === "done" ? workspace(run, selection, signal) : page(run, deleteButton(run), await stopped(run, signal)));
}

function page(run, action, content) {
  const title = element("div", {}, element("h1", {}, modelNames(run)), element("p", { class: "lead" }, factsOf(run)));
  return element("div", { class: "stack narrow" }, element("div", { class: "heading" }, title, action), content);
}

async function stopped(run, signal) {
  const title = !run.error ? "This run was cancelled" : `${run.error.kind === "input" ? "The upload cannot be used" : "The run stopped"}, and nothing was checked`;
  const ways = [link(uploadAddress(run.project), "Upload again"), run.rerun_of && link(`#/runs/${run.rerun_of}`, "Back to the run before")];
  const why = card(element("h2", {}, title), run.error && warning(run.error.cause), element("div", { class: "actions" }, ways));
  const text = run.can_rerun ? await settingsText(`/v1/runs/${run.id}`).catch(() => "") : null;
  if (text === null) return why;
  const act = async (typed) => {
    const next = await runAgain(run, typed, signal);
    if (next) location.hash = `#/runs/${next.id}`;
  };
  const editor = settingsEditor(text, [{ label: "Run again", act, primary: true }]);
  return [why, card(element("h2", {}, "Run again without uploading"), hint("The model is still here. If the cause lies in the settings, put them right first."), editor)];
}
