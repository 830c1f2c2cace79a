// Writes settings as TOML. Whatever a user typed goes through `tomlText`, so it stays one string on one line.

const isTable = (value) => value?.constructor === Object;
const isTables = (value) => Array.isArray(value) && value.length > 0 && value.every(isTable);

// JSON's escapes are TOML's too. TOML also forbids DEL, and half a surrogate pair.
const tomlText = (text) => JSON.stringify(text.replace(/\p{Surrogate}/gu, "\ufffd")).replace(/[\x7f-\x9f\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
const tomlKey = (key) => (/^[\w-]+$/.test(key) ? key : tomlText(key));

function tomlValue(value) {
  if (typeof value === "string") return tomlText(value);
  if (Array.isArray(value)) return `[${value.map(tomlValue).join(", ")}]`;
  if (isTable(value)) return `{ ${Object.entries(value).map(([key, inner]) => `${tomlKey(key)} = ${tomlValue(inner)}`).join(", ")} }`;
  return String(value);
}

// The paragraphs of one table: its own keys under its heading, and then the tables within it.
function tomlParagraphs(table, path, isEntry) {
  const entries = Object.entries(table);
  const own = entries.filter(([, value]) => !isTable(value) && !isTables(value)).map(([key, value]) => `${tomlKey(key)} = ${tomlValue(value)}`);
  const within = entries.flatMap(([key, value]) => {
    if (isTables(value)) return value.flatMap((entry) => tomlParagraphs(entry, [...path, key], true));
    return isTable(value) ? tomlParagraphs(value, [...path, key], false) : [];
  });
  const name = path.map(tomlKey).join(".");
  const heading = isEntry ? [`[[${name}]]`] : name && (own.length || !within.length) ? [`[${name}]`] : [];
  return [[...heading, ...own].join("\n"), ...within].filter(Boolean);
}

const toToml = (settings) => `${tomlParagraphs(settings, [], false).join("\n\n")}\n`;
