// The calculation on paper: title page, contents, findings, basis of design, plans, and a sheet for each group.

const PAPER_PLAN = { width: 790, height: 470, tallest: 1000 };
const TITLE_FIELDS = { project: "Project", revision: "Revision", prepared: "Prepared by", checked: "Checked by" };

// A copy of part of the screen, with everything unfolded that belongs on paper.
function forPaper(node) {
  const copy = node.cloneNode(true);
  for (const details of copy.querySelectorAll("details.more")) details.open = true;
  for (const each of [copy, ...copy.querySelectorAll("[id]")]) ["id", "hidden", "role"].forEach((name) => (name !== "hidden" || each === copy) && each.removeAttribute(name));
  return copy;
}

function titlePage(titles, date, chapters) {
  const fact = (name, value) => element("tr", element("th", name), element("td", value));
  const signer = (role, name = "") => element("tr", element("th", role), element("td", name), element("td"), element("td"));
  const entry = ({ title }, at) => element("li", element("a", { href: `#chapter-${at + 1}` }, title));
  return element(
    "section.title-page",
    element("p.eyebrow", "Structural calculation of the concrete"),
    element("h1", titles.project),
    element("table.facts", fact("Revision", titles.revision), fact("Date", date), fact("Design code", index.code), fact("Model", index.title), fact("Result", $(".verdict h2").textContent)),
    element("table.signatures", headings("", "Name", "Date", "Signature"), element("tbody", signer("Prepared by", titles.prepared), signer("Checked by", titles.checked), signer("Approved by"))),
    element("h2", "Contents"),
    element("ol.contents", chapters.map(entry)),
    forPaper($("#provenance")),
  );
}

function basisChapter() {
  const basis = forPaper($("#basis"));
  basis.querySelector("footer").remove();
  const stated = statedLines(draft.original).map(([name, text]) => element("tr", element("th", name), element("td", text)));
  return [block("Stated settings", element("table.figures.stated", stated)), basis];
}

function plansChapter(viewer) {
  const look = { scheme: SCHEMES.status, listed: new Set(index.rows.keys()) };
  const { width, height } = PAPER_PLAN;
  const legend = (more) => element("div.legend", legendOf(look), more && element("span.quiet", more));
  const plan = (level) => {
    const [low, high] = planExtent(level);
    const needed = ((width - 2 * PLAN_MARGIN) * (high[1] - low[1])) / Math.max(high[0] - low[0], 1) + 2 * PLAN_MARGIN;
    // A plan with few figures on it needs no page to itself.
    const tall = Math.max(200, Math.min(needed, level.parts.size > 30 ? PAPER_PLAN.tallest : height));
    return element("figure", element("h3", level.name), planSvg(level, look, planFit(level, width, tall), width, tall), legend(PLAN_KEY));
  };
  return [viewer.model && element("figure", element("h3", "The model"), viewer.model.picture(look, width, height), legend()), levels.map(plan)];
}

function groupsChapter(printed) {
  const line = ({ mark, sizes, rows }) => {
    const row = index.rows[rows[0]];
    const name = printed.has(row) ? element("a", { href: `#sheet-${row.number}` }, nameOf(row)) : nameOf(row);
    const cells = [mark, [index.kinds[row.kind], element("p.quiet", sizes)], whole(rows.length), [name, element("p.quiet", row.place)], checkName(row.governing), utilisationText(row.utilisation), statusLabel(row.shade)];
    return element("tr", cells.map((cell) => element("td", cell)), element("td.number", printed.get(row) ?? "–"));
  };
  return [
    element("p.quiet", "A group holds members of one kind, section, grade and status. Its governing member has the highest utilisation; the schedule gives the bars of each."),
    element("table.figures.groups", headings("Group", "Kind; sizes in mm", "No.", "Governing member", "Check", "Utilisation", "Status", ">Sheet"), element("tbody", index.groups.map(line))),
  ];
}

