// The head of a sheet: what is wrong, said once, and what the user can do about it.

const isFinding = (check) => check.status === "fail" || check.status === "unchecked";
const isDefect = (check) => (check.cause ? check.cause === "model" : check.status === "fail" && check.id.startsWith("load_path."));
const shadeOf = (check) => (check.status === "fail" && isDefect(check) ? "defect" : check.status);
const isProposal = (check) => check.id.endsWith(".proposal"); // its values are the member keys that give the sized steel
const isOverloaded = (member) => member.checks.some((check) => shadeOf(check) === "fail");

// Its message, without the remedies that it ends with.
function reasonOf(check) {
  const tail = `: ${check.remedies.join(", or ")}.`;
  return plain(check.remedies.length && check.message.endsWith(tail) ? `${check.message.slice(0, -tail.length)}.` : check.message);
}

// [reason, checks]. Reasons that begin alike for most of their length tell of one failure, and the worst speaks for all.
function byReason(checks) {
  const lines = [];
  for (const check of [...checks].sort((a, b) => (b.utilisation ?? 0) - (a.utilisation ?? 0))) {
    const reason = reasonOf(check);
    const opening = reason.slice(0, Math.ceil(0.65 * reason.length));
    const line = lines.find(([other]) => (check.status === "fail" ? other.startsWith(opening) : other === reason));
    line ? line[1].push(check) : lines.push([reason, [check]]);
  }
  return lines;
}

// Checks that the same remedies mend share a box.
function findingBox(checks, member, row) {
  const line = ([reason, alike]) => {
    const names = alike.map((check, at) => (at ? checkName(check.id).replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase()) : checkName(check.id)));
    return element("p", element("b", `${names.join(", ")}. `), reason);
  };
  const { remedies } = checks[0];
  const keyed = checks.flatMap((check) => check.remedy_keys ?? []).map((entry) => entry.remedy);
  const needsModel = remedies.some((remedy) => !keyed.includes(remedy));
  const root = rowById.get(checks[0].root);
  const waivers = member.waivers.filter((waiver) => checks.some((check) => check.id === waiver.check));
  const open = checks.filter((check) => !waivers.some((waiver) => waiver.check === check.id && !waiver.lapsed));
  const waived = ([reason, [waiver]]) => element("p", element("span.tag", waiver.lapsed ? "acceptance lapsed" : "accepted"), ` ${reason}`);
  const offered = remedies.length ? [] : checks.flatMap(({ message }) => askedFor(message, member, row));
  const asked = [...grouped(offered, (node) => node.textContent).values()].map(([first]) => first);
  return element(
    `div.finding.${shadeOf(checks[0])}`,
    byReason(checks).map(line),
    remedies.length > 0 && element("div.remedies", element("span", remedies.length > 1 ? "Any one of these mends it:" : "This mends it:"), bullets(remedies.map((remedy) => [plain(remedy), remedyButton(member, row, remedy, checks)]))),
    needsModel && element("p.quiet.by-model", "A remedy without a button needs a change to the model."),
    root && element("p", "It follows from ", element("a", { href: memberHash(root) }, `${nameOf(root)} (${root.place})`), "."),
    asked.length > 0 && element("div.answers", asked),
    [...grouped(waivers, (waiver) => (waiver.lapsed ? `${waiver.reason} Lapsed: ${waiver.note}` : waiver.reason))].map(waived),
    open.length > 0 && acceptance(member, row, open),
  );
}

function findingBoxes(member, row) {
  const findings = member.checks.filter(isFinding).sort((a, b) => shadeOrder.indexOf(shadeOf(a)) - shadeOrder.indexOf(shadeOf(b)));
  const unmended = byReason(findings.filter((check) => !check.remedies.length));
  const boxes = grouped(findings, (check) => `${shadeOf(check)} ${check.remedies.join() || unmended.find(([, alike]) => alike.includes(check))[0]}`);
  return [...boxes.values()].map((checks) => findingBox(checks, member, row));
}

// Steel that was sized for a member that fails all the same is no advice. Nor is a line that another one repeats.
function sizedSteel(member, row) {
  const messages = [...new Set(member.checks.filter((check) => check.status === "design" && check.message).map((check) => check.message))];
  const isWithin = (message, other) => {
    const steel = message.replace(/^Provide|( \([^()]*mm²\))?\.$/g, "");
    return other.length > message.length && [" ", ",", "."].some((end) => other.includes(steel + end));
  };
  const told = messages.filter((message) => !messages.some((other) => isWithin(message, other)));
  const proposal = member.checks.find(isProposal);
  const keep = proposal && editButton("State this steel in the settings", `${nameOf(row)}: the sized steel is stated`, rulesFor(elementsOf(member, row), proposal.values));
  return told.length > 0 && !isOverloaded(member) && element("div.finding.design", element("b", "No bars are known, so the steel is sized"), bullets(told.map(plain)), element("div.answers", keep));
}

function revisionNote(change) {
  return element(
    "div.finding.info",
    element("b", `Since the previous run: ${change.change}`),
    element("p", [change.result, ...change.inputs].join("; ").replaceAll("->", "→")),
    change.regression && change.change !== "new" && bullets(change.reasons),
  );
}
