// Finds the piece that a ray meets first, among those that `pickable` admits (Möller and Trumbore's test).

function pieceAlong(geometry, origin, direction, pickable) {
  const { positions, triangles, pieceOf, levels } = geometry;
  const corner = (vertex) => [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]];
  let nearest = { distance: Infinity, piece: null };
  for (let at = 0; at < triangles.length; at += 3) {
    const vertex = triangles[at];
    if (!pickable(pieceOf[vertex])) continue;
    const first = corner(vertex);
    const [side, other] = [minus(corner(triangles[at + 1]), first), minus(corner(triangles[at + 2]), first)];
    const [normal, offset] = [cross(direction, other), minus(origin, first)];
    const scale = 1 / dot(side, normal);
    const u = dot(offset, normal) * scale;
    if (!(u >= 0 && u <= 1)) continue;
    const across = cross(offset, side);
    const [v, distance] = [dot(direction, across) * scale, dot(other, across) * scale];
    const level = origin[2] + distance * direction[2];
    const within = v >= 0 && u + v <= 1 && level >= levels[2 * vertex] && level <= levels[2 * vertex + 1];
    if (within && distance > 0 && distance < nearest.distance) nearest = { distance, piece: pieceOf[vertex] };
  }
  return nearest.piece;
}
