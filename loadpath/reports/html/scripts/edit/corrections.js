// The edits that a sheet offers: a remedy, accepting a finding, and saying what an element is.

const USUAL_KEYS = ["kind", "concrete"];
const rulesFor = (ids, keys) => ({ member: ids.map((match) => ({ match, ...keys })) });

// The elements that a rule for a member must match: all the pieces of its part, if it is the part that is meant.
const elementsOf = (member, row, element = 0) => (element === 0 && row.parts[0]?.ids.includes(member.global_ids[0]) ? row.parts[0].ids : [member.global_ids.at(element)]);

function remedyButton(member, row, remedy, checks) {
  const found = checks.flatMap((check) => check.remedy_keys ?? []).find((entry) => entry.remedy === remedy);
  return found && editButton("Use this remedy", `${nameOf(row)}: ${plain(remedy)}`, rulesFor(elementsOf(member, row, found.element), found.keys));
}

// It accepts the finding as it is, and lapses when that gets worse.
function waiverFor(member, check, reason) {
  const level = check.status === "fail" && check.utilisation > 0 ? { utilisation: Math.ceil(check.utilisation * 100 - 1e-6) / 100 } : { status: check.status };
  return { match: member.id, check: check.id, reason, ...level };
}

function acceptance(member, row, checks) {
  const reason = element("input", { type: "text", "aria-label": "Reason", placeholder: "Why is this acceptable?" });
  const note = element("small.quiet", { role: "status" }, "It keeps its status, and comes back if it gets worse.");
  const accept = () => {
    const text = reason.value.trim();
    if (!text) return (note.textContent = "Give a reason first.");
    const subject = `Accepted for ${nameOf(row)}: ${checks.map((check) => checkName(check.id).toLowerCase()).join(", ")}`;
    draft.add(`${subject} (${text})`, { waiver: checks.map((check) => waiverFor(member, check, text)) }, subject);
    note.textContent = "Added to the changes.";
  };
  reason.addEventListener("keydown", (event) => event.key === "Enter" && accept());
  return element("details.accept", element("summary", "Accept with a reason"), element("div.controls", reason, button("Accept", accept)), note);
}

// Buttons that open the tables of the settings which a message asks for, with an entry for this member if they take one.
function tableButtons(message, row) {
  const tables = [...message.matchAll(TABLE_MENTION)].map(([, name]) => fieldAt([name])).filter((group) => group && isGroup(group) && group.key !== "member");
  const open = (group) => {
    const [match] = row.ids.split(" ");
    // One entry serves all the elements of a member, as it does the piles of a wall.
    const covered = index.rows.filter((other) => other.ids.includes(match)).flatMap((other) => other.ids.split(" "));
    const isNew = group.type === "tables" && !draft.settings[group.key]?.some((entry) => covered.includes(entry.match));
    const subject = group.fields.some((field) => field.key === "match") && { match };
    if (isNew) draft.add(`${group.name} added for ${nameOf(row)}`, { [group.key]: [{ ...subject, ...emptyEntry(group) }] });
    settingsForm.reveal(group.key);
  };
  return tables.map((group) => button(`Enter the ${group.name.toLowerCase()}`, () => open(group), ".edit"));
}

// Buttons for the settings that a message asks for. A joint's may be meant for either element, and get none.
function askedFor(message, member, row) {
  const keys = row.joint ? [] : [...message.matchAll(KEY_MENTION)].map(mentioned).filter((found) => memberFields.includes(found?.[0]));
  const setKey = ([field, value]) => editButton(statedWords(field, value), `${nameOf(row)}, ${statedWords(field, value)}`, rulesFor(elementsOf(member, row), { [field.key]: value }));
  return [...tableButtons(message, row), ...keys.map(setKey)];
}

function corrections(name, part, ids) {
  if (!ids.length) return null;
  const stated = (key) => draft.settings.member?.findLast((rule) => rule.match === ids[0] && key in rule)?.[key];
  const state = (field, value) => {
    const label = `${name}, ${statedWords(field, value)}`;
    if (value !== undefined) return draft.add(label, rulesFor(ids, { [field.key]: value }), `${ids[0]} ${field.key}`);
    const without = (rule) => Object.fromEntries(Object.entries(rule).filter(([key]) => key !== field.key || !ids.includes(rule.match)));
    const rules = (draft.settings.member ?? []).map(without).filter((rule) => Object.keys(rule).length > 1);
    draft.set(label, ["member"], rules.length ? rules : undefined);
  };
  const rowOf = (field) => fieldRow(field, stated(field.key), (value) => state(field, value));
  const content = () => {
    const shown = memberFields.filter((field) => field.key !== "match" && (USUAL_KEYS.includes(field.key) || stated(field.key) !== undefined));
    const isTall = parts.some((other) => other !== part && other.ids[0] === ids[0]);
    return [
      isTall && element("p.quiet", "The model draws it as one element over several storeys, and a change holds for all of them."),
      shown.map(rowOf),
      fieldPicker(memberFields.filter((field) => !shown.includes(field) && !field.required), rowOf),
    ];
  };
  const bearing = (text, kind) => editButton(text, `${name}: ${text.replace(/^This /, "this ")}`, rulesFor(ids, { kind }));
  return element(
    "div.corrections",
    part?.role === "wall" && bearing("This wall does not bear", "weight"),
    part?.role === "weight" && part.top - part.bottom > 1500 && bearing("This is a bearing wall", "wall"),
    foldedAway("Correct this element", content),
  );
}
