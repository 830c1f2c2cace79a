// A project's revisions, a choice of two to compare, and its settings.
import { projectPath, request, revisionsOf, settingsText } from "./api.js";
import { differences } from "./differences.js";
import { card, element, hint, table, warning } from "./dom.js";
import { settingsEditor } from "./settings-editor.js";
import { modelNames, outcome, runLink, uploadAddress, when } from "./wording.js";

export async function projectView({ show }, name, parameters) {
  const [runs, settings] = await Promise.all([revisionsOf(name), settingsText(projectPath(name))]);
  const label = (run) => (run.revision ? run.revision + (run.rerun_of ? ", run again" : "") : `Run ${runs.length - runs.indexOf(run)}`);
  const save = async (text) => (await settingsText(projectPath(name), "PUT", text), "Saved.");
  const about = hint("An upload without a settings file takes these. Answers and corrections are added when you run again.");
  const rows = runs.map((run) => [runLink(run, label(run)), modelNames(run), run.code, outcome(run), when(run.created_at)]);
  const add = element("a", { class: "button primary", href: uploadAddress(name) }, "Add a revision");
  const done = runs.filter((run) => run.state === "done");
  const compared = done.length > 1 ? comparison(done, label, parameters.get("run")) : hint("They appear once two revisions are done.");
  show(
    element(
      "div",
      { class: "stack narrow" },
      element("div", { class: "heading" }, element("h1", {}, name), add),
      card(element("h2", {}, "Revisions"), table(["Revision", "Model", "Code", "Result", "Started"], rows)),
      card(element("h2", {}, "Differences"), compared),
      card(element("h2", {}, "Settings"), about, settingsEditor(settings, [{ label: "Save", act: save, primary: true }])),
    ),
  );
}

function comparison(runs, label, wanted) {
  const result = element("div", { class: "stack", "aria-live": "polite" });
  const choice = (position) => {
    const options = runs.map((run) => element("option", {}, `${label(run)} (${when(run.created_at)})`));
    return Object.assign(element("select", { onchange: compare }, options), { selectedIndex: position });
  };
  const position = Math.min(Math.max(runs.findIndex((run) => run.id === wanted), 0), runs.length - 2);
  const [older, newer] = [choice(position + 1), choice(position)];
  let asked = 0;

  async function compare() {
    const [before, after, turn] = [runs[older.selectedIndex], runs[newer.selectedIndex], ++asked];
    result.replaceChildren(hint("Comparing…"));
    const content = await request(`/v1/runs/${after.id}/diff?against=${before.id}`).then(
      (diff) => differences(diff, before, after),
      (error) => [warning(error.message)],
    );
    if (turn === asked) result.replaceChildren(...content);
  }

  compare();
  return [element("div", { class: "fields pair" }, element("label", {}, "From", older), element("label", {}, "To", newer)), result];
}
