// Draws a scene with WebGL 2, and finds the solid at a pixel.

/** @import { Camera } from "./camera.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Point } from "./types.js" */

/** How a solid is drawn. Those before `aside` are cut with the storey. */
export const Look = { hidden: 0, ghost: 1, passing: 2, aside: 3, failing: 4, picked: 5, added: 6, changed: 7 };

/** The width of the texture that holds the looks. */
const ROW = 2048;

const VERTEX_SHADER = `#version 300 es
  layout(location = 0) in vec3 position;
  layout(location = 1) in uint owner;
  uniform mat4 camera;
  uniform highp usampler2D looks;
  uniform int drawn;
  out vec3 place;
  flat out uint look, mark;
  void main() {
    place = position;
    mark = owner + 1u;
    look = drawn < 0 ? 5u : texelFetch(looks, ivec2(owner % ${ROW}u, owner / ${ROW}u), 0).r;
    gl_Position = (drawn >> look & 1) == 1 ? camera * vec4(position, 1) : vec4(2, 2, 2, 1);
  }`;

const FRAGMENT_SHADER = `#version 300 es
  precision highp float;
  precision highp int;
  in vec3 place;
  flat in uint look, mark;
  uniform vec2 cut;
  uniform float opacity, brightness;
  out vec4 colour;
  const vec3 COLOURS[8] = vec3[](vec3(0), vec3(.56, .59, .63), vec3(.27, .67, .38), vec3(.93, .6, .45), vec3(.93, .16, .16), vec3(.1, .42, 1), vec3(.1, .7, .25), vec3(1, .72, .05));
  void main() {
    float light = brightness > 0. ? brightness : .68 + .32 * abs(dot(normalize(cross(dFdx(place), dFdy(place))), vec3(.25, .55, -.8)));
    if (look < ${Look.aside}u && (place.z < cut.x || place.z > cut.y)) discard;
    colour = opacity > 0. ? vec4(COLOURS[look] * light, 1) * opacity : vec4(uvec3(mark, mark >> 8, mark >> 16) & 255u, 255) / 255.;
  }`;

/** @type {(...looks: number[]) => number} */
const bits = (...looks) => looks.reduce((all, look) => all | (1 << look), 0);
const STRESSED = bits(Look.failing, Look.picked, Look.added, Look.changed);
const SOLID = STRESSED | bits(Look.passing, Look.aside);

export class Renderer {
  /** @type {[number, number]} The heights between which the context is drawn. */
  cut = [-1e9, 1e9];
  /** @type {Point[][]} */
  routes = [];

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {Scene} scene
   */
  constructor(gl, scene) {
    this.gl = gl;
    this.scene = scene;
    /** For each solid. */
    this.looks = new Uint8Array(ROW * Math.max(1, Math.ceil(scene.solids.length / ROW)));
    this.program = gl.createProgram();
    this.compile(gl.VERTEX_SHADER, VERTEX_SHADER);
    this.compile(gl.FRAGMENT_SHADER, FRAGMENT_SHADER);
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    this.positions = this.buffer(gl.ARRAY_BUFFER, scene.positions);
    this.ribbons = this.buffer(gl.ARRAY_BUFFER, new Float32Array());
    this.owners = this.buffer(gl.ARRAY_BUFFER, scene.owners);
    gl.vertexAttribIPointer(1, 1, gl.UNSIGNED_INT, 0, 0);
    gl.vertexAttribI4ui(1, 0, 0, 0, 0);
    gl.enableVertexAttribArray(0);
    this.corners = this.buffer(gl.ELEMENT_ARRAY_BUFFER, scene.corners);
    this.edges = this.buffer(gl.ELEMENT_ARRAY_BUFFER, new Uint32Array(scene.edges));
    this.texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    // Edges lie in front of their faces.
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.polygonOffset(1, 1);
  }

  /**
   * @param {number} kind
   * @param {string} source
   * @returns {void}
   */
  compile(kind, source) {
    const shader = /** @type {WebGLShader} */ (this.gl.createShader(kind));
    this.gl.shaderSource(shader, source);
    this.gl.compileShader(shader);
    if (!this.gl.getShaderParameter(shader, this.gl.COMPILE_STATUS))
      throw new Error("the graphics driver cannot draw it");
    this.gl.attachShader(this.program, shader);
  }

  /**
   * @param {number} kind
   * @param {Float32Array | Uint32Array} content
   * @returns {WebGLBuffer}
   */
  buffer(kind, content) {
    const buffer = this.gl.createBuffer();
    this.gl.bindBuffer(kind, buffer);
    this.gl.bufferData(kind, content, this.gl.STATIC_DRAW);
    return buffer;
  }

  /** @returns {void} */
  dispose() {
    [this.positions, this.ribbons, this.owners, this.corners, this.edges].forEach((one) => this.gl.deleteBuffer(one));
    this.gl.deleteTexture(this.texture);
    this.gl.deleteProgram(this.program);
  }

