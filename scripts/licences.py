"""licences.py TARGET: prints the licences of everything that is compiled into the program for a Rust target."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import TypedDict

ROOT = Path(__file__).parent.parent
NOTICE = re.compile(r"((un)?licen[cs]e|copying|copyright|notice)(?!.*\.rs$)", re.IGNORECASE)
MINGW_NOTICE = Path("/usr/share/doc/mingw-w64-common/copyright")

# The terms under which a crate is taken that names its licence, but has no file with the text.
STANDARD_TERMS = {"Apache-2.0": ("LICENSE-APACHE", "Apache License"), "MIT": ("LICENSE-MIT", "Permission is hereby")}


class Crate(TypedDict):
    name: str
    version: str
    license: str | None
    authors: list[str]
    repository: str | None
    source: str | None
    manifest_path: str


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=ROOT, encoding="utf-8")


def crates(target: str) -> list[Crate]:
    tree = cargo("tree", "--target", target, "--edges", "normal", "--prefix", "none")
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    known: list[Crate] = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]
    return [crate for crate in known if crate["source"] and (crate["name"], f"v{crate['version']}") in used]


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip()


def standard_terms(licence: str) -> str | None:
    for name, (file, start) in STANDARD_TERMS.items():
        if name in re.split(" OR |/", licence):
            text = read(ROOT / file)
            return text[text.index(start) :]
    return None


def texts(crate: Crate) -> list[str]:
    """Also those in subfolders, which are for the C code and the tables that a crate has taken from others."""
    files = sorted(Path(crate["manifest_path"]).parent.rglob("*"))
    if own := [read(file) for file in files if NOTICE.match(file.name) and file.is_file()]:
        return own
    terms = standard_terms(crate["license"] or "")
    if terms is None:
        sys.exit(f"{crate['name']} has no licence file, and the text of {crate['license']} is not known here.")
    return [f"Copyright (c) {', '.join(crate['authors']) or 'the authors of ' + crate['name']}", terms]


def parts(target: str) -> Iterator[tuple[str, list[str]]]:
    for crate in crates(target):
        yield (
            f"{crate['name']} {crate['version']} ({crate['license']}) {crate['repository'] or ''}".strip(),
            texts(crate),
        )
    rust = "The Rust standard library (MIT OR Apache-2.0) https://github.com/rust-lang/rust"
    yield rust, ["Copyright (c) The Rust Project Contributors", standard_terms("Apache-2.0") or ""]
    if target.endswith("windows-gnu"):
        yield "The MinGW-w64 runtime https://www.mingw-w64.org", [read(MINGW_NOTICE)]


def main(target: str) -> None:
    holders: defaultdict[str, list[str]] = defaultdict(list)
    for title, found in parts(target):
        for text in dict.fromkeys(found):
            holders[text].append(title)
    sections = [
        "ids-lsp contains the software below, unchanged. The source of each part is at the address beside its name."
    ]
    sections += ["\n".join(["=" * 80, *titles, "-" * 80, text]) for text, titles in holders.items()]
    sys.stdout.buffer.write(("\n\n".join(sections) + "\n").encode())


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
