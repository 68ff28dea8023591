// The 3D view: which solids are red, green or ghosts, where the building is cut, and what the camera fits.

/** @import { EncodedScene, Point } from "./types.js" */
import { Camera } from "./camera.js";
import { button, fill, make, offer, sentence } from "./dom.js";
import { Look, Renderer } from "./renderer.js";
import { Scene, joined, unpack } from "./scene.js";
import { HOW_TO_STEER, steer } from "./steering.js";

/**
 * Objects by their ids. Those `aside` fail too, but another has been chosen. Routes are in millimetres.
 * For an overview, the camera fits the whole building, and for a close-up only what is picked.
 * @typedef {object} Motif
 * @property {number[]} failing In a comparison of versions, what is removed.
 * @property {number[]} aside
 * @property {number[]} passing
 * @property {number[]} picked
 * @property {number[]} [added]
 * @property {number[]} [changed]
 * @property {Point[][]} routes
 * @property {boolean} [isOverview]
 * @property {boolean} [isCloseUp]
 */

/**
 * The colours that the legend names, and what is said where the subject of a motif cannot be drawn.
 * @typedef {{ keys: string[], shapeless: string }} Captions
 */

/** @type {Captions} */
const OF_RESULTS = { keys: ["failing", "passing"], shapeless: "What fails here has no shape to draw." };

/** @type {(motif: Motif) => number[]} */
const subjectOf = ({ failing, added = [], changed = [], picked, isCloseUp }) =>
  isCloseUp ? picked : [...failing, ...added, ...changed];

/** How far under and over its floor a storey is cut, in metres. */
const [UNDER_FLOOR, OVER_FLOOR] = [0.6, 2.2];

