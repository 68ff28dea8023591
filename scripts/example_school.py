"""Writes examples/school/school.ifc: two storeys, each a row of eight rooms north of a corridor.

Like many real exports, it has neither space boundaries nor quantities.
"""

from example_writer import Box, Writer, listed, real

BAYS, BAY, CORRIDOR, DEPTH, WALL, STOREY, HEIGHT = 8, 7.0, 2.6, 7.0, 0.2, 3.4, 3.2
LENGTH, NORTH = BAYS * BAY, CORRIDOR + DEPTH
STOREYS = ("Ground floor", "Upper floor")
SIDES = (("south", CORRIDOR), ("north", NORTH))
STEPS, GOING = 20, 0.26

# Each of these holds a planted fault. So does the plan: 1.08 is too far from a staircase.
STAIR_WIDTHS = {0: 1.4, 2: 1.0}
DOOR_WIDTHS = {"1.03": 0.8}
WINDOWS = {"0.05": 1}
HEIGHTS = {"1.06": 2.3}
COMPARTMENTS = {"Ground floor west": (0, range(4)), "Ground floor east": (0, range(4, 8)), "Upper floor": (1, range(8))}


class Level:
    """One storey, and what it contains."""

    def __init__(self, out: Writer, number: int) -> None:
        self.out, self.number, self.z = out, number, number * STOREY
        self.elements: list[str] = []
        self.rooms = [self.bay(bay) for bay in range(BAYS)]
        self.corridor = self.write_corridor()

    def element(self, entity: str, name: str, box: Box, tail: str = "$") -> str:
        self.elements.append(self.out.product(entity, name, box, f"$,{tail}"))
        return self.elements[-1]

    def wall(self, name: str, x: float, y: float, length: float, is_along: bool) -> str:
        """From a point of the grid, to the east if it `is_along` the corridor, and else to the north."""
        if is_along:
            return self.element("Wall", f"Wall {name}", Box(x, y, self.z, length, WALL, HEIGHT))
        return self.element("Wall", f"Wall {name}", Box(x, y + WALL, self.z, WALL, length - WALL, HEIGHT))

    def opening(self, host: str, name: str, box: Box) -> str:
        opening = self.out.product("OpeningElement", f"Opening for {name}", box, "$,.OPENING.")
        self.out.rooted("RelVoidsElement", name, None, f"{host},{opening}")
        return opening

    def filling(self, entity: str, name: str, wall: str, box: Box) -> str:
        tail = f"{real(box.height)},{real(max(box.width, box.depth))},.{entity.upper()}.,$,$"
        element = self.element(entity, name, box, tail)
        self.out.rooted("RelFillsElement", name, None, f"{self.opening(wall, name, box)},{element}")
        return element

    def door(self, name: str, wall: str, box: Box, is_exit: bool) -> None:
        door = self.filling("Door", name, wall, box)
        self.out.properties(door, name, {"Pset_DoorCommon": {"IsExternal": is_exit, "FireExit": is_exit}})

    def bay(self, bay: int) -> str:
        """A room with its walls, its door and its windows."""
        number, x = f"{self.number}.{bay + 1:02}", bay * BAY
        title = "Staircase" if bay in STAIR_WIDTHS else "Classroom"
        inner, outer = (self.wall(f"{number} {side}", x, y, BAY, True) for side, y in SIDES)
        self.wall(f"{number} west", x, CORRIDOR, DEPTH, False)
        self.door(f"Door {number}", inner, Box(x + 1, CORRIDOR, self.z, DOOR_WIDTHS.get(number, 1.2), WALL, 2.1), False)
        for place in range(WINDOWS.get(number, 3)):
            box = Box(x + 0.8 + 2 * place, NORTH, self.z + 0.9, 1.6, WALL, 1.3)
            self.filling("Window", f"Window {number}/{place + 1}", outer, box)
        box = Box(x + WALL, CORRIDOR + WALL, self.z, BAY - WALL, DEPTH - WALL, HEIGHTS.get(number, HEIGHT))
        return self.out.product("Space", number, box, f"'{title}',.ELEMENT.,.INTERNAL.,$")

    def write_corridor(self) -> str:
        number = f"{self.number}.00"
        self.wall(f"{number} south", 0, 0, LENGTH, True)
        ends = {
            "west": (0.0, self.wall(f"{number} west", 0, 0, CORRIDOR, False)),
            "east": (
                LENGTH,
                self.element("Wall", f"Wall {number} east", Box(LENGTH, 0, self.z, WALL, NORTH + WALL, HEIGHT)),
            ),
        }
        if self.number == 0:
            for side, (x, wall) in ends.items():
                self.door(f"Exit {side}", wall, Box(x, 0.6, self.z, WALL, 1.6, 2.1), True)
        box = Box(WALL, WALL, self.z, LENGTH - WALL, CORRIDOR - WALL, HEIGHT)
        return self.out.product("Space", number, box, "'Corridor',.ELEMENT.,.INTERNAL.,$")

    def slab(self, name: str, top: float, kind: str) -> str:
        return self.element("Slab", name, Box(0, 0, top - WALL, LENGTH + WALL, NORTH + WALL, WALL), f".{kind}.")

    def stair(self, bay: int, width: float, slab: str) -> None:
        """A straight flight that rises to the north, through an opening in the slab above."""
        out, name, x, y = self.out, f"Stair 0.{bay + 1:02}", bay * BAY + 4, CORRIDOR + 1
        steps = [(run * GOING, (step + 1) * STOREY / STEPS) for step in range(STEPS) for run in (step, step + 1)]
        corners = [(0.0, 0.0), *steps, (STEPS * GOING, STOREY - 0.3), (2 * GOING, 0.0), (0.0, 0.0)]
        outline = out.add("Polyline", listed(out.add("CartesianPoint", listed(map(real, at))) for at in corners))
        east, north, up = (out.add("Direction", way) for way in ("(1.,0.,0.)", "(0.,1.,0.)", "(0.,0.,1.)"))
        foot = out.add("CartesianPoint", listed(map(real, (x, y, 0))))
        position = out.add("Axis2Placement3D", f"{foot},{east},{north}")
        profile = out.add("ArbitraryClosedProfileDef", f".AREA.,$,{outline}")
        solid = out.add("ExtrudedAreaSolid", f"{profile},{position},{up},{real(width)}")
        shape = out.placed(out.add("LocalPlacement", f"$,{out.origin}"), solid)
        self.elements.append(out.rooted("Stair", name, name, f"$,{shape},$,.STRAIGHT_RUN_STAIR."))
        self.opening(slab, name, Box(x, y, HEIGHT, width, STEPS * GOING, WALL))

    def storey(self) -> str:
        name = STOREYS[self.number]
        storey = self.out.product("BuildingStorey", name, None, f"$,.ELEMENT.,{real(self.z)}")
        self.out.aggregate(name, storey, [self.corridor, *self.rooms])
        self.out.rooted("RelContainedInSpatialStructure", name, None, f"{listed(self.elements)},{storey}")
        return storey


def main() -> None:
    out = Writer()
    site, building = out.site(), out.product("Building", "Example school", None, "$,.ELEMENT.,$,$,$")
    out.aggregate("building", site, [building])
    ground, upper = levels = [Level(out, number) for number in range(len(STOREYS))]
    ground.slab("Ground slab", 0, "BASESLAB")
    floor = upper.slab("Upper slab", STOREY, "FLOOR")
    upper.slab("Roof", 2 * STOREY, "ROOF")
    for bay, width in STAIR_WIDTHS.items():
        ground.stair(bay, width, floor)
    out.aggregate("storeys", building, [level.storey() for level in levels])
    for name, (number, bays) in COMPARTMENTS.items():
        rooms = [levels[number].rooms[bay] for bay in bays] + ([levels[number].corridor] if 0 in bays else [])
        zone = out.rooted("Zone", name, name, "'Fire compartment',$")
        out.rooted("RelAssignsToGroup", name, None, f"{listed(rooms)},$,{zone}")
    out.save("school")


if __name__ == "__main__":
    main()
