// The data that the view reads, as `mod.rs`, `cards.rs` and `scene/encoding.rs` write it. Lines count from 1.

/** @typedef {"passed" | "failed" | "matchedNothing" | "invalid"} Grade */
/** @typedef {Record<Grade, number>} Totals */
/** @typedef {{ text: string, parts: Clause[] }} Clause */
/** @typedef {[number, number, number]} Point */

/**
 * @typedef {object} ViewData
 * @property {string} title
 * @property {string | null} description
 * @property {Totals} totals
 * @property {string[]} obstacles
 * @property {{ path: string, line: number, message: string }[]} problems
 * @property {Model[]} models
 */

/**
 * @typedef {object} Model
 * @property {string} path
 * @property {string} version
 * @property {[string, string]} sceneKeys
 * @property {string | null} since
 * @property {string | null} plan
 * @property {Thing[]} elements
 * @property {string[]} messages
 * @property {Result[]} results
 */

/**
 * An object of the model.
 * @typedef {object} Thing
 * @property {number} id
 * @property {number} line
 * @property {string} class
 * @property {string | null} name
 * @property {string | null} globalId
 * @property {string | null} storey
 * @property {string[]} rooms
 * @property {string | null} type
 */

/** @typedef {[element: number, requirement: number | null, message: number]} Reason */
/** @typedef {{ id: number, class: string, name: string | null, cause: string }} Moved */

/**
 * @typedef {object} Result
 * @property {string} name
 * @property {string | null} identifier
 * @property {number} line
 * @property {boolean} isRoomRule
 * @property {Grade} grade
 * @property {string} summary
 * @property {number} applicable
 * @property {number} failed
 * @property {number} unchecked
 * @property {string | null} description
 * @property {string | null} instructions
 * @property {Clause[]} meaning
 * @property {string[]} notes
 * @property {{ meaning: Clause, instructions?: string, failed: number }[]} requirements
 * @property {{ summary: string, newlyFailing: Moved[], fixed: Moved[], enteredScope: Moved[], leftScope: Moved[] } | null} since
 * @property {Reason[]} reasons
 * @property {Record<number, Point[]>} routes
 * @property {{ passing: number[], failing: number[] }} unlisted
 */

/**
 * @typedef {object} EncodedScene
 * @property {Point} origin
 * @property {[id: number, isVoid: number, storey: number, vertices: number, triangles: number][]} solids
 * @property {string} meshes
 * @property {Record<number, number[]>} standIns
 * @property {[name: string, height: number][]} storeys
 * @property {string[]} notes
 * @property {boolean} isThinned
 */

/**
 * @typedef {object} Cards
 * @property {Record<number, Thing & { materials: string[], classifications: string[], sets: [number[], number[]] }>} cards
 * @property {[name: string, properties: [string, string][]][]} sets
 */

/**
 * What the page round the view does for it. A model is known by its position.
 * @typedef {object} Host
 * @property {(model: number) => Promise<EncodedScene | null>} scene
 * @property {(model: number, id: number) => Promise<Cards | null>} cards Those among which an object's card is.
 * @property {(model: number, result: number) => string | undefined} [picture] Its URL, for a browser without WebGL.
 * @property {(result: Result) => void} [editRule]
 * @property {(model: number, line: number) => void} [openModel]
 * @property {(data: ViewData) => Node[]} extras What else the header holds.
 */

/**
 * What the user looks at. Each is a position, but for the id of an object.
 * @typedef {{ model: number, result?: number, requirement?: number, object?: number }} Choice
 */

export {};