export class Building {
  #camera = new Camera();
  #canvas = make("canvas", {
    tabIndex: 0,
    role: "img",
    ariaLabel: `The building in 3D. ${HOW_TO_STEER}`,
    title: HOW_TO_STEER,
  });
  #storeys = make("select", { ariaLabel: "Cut at a storey", hidden: true, onchange: () => this.#paint(true) });
  #status = make("p", { className: "status", role: "status" });
  #picture = make("img", { alt: "The failing elements in red, and the passing ones in green", hidden: true });
  /** @type {Renderer | undefined} */
  #renderer;
  /** @type {Motif} */
  #motif = { failing: [], aside: [], passing: [], picked: [], routes: [] };
  /** @type {{ storey: string | undefined } | undefined} Where the camera is to go, once there is a scene. */
  #aim = { storey: undefined };
  #loads = 0;
  #isDue = false;
  #captions;

  /**
   * @param {(ids: number[]) => void} onPick Gets the solid's id, and those of the objects that it stands in for.
   * @param {Captions} [captions]
   */
  constructor(onPick, captions = OF_RESULTS) {
    this.#captions = captions;
    const legend = captions.keys.map((look) => make("span", { className: `key ${look}` }, look));
    const tools = make(
      "div",
      { className: "tools" },
      this.#storeys,
      button({}, () => this.#paint(true), "Fit"),
      legend,
    );
    this.element = make("section", { className: "building" }, this.#canvas, tools, this.#picture, this.#status);
    steer(this.#canvas, this.#camera, { moved: () => this.#draw(), clicked: (x, y) => onPick(this.#objectsAt(x, y)) });
    new ResizeObserver(() => this.#draw()).observe(this.#canvas);
    this.#canvas.addEventListener("webglcontextlost", () =>
      this.#fail("the graphics driver has stopped; open this page again"),
    );
  }

  /** @returns {boolean} Whether other failures would bring other shapes. */
  get isThinned() {
    return this.#renderer?.scene.encoded.isThinned ?? false;
  }

  /**
   * @param {() => Promise<EncodedScene | null>} fetch
   * @returns {Promise<void>}
   */
  async load(fetch) {
    const load = ++this.#loads;
    const gl = this.#canvas.getContext("webgl2");
    this.#renderer?.dispose();
    this.#renderer = undefined;
    if (!gl) return this.#fail("this needs WebGL 2");
    gl.clear(gl.COLOR_BUFFER_BIT);
    this.element.classList.remove("absent");
    fill(this.#status, "Reading the shapes…");
    try {
      const encoded = await fetch();
      const bytes = encoded && new Uint8Array(await unpack(encoded.meshes).arrayBuffer());
      if (load !== this.#loads) return;
      if (!bytes?.length || !encoded) return this.#fail(encoded?.notes[0] ?? "there are no shapes to draw");
      this.#renderer = new Renderer(gl, new Scene(encoded, bytes));
      offer(this.#storeys, "Whole building", [...new Set(encoded.storeys.map(([name]) => name).reverse())]);
      this.show(this.#motif, this.#aim);
    } catch (error) {
      if (load === this.#loads) this.#fail(error instanceof Error ? error.message : String(error));
    }
  }

  /**
   * @param {Motif} motif
   * @param {{ storey: string | undefined }} [aim] With this, the camera fits the motif, and the building is cut at that
   * storey. Without a storey, it is cut where all that fails lies in one.
   * @returns {void}
   */
  show(motif, aim) {
    [this.#motif, this.#aim] = [motif, aim ?? this.#aim];
    const scene = this.#renderer?.scene;
    if (!scene) return;
    if (this.#aim) {
      const storeys = new Set(scene.showing(subjectOf(motif)).map((at) => scene.solids[at]?.storey));
      const isLevel = motif.routes.flat().every(([, , z], _, all) => Math.abs(z - (all[0]?.[2] ?? z)) < 1e3);
      this.#storeys.value =
        this.#aim.storey ?? (storeys.size === 1 && isLevel && !motif.isOverview ? [...storeys][0] : undefined) ?? "";
      this.#storeys.selectedIndex = Math.max(0, this.#storeys.selectedIndex);
    }
    this.#paint(Boolean(this.#aim));
    this.#aim = undefined;
  }

  /**
   * Sets the picture that is shown where there is no 3D view.
   * @param {string | undefined} source
   * @returns {void}
   */
  standIn(source) {
    this.#picture.hidden = !source;
    if (source) this.#picture.src = source;
  }

  /**
   * @param {string} cause
   * @returns {void}
   */
  #fail(cause) {
    this.element.classList.add("absent");
    fill(this.#status, sentence(`No 3D view: ${cause}`));
  }

  /**
   * @param {boolean} fits
   * @returns {void}
   */
  #paint(fits) {
    if (!this.#renderer) return;
    const [{ scene, looks }, motif, storey] = [this.#renderer, this.#motif, this.#storeys.value];
    const { origin, storeys, notes } = scene.encoded;
    const floor = storeys.find(([name]) => name === storey)?.[1];
    const [low, high] = (this.#renderer.cut =
      floor === undefined ? [-1e9, 1e9] : [floor - UNDER_FLOOR, floor + OVER_FLOOR]);
    scene.solids.forEach((solid, at) => (looks[at] = solid.isVoid ? Look.hidden : Look.ghost));
    for (const look of /** @type {const} */ (["passing", "aside", "changed", "added", "failing", "picked"])) {
      for (const at of scene.showing(motif[look] ?? [])) looks[at] = Look[look];
    }
    scene.solids.forEach(({ box, storey: own }, at) => {
      // The ceiling of the storey below is not in this one.
      if (own !== storey && (box.max[2] < low + UNDER_FLOOR + 0.1 || box.min[2] > high) && looks[at] !== Look.ghost)
        looks[at] = Look.hidden;
    });
    this.#renderer.routes = motif.routes.map((line) =>
      line.map(([x, y, z]) => [x / 1e3 - origin[0], y / 1e3 - origin[1], z / 1e3 - origin[2]]),
    );
    const isLost = subjectOf(motif).length > 0 && scene.showing(subjectOf(motif)).length === 0;
    fill(this.#status, [...(isLost ? [this.#captions.shapeless] : []), ...notes].join(" "));
    if (fits) {
      const within = (/** @type {number} */ look) =>
        joined(
          scene.solids.map(({ box }, at) =>
            looks[at] === look && box.max[2] > low && (box.min[2] < high || look > Look.passing) ? box : undefined,
          ),
        );
      const ends = this.#renderer.routes.flat().map((point) => ({ min: point, max: point }));
      const stressed = motif.isCloseUp ? [Look.picked] : [Look.failing, Look.added, Look.changed];
      const box =
        joined([...stressed.map(within), ...ends, motif.isOverview ? within(Look.ghost) : undefined]) ??
        within(Look.picked) ??
        within(Look.passing) ??
        within(Look.ghost);
      this.#resize();
      if (box) this.#camera.fit(box);
    }
    this.#draw();
  }

  /** @returns {void} */
  #resize() {
    const [width, height] = [Math.max(1, this.#canvas.clientWidth), Math.max(1, this.#canvas.clientHeight)];
    Object.assign(this.#canvas, {
      width: Math.round(width * devicePixelRatio),
      height: Math.round(height * devicePixelRatio),
    });
    this.#camera.aspect = width / height;
  }

  /** @returns {void} */
  #draw() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      this.#resize();
      this.#renderer?.draw(this.#camera);
    });
  }

  /**
   * @param {number} x
   * @param {number} y
   * @returns {number[]}
   */
  #objectsAt(x, y) {
    const [column, row] = [
      Math.floor(x * devicePixelRatio),
      this.#canvas.height - 1 - Math.floor(y * devicePixelRatio),
    ];
    const scene = this.#renderer?.scene;
    const id = scene?.solids[this.#renderer?.pick(this.#camera, column, row) ?? -1]?.id;
    if (!scene || id === undefined) return [];
    const wholes = Object.entries(scene.encoded.standIns).filter(([, bodies]) => bodies.includes(id));
    return [id, ...wholes.map(([whole]) => Number(whole))];
  }
}
