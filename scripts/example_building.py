"""Writes examples/building/building.ifc from the plan in example_plan.py."""

import hashlib
import string
from collections.abc import Iterable
from pathlib import Path

from example_plan import BUILDING_CLASS, STOREYS, Box, Element, Room, Storey, Value, elements

TARGET = Path(__file__).parent.parent / "examples" / "building" / "building.ifc"
GLOBAL_ID_DIGITS = string.digits + string.ascii_uppercase + string.ascii_lowercase + "_$"
HEADER = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('A generated example with planted faults'),'2;1');
FILE_NAME('building.ifc','2026-12-20T00:00:00',(''),(''),'example_building.py','','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
"""
FOOTER = "ENDSEC;\nEND-ISO-10303-21;\n"
# The attributes of each class after Tag.
TAILS = {"Door": "2.1,0.9,.DOOR.,$,$", "Slab": ".FLOOR."}


def listed(items: Iterable[str]) -> str:
    return f"({','.join(items)})"


def real(number: float) -> str:
    return repr(round(float(number), 6) + 0.0)


def typed(value: Value) -> str:
    if isinstance(value, bool):
        return f"IFCBOOLEAN(.{'T' if value else 'F'}.)"
    return f"IFCCOUNTMEASURE({value})" if isinstance(value, int) else f"IFCLABEL('{value}')"


class Writer:
    """Numbers the instances, and writes equal ones only once."""

    def __init__(self) -> None:
        self.references: dict[str, str] = {}
        self.origin = self.add("Axis2Placement3D", f"{self.add('CartesianPoint', '(0.,0.,0.)')},$,$")
        self.context = self.add("GeometricRepresentationContext", f"$,'Model',3,1.E-5,{self.origin},$")

    def add(self, entity: str, attributes: str) -> str:
        return self.references.setdefault(f"IFC{entity.upper()}({attributes})", f"#{len(self.references) + 1}")

    def rooted(self, entity: str, key: str, name: str | None, rest: str) -> str:
        """An instance whose GlobalId follows from `key`, so that it lasts when the plan changes."""
        bits = int(hashlib.sha256(f"{entity} {key}".encode()).hexdigest()[:32], 16)
        global_id = "".join(GLOBAL_ID_DIGITS[bits >> shift & 63] for shift in range(126, -1, -6))
        label = f"'{name}'" if name else "$"
        return self.add(entity, f"'{global_id}',$,{label},$,{rest}")

    def product(self, entity: str, name: str, box: Box | None, tail: str) -> str:
        return self.rooted(entity, name, name, f"$,{self.geometry(box) if box else '$,$'},{tail}")

    def geometry(self, box: Box) -> str:
        """The placement and the shape of an extruded rectangle."""
        centre = self.add("CartesianPoint", listed(map(real, (box.x + box.width / 2, box.y + box.depth / 2, box.z))))
        placement = self.add("LocalPlacement", f"$,{self.add('Axis2Placement3D', f'{centre},$,$')}")
        profile = self.add("RectangleProfileDef", f".AREA.,$,$,{real(box.width)},{real(box.depth)}")
        up = self.add("Direction", "(0.,0.,1.)")
        solid = self.add("ExtrudedAreaSolid", f"{profile},{self.origin},{up},{real(box.height)}")
        body = self.add("ShapeRepresentation", f"{self.context},'Body','SweptSolid',({solid})")
        return f"{placement},{self.add('ProductDefinitionShape', f'$,$,({body})')}"

    def define(self, owner: str, key: str, definition: str) -> None:
        self.rooted("RelDefinesByProperties", key, None, f"({owner}),{definition}")

    def properties(self, owner: str, key: str, sets: dict[str, dict[str, Value | None]]) -> None:
        for name, values in sets.items():
            given = [f"'{prop}',$,{typed(value)},$" for prop, value in values.items() if value is not None]
            if given:
                members = listed(self.add("PropertySingleValue", attributes) for attributes in given)
                self.define(owner, f"{key} {name}", self.rooted("PropertySet", f"{key} {name}", name, members))

    def aggregate(self, key: str, whole: str, parts: Iterable[str]) -> None:
        self.rooted("RelAggregates", key, None, f"{whole},{listed(parts)}")

    def text(self) -> str:
        return HEADER + "".join(f"{reference}={body};\n" for body, reference in self.references.items()) + FOOTER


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
    kinds = {"LENGTHUNIT": "METRE", "AREAUNIT": "SQUARE_METRE", "VOLUMEUNIT": "CUBIC_METRE"}
    units = listed(out.add("SIUnit", f"*,.{kind}.,$,.{unit}.") for kind, unit in kinds.items())
    project = out.rooted("Project", "", "Example", f"$,$,$,({out.context}),{out.add('UnitAssignment', units)}")
    site = out.product("Site", "Site", None, "$,.ELEMENT.,$,$,$,$,$")
    out.aggregate("site", project, [site])
    out.aggregate("building", site, [write_building(out)])
    TARGET.write_text(out.text(), encoding="ascii", newline="\n")


if __name__ == "__main__":
    main()
