// A run that is done: its report over the whole window, under one bar with its files, its settings and printing.
import { fileUrl, projectPath, settingsText } from "./api.js";
import { button, dialog, element, hint, link, warning } from "./dom.js";
import { ReportFrame } from "./report-frame.js";
import { runAgain } from "./rerun.js";
import { settingsEditor } from "./settings-editor.js";
import { deleteButton, factsOf, keptUntil, modelNames, size, uploadAddress } from "./wording.js";

const PURPOSES = {
  html: "The report, to read offline",
  xlsx: "Member schedule, foundation loads and quantities",
  bcf: "The findings, for your BIM viewer",
  ifc: "The model, with the results as properties",
  json: "Every figure",
  md: "A short summary",
  xml: "For automated checks",
};

export function workspace(run, selection, signal) {
  const path = `/v1/runs/${run.id}`;
  const report = new ReportFrame(run, selection, { signal, onRerun });
  // The report hands over values. The service writes them into the user's own text.
  const settings = () => (report.edits.length ? settingsText(path, "POST", report.settings) : settingsText(path));

  async function rerun(text) {
    const next = await runAgain(run, text, signal);
    if (!next) return "Cancelled.";
    // The new run opens on what changed, from the same point of view.
    const view = new URLSearchParams(report.selection);
    for (const key of ["member", "part"]) view.delete(key);
    location.hash = `#/runs/${next.id}${view.size ? `?${view}` : ""}`;
  }

  let isRunning = false;
  async function onRerun() {
    if (isRunning) return;
    isRunning = true;
    await settings().then(rerun).catch(({ message }) => report.send("refused", { message }));
    isRunning = false;
  }

  const onKey = (event) => {
    if (event.key !== "p" || !(event.ctrlKey || event.metaKey) || !report.isReady) return;
    event.preventDefault();
    report.send("print");
  };
  addEventListener("keydown", onKey, { signal });

  const history = `#/projects/${encodeURIComponent(run.project)}?run=${run.id}`;
  const actions = [
    run.can_rerun && button("Settings file", () => showSettings(run, settings, report.edits.length, rerun)),
    button("Files", () => showFiles(run)),
    !run.can_rerun && button("Print", () => open(fileUrl(run, "report.html"))), // later reports have their own
    run.project && element("a", { class: "button", href: history }, "Compare revisions"),
    run.project && element("a", { class: "button", href: uploadAddress(run.project) }, "Add a revision"),
    link("#/runs", "Projects and runs"),
  ];
  const older = !run.can_rerun && element("p", { class: "strip" }, "An earlier release made this run and kept no uploads, so it cannot be run again. ", link(uploadAddress(run.project), "Upload the model"), " to answer questions and change settings.");
  const onPaper = element("p", { class: "on-paper" }, "To print this calculation, press Print at the top of the page.");
  return element("div", { class: "workspace" }, bar(run, actions), older, report.node, onPaper);
}

// On a narrow screen the actions fold into a menu.
function bar(run, actions) {
  const home = element("a", { class: "brand", href: "#/", title: "New check" }, element("img", { src: "/static/icon.svg", alt: "New check", width: 24, height: 24 }));
  const title = element("div", { class: "title" }, element("h1", {}, modelNames(run)), hint(...factsOf(run)));
  const unfold = (isOpen) => menu.setAttribute("aria-expanded", isOpen);
  const menu = element("button", { type: "button", class: "menu", "aria-expanded": false, onclick: () => unfold(menu.ariaExpanded !== "true") }, "Menu");
  return element("header", { class: "run-bar" }, home, title, menu, element("nav", { "aria-label": "This run", onclick: () => unfold(false) }, actions));
}

function showFiles(run) {
  const ending = (name) => name.split(".").pop();
  const rank = ({ name }) => Object.keys(PURPOSES).indexOf(ending(name));
  const entry = (href, name, ...about) => element("li", {}, element("a", { href, download: name }, name), hint(about.filter(Boolean).join(", ")));
  const files = [...run.files].sort((a, b) => rank(a) - rank(b)).map(({ name, size: bytes }) => entry(fileUrl(run, name), name, PURPOSES[ending(name)], size(bytes)));
  const settings = run.can_rerun && entry(`/v1/runs/${run.id}/settings`, "loadpath.toml", "The settings that give these results");
  dialog("Files", [
    element("ul", { class: "downloads", "aria-label": "Downloads" }, files, settings),
    run.reused_from && hint("The upload was identical to an earlier revision, whose result this is."),
    element("div", { class: "heading" }, hint(keptUntil(run)), deleteButton(run)),
  ]);
}

async function showSettings(run, settings, pending, rerun) {
  const content = async () => {
    const [text, kept] = await Promise.all([settings(), run.project && settingsText(projectPath(run.project))]);
    const keep = async (typed) => (await settingsText(projectPath(run.project), "PUT", typed), "The project's next uploads take these settings.");
    const actions = [{ label: "Run again", act: rerun, primary: true }, run.project && { label: "Keep for the project", act: keep }];
    const standing = pending ? "It holds your changes, which have not been run yet." : !run.project ? "" : text === kept ? "The project keeps the same for its next uploads." : "The project keeps other settings for its next uploads.";
    return [hint("Every answer and correction is a few lines of this file, loadpath.toml. Keep it with the model to repeat the check anywhere. ", standing), settingsEditor(text, actions.filter(Boolean))];
  };
  dialog("Settings file", await content().catch((error) => [warning(error.message)]));
}
