// Finds the vertex nearest to where a ray first meets a piece (Möller and Trumbore's test).
// A piece of a higher rank wins over a nearer one, so that a column can be picked through a floor; rank 0 is never met.

function vertexAlong(geometry, origin, direction, ranks) {
  const { positions, triangles, pieceOf, inside } = geometry;
  const corner = (vertex) => [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]];
  let best = { rank: 1, distance: Infinity, vertex: null };
  for (let at = 0; at < triangles.length; at += 3) {
    const rank = ranks[pieceOf[triangles[at]]];
    if (rank < best.rank) continue;
    const first = corner(triangles[at]);
    const [side, other] = [minus(corner(triangles[at + 1]), first), minus(corner(triangles[at + 2]), first)];
    const [normal, offset] = [cross(direction, other), minus(origin, first)];
    const scale = 1 / dot(side, normal);
    const u = dot(offset, normal) * scale;
    if (!(u >= 0 && u <= 1)) continue;
    const across = cross(offset, side);
    const [v, distance] = [dot(direction, across) * scale, dot(other, across) * scale];
    if (v < 0 || u + v > 1 || distance <= 0 || (rank === best.rank && distance >= best.distance)) continue;
    const weights = [1 - u - v, u, v];
    const isCutAway = [0, 1].some((cut) => dot(weights, [0, 1, 2].map((n) => inside[2 * triangles[at + n] + cut])) < 0);
    if (!isCutAway) best = { rank, distance, vertex: triangles[at + weights.indexOf(Math.max(...weights))] };
  }
  return best.vertex;
}
