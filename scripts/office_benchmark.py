"""Times `ids-lsp check`, and optionally other checkers, on many copies of a real model. Needs Linux.

docs/performance.md names the model. The specifications are written for IFC2X3.
"""

import argparse
import itertools
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

# Each class with the stem from which the name of its common property set is made.
CLASSES = {
    "IFCWALLSTANDARDCASE": "Wall",
    "IFCDOOR": "Door",
    "IFCWINDOW": "Window",
    "IFCSLAB": "Slab",
    "IFCCOVERING": "Covering",
    "IFCRAILING": "Railing",
    "IFCMEMBER": "Member",
    "IFCFLOWTERMINAL": "FlowTerminal",
    "IFCSTAIRFLIGHT": "StairFlight",
    "IFCSPACE": "Space",
}
# IfcTester would fetch the imports of its XSD, and the wait would count as its time.
OFFLINE = ["unshare", "--map-root-user", "--net"]
IFCTESTER = """
import sys, ifcopenshell, ifctester.ids
ifctester.ids.open(sys.argv[1]).validate(ifcopenshell.open(sys.argv[2]))
"""
# Splitting at this leaves strings and instance names at the odd places.
TOKEN = re.compile(rb"('[^']*'|#\d+)")
GLOBAL_ID = re.compile(rb"'[0-3][0-9A-Za-z_$]{21}'")


def scaled(model: bytes, copies: int) -> Iterator[bytes]:
    """The model with its instances repeated under new names and GlobalIds. All copies belong to the one project."""
    head, _, rest = model.partition(b"DATA;")
    data, _, tail = rest.rpartition(b"ENDSEC;")
    project = re.search(rb"(?m)^(#\d+)\s*=\s*IFCPROJECT\(.*$", data)
    if project is None:
        sys.exit("the model has no line that starts with an IFCPROJECT")
    pieces = TOKEN.split(data[: project.start()] + data[project.end() :])
    tokens = dict.fromkeys(pieces[1::2])
    names = [token for token in tokens if token.startswith(b"#") and token != project[1]]
    global_ids = [token for token in tokens if GLOBAL_ID.fullmatch(token)]
    free_names = itertools.count(max(int(name[1:]) for name in [*names, project[1]]) + 1)
    free_ids = itertools.count()
    names.sort(key=lambda name: int(name[1:]))

    yield head + b"DATA;" + data
    for _ in range(copies - 1):
        new = {name: b"#%d" % next(free_names) for name in names}
        new |= {global_id: b"'%022d'" % next(free_ids) for global_id in global_ids}
        yield b"".join(new.get(piece, piece) for piece in pieces)
    yield b"ENDSEC;" + tail


def simple(tag: str, value: str) -> str:
    return f"<{tag}><simpleValue>{value}</simpleValue></{tag}>"


def pattern(tag: str, value: str) -> str:
    return f'<{tag}><xs:restriction base="xs:string"><xs:pattern value="{value}"/></xs:restriction></{tag}>'


def requirements(stem: str) -> list[str]:
    """Ten requirements, with every kind of facet that is asked of an element."""
    common = simple("propertySet", f"Pset_{stem}Common")
    rating = simple("baseName", "FireRating") + pattern("value", "R?EI [0-9]+")
    storey = f"<entity>{simple('name', 'IFCBUILDINGSTOREY')}</entity>"
    relation = "IFCRELAGGREGATES" if stem == "Space" else "IFCRELCONTAINEDINSPATIALSTRUCTURE"
    return [
        f"<attribute>{simple('name', 'Name')}{pattern('value', '.+:[0-9]+')}</attribute>",
        f"<attribute>{simple('name', 'Description')}</attribute>",
        f"<property>{common}{simple('baseName', 'Reference')}</property>",
        f'<property dataType="IFCLABEL">{common}{rating}</property>',
        f"<property>{pattern('propertySet', 'PSet_Revit_.*')}{simple('baseName', 'Level')}</property>",
        f'<property cardinality="prohibited">{common}{simple("baseName", "Draft")}</property>',
        "<material/>",
        f"<material>{pattern('value', '.*Concrete.*')}</material>",
        f"<classification>{pattern('system', '.+')}</classification>",
        f'<partOf relation="{relation}">{storey}</partOf>',
    ]


