# /// script
# requires-python = ">=3.11"
# dependencies = ["ifcopenshell==0.9.0.post1"]
# ///
"""Regenerates the fact tables in schemas/ifc: `uv run scripts/ifc_tables.py`.

schemas/ifc/README.md describes their format.
"""

import re
import sys
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any

import ifcopenshell
from ifcopenshell import ifcopenshell_wrapper as wrapper

PINNED = "0.9.0.post1"
PACKAGE = Path(ifcopenshell.__file__).parent
TEMPLATES = {"IFC2X3": "Pset_IFC2X3", "IFC4": "Pset_IFC4_ADD2", "IFC4X3_ADD2": "Pset_IFC4X3"}

FOLDER = Path(__file__).parent.parent / "schemas" / "ifc"
CORRECTIONS = FOLDER / "IFC4.corrections.txt"

Row = tuple[str, ...]
# The rows of each set by the name of their property. The set's own row is under the empty name.
Sets = dict[str, dict[str, Row]]

# The SI unit of each measure. Measures defined on one of these, such as IfcPositiveLengthMeasure, share its unit.
SYMBOLS = {
    "AbsorbedDose": "Gy", "Acceleration": "m/s²", "AmountOfSubstance": "mol", "AngularVelocity": "rad/s",
    "Area": "m²", "AreaDensity": "kg/m²", "Curvature": "rad/m", "DoseEquivalent": "Sv", "DynamicViscosity": "Pa·s",
    "ElectricCapacitance": "F", "ElectricCharge": "C", "ElectricConductance": "S", "ElectricCurrent": "A",
    "ElectricResistance": "Ω", "ElectricVoltage": "V", "Energy": "J", "Force": "N", "Frequency": "Hz",
    "HeatFluxDensity": "W/m²", "HeatingValue": "J/kg", "Illuminance": "lx", "Inductance": "H",
    "IntegerCountRate": "1/s", "IonConcentration": "kg/m³", "IsothermalMoistureCapacity": "m³/kg",
    "KinematicViscosity": "m²/s", "Length": "m", "LinearForce": "N/m", "LinearMoment": "N·m/m",
    "LinearStiffness": "N/m", "LinearVelocity": "m/s", "LuminousFlux": "lm", "LuminousIntensity": "cd",
    "LuminousIntensityDistribution": "cd/lm", "MagneticFlux": "Wb", "MagneticFluxDensity": "T", "Mass": "kg",
    "MassDensity": "kg/m³", "MassFlowRate": "kg/s", "MassPerLength": "kg/m", "ModulusOfElasticity": "Pa",
    "ModulusOfLinearSubgradeReaction": "N/m²", "ModulusOfRotationalSubgradeReaction": "N·m/(m·rad)",
    "ModulusOfSubgradeReaction": "N/m³", "MoistureDiffusivity": "m³/s", "MolecularWeight": "kg/mol",
    "MomentOfInertia": "m⁴", "PlanarForce": "Pa", "PlaneAngle": "rad", "Power": "W", "Pressure": "Pa",
    "RadioActivity": "Bq", "RotationalFrequency": "Hz", "RotationalMass": "kg·m²", "RotationalStiffness": "N·m/rad",
    "SectionalAreaIntegral": "m⁵", "SectionModulus": "m³", "ShearModulus": "Pa", "SolidAngle": "sr",
    "SoundPower": "W", "SoundPowerLevel": "dB", "SoundPressure": "Pa", "SoundPressureLevel": "dB",
    "SpecificHeatCapacity": "J/(kg·K)", "TemperatureGradient": "K/m", "TemperatureRateOfChange": "K/s",
    "ThermalAdmittance": "W/(m²·K)", "ThermalConductivity": "W/(m·K)", "ThermalExpansionCoefficient": "1/K",
    "ThermalResistance": "m²·K/W", "ThermalTransmittance": "W/(m²·K)", "ThermodynamicTemperature": "K", "Time": "s",
    "Torque": "N·m", "VaporPermeability": "kg/(s·m·Pa)", "Volume": "m³", "VolumetricFlowRate": "m³/s",
    "WarpingConstant": "m⁶", "WarpingMoment": "N·m²",
}  # fmt: skip
IRREGULAR_UNIT_TYPES = {
    "SectionalAreaIntegral": "SECTIONAREAINTEGRALUNIT",
    "ThermalConductivity": "THERMALCONDUCTANCEUNIT",
}
QUANTITY_TYPES = {
    "Q_AREA": "IfcAreaMeasure",
    "Q_COUNT": "IfcCountMeasure",
    "Q_LENGTH": "IfcLengthMeasure",
    "Q_TIME": "IfcTimeMeasure",
    "Q_VOLUME": "IfcVolumeMeasure",
    "Q_WEIGHT": "IfcMassMeasure",
}


