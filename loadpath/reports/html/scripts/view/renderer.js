// Draws pieces with WebGL 2. A texture holds each piece's colour; a vertex with a `tone` from 0 to 1 takes the ramp's.

const PALETTE_WIDTH = 1024;
const ATTRIBUTES = { positions: 3, inside: 2, pieceOf: 1, tones: 1 };

const VERTEX_SHADER = `#version 300 es
in vec3 positions; in vec2 inside; in float pieceOf; in float tones;
uniform mat4 matrix; uniform sampler2D palette;
out vec3 point; out vec2 margin; out float tone; flat out vec3 colour;
void main() {
  int piece = int(pieceOf);
  colour = texelFetch(palette, ivec2(piece % ${PALETTE_WIDTH}, piece / ${PALETTE_WIDTH}), 0).rgb;
  point = positions; margin = inside; tone = tones;
  gl_Position = matrix * vec4(positions, 1.0);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec3 point; in vec2 margin; in float tone; flat in vec3 colour;
uniform vec3 light; uniform float opacity; uniform float ink; uniform vec3 ramp[9];
out vec4 result;
void main() {
  vec3 normal = cross(dFdx(point), dFdy(point));
  if (min(margin.x, margin.y) < 0.0) discard;
  float lit = dot(normalize(normal), light);
  if (ink > 0.0) result = vec4(colour * ink, opacity);
  else if (tone > -0.5) result = vec4(ramp[clamp(int(tone * 9.0), 0, 8)] * (0.94 + 0.08 * lit), opacity);
  else result = vec4(colour * (0.88 + 0.24 * lit), opacity);
}`;

const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

// Sorts triangles or edges by the layer of their piece. Layer n runs from starts[n] to starts[n + 1].
function byLayer(cells, corners, pieceOf, layers) {
  const starts = new Uint32Array(Object.keys(LAYER).length + 1);
  for (let at = 0; at < cells.length; at += corners) starts[layers[pieceOf[cells[at]]] + 1] += corners;
  for (let layer = 1; layer < starts.length; layer++) starts[layer] += starts[layer - 1];
  const [sorted, next] = [new Uint32Array(cells.length), starts.slice()];
  for (let at = 0; at < cells.length; at += corners) {
    const layer = layers[pieceOf[cells[at]]];
    for (let corner = 0; corner < corners; corner++) sorted[next[layer]++] = cells[at + corner];
  }
  return { sorted, starts };
}

class Renderer {
  #buffers = {};
  #uploaded = {};

  constructor(gl) {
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
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.enable(gl.BLEND);
    gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ZERO, gl.ONE);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.polygonOffset(1, 1);
  }

  // `paints` has {colour, layer} for each piece, and `ramp` nine colours.
  load(geometry, paints, ramp) {
    const { gl } = this;
    for (const [name, size] of Object.entries(ATTRIBUTES)) {
      if (this.#uploaded[name] === geometry[name]) continue;
      this.#upload(gl.ARRAY_BUFFER, name, (this.#uploaded[name] = geometry[name]));
      const location = gl.getAttribLocation(this.program, name);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, size, gl.FLOAT, false, 0, 0);
    }
    const height = Math.ceil(paints.length / PALETTE_WIDTH);
    const palette = new Uint8Array(4 * PALETTE_WIDTH * height);
    paints.forEach(({ colour }, piece) => palette.set(channels(colour), 4 * piece));
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, PALETTE_WIDTH, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, palette);
    gl.uniform3fv(this.#uniform("ramp"), ramp.flatMap(channels).map((value) => value / 255));
    const layers = Uint8Array.from(paints, ({ layer }) => layer);
    const indexed = (name, mode, corners) => {
      const { sorted, starts } = byLayer(geometry[name], corners, geometry.pieceOf, layers);
      return { mode, starts, buffer: this.#upload(gl.ELEMENT_ARRAY_BUFFER, name, sorted) };
    };
    [this.faces, this.edges] = [indexed("triangles", gl.TRIANGLES, 3), indexed("edges", gl.LINES, 2)];
    // The more that lies behind one another, the fainter each must be.
    const faintness = (layer, few) => Math.min(1, Math.sqrt(few / layers.filter((each) => each === layer).length));
    this.veil = { context: faintness(LAYER.context, 300), glass: Math.max(0.2, faintness(LAYER.glass, 8)), stained: Math.max(0.4, faintness(LAYER.stained, 1)) };
  }

  // The surroundings never hide a member, a failure shines through, and nothing hides the selected one.
  draw(orbit) {
    const { gl, veil } = this;
    const { right, up, ahead } = orbit.axes;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.uniformMatrix4fv(this.#uniform("matrix"), false, orbit.matrix);
    gl.uniform3fv(this.#uniform("light"), moved(moved(moved([0, 0, 0], right, -0.45), up, 0.66), ahead, -0.6));
    gl.clearColor(1, 1, 1, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.disable(gl.DEPTH_TEST);
    this.#layer(LAYER.context, 0.04 * veil.context, 0.28 * veil.context, 0.7);
    gl.enable(gl.DEPTH_TEST);
    this.#layer(LAYER.solid, 1, 0.45, 0.55);
    this.#layer(LAYER.finding, 1, 0.45, 0.55);
    gl.depthMask(false);
    this.#layer(LAYER.glass, 0.2 * veil.glass, 0.6 * Math.sqrt(veil.glass), 0.75);
    this.#layer(LAYER.stained, 0.34 * veil.stained, 0.9, 0.8);
    gl.depthMask(true);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    this.#layer(LAYER.finding, 0.6, 0.3, 0.55);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    this.#layer(LAYER.selected, 0.92, 1, 0.01);
  }

  #layer(layer, faceOpacity, edgeOpacity, ink) {
    const { gl } = this;
    for (const [{ mode, starts, buffer }, opacity, darkness] of [[this.faces, faceOpacity, 0], [this.edges, edgeOpacity, ink]]) {
      if (starts[layer + 1] === starts[layer]) continue;
      gl.uniform1f(this.#uniform("opacity"), opacity);
      gl.uniform1f(this.#uniform("ink"), darkness);
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffer);
      gl.drawElements(mode, starts[layer + 1] - starts[layer], gl.UNSIGNED_INT, 4 * starts[layer]);
    }
  }

  #uniform(name) {
    return this.gl.getUniformLocation(this.program, name);
  }

  #upload(target, name, array) {
    const buffer = (this.#buffers[name] ??= this.gl.createBuffer());
    this.gl.bindBuffer(target, buffer);
    this.gl.bufferData(target, array, this.gl.STATIC_DRAW);
    return buffer;
  }
}
