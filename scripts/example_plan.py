"""The plan of the example building: rooms on a grid of four by two cells, and the elements between them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from example_writer import Box, Value

BUILDING_CLASS = "GK2"
COLUMNS, CELL, STOREY_HEIGHT, THICKNESS = 4, 6.0, 3.0, 0.2
CLEAR_HEIGHT = STOREY_HEIGHT - THICKNESS
SOUTH, NORTH = 0, 1


@dataclass(frozen=True)
class Room:
    number: str
    title: str
    row: int
    columns: tuple[int, ...]
    use: str
    people: int | None
    unit: str | None = None
    parking: bool | None = None

    def box(self, storey: "Storey") -> Box:
        x, y = self.columns[0] * CELL + THICKNESS / 2, self.row * CELL + THICKNESS / 2
        return Box(x, y, storey.elevation, len(self.columns) * CELL - THICKNESS, CELL - THICKNESS, CLEAR_HEIGHT)


@dataclass(frozen=True)
class Storey:
    name: str
    elevation: float
    rooms: tuple[Room, ...]

    def at(self, row: int, column: int) -> str | None:
        return next((room.number for room in self.rooms if room.row == row and column in room.columns), None)


@dataclass(frozen=True)
class Element:
    kind: str
    name: str
    box: Box
    bounds: tuple[str, ...]
    sets: dict[str, dict[str, Value | None]]


BASEMENT = (
    Room("B.01", "Hall", NORTH, (0, 1), "Business", 150, "10"),
    Room("B.02", "Workshop", NORTH, (2,), "Business", 4, "11"),
    Room("B.03", "Plant room", NORTH, (3,), "Technical", 0),
    Room("B.04", "Staircase", SOUTH, (0,), "Staircase", 0),
    Room("B.05", "Corridor", SOUTH, (1, 2), "Traffic area", 0, parking=False),
    Room("B.06", "Garage", SOUTH, (3,), "Traffic area", 0),  # planted: no parking flag
)
GROUND = (
    Room("0.01", "Living room", NORTH, (0,), "Dwelling", 2, "1"),
    Room("0.02", "Bedroom", NORTH, (1,), "Dwelling", 2, "1"),
    Room("0.03", "Living room", NORTH, (2,), "Dwelling", 4, "2"),
    Room("0.04", "Kitchen", NORTH, (3,), "Dwelling", 2, "2"),
    Room("0.05", "Staircase", SOUTH, (0,), "Staircase", 0),
    Room("0.06", "Corridor", SOUTH, (1, 2), "Traffic area", 0, parking=False),
    Room("0.07", "Bicycle store", SOUTH, (3,), "Bikes", 0),  # planted: a use that is not in the list
)
UPPER = (
    Room("1.01", "Living room", NORTH, (0,), "Dwelling", 3, "3"),
    Room("1.02", "Bedroom", NORTH, (1,), "Dwelling", 2, "3"),
    Room("1.03", "Bedroom", NORTH, (2,), "Dwelling", 2, "2"),
    Room("1.04", "Bathroom", NORTH, (3,), "Dwelling", 1, "2"),
    Room("1.05", "Staircase", SOUTH, (0,), "Staircase", 0),
    Room("1.06", "Corridor", SOUTH, (1, 2), "Traffic area", 0, parking=False),
    Room("1.07", "Laundry", SOUTH, (3,), "Technical", None),  # planted: no peak occupancy
)
STOREYS = (Storey("Basement", -3.0, BASEMENT), Storey("Ground floor", 0.0, GROUND), Storey("Upper floor", 3.0, UPPER))

# The walls that have a door, with the door's type and the number of people behind it.
DOORS: dict[str, tuple[str | None, int | None]] = {
    "B.01/B.04": ("Entry", 150),  # planted: the hall's only door
    "B.02/B.05": ("Entry", 4),
    "B.03/B.06": ("Inner", None),
    "B.04/B.05": ("Inner", None),
    "B.05/B.06": ("Inner", None),
    "0.05 south": ("Exit", None),
    "0.01/0.05": ("Entry", 2),
    "0.01/0.02": ("Inner", None),
    "0.03/0.06": ("Entry", 0),  # planted: nobody lives behind it
    "0.03/0.04": ("Inner", None),
    "0.05/0.06": ("Inner", None),
    "0.06/0.07": ("Inner", None),
    "1.01/1.05": ("Entry", 3),
    "1.01/1.02": ("Inner", None),
    "1.03/1.04": (None, None),  # planted: no type
    "1.05/1.06": ("Inner", None),
    "1.06/1.07": ("Inner", None),
}
NEXT_DOOR = {"B.01/B.04": "0.05 south", "0.01/0.05": "0.05 south", "1.01/1.05": "0.05 south"}
# Each stair stands in the first room and leads to the second. Planted: the upper floor holds none.
STAIRS = {"B.04": "0.05", "0.05": "1.05", "0.03": "1.03"}
# The rooms with a column and a beam.
FRAMED = ("B.01", "0.06", "1.06")

# Every other element has a rating that is enough.
RATINGS: dict[str, str | None] = {
    # Planted faults, one for each row of the tables.
    "Wall 1.01 north": None,
    "Beam 0.06": "R 15",
    "Column B.01": "R 30",
    "Wall 1.02/1.03": "E 30",
    "Wall 0.02/0.03": None,
    "Wall B.01/B.02": "EI 30",
    "Slab 0.01/1.01": "R 30",
    "Slab 0.04/1.04": None,
    "Slab B.06/0.07": "REI 30",
    "Wall 1.05/1.06": "EI 15",
    "Wall B.04/B.05": "EI 30",
    "Door 1.01/1.05": "E 30",
    "Door B.04/B.05": None,
    "Stair 0.03/1.03": None,
    # No faults: a higher rating passes, and no row applies to the others.
    "Wall 0.01 north": "REI 120",
    "Slab 0.03/1.03": "R 30",
    "Wall 0.01/0.02": None,
    "Wall 0.03/0.04": None,
    "Door 0.05/0.06": None,
    "Door 0.01/0.02": None,
}


def rated(kind: str, place: str, box: Box, bounds: tuple[str, ...], load_bearing: bool | None) -> Element:
    minutes = 60 if box.z < 0 else 30
    enough = {"Wall": f"REI {minutes}", "Slab": f"REI {minutes}", "Door": "EI2 30"}.get(kind, f"R {minutes}")
    name = f"{kind} {place}"
    common: dict[str, Value | None] = {"FireRating": RATINGS.get(name, enough), "LoadBearing": load_bearing}
    return Element(kind, name, box, bounds, {f"Pset_{kind}Common": common})


def wall(rooms: tuple[str | None, str | None], side: str, box: Box, load_bearing: bool) -> Iterator[Element]:
    """A wall between two rooms, or on one `side` of the building, and its door."""
    bounds = tuple(sorted(room for room in rooms if room))
    place = "/".join(bounds) if len(bounds) == 2 else f"{bounds[0]} {side}"
    yield rated("Wall", place, box, bounds, load_bearing)
    if place in DOORS:
        width, depth = (0.9, THICKNESS) if box.width > box.depth else (THICKNESS, 0.9)
        leaf = Box(box.x + (box.width - width) / 2, box.y + (box.depth - depth) / 2, box.z, width, depth, 2.1)
        door, (kind, people) = rated("Door", place, leaf, bounds, None), DOORS[place]
        door.sets["Permit_Door"] = {"Type": kind, "Occupancy": people, "Id": place, "NextId": NEXT_DOOR.get(place)}
        yield door


def runs(pairs: list[tuple[str | None, str | None]]) -> Iterator[tuple[tuple[str | None, str | None], float, float]]:
    """Each stretch of cells from west to east that has the same two rooms, with its start and length."""
    start = 0.0
    for pair, cells in groupby(pairs):
        length = len(list(cells)) * CELL
        yield pair, start, length
        start += length


def walls(storey: Storey) -> Iterator[Element]:
    """The outer walls and the spine bear loads; the cross walls do not."""
    for line, side in enumerate(("south", "", "north")):
        for rooms, x, length in runs([(storey.at(line - 1, c), storey.at(line, c)) for c in range(COLUMNS)]):
            box = Box(x, line * CELL - THICKNESS / 2, storey.elevation, length, THICKNESS, CLEAR_HEIGHT)
            yield from wall(rooms, side, box, True)
    for row in (SOUTH, NORTH):
        for line in range(COLUMNS + 1):
            rooms = storey.at(row, line - 1), storey.at(row, line)
            if rooms[0] != rooms[1]:
                box = Box(line * CELL - THICKNESS / 2, row * CELL, storey.elevation, THICKNESS, CELL, CLEAR_HEIGHT)
                yield from wall(rooms, "east" if line else "west", box, None in rooms)


def floors(below: Storey, storey: Storey) -> Iterator[Element]:
    for row in (SOUTH, NORTH):
        for rooms, x, length in runs([(below.at(row, c), storey.at(row, c)) for c in range(COLUMNS)]):
            bounds = tuple(room for room in rooms if room)
            box = Box(x, row * CELL, storey.elevation - THICKNESS, length, CELL, THICKNESS)
            yield rated("Slab", "/".join(bounds), box, bounds, True)


def fittings(storey: Storey, room: Room) -> Iterator[Element]:
    inside = room.box(storey)
    x, y, z = inside.x + inside.width / 2, inside.y, inside.z
    if above := STAIRS.get(room.number):
        yield rated(
            "Stair", f"{room.number}/{above}", Box(x, y, z, 1.2, 4.5, STOREY_HEIGHT), (room.number, above), None
        )
    if room.number in FRAMED:
        yield rated("Column", room.number, Box(x, y + inside.depth / 2, z, 0.3, 0.3, CLEAR_HEIGHT - 0.3), (), True)
        yield rated("Beam", room.number, Box(x, y, z + CLEAR_HEIGHT - 0.3, 0.3, inside.depth, 0.3), (), True)


def elements(storey: Storey) -> Iterator[Element]:
    """What a storey contains."""
    yield from walls(storey)
    if index := STOREYS.index(storey):
        yield from floors(STOREYS[index - 1], storey)
    for room in storey.rooms:
        yield from fittings(storey, room)
