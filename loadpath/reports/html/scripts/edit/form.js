// The settings as a form, from the fields that settings_form.py describes. An empty field states nothing.

const OPEN_TABLES = ["defaults", "loads", "wind"];
const MOST_FIELDS = 12; // an entry with more shows only those that are stated
const isGroup = (field) => field.type === "table" || field.type === "tables";
const fieldAt = (keys) => keys.reduce((group, key) => group?.fields?.find((field) => field.key === key), { fields: index.form });
const valueWords = (value) => (typeof value === "boolean" ? (value ? "yes" : "no") : Array.isArray(value) ? JSON.stringify(value) : String(value));
const choiceWords = (field, value) => (field.key === "kind" ? (ROLE_NAMES[value] ?? value.replaceAll("_", " ")) : valueWords(value));
const statedWords = (field, value) => `${field.name}: ${value === undefined ? "not stated" : `${choiceWords(field, value)} ${field.unit}`.trim()}`;

// Why a value cannot be used; empty if it can.
function faultOf(field, value) {
  if (value === undefined) return field.required ? "is needed" : "";
  if (field.type === "list") return Array.isArray(value) && value.flat(2).every(Number.isFinite) ? "" : "takes numbers in brackets, such as [1.5, 2]";
  if (field.type !== "number") return "";
  if (!Number.isFinite(value)) return "is not a number";
  if (field.whole && !Number.isInteger(value)) return "is a whole number";
  if (value < field.minimum) return `is at least ${field.minimum}`;
  if (value <= field.exclusiveMinimum) return `is more than ${field.exclusiveMinimum}`;
  if (value > field.maximum) return `is at most ${field.maximum}`;
  return value >= field.exclusiveMaximum ? `is less than ${field.exclusiveMaximum}` : "";
}

// What the settings still lack, in words.
function gapsIn(table, fields = index.form, place = "") {
  return fields.flatMap((field) => {
    const [value, name] = [table[field.key], `${place}${field.name}`];
    if (field.type === "table") return value ? gapsIn(value, field.fields, `${name}: `) : [];
    if (field.type !== "tables") return value === undefined && field.required ? [`${name} is needed.`] : [];
    if ((value?.length ?? 0) < field.least) return [`${name}: add one.`];
    return (value ?? []).flatMap((entry, at) => gapsIn(entry, field.fields, `${name} ${at + 1}: `));
  });
}

