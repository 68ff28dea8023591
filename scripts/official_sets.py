"""Records where ifcopenshell's IFC4 sets differ from buildingSMART's.

Run `python scripts/official_sets.py Psets-ifc4-add2-tc1.zip`, then scripts/ifc_tables.py, which applies the record.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from ifc_tables import CORRECTIONS, QUANTITY_TYPES, TEMPLATES, Row, Sets, grouped, names_in, set_rows, targets, text


def name_of(element: Element) -> str:
    return element.findtext("{*}Name", "").strip()


def property_row(definition: Element, names: dict[str, str]) -> Row:
    name, form = name_of(definition), definition.findall("{*}PropertyType/*")[0]
    if form.tag == "TypeComplexProperty":
        return "", "complex", name
    kind = form.tag.removeprefix("TypeProperty").removesuffix("Value").lower()
    types = [form.get("reftype", "")] if kind == "reference" else [t.get("type", "") for t in form.iter("DataType")]
    primary, secondary, *_ = (names.get(type_.strip().upper(), "") for type_ in [*types, "", ""])
    values = [(item.text or "").strip() for item in form.iter("EnumItem")]
    values = values or [name_of(constant) for constant in form.iter("ConstantDef")]
    return "", kind, name, "IfcLabel" if kind == "enumerated" else primary, secondary, *values


def official_rows(archive: Path, names: dict[str, str]) -> Iterator[Row]:
    with ZipFile(archive) as files:
        sets = [fromstring(files.read(name)) for name in files.namelist() if name.endswith(".xml")]
    for one in sorted(sets, key=name_of):
        classes = ",".join(name.text or "" for name in one.findall(".//{*}ClassName"))
        yield "set", name_of(one), *dict.fromkeys(targets(classes, names))
        for definition in one.findall("{*}PropertyDefs/{*}PropertyDef"):
            yield property_row(definition, names)
        for quantity in one.findall("{*}QtoDefs/{*}QtoDef"):
            yield "", "quantity", name_of(quantity), QUANTITY_TYPES[quantity.findtext("{*}QtoType", "").strip()]


def corrections(ours: Sets, official: Sets) -> Iterator[Row]:
    for name in sorted(ours.keys() | official.keys()):
        old, new = ours.get(name, {}), official.get(name, {})
        if new.get("") == ("set", name) and old:
            new[""] = old[""]  # A few official files name no class.
        yield from (("remove", name, member) for member in old if member not in new)
        yield from (("put", name, *row) for member, row in new.items() if text([row]) != text([old.get(member, ())]))


def main() -> None:
    names = names_in("IFC4")
    ours, official = grouped(set_rows(TEMPLATES["IFC4"], names)), grouped(official_rows(Path(sys.argv[1]), names))
    CORRECTIONS.write_text(text(corrections(ours, official)), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
