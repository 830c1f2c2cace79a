// The table of what changed between two revisions.
import { badge, badges, element, hint, table, warning } from "./dom.js";

const ROWS_AT_FIRST = 100;
const TONES = { new: "fail", "not mended": "fail", dropped: "fail", worse: "unchecked", mended: "pass", better: "pass" };
const arrows = (text) => text.replaceAll("->", "→");

export function differences(diff, before, after) {
  const counts = new Map();
  for (const { change } of diff.changes) counts.set(change, (counts.get(change) ?? 0) + 1);
  counts.set("unchanged", diff.unchanged);
  const summary = badges([...counts].map(([change, count]) => badge(TONES[change] ?? "", `${count.toLocaleString()} ${change}`)));
  const notes = [...(diff.alert ? [warning(arrows(`Not mended. ${diff.alert}`))] : []), ...diff.notes.map((note) => element("p", {}, arrows(note)))];
  if (!diff.changes.length) return [summary, ...notes];

  const list = (changes) =>
    table(["Change", "Member", "Result", "Why"], changes.map((change) => row(change, before, after)), "changes");
  const shown = list(diff.changes.slice(0, ROWS_AT_FIRST));
  const onclick = ({ target }) => {
    shown.replaceWith(list(diff.changes));
    target.remove();
  };
  const more = element("button", { type: "button", onclick }, `Show all ${diff.changes.length.toLocaleString()}`);
  return [summary, ...notes, shown, ...(diff.changes.length > ROWS_AT_FIRST ? [more] : [])];
}

function row(change, before, after) {
  const sheet = `#/runs/${(change.new_status ? after : before).id}?member=${encodeURIComponent(change.id)}`;
  const about = [change.kind.replaceAll("_", " "), change.storey].filter(Boolean).join(", ");
  const result = (status, utilisation) => (status ? badge(status, `${status} ${utilisation?.toFixed(2) ?? ""}`) : "absent");
  return [
    [badge(TONES[change.change] ?? "", change.change), change.regression && hint("regression")],
    [element("a", { href: sheet }, change.name || change.id), hint(about)],
    [result(change.old_status, change.old_utilisation), " → ", result(change.new_status, change.new_utilisation)],
    [...change.reasons.map((why) => element("p", {}, why)), hint(arrows(change.inputs.join("; ")))],
  ];
}
