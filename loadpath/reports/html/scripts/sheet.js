// The calculation sheet of one member.

const headings = (...names) => element("thead", element("tr", names.map((name) => element(name.startsWith(">") ? "th.number" : "th", name.replace(">", "")))));
const block = (title, ...content) => element("section", element("h3", title), content);
const bullets = (lines) => element("ul", lines.map((line) => element("li", line)));

function sheetHead(member, row) {
  return element(
    "header",
    element(
      "div",
      element("p.eyebrow", [index.kinds[member.kind], member.storey, index.code].filter(Boolean).join(" · ")),
      element("h2", member.name || member.id),
    ),
    element(`div.outcome.${member.status}`, element("b", utilisationText(row.utilisation)), statusLabel(member.status)),
  );
}

// The reason, and the remedies as a list where the message ends with them.
function explanation(check) {
  const tail = `: ${check.remedies.join(", or ")}.`;
  const listed = check.remedies.length > 0 && check.message.endsWith(tail);
  return [
    check.message && element("p", listed ? `${check.message.slice(0, -tail.length)}.` : check.message),
    check.remedies.length > 0 && element("div.remedies", element("span", check.remedies.length > 1 ? "Any one of these mends it:" : "This mends it:"), bullets(check.remedies)),
  ];
}

function findingNotes(member) {
  const findings = member.checks.filter((check) => check.status === "fail" || check.status === "unchecked");
  return findings.map((check) => {
    const waiver = member.waivers.find((entry) => entry.check === check.id);
    return element(
      `div.finding.${check.status}`,
      element("p", element("b", checkName(check.id)), element("code", check.id)),
      explanation(check),
      waiver && element("p", element("span.tag", waiver.lapsed ? "waiver lapsed" : "waived"), ` ${waiver.reason}`),
      waiver?.lapsed && element("p", `Lapsed: ${waiver.note}`),
    );
  });
}

function sizedSteel(member) {
  const messages = [...new Set(member.checks.filter((check) => check.status === "design" && check.message).map((check) => check.message))];
  return messages.length > 0 && element("div.finding.design", element("b", "No bars are known: the steel is sized"), bullets(messages));
}

function revisionNote(change) {
  return element(
    "div.finding.info",
    element("b", `Since the baseline: ${change.change}`),
    element("p", [change.result, ...change.inputs].join("; ").replaceAll("->", "→")),
    change.regression && change.change !== "new" && bullets(change.reasons),
  );
}

function checksTable(member, calculations) {
  const row = (check, at) =>
    element(
      check.id === member.governing ? "tr.governing" : "tr",
      element("td", element("button.link", { type: "button", onclick: () => calculations[at].scrollIntoView({ block: "nearest" }) }, checkName(check.id))),
      element("td.quiet", check.clause),
      element("td", gauge(check.utilisation, check.status)),
      element("td", statusLabel(check.status)),
    );
  return element("table.figures", headings("Check", "Clause", "Utilisation", "Status"), element("tbody", member.checks.map(row)));
}

function inputsList(inputs) {
  const entry = ([key, { value, source }]) =>
    element("div", element("dt", keySymbol(key)), element("dd", quantity(key, value)), element(`dd.source.${source}`, source));
  return element("dl.pairs", Object.entries(inputs).map(entry));
}

function contributionsTable(contributions) {
  const whole = ({ permanent_kN, imposed_kN }) => Math.abs(permanent_kN + imposed_kN);
  const greatest = Math.max(...contributions.map(whole), 1e-9);
  const sum = (key) => contributions.reduce((total, entry) => total + entry[key], 0);
  const cells = (...forces) => forces.map((force) => element("td.number", force.toFixed(1).replace("-", "−")));
  const row = (entry) =>
    element(
      "tr",
      element("td", entry.storey || "–"),
      cells(entry.permanent_kN, entry.imposed_kN),
      element("td.share", element("span", { style: { width: `${(100 * whole(entry)) / greatest}%` } })),
    );
  return element(
    "table.figures",
    headings("From storey", ">Permanent, kN", ">Imposed, kN", ""),
    element("tbody", contributions.map(row), element("tr.total", element("td", "Characteristic load"), cells(sum("permanent_kN"), sum("imposed_kN")), element("td"))),
  );
}

function stepRow(step, values) {
  const result = quantity(step.key, values[step.key]);
  const isRemark = step.clause.length > 24;
  const side = (text) => element("span.side", element("span.equals", "="), text);
  return element(
    "div.step",
    element("div.subject", keySymbol(step.key)),
    element("div.working", side(formula(step.formula)), step.substituted !== step.formula && isNaN(step.substituted) && side(formula(step.substituted)), side(element("b", result)), isRemark && element("p.remark.quiet", step.clause)),
    element("div.clause", !isRemark && step.clause),
  );
}

function calculation(check) {
  const derived = new Set(check.trail.map((step) => step.key));
  const given = Object.entries(check.values).filter(([key]) => !derived.has(key));
  const pair = ([key, value]) => element("div", element("dt", keySymbol(key)), element("dd", quantity(key, value)));
  return element(
    "div.calculation",
    element("header", element("h4", checkName(check.id), " ", element("small", check.clause)), check.utilisation !== null && element("b", utilisationText(check.utilisation)), statusLabel(check.status)),
    given.length > 0 && element("dl.given", given.map(pair)),
    check.trail.length > 0 && element("div.trail", check.trail.map((step) => stepRow(step, check.values))),
    check.message && element("p", check.message),
    check.unconfirmed.length > 0 && element("p.quiet", `Unconfirmed national parameters: ${check.unconfirmed.join(", ")}.`),
  );
}

function memberSheet(member, row) {
  const calculations = member.checks.map(calculation);
  return element(
    "article.sheet",
    sheetHead(member, row),
    findingNotes(member),
    sizedSteel(member),
    row.change && revisionNote(row.change),
    checksTable(member, calculations),
    member.drawings.length > 0 && element("div.drawings", member.drawings.map(drawingFigure)),
    Object.keys(member.inputs).length > 0 && block(["Inputs ", element("small", "and their sources")], inputsList(member.inputs)),
    member.assumptions.length > 0 && block("Assumptions", bullets(member.assumptions)),
    member.contributions.length > 0 && block("Where the load comes from", contributionsTable(member.contributions)),
    block(["Calculation ", element("small", "values are put in as N, mm and MPa")], calculations),
    element("footer", element("p", "Member ", element("code", member.id)), element("p", "GlobalIds ", element("code", member.global_ids.join(" ")))),
  );
}