def aggregate(kind: str, lower: int, upper: int, member: str) -> str:
    return f"{kind.upper()} [{max(lower, 0)}:{'?' if upper < 0 else upper}] OF {member}"


def express(type_: Any) -> str:
    """A type as EXPRESS writes it."""
    if named := type_.as_named_type():
        return str(named.declared_type().name())
    if simple := type_.as_simple_type():
        return str(simple.declared_type()).upper()
    many = type_.as_aggregation_type()
    return aggregate(many.type_of_aggregation_string(), many.bound1(), many.bound2(), express(many.type_of_element()))


def entity_rows(entity: Any, derived: list[str]) -> Iterator[Row]:
    supertype = entity.supertype()
    yield "entity", entity.name(), supertype.name() if supertype else "", "abstract" if entity.is_abstract() else ""
    for attribute in entity.attributes():
        optional = "optional" if attribute.optional() else ""
        yield "", "explicit", attribute.name(), express(attribute.type_of_attribute()), optional
    for name in derived:
        yield "", "derived", name
    for inverse in entity.inverse_attributes():
        type_ = inverse.entity_reference().name()
        if kind := inverse.type_of_aggregation_string():
            type_ = aggregate(kind, inverse.bound1(), inverse.bound2(), type_)
        yield "", "inverse", inverse.name(), type_, inverse.attribute_reference().name()


def declaration_rows(name: str, schema: Any) -> Iterator[Row]:
    rules = (PACKAGE / "express" / "rules" / f"{name}.py").read_text()
    derived = re.findall(r"^def calc_(\w+?)_(\w+)\(", rules, re.MULTILINE)
    for declaration in sorted(schema.declarations(), key=lambda declaration: declaration.name()):
        if entity := declaration.as_entity():
            yield from entity_rows(entity, [attribute for owner, attribute in derived if owner == entity.name()])
        elif enumeration := declaration.as_enumeration_type():
            yield "enumeration", declaration.name(), *enumeration.enumeration_items()
        elif select := declaration.as_select_type():
            yield "select", declaration.name(), *(member.name() for member in select.select_list())
        else:
            yield "type", declaration.name(), express(declaration.as_type_declaration().declared_type())


def unit_rows(schema: Any, names: dict[str, str]) -> Iterator[Row]:
    enumerations = (schema.declaration_by_name(name) for name in ("IfcUnitEnum", "IfcDerivedUnitEnum"))
    unit_types = {item for enumeration in enumerations for item in enumeration.enumeration_items()}
    for measure, symbol in SYMBOLS.items():
        if name := names.get(f"Ifc{measure}Measure".upper()):
            unit_type = IRREGULAR_UNIT_TYPES.get(measure, f"{measure.upper()}UNIT")
            if unit_type not in unit_types:
                sys.exit(f"{name} has no unit type {unit_type}")
            yield "unit", name, unit_type, symbol


def alias_rows(names: dict[str, str]) -> Iterator[Row]:
    """IFC4 elements for which IFC2X3 has only a type class, with their nearest ancestor that IFC2X3 has."""
    for entity in sorted(wrapper.schema_by_name("IFC4").entities(), key=lambda entity: entity.name()):
        name = entity.name()
        if name.upper() not in names and f"{name}Type".upper() in names:
            occurrence = entity.supertype()
            while occurrence and occurrence.name().upper() not in names:
                occurrence = occurrence.supertype()
            if occurrence:
                yield "alias", name, occurrence.name(), f"{name}Type"