// `members` are those that get a sheet.
function printout(viewer, titles, members) {
  const groupOf = new Map(index.groups.flatMap((group) => group.rows.map((number) => [number, group])));
  const order = (member) => index.groups.indexOf(groupOf.get(rowById.get(member.id).number));
  const sorted = [...members].sort((a, b) => order(a) - order(b));
  const numbers = new Map(sorted.map((member, at) => [rowById.get(member.id), at + 1]));
  const sheet = (member) => {
    const row = rowById.get(member.id);
    const { mark, rows } = groupOf.get(row.number);
    const made = forPaper(memberSheet(member, row));
    made.id = `sheet-${row.number}`;
    made.prepend(element("p.sheet-number", `Sheet ${numbers.get(row)} · group ${mark}, ${rows[0] === row.number ? "governing" : "one"} of ${plural(rows.length, "member")}`));
    return made;
  };
  const unprinted = index.groups.filter(({ rows }) => !numbers.has(index.rows[rows[0]])).length;
  const chapters = [
    { title: "Results and findings", content: [forPaper($(".verdict h2")), forPaper($(".tallies")), forPaper($("#findings"))] },
    { title: "Basis of design", content: basisChapter() },
    viewer.isPresent && { title: "Model and plans", content: plansChapter(viewer) },
    index.rows.length && { title: "Groups of like members", content: [groupsChapter(numbers), unprinted > 0 && element("p.notice", `The governing sheet of ${plural(unprinted, "group")} is not in this print.`)] },
    sorted.length && { title: `Calculation sheets 1 to ${sorted.length}`, content: sorted.map(sheet) },
  ].filter(Boolean);
  const date = new Date().toLocaleDateString("en-GB", { day: "numeric", month: "long", year: "numeric" });
  const running = [titles.project, titles.revision && `revision ${titles.revision}`, date].filter(Boolean).join(" · ");
  document.documentElement.style.setProperty("--running-title", `"${CSS.escape(running)}"`);
  const chapter = ({ title, content }, at) => element("section.chapter", { id: `chapter-${at + 1}` }, element("h2", `${at + 1}  ${title}`), content);
  return [titlePage(titles, date, chapters), chapters.map(chapter)];
}

// Returns the function that asks what to print. The browser's own command prints without asking.
async function preparePrinting(viewer, listedRows) {
  const governing = await unpackJson("governing");
  const typed = {};
  let chosen = null;
  const titles = () => ({ project: host.project || index.title, revision: host.revision, prepared: "", checked: "", ...typed });
  addEventListener("beforeprint", () => refill($("#printout"), printout(viewer, titles(), chosen ?? governing)));
  addEventListener("afterprint", () => (refill($("#printout")), (chosen = null)));

  return () => {
    const dialog = $("#print-options");
    const listed = listedRows().slice(0, index.mostPrinted);
    const field = ([key, name]) => element("label.field", element("span", name), element("input", { type: "text", value: titles()[key], oninput: ({ target }) => (typed[key] = target.value) }));
    const options = [`The governing member of each group (${governing.length})`, `The ${listed.length < listedRows().length ? "first " : ""}${plural(listed.length, "member")} in the list`];
    const sheets = element("select", options.map((text) => element("option", text)));
    const start = async () => {
      const members = [];
      if (sheets.selectedIndex) for (const row of listed) members.push(await memberOf(row));
      chosen = sheets.selectedIndex ? members : null;
      dialog.close();
      print();
    };
    refill(
      dialog,
      element("h3", "Print the calculation"),
      Object.entries(TITLE_FIELDS).map(field),
      element("label.field", element("span", "Sheets"), sheets),
      draft.edits.length > 0 && element("p.notice", "Your changes are not in these results, and are not printed."),
      element("div.controls", button("Cancel", () => dialog.close()), button("Print", start, ".primary")),
    );
    dialog.showModal();
  };
}
