// The projects, and the latest runs.
import { request } from "./api.js";
import { card, element, link, table } from "./dom.js";
import { modelNames, outcome, projectLink, runLink, when } from "./wording.js";

export async function overviewView({ show }) {
  const [projects, runs] = await Promise.all([request("/v1/projects"), request("/v1/runs?limit=50")]);
  const projectRows = projects.items.map(({ name, runs, last_run_at }) => [projectLink(name), runs, when(last_run_at)]);
  const runRows = runs.items.map((run) => [
    runLink(run, modelNames(run)),
    run.project && projectLink(run.project),
    [run.revision, run.rerun_of && "run again"].filter(Boolean).join(", "),
    outcome(run),
    when(run.created_at),
  ]);
  const sections = [
    projectRows.length > 0 && card(element("h2", {}, "Projects"), table(["Project", "Runs", "Latest"], projectRows)),
    runRows.length > 0
      ? card(element("h2", {}, "Latest runs"), table(["Model", "Project", "Revision", "Result", "Started"], runRows))
      : card(element("p", {}, "There are no runs yet. ", link("#/", "Check a model"), ".")),
  ];
  show(element("div", { class: "stack narrow" }, element("h1", {}, "Projects and runs"), sections));
}