def targets(applicable: str, names: dict[str, str]) -> Iterator[str]:
    """`Class` or `Class/PREDEFINEDTYPE`. The IFC2X3 templates put a domain's name in front of some."""
    for target in applicable.split(","):
        parts = [part.strip() for part in target.split("/")]
        while parts and parts[0].upper() not in names:
            parts.pop(0)
        if parts:
            yield "/".join([names[parts[0].upper()], *filter(None, parts[1:2])])


def property_row(template: Any, names: dict[str, str]) -> Row | None:
    name, kind = template.Name.strip(), template.TemplateType
    if template.is_a("IfcComplexPropertyTemplate"):
        return "", "complex", name
    if kind in QUANTITY_TYPES:
        return "", "quantity", name, QUANTITY_TYPES[kind]
    if not (match := re.fullmatch(r"P_(\w+)VALUE", kind)):
        return None  # A few IFC4 templates have their fields shifted, and no name.
    types = (template.PrimaryMeasureType, template.SecondaryMeasureType if kind == "P_TABLEVALUE" else None)
    primary, secondary = (names.get((type_ or "").strip().upper(), "") for type_ in types)
    values = template.Enumerators.EnumerationValues if template.Enumerators else ()
    if values and not primary:
        primary = values[0].is_a()
    return "", match[1].lower(), name, primary, secondary, *(str(value.wrappedValue).strip() for value in values)


def set_rows(templates: str, names: dict[str, str]) -> Iterator[Row]:
    file: Any = ifcopenshell.open(PACKAGE / "util" / "schema" / f"{templates}.ifc")
    for template in sorted(file.by_type("IfcPropertySetTemplate"), key=lambda template: template.Name):
        yield "set", template.Name.strip(), *dict.fromkeys(targets(template.ApplicableEntity or "", names))
        yield from filter(None, (property_row(member, names) for member in template.HasPropertyTemplates))


def grouped(rows: Iterable[Row]) -> Sets:
    sets: Sets = {}
    members: dict[str, Row] = {}
    for row in rows:
        if row[0] == "set":
            members = sets.setdefault(row[1], {"": row})
        else:
            members[row[2]] = row
    return sets


def corrected(rows: Iterable[Row]) -> Iterator[Row]:
    """The IFC4 sets as buildingSMART publishes them. scripts/official_sets.py records the differences."""
    sets = grouped(rows)
    for line in CORRECTIONS.read_text(encoding="utf-8").splitlines():
        action, name, *row = line.split("\t")
        if action == "remove":
            del sets[name][row[0] if row else ""]
        else:
            sets.setdefault(name, {})["" if row[0] == "set" else row[2]] = tuple(row)
    for name in sorted(sets):
        yield from sets[name].values()


def names_in(name: str) -> dict[str, str]:
    schema: Any = wrapper.schema_by_name(name)
    return {declaration.name().upper(): declaration.name() for declaration in schema.declarations()}


def text(rows: Iterable[Row]) -> str:
    return "".join("\t".join(row).rstrip() + "\n" for row in rows)


def table(name: str) -> str:
    schema: Any = wrapper.schema_by_name(name)
    names = names_in(name)
    sets = set_rows(TEMPLATES[name], names)
    rows = [
        (f"# Facts of {name}, a standard of buildingSMART International. Generated by scripts/ifc_tables.py.",),
        *declaration_rows(name, schema),
        *unit_rows(schema, names),
        *(alias_rows(names) if name == "IFC2X3" else ()),
        *(corrected(sets) if name == "IFC4" else sets),
    ]
    return text(rows)


def main() -> None:
    if version("ifcopenshell") != PINNED:
        sys.exit(f"needs ifcopenshell {PINNED}, found {version('ifcopenshell')}")
    for name in TEMPLATES:
        (FOLDER / f"{name}.txt").write_text(table(name), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