  /**
   * Ghosts come first and hide nothing. What fails also shines through what is in front of it.
   * @param {Camera} camera
   * @returns {void}
   */
  draw(camera) {
    const gl = this.gl;
    this.begin(camera, 0, 0);
    gl.disable(gl.DEPTH_TEST);
    this.pass(bits(Look.ghost), 0.07);
    this.pass(bits(Look.ghost), 0.28, true);
    gl.enable(gl.DEPTH_TEST);
    this.pass(SOLID, 1);
    this.pass(SOLID, 1, true);
    gl.disable(gl.DEPTH_TEST);
    this.pass(STRESSED, 0.3);
    this.drawRoutes(camera);
  }

  /**
   * The position of the solid at a pixel from the lower left; -1 for none. What is stressed comes before what hides it.
   * @param {Camera} camera
   * @param {number} x
   * @param {number} y
   * @returns {number}
   */
  pick(camera, x, y) {
    const [gl, pixel] = [this.gl, new Uint8Array(4)];
    const frame = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
    /** @type {(format: number, attachment: number) => WebGLRenderbuffer} */
    const attach = (format, attachment) => {
      const store = gl.createRenderbuffer();
      gl.bindRenderbuffer(gl.RENDERBUFFER, store);
      gl.renderbufferStorage(gl.RENDERBUFFER, format, 1, 1);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, store);
      return store;
    };
    const stores = [attach(gl.RGBA8, gl.COLOR_ATTACHMENT0), attach(gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT)];
    this.begin(camera, x, y);
    gl.enable(gl.DEPTH_TEST);
    for (const drawn of [bits(Look.ghost), SOLID, STRESSED]) {
      gl.clear(gl.DEPTH_BUFFER_BIT);
      this.pass(drawn, 0);
    }
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    stores.forEach((store) => gl.deleteRenderbuffer(store));
    gl.deleteFramebuffer(frame);
    const [low = 0, middle = 0, high = 0] = pixel;
    return low + (middle << 8) + (high << 16) - 1;
  }

  /**
   * @param {string} name
   * @returns {WebGLUniformLocation | null}
   */
  uniform(name) {
    return this.gl.getUniformLocation(this.program, name);
  }

  /**
   * Clears the frame, whose lower left corner is to show the pixel at `x` and `y`.
   * @param {Camera} camera
   * @param {number} x
   * @param {number} y
   * @returns {void}
   */
  begin(camera, x, y) {
    const gl = this.gl;
    gl.viewport(-x, -y, gl.canvas.width, gl.canvas.height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.texImage2D(
      gl.TEXTURE_2D,
      0,
      gl.R8UI,
      ROW,
      this.looks.length / ROW,
      0,
      gl.RED_INTEGER,
      gl.UNSIGNED_BYTE,
      this.looks,
    );
    gl.uniformMatrix4fv(this.uniform("camera"), false, camera.matrix());
    gl.uniform2fv(this.uniform("cut"), this.cut);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.positions);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(1);
  }

  /**
   * @param {number} drawn A bit for each look.
   * @param {number} opacity With 0, each solid gets its position as its colour.
   * @param {boolean} [onlyEdges]
   * @returns {void}
   */
  pass(drawn, opacity, onlyEdges = false) {
    const gl = this.gl;
    this.set(drawn, opacity, onlyEdges ? 0.75 : 0);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, onlyEdges ? this.edges : this.corners);
    const count = (onlyEdges ? this.scene.edges : this.scene.corners).length;
    gl.drawElements(onlyEdges ? gl.LINES : gl.TRIANGLES, count, gl.UNSIGNED_INT, 0);
  }

  /**
   * @param {number} drawn With -1, all is drawn as picked.
   * @param {number} opacity
   * @param {number} brightness With 0, faces are shaded.
   * @returns {void}
   */
  set(drawn, opacity, brightness) {
    this.gl.uniform1i(this.uniform("drawn"), drawn);
    this.gl.uniform1f(this.uniform("opacity"), opacity);
    this.gl.uniform1f(this.uniform("brightness"), brightness);
  }

  /**
   * WebGL's lines are one pixel wide, so these are level ribbons.
   * @param {Camera} camera
   * @returns {void}
   */
  drawRoutes(camera) {
    const [gl, halfWidth] = [this.gl, camera.distance / 300];
    const corners = this.routes.flatMap((line) =>
      line.slice(1).flatMap((to, at) => {
        const from = line[at] ?? to;
        const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
        /** @type {(end: Point, side: number) => Point} */
        const aside = ([x, y, z], side) => [
          x - Math.sin(angle) * side * halfWidth,
          y + Math.cos(angle) * side * halfWidth,
          z,
        ];
        return [aside(from, -1), aside(from, 1), aside(to, 1), aside(from, -1), aside(to, 1), aside(to, -1)].flat();
      }),
    );
    this.set(-1, 1, 1);
    gl.disableVertexAttribArray(1);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.ribbons);
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(corners), gl.STREAM_DRAW);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
    gl.drawArrays(gl.TRIANGLES, 0, corners.length / 3);
  }
}
