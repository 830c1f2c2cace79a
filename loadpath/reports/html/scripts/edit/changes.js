// The edits that wait for the next run: their list, the settings that they make, and the bar that announces them.

async function copyText(area, note) {
  area.select();
  const copied = await navigator.clipboard?.writeText(area.value).then(() => true, () => false);
  note.textContent = copied || document.execCommand("copy") ? "Copied." : "The text is selected: copy it with the keyboard.";
}

function runAgainButton() {
  const node = button("Run again", () => host.runAgain(), ".primary");
  node.disabled = gapsIn(draft.settings).length > 0 || !draft.edits.length;
  return node;
}

function editList() {
  if (!draft.edits.length) return element("p.quiet", "Nothing is changed yet. Answer a question, use a remedy, correct a member or edit the settings.");
  return [
    element("ol", draft.edits.map((edit) => element("li", edit.label))),
    element("div.controls", button("Undo the last", () => draft.undo()), button("Discard all", () => draft.undo(draft.edits.length))),
  ];
}

function drawChanges() {
  const gaps = gapsIn(draft.settings);
  const area = element("textarea", { readonly: "", rows: Math.min(draft.toml.split("\n").length, 24), "aria-label": "The whole settings file", spellcheck: "false" }, draft.toml);
  const note = element("span.quiet", { role: "status" });
  const file = `data:application/toml;charset=utf-8,${encodeURIComponent(draft.toml)}`;
  refill(
    $("#changes"),
    block("Changes for the next run", editList()),
    gaps.length > 0 && element("section.notice", element("h3", "Still to be filled in"), bullets(gaps)),
    host.refusal && element("section.notice", { role: "alert" }, element("h3", "The new run did not start"), element("p", host.refusal)),
    block(
      ["The settings with these changes ", element("small", "loadpath.toml")],
      !host.isPresent && element("p.quiet", "Save this in place of your whole settings file, and check the model again. Comments in your file are not repeated here."),
      !index.settings && element("p.notice", "These results do not record their settings, so this holds only your changes. Add them to your settings file."),
      area,
      element("div.controls", button("Copy", () => copyText(area, note)), !host.isPresent && element("a.button", { href: file, download: "loadpath.toml" }, "Download"), note),
    ),
  );
  const count = draft.edits.length;
  refill($('[aria-controls="changes"]'), "Changes", count > 0 && element("span.count", String(count)));
  $("#pending").hidden = !count;
  const waiting = gaps.length ? gaps[0] : `${plural(count, "change")}, not yet in these results`;
  refill($("#pending"), element("span", waiting), button(host.isPresent ? "Review" : "Get the settings", () => showTab("changes")), host.isPresent && runAgainButton());
}
draft.addEventListener("change", drawChanges);
