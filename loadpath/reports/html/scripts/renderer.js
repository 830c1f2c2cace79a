// Draws the pieces with WebGL 2. A texture holds each piece's colour, and in its fourth channel the layer it is in.

const LAYER = { context: 0, member: 1, selected: 2 };
const PALETTE_WIDTH = 1024;

const VERTEX_SHADER = `#version 300 es
in vec3 positions; in vec2 levels; in float pieceOf;
uniform mat4 matrix; uniform sampler2D palette; uniform int layer;
out vec3 point; flat out vec3 colour; flat out vec2 range;
void main() {
  int piece = int(pieceOf);
  vec4 entry = texelFetch(palette, ivec2(piece % ${PALETTE_WIDTH}, piece / ${PALETTE_WIDTH}), 0);
  point = positions; colour = entry.rgb; range = levels;
  gl_Position = int(entry.a * 255.0 + 0.5) == layer ? matrix * vec4(positions, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec3 point; flat in vec3 colour; flat in vec2 range;
uniform vec3 light; uniform float opacity; uniform float ink;
out vec4 result;
void main() {
  vec3 normal = cross(dFdx(point), dFdy(point));
  if (point.z < range.x || point.z > range.y) discard;
  float shade = ink > 0.0 ? ink : 0.88 + 0.24 * dot(normalize(normal), light);
  result = vec4(colour * shade, opacity);
}`;

class Renderer {
  layers = new Set();

  constructor(gl, geometry) {
    this.gl = gl;
    this.program = gl.createProgram();
    for (const [type, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    for (const [name, size] of [["positions", 3], ["levels", 2], ["pieceOf", 1]]) {
      this.#upload(gl.ARRAY_BUFFER, geometry[name]);
      const location = gl.getAttribLocation(this.program, name);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, size, gl.FLOAT, false, 0, 0);
    }
    const indexed = (mode, array) => ({ mode, count: array.length, buffer: this.#upload(gl.ELEMENT_ARRAY_BUFFER, array) });
    this.faces = indexed(gl.TRIANGLES, geometry.triangles);
    this.edges = indexed(gl.LINES, geometry.edges);
    this.palette = new Uint8Array(4 * PALETTE_WIDTH * Math.ceil(geometry.rowsOfPiece.length / PALETTE_WIDTH));
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.enable(gl.BLEND);
    gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ZERO, gl.ONE);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.polygonOffset(1, 1);
  }

  layerOf(piece) {
    return this.palette[4 * piece + 3];
  }

  // `entries` has [red, green, blue, layer] for each piece.
  paint(entries) {
    const { gl, palette } = this;
    entries.forEach((entry, piece) => palette.set(entry, 4 * piece));
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, PALETTE_WIDTH, palette.length / 4 / PALETTE_WIDTH, 0, gl.RGBA, gl.UNSIGNED_BYTE, palette);
    this.layers = new Set(entries.map((entry) => entry[3]));
    // The more surroundings lie behind one another, the fainter each must be.
    this.veil = Math.min(1, 18 / Math.sqrt(entries.filter((entry) => entry[3] === LAYER.context).length));
  }

  // The surroundings never hide a member, and nothing hides the selected one.
  draw(orbit) {
    const { gl } = this;
    const { right, up, ahead } = orbit.axes;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.uniformMatrix4fv(this.#uniform("matrix"), false, orbit.matrix);
    gl.uniform3fv(this.#uniform("light"), moved(moved(moved([0, 0, 0], right, -0.45), up, 0.66), ahead, -0.6));
    gl.clearColor(1, 1, 1, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.disable(gl.DEPTH_TEST);
    this.#pass(LAYER.context, this.faces, 0.045 * this.veil, 1);
    this.#pass(LAYER.context, this.edges, 0.3 * this.veil, 0.7);
    gl.enable(gl.DEPTH_TEST);
    for (const layer of [LAYER.member, LAYER.selected]) {
      gl.clear(gl.DEPTH_BUFFER_BIT);
      this.#pass(layer, this.faces, 1, 0);
      this.#pass(layer, this.edges, layer === LAYER.selected ? 1 : 0.45, layer === LAYER.selected ? 0.01 : 0.55);
    }
  }

  #pass(layer, { mode, count, buffer }, opacity, ink) {
    const { gl } = this;
    if (!this.layers.has(layer)) return;
    gl.uniform1i(this.#uniform("layer"), layer);
    gl.uniform1f(this.#uniform("opacity"), opacity);
    gl.uniform1f(this.#uniform("ink"), ink);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffer);
    gl.drawElements(mode, count, gl.UNSIGNED_INT, 0);
  }

  #uniform(name) {
    return this.gl.getUniformLocation(this.program, name);
  }

  #upload(target, array) {
    const buffer = this.gl.createBuffer();
    this.gl.bindBuffer(target, buffer);
    this.gl.bufferData(target, array, this.gl.STATIC_DRAW);
    return buffer;
  }
}
