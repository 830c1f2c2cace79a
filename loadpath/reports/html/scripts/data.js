// Unpacks the data in the page. Members are packed in batches, and unpacked when a sheet asks for one.

async function unpack(name) {
  const text = atob($(`#packed-${name}`).textContent);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

const unpackJson = async (name) => (await unpack(name)).json();

// The layout is that of packing.py.
async function unpackArrays(name) {
  const buffer = await (await unpack(name)).arrayBuffer();
  const length = new DataView(buffer).getUint32(0, true);
  const content = JSON.parse(new TextDecoder().decode(buffer.slice(4, 4 + length)));
  const padded = (bytes) => 4 * Math.ceil(bytes / 4);
  let offset = 4 + padded(length);
  for (const [key, [type, size]] of Object.entries(content.arrays)) {
    content[key] = new { float32: Float32Array, uint32: Uint32Array, int16: Int16Array }[type](buffer, offset, size);
    offset += padded(content[key].byteLength);
  }
  return content;
}

const [index, loadPath, solids] = await Promise.all([unpackJson("index"), unpackJson("load-path"), unpackArrays("geometry")]);
index.rows.forEach((row, number) => (row.number = number));

const rowById = new Map(index.rows.map((row) => [row.id, row]));
const checkName = (id) => index.checks[id] ?? id;
const nameOf = (row) => row.name || row.id;
const memberHash = (row) => `#member=${encodeURIComponent(row.id)}`;

let lastBatch = {};
async function memberOf(row) {
  const number = Math.floor(row.number / index.batch);
  if (lastBatch.number !== number) lastBatch = { number, members: unpackJson(number) };
  return (await lastBatch.members)[row.number % index.batch];
}
