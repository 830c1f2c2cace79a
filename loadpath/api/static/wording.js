// How runs, sizes and times read on the page.
import { badge, badges, link } from "./dom.js";

export const when = (time) => new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
export const size = (bytes) => (bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} kB` : `${(bytes / 2 ** 20).toFixed(1)} MB`);
export const modelNames = (run) => run.models.join(", ");
export const isUnfinished = (run) => run.state === "queued" || run.state === "running";

export const runLink = (run, text) => link(`#/runs/${run.id}`, text);
export const projectLink = (name) => link(`#/projects/${encodeURIComponent(name)}`, name);

export function outcome(run) {
  if (run.state !== "done") return badge(run.state);
  const counts = Object.entries(run.counts).filter(([, count]) => count);
  if (!counts.length) return badge("unchecked", "nothing to check");
  return badges(counts.map(([status, count]) => badge(status, `${count.toLocaleString()} ${status}`)));
}
