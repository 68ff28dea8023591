"""Writes examples/building/building.ifc from the plan in example_plan.py."""

from example_plan import BUILDING_CLASS, STOREYS, Element, Room, Storey, elements
from example_writer import Value, Writer, listed, real

# The attributes of each class after Tag.
TAILS = {"Door": "2.1,0.9,.DOOR.,$,$", "Slab": ".FLOOR."}


def write_room(out: Writer, storey: Storey, room: Room) -> str:
    box = room.box(storey)
    space = out.product("Space", room.number, box, f"'{room.title}',.ELEMENT.,.INTERNAL.,$")
    own: dict[str, Value | None] = {"Use": room.use, "UnitNumber": room.unit, "Parking": room.parking}
    occupancy: dict[str, Value | None] = {"OccupancyNumberPeak": room.people}
    out.properties(space, room.number, {"Permit_Space": own, "Pset_SpaceOccupancyRequirements": occupancy})
    area = out.add("QuantityArea", f"'NetFloorArea',$,$,{real(box.width * box.depth)},$")
    height = out.add("QuantityLength", f"'Height',$,$,{real(box.height)},$")
    quantities = out.rooted("ElementQuantity", room.number, "Qto_SpaceBaseQuantities", f"$,({area},{height})")
    out.define(space, f"{room.number} quantities", quantities)
    return space


def write_element(out: Writer, element: Element, spaces: dict[str, str]) -> str:
    instance = out.product(element.kind, element.name, element.box, f"$,{TAILS.get(element.kind, '$')}")
    out.properties(instance, element.name, element.sets)
    side = ".INTERNAL." if len(element.bounds) > 1 else ".EXTERNAL."
    for number in element.bounds:
        ends = f"{spaces[number]},{instance},$,.PHYSICAL.,{side}"
        out.rooted("RelSpaceBoundary", f"{element.name} {number}", None, ends)
    return instance


def write_building(out: Writer) -> str:
    building = out.product("Building", "Example building", None, "$,.ELEMENT.,$,$,$")
    out.properties(building, "building", {"Permit_Building": {"BuildingClass": BUILDING_CLASS}})
    spaces = {room.number: write_room(out, storey, room) for storey in STOREYS for room in storey.rooms}
    levels = []
    for storey in STOREYS:
        level = out.product("BuildingStorey", storey.name, None, f"$,.ELEMENT.,{real(storey.elevation)}")
        out.aggregate(storey.name, level, (spaces[room.number] for room in storey.rooms))
        contents = listed([write_element(out, element, spaces) for element in elements(storey)])
        out.rooted("RelContainedInSpatialStructure", storey.name, None, f"{contents},{level}")
        levels.append(level)
    out.aggregate("storeys", building, levels)
    return building


def main() -> None:
    out = Writer()
    site = out.site()
    out.aggregate("building", site, [write_building(out)])
    out.save("building")


if __name__ == "__main__":
    main()
