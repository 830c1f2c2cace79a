// How runs, sizes and times appear on the page.
import { request } from "./api.js";
import { badge, badges, button, link, warning } from "./dom.js";

const DAY_MS = 86_400_000;

export const when = (time) => new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
export const size = (bytes) => (bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} kB` : `${(bytes / 2 ** 20).toFixed(1)} MB`);
export const modelNames = (run) => run.models.join(", ");
export const isUnfinished = (run) => run.state === "queued" || run.state === "running";

export const uploadAddress = (project) => `#/?project=${encodeURIComponent(project)}`;
export const runLink = (run, text) => link(`#/runs/${run.id}`, text);
export const projectLink = (name) => link(`#/projects/${encodeURIComponent(name)}`, name);

export function outcome(run) {
  if (run.state !== "done") return badge(run.state);
  const counts = Object.entries(run.counts).filter(([, count]) => count);
  if (!counts.length) return badge("unchecked", "nothing to check");
  return badges(counts.map(([status, count]) => badge(status, `${count.toLocaleString()} ${status}`)));
}

export function factsOf(run) {
  const facts = [run.project && projectLink(run.project), run.revision && `Revision ${run.revision}`, `${run.rerun_of ? "Run again " : ""}${when(run.created_at)}`];
  return facts.filter(Boolean).flatMap((fact) => [" · ", fact]).slice(1);
}

export function keptUntil(run) {
  const days = Number(document.querySelector("main").dataset.retentionDays);
  const end = new Date(Date.parse(run.finished_at) + days * DAY_MS).toLocaleDateString([], { dateStyle: "long" });
  return `This run and its files are kept until ${days ? end : "you delete them"}.`;
}

export function deleteButton(run) {
  return button("Delete", async ({ target }) => {
    if (!confirm("Delete this run, with its uploads and its files?")) return;
    try {
      await request(`/v1/runs/${run.id}`, "DELETE");
      location.hash = "#/runs";
    } catch (error) {
      target.closest(".heading").after(warning(error.message));
    }
  });
}
