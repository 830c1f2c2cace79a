// The analytical model as pieces for the renderer, one for each part: planes as they are, and axes as thin prisms.

const PRISM_FACES = [0, 1, 2, 3].flatMap((side) => [side, (side + 1) % 4, 4 + ((side + 1) % 4), side, 4 + ((side + 1) % 4), 4 + side]);
const modelSize = Math.hypot(...minus(solids.whole[1], solids.whole[0]));
const unitVector = (vector) => vector.map((value) => value / (Math.hypot(...vector) || 1));

// Its vertices are the nodes, and then eight for each bar. Each is `offsets` away from the node in `nodeOf`.
async function loadWireframe() {
  const frame = await unpackArrays("wireframe");
  const { nodes, bars } = frame;
  const [nodeCount, barCount] = [nodes.length / 3, bars.length / 2];
  const count = nodeCount + 8 * barCount;
  const [nodeOf, offsets] = [Uint32Array.from({ length: count }, (_, vertex) => vertex), new Float32Array(3 * count)];
  const triangles = new Uint32Array(frame.triangles.length + PRISM_FACES.length * barCount);
  triangles.set(frame.triangles);
  const radius = Math.min(Math.max(modelSize / 300, 70), 280);
  for (let bar = 0; bar < barCount; bar++) {
    const ends = [bars[2 * bar], bars[2 * bar + 1]];
    const along = unitVector(minus(...ends.map((node) => nodes.subarray(3 * node, 3 * node + 3))));
    const across = unitVector(cross(along, Math.abs(along[2]) > 0.9 ? [1, 0, 0] : [0, 0, 1]));
    const first = nodeCount + 8 * bar;
    for (let corner = 0; corner < 8; corner++) {
      nodeOf[first + corner] = ends[corner >> 2];
      offsets.set(moved([0, 0, 0], corner % 2 ? cross(along, across) : across, corner % 4 < 2 ? radius : -radius), 3 * (first + corner));
    }
    triangles.set(PRISM_FACES.map((corner) => first + corner), frame.triangles.length + PRISM_FACES.length * bar);
  }
  const pieceOf = Float32Array.from(nodeOf, (node) => frame.partOfNode[node]);
  return { frame, nodeOf, offsets, triangles, pieceOf, edges: frame.rims, inside: new Float32Array(2 * count).fill(1) };
}

// With a scheme's result as its tones, and in its displaced shape. `valued` are the parts that have the result.
function shapedWireframe(wireframe, { contour, number }) {
  const { frame, nodeOf, offsets, pieceOf } = wireframe;
  const [steps, displacement] = [frame[`values${number}`], frame[`displacement${number}`]];
  const valueAt = (vertex) => (!steps || steps[nodeOf[vertex]] === frame.absent ? null : steps[nodeOf[vertex]] * contour.step);
  // A floor may sag by a part of a storey's height, and a building sway by a part of its size.
  const sags = displacement?.some((value, at) => at % 3 === 2 && value);
  const magnified = displacement && roundStep(Math.min(modelSize / 25, sags ? 700 : Infinity) / Math.max(-contour.low, contour.high) / 1.5);
  const positions = offsets.map((offset, at) => {
    const source = 3 * nodeOf[Math.floor(at / 3)] + (at % 3);
    return frame.nodes[source] + offset + (displacement ? displacement[source] * contour.step * magnified : 0);
  });
  const [ramp, valued] = [contour && rampOf(contour), new Set()];
  const tones = pieceOf.map((part, vertex) => {
    const value = valueAt(vertex);
    if (value === null) return -1;
    valued.add(part);
    return ramp.at(value);
  });
  return { ...wireframe, positions, tones, valueAt, valued, magnified };
}
