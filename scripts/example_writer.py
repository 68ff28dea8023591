"""Writes a model that is made of boxes."""

import hashlib
import string
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

Value = str | int | bool

GLOBAL_ID_DIGITS = string.digits + string.ascii_uppercase + string.ascii_lowercase + "_$"
HEADER = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('A generated example with planted faults'),'2;1');
FILE_NAME('{name}.ifc','2026-12-20T00:00:00',(''),(''),'example_{name}.py','','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
"""
FOOTER = "ENDSEC;\nEND-ISO-10303-21;\n"


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    z: float
    width: float
    depth: float
    height: float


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
        return self.placed(placement, solid)

    def placed(self, placement: str, solid: str) -> str:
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

    def site(self) -> str:
        """The project, in metres, and its site."""
        kinds = {"LENGTHUNIT": "METRE", "AREAUNIT": "SQUARE_METRE", "VOLUMEUNIT": "CUBIC_METRE"}
        units = listed(self.add("SIUnit", f"*,.{kind}.,$,.{unit}.") for kind, unit in kinds.items())
        project = self.rooted("Project", "", "Example", f"$,$,$,({self.context}),{self.add('UnitAssignment', units)}")
        site = self.product("Site", "Site", None, "$,.ELEMENT.,$,$,$,$,$")
        self.aggregate("site", project, [site])
        return site

    def save(self, name: str) -> None:
        """Writes examples/NAME/NAME.ifc."""
        data = "".join(f"{reference}={body};\n" for body, reference in self.references.items())
        target = Path(__file__).parent.parent / "examples" / name / f"{name}.ifc"
        target.write_text(HEADER.format(name=name) + data + FOOTER, encoding="ascii", newline="\n")
