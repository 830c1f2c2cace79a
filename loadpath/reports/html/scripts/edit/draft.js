// The settings of this run with the user's edits made to them.

// Tables merge key by key, and entries go last, where they outrank the others.
function merge(table, more) {
  for (const [key, value] of Object.entries(more)) {
    if (isTable(value)) merge((table[key] ??= {}), value);
    else if (isTables(value)) table[key] = value.reduce((entries, entry) => withEntry(entries, entry, key === "member"), table[key] ?? []);
    else table[key] = value;
  }
}

// An entry replaces one for the same subject. Rules for an element add up, so an earlier one keeps its other keys.
function withEntry(entries, entry, addsUp) {
  const isSame = (other) => entry.match !== undefined && other.match === entry.match && other.check === entry.check;
  if (!addsUp) return [...entries.filter((other) => !isSame(other)), entry];
  if (entries.length && isSame(entries.at(-1))) return [...entries.slice(0, -1), { ...entries.at(-1), ...entry }];
  const rest = (other) => Object.fromEntries(Object.entries(other).filter(([key]) => key === "match" || !(key in entry)));
  return [...entries.map((other) => (isSame(other) ? rest(other) : other)).filter((other) => Object.keys(other).length > 1), entry];
}

// Without a value, the key or the entry goes, and with it a table or list that it leaves empty.
function setAt(holder, [key, ...deeper], value) {
  if (deeper.length) setAt((holder[key] ??= typeof deeper[0] === "number" ? [] : {}), deeper, value);
  else holder[key] = value;
  const isEmptied = deeper.length && !Array.isArray(holder) && !Object.keys(holder[key]).length;
  if (holder[key] === undefined || isEmptied) Array.isArray(holder) ? holder.splice(key, 1) : delete holder[key];
}

const valueAt = (settings, path) => path.reduce((holder, key) => holder?.[key], settings);

class Draft extends EventTarget {
  // Each is {key, label, settings}, with the whole settings as that edit left them.
  edits = [];
  original = index.settings ?? { code: index.code };

  get settings() {
    return this.edits.at(-1)?.settings ?? this.original;
  }

  get toml() {
    return toToml(this.settings);
  }

  // Whether the settings hold all of these already.
  includes(more, table = this.settings) {
    if (isTables(more)) return more.every((entry) => Array.isArray(table) && table.some((other) => this.includes(entry, other)));
    if (isTable(more)) return isTable(table) && Object.entries(more).every(([key, value]) => key in table && this.includes(value, table[key]));
    return JSON.stringify(more) === JSON.stringify(table);
  }

  add(label, more, key = label) {
    this.#edit(key, label, (settings) => merge(settings, structuredClone(more)));
  }

  set(label, path, value, key = label) {
    this.#edit(key, label, (settings) => setAt(settings, path, value));
  }

  undo(count = 1) {
    this.edits.splice(-count);
    this.dispatchEvent(new Event("change"));
  }

  // An edit takes the place of the last one if that had the same key, as when a number is typed twice.
  #edit(key, label, change) {
    if (this.edits.at(-1)?.key === key) this.edits.pop();
    const settings = structuredClone(this.settings);
    change(settings);
    if (toToml(settings) !== this.toml) this.edits.push({ key, label, settings });
    this.dispatchEvent(new Event("change"));
  }
}

const draft = new Draft();

// A button that makes an edit, and stays pressed while the settings hold it.
function editButton(text, label, more, key) {
  const node = button(text, () => draft.add(label, more, key), ".edit");
  node.title = toToml(more);
  node.refresh = () => node.setAttribute("aria-pressed", String(draft.includes(more)));
  node.refresh();
  return node;
}
draft.addEventListener("change", () => document.querySelectorAll("button.edit").forEach((node) => node.refresh?.()));
