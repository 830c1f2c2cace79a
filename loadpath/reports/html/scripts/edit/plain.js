// Messages name settings as a settings file spells them. On the page they get the form's words, and a button.

const TABLE_MENTION = /\[\[?([a-z_]+(?:\.[a-z_]+)*)\]\]?(?: (?:table|rule))?/g;
const KEY_MENTION = /\b([a-z]\w*) = ("[^"]*"|true|false|\d+(?:\.\d+)?)/g;
const memberFields = fieldAt(["member"]).fields;
const everyField = (fields) => fields.flatMap((field) => (isGroup(field) ? everyField(field.fields) : field));
const fieldByKey = new Map([...everyField(index.form), ...memberFields].map((field) => [field.key, field]));

// [field, value] for a mention of a key. `beta = 1.15` in a message is a result, and no setting.
function mentioned([, key, text]) {
  const field = fieldByKey.get(key);
  if (!field || text.includes("\\") || (/^\d/.test(text) && !field.unit)) return null;
  return [field, text.startsWith('"') ? text.slice(1, -1) : /^\d/.test(text) ? Number(text) : text === "true"];
}

function plain(text) {
  const table = (all, name) => {
    const group = fieldAt(name.split("."));
    return group ? `“${group.name}”${/ (table|rule)$/.test(all) ? " entry" : ""}` : all;
  };
  const key = (...match) => (mentioned(match) ? `“${statedWords(...mentioned(match))}”` : match[0]);
  return text.replace(TABLE_MENTION, table).replace(KEY_MENTION, key);
}

function makePlain(root) {
  const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) if (/[=[]/.test(texts.currentNode.data)) texts.currentNode.data = plain(texts.currentNode.data);
}
