// Unpacks the data in the page. Members are packed in batches, and unpacked when a sheet asks for one.

async function unpack(name) {
  const text = atob($(`#packed-${name}`).textContent);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

const index = await (await unpack("index")).json();
index.rows.forEach((row, number) => (row.number = number));

const checkName = (id) => index.checks[id] ?? id;

let lastBatch = {};
async function memberOf(row) {
  const number = Math.floor(row.number / index.batch);
  if (lastBatch.number !== number) lastBatch = { number, members: unpack(number).then((body) => body.json()) };
  return (await lastBatch.members)[row.number % index.batch];
}

// The layout is that of geometry.py.
async function loadGeometry() {
  const buffer = await (await unpack("geometry")).arrayBuffer();
  let offset = 4 + new DataView(buffer).getUint32(0, true);
  const geometry = JSON.parse(new TextDecoder().decode(buffer.slice(4, offset)));
  for (const [name, length] of Object.entries(geometry.lengths)) {
    const Type = name === "triangles" || name === "edges" ? Uint32Array : Float32Array;
    geometry[name] = new Type(buffer, offset, length);
    offset += 4 * length;
  }
  return geometry;
}