function typedValue(field, text) {
  if (text === "") return undefined;
  if (field.type === "number") return Number(text.replace(",", "."));
  if (field.type !== "list") return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

// One labelled control. `onValue` gets only values that the field admits.
function fieldRow(field, value, onValue) {
  const fault = element("small.fault", { role: "alert" });
  const choices = field.type === "boolean" ? [true, false] : field.choices && [...new Set([...field.choices, value ?? field.choices[0]])];
  const fallback = field.default === null ? "" : choiceWords(field, field.default);
  const options = choices?.map((choice, at) => element("option", { value: at, selected: choice === value && "" }, choiceWords(field, choice)));
  const control = choices
    ? element("select", element("option", { value: "" }, fallback ? `${fallback} (default)` : "–"), options)
    : element("input", { type: "text", inputmode: field.minimum >= 0 && "decimal", placeholder: fallback, value: value === undefined ? "" : valueWords(value) });
  control.setAttribute("aria-label", field.name);
  control.addEventListener("change", () => {
    const entered = choices ? choices[control.value] : typedValue(field, control.value.trim());
    const why = faultOf(field, entered);
    fault.textContent = why && `${field.name} ${why}.`;
    control.setAttribute("aria-invalid", String(Boolean(why)));
    if (!why) onValue(entered);
  });
  const name = element("span", field.name, field.required && value === undefined && element("span.tag", "needed"));
  const subject = field.key === "match" && (rowById.get(value) ?? parts.find((part) => part.ids.includes(value)));
  return element("label.field", name, control, element("span.quiet", field.unit), element("small.hint", subject ? `This is ${subject.name}` : field.hint), fault);
}

// Lets the user pick which of many fields to state.
function fieldPicker(fields, rowOf) {
  const options = fields.map((field, value) => element("option", { value }, field.name)).sort((a, b) => naturally(a.text, b.text));
  const picker = element("select.picker", { "aria-label": "State another input" }, element("option", { value: "" }, "State another input…"), options);
  picker.addEventListener("change", () => {
    const row = rowOf(fields[picker.value]);
    picker.before(row);
    picker.selectedOptions[0].remove();
    picker.value = "";
    row.querySelector("input, select").focus();
  });
  return picker;
}

const emptyEntry = (group) => Object.fromEntries(group.fields.filter((field) => field.least).map((field) => [field.key, [emptyEntry(field)]]));

function formRows(fields, path, place) {
  const stated = valueAt(draft.settings, path) ?? {};
  const rowOf = (field) => {
    const own = [...path, field.key];
    return fieldRow(field, stated[field.key], (value) => settingsForm.set(place + statedWords(field, value), own, value));
  };
  const plain = fields.filter((field) => !isGroup(field));
  const hidden = plain.length > MOST_FIELDS && typeof path.at(-1) === "number" ? plain.filter((field) => !field.required && !(field.key in stated)) : [];
  return [
    plain.filter((field) => !hidden.includes(field)).map(rowOf),
    hidden.length > 0 && fieldPicker(hidden, rowOf),
    fields.filter(isGroup).map((field) => formGroup(field, [...path, field.key], place)),
  ];
}

function formEntries(group, path, place) {
  const entries = valueAt(draft.settings, path) ?? [];
  const reshape = (label, at, entry) => draft.set(`${place}${group.name} ${at + 1}: ${label}`, [...path, at], entry, Symbol());
  const card = (_, at) => element("div.entry", formRows(group.fields, [...path, at], `${place}${group.name} ${at + 1}, `), button("Remove", () => reshape("removed", at), ".small"));
  const add = () => reshape("added", entries.length, emptyEntry(group));
  return [group.hint && element("p.quiet", group.hint), entries.map(card), button(entries.length ? "Add another" : "Add one", add, ".small")];
}

function formGroup(group, path, place) {
  const [key, count] = [path.join("."), valueAt(draft.settings, path)?.length];
  const content = () => (group.type === "table" ? formRows(group.fields, path, `${place}${group.name}, `) : formEntries(group, path, place));
  const details = foldedAway([group.name, count > 0 && element("span.tag", String(count))], content, settingsForm.open.get(key) ?? group.least > 0);
  details.dataset.path = key;
  details.addEventListener("toggle", () => settingsForm.open.set(key, details.open));
  return details;
}

const settingsForm = {
  open: new Map(OPEN_TABLES.map((key) => [key, true])),
  isTyping: false,

  // Its own edits do not draw it again, which would take the focus away.
  set(label, path, value) {
    this.isTyping = true;
    draft.set(label, path, value, path.join("."));
    this.isTyping = false;
  },

  draw() {
    if (this.isTyping) return;
    const about = element("p.quiet", "What this run was told. An empty field leaves it to the model, or else to the default in grey. Changes take effect in the next run.");
    refill($("#settings"), about, formRows(index.form, [], ""));
  },

  reveal(key) {
    this.open.set(key, true);
    this.draw();
    showTab("settings");
    $(`#settings [data-path="${key}"]`).scrollIntoView({ block: "start" });
  },
};
draft.addEventListener("change", () => settingsForm.draw());

// The stated settings in words, for the printed basis of design.
function statedLines(table, fields = index.form, place = "") {
  const isKnown = (key) => fields.some((field) => field.key === key);
  const stated = fields.filter((field) => field.key in table);
  const own = stated.filter((field) => !isGroup(field)).map((field) => statedWords(field, table[field.key]));
  const others = Object.entries(table).filter(([key]) => !isKnown(key)).map(([key, value]) => `${capital(key)}: ${tomlValue(value)}`);
  const within = stated.filter(isGroup).flatMap((field) => [table[field.key]].flat().flatMap((entry) => statedLines(entry, field.fields, [place, field.name].filter(Boolean).join(", "))));
  return [...(own.length || others.length ? [[place || "General", [...own, ...others].join("; ")]] : []), ...within];
}