def rules() -> str:
    specifications = (
        f'<specification name="{stem} {number}" ifcVersion="IFC2X3">'
        f'<applicability minOccurs="0" maxOccurs="unbounded"><entity>{simple("name", name)}</entity></applicability>'
        f"<requirements>{facet}</requirements></specification>\n"
        for name, stem in CLASSES.items()
        for number, facet in enumerate(requirements(stem), 1)
    )
    return (
        '<ids xmlns="http://standards.buildingsmart.org/IDS" xmlns:xs="http://www.w3.org/2001/XMLSchema">\n'
        f"<info><title>Office</title></info>\n<specifications>\n{''.join(specifications)}</specifications>\n</ids>\n"
    )


def measure(label: str, command: list[str | Path], exit_code: int, runs: int, folder: Path) -> None:
    """Prints the median time and the most memory of a whole process. Linux reports at least this script's memory."""
    seconds, kilobytes = [], []
    environment = os.environ | {"IFCFAST_CACHE": str(folder / "ifcfast")}
    for _ in range(runs):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds.append(time.perf_counter() - start)
        kilobytes.append(usage.ru_maxrss)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != exit_code:
            sys.exit(f"{label} exited with {process.returncode}, not {exit_code}")
    print(f"{label}: {statistics.median(seconds):.2f} s, {max(kilobytes) * 1024 / 1e6:.0f} MB", flush=True)


def time_check(binary: Path, ids: Path, ifc: Path, peers: Path | None, scratch: Path) -> None:
    measure("ids-lsp", [binary, "check", ids, ifc], 1, 7, scratch)
    if peers:
        measure("ifcfast", [*OFFLINE, peers / "bin/ifcfast", "ids", ids, ifc], 3, 1, scratch)
        measure("IfcTester", [*OFFLINE, peers / "bin/python", "-c", IFCTESTER, ids, ifc], 0, 1, scratch)


def time_lint(binary: Path, schema: Path, single: Path, large: Path, peers: Path | None, scratch: Path) -> None:
    measure("structure", [binary, "lint", large], 0, 5, scratch)
    measure("rules", [binary, "lint", large, "--schema", schema], 1, 3, scratch)
    measure("one office", [binary, "lint", single, "--schema", schema], 1, 7, scratch)
    if peers:
        validate = ["-m", "ifcopenshell.validate", "--rules"]
        measure("IfcOpenShell", [*OFFLINE, peers / "bin/python", *validate, single], 1, 1, scratch)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("--copies", type=int, default=25)
    parser.add_argument("--binary", type=Path, default=Path("target/release/ids-lsp"))
    parser.add_argument("--peers", type=Path, metavar="VENV", help="an environment with ifcfast and ifctester")
    parser.add_argument("--schema", type=Path, help="IFC2X3_TC1.exp; times lint in place of check")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave office.ids and office.ifc there")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        folder = arguments.keep or scratch
        folder.mkdir(parents=True, exist_ok=True)
        ids, ifc = folder / "office.ids", folder / "office.ifc"
        ids.write_text(rules(), encoding="utf-8")
        source = arguments.model.read_bytes()
        with ifc.open("wb") as file:
            file.writelines(scaled(source, arguments.copies))
        print(f"{rules().count('</specification>')} specifications, {ifc.stat().st_size / 1e6:.0f} MB", flush=True)

        binary = arguments.binary.resolve()
        if arguments.schema:
            time_lint(binary, arguments.schema.resolve(), arguments.model.resolve(), ifc, arguments.peers, scratch)
        else:
            time_check(binary, ids, ifc, arguments.peers, scratch)


if __name__ == "__main__":
    main()
