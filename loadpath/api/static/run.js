// One run: its progress, then its outputs and its report, or why it stopped.
import { fileUrl, request } from "./api.js";
import { card, element, hint, link, warning } from "./dom.js";
import { isUnfinished, modelNames, outcome, projectLink, size, when } from "./wording.js";

const POLL_MS = 600;
const PURPOSES = {
  json: "Every figure",
  ifc: "Model with results",
  bcf: "For your BIM viewer",
  html: "The report, offline",
  xml: "For CI",
  md: "For a pull request",
  xlsx: "Schedule and foundation loads",
};

export async function runView({ show, signal }, id) {
  let run = await request(`/v1/runs/${encodeURIComponent(id)}`);
  if (isUnfinished(run)) run = await watch(run, show, signal);
  if (signal.aborted) return;
  const done = run.state === "done";
  const history = `#/projects/${encodeURIComponent(run.project)}?run=${run.id}`;
  const actions = [
    done && run.project && element("a", { class: "button", href: history }, "Compare revisions"),
    deleteButton(run, "Delete", "Delete this run and its files?"),
  ];
  show(page(run, actions, done ? results(run) : stopped(run)));
}

async function watch(run, show, signal) {
  const stage = element("p", { role: "status" });
  const bar = element("progress", { max: 1, "aria-label": "Progress" });
  const note = hint("You may close this page. The run goes on, and is listed under Projects and runs.");
  show(page(run, [deleteButton(run, "Cancel")], element("section", { class: "card waiting" }, stage, bar, note)));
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

function page(run, actions, content) {
  const facts = [run.project && projectLink(run.project), run.revision && `Revision ${run.revision}`, run.code, when(run.created_at)];
  const line = facts.filter(Boolean).flatMap((fact) => [" · ", fact]).slice(1);
  const title = element("div", {}, element("h1", {}, modelNames(run)), element("p", { class: "lead" }, line));
  const heading = element("div", { class: "heading" }, title, element("div", { class: "actions" }, actions));
  return element("div", { class: run.state === "done" ? "stack" : "stack narrow" }, heading, content);
}

function deleteButton(run, label, question) {
  const onclick = async ({ target }) => {
    if (question && !confirm(question)) return;
    try {
      const cancelled = await request(`/v1/runs/${run.id}`, "DELETE");
      if (!cancelled) location.hash = "#/runs";
    } catch (error) {
      target.closest(".heading").after(warning(error.message));
    }
  };
  return element("button", { type: "button", onclick }, label);
}

function stopped(run) {
  const again = element("p", {}, link(`#/?project=${encodeURIComponent(run.project)}`, "Upload again"));
  if (!run.error) return card(element("h2", {}, "This run was cancelled"), again);
  const title = run.error.kind === "input" ? "The upload cannot be used" : "The run stopped";
  return card(element("h2", {}, `${title}, and nothing was checked`), warning(run.error.cause), again);
}

function results(run) {
  const downloads = run.files.map(({ name, size: bytes }) => {
    const about = [PURPOSES[name.split(".").pop()], size(bytes)].filter(Boolean).join(", ");
    return element("li", {}, element("a", { href: fileUrl(run, name), download: name }, name), hint(about));
  });
  const report = fileUrl(run, "report.html");
  const verdict = element("div", { class: "actions" }, element("h2", {}, run.gate.reason), outcome(run));
  return [
    card(
      element("div", { class: "heading" }, verdict, element("a", { href: report, target: "_blank" }, "Open the report in a new tab")),
      run.reused_from && hint("The upload was identical to an earlier revision, whose result this is."),
      element("ul", { class: "downloads", "aria-label": "Downloads" }, downloads),
    ),
    element("iframe", { class: "report", title: "Report", sandbox: "allow-scripts allow-modals", src: report }),
  ];
}
