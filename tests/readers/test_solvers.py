"""CalculiX solves our decks as the closed forms say, and mapdl-archive reads the APDL's mesh back."""

import math
import subprocess
from pathlib import Path

import mapdl_archive
import numpy as np
import pytest

FRAME = (Path(__file__).parents[2] / "examples/frame.ifc").read_text()
MODULUS, FORCE = 2.1e11, 1e4
# The example's IPE 200, without fillets.
STRONG = (0.1 * 0.2**3 - 0.0944 * 0.183**3) / 12
WEAK = (2 * 0.0085 * 0.1**3 + 0.183 * 0.0056**3) / 12
PINNED = ",".join(["IFCBOOLEAN(.T.)"] * 3 + ["IFCBOOLEAN(.F.)"] * 3)


def edited(without=(), extra="", **replacements):
    """The example without some instances, with more, and with others in place of those named like n74."""
    dropped = {f"#{number}" for number in without} | {f"#{name[1:]}" for name in replacements}
    lines = [line for line in FRAME.splitlines() if line.split("=")[0] not in dropped]
    added = [f"#{name[1:]}={text};" for name, text in replacements.items()]
    return "\n".join([*lines[:-2], *added, extra, *lines[-2:]])


def column(**replacements):
    material = "IFCRELASSOCIATESMATERIAL('m',$,$,$,(#20),#56)"
    return edited(without=(24, 28, 44, 48, 61, 63, 64, 81), n57=material, **replacements)


def plate(corners):
    """20 mm thick, pinned on every side, under 1 kPa."""
    count, lines = len(corners), []
    for at, (x, y) in enumerate(corners):
        n, after = 100 + 10 * at, 100 + 10 * ((at + 1) % count)
        lines.append(
            f"#{n}=IFCCARTESIANPOINT(({x:.9f},{y:.9f},0.));#{n + 1}=IFCVERTEXPOINT(#{n});"
            f"#{n + 2}=IFCEDGE(#{n + 1},#{after + 1});#{n + 3}=IFCTOPOLOGYREPRESENTATION(#5,$,$,(#{n + 2}));"
            f"#{n + 4}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{n + 3}));"
            f"#{n + 5}=IFCSTRUCTURALCURVECONNECTION('c{n}',$,$,$,$,#7,#{n + 4},#40,#9);"
        )
    return edited(
        without=(20, 28, 41, 44, 47, 48, 71, 75, 76, 81),
        extra="".join(lines),
        n24="IFCSTRUCTURALSURFACEMEMBER('s',$,$,$,$,#7,#25,.SHELL.,0.02)",
        n27="IFCFACE((#90))",
        n90="IFCFACEBOUND(#91,.T.)",
        n91=f"IFCPOLYLOOP(({','.join(f'#{100 + 10 * at}' for at in range(count))}))",
        n40=f"IFCBOUNDARYEDGECONDITION($,{PINNED})",
        n57="IFCRELASSOCIATESMATERIAL('m',$,$,$,(#24),#50)",
        n61="IFCSTRUCTURALSURFACEACTION('a',$,$,$,$,$,$,#62,.GLOBAL_COORDS.,$,$,.CONST.)",
        n62="IFCSTRUCTURALLOADPLANARFORCE($,$,$,-1000.)",
    )


@pytest.fixture
def convert(run, tmp_path):
    def convert(model, output, *options):
        (tmp_path / "a.ifc").write_text(model)
        run("model", "structure", "a.ifc", "-o", output, "--no-self-weight", *options, code=0)

    return convert


@pytest.fixture
def largest(convert, tmp_path):
    """The largest displacement along X, Y and Z."""

    def solve(model, *options):
        convert(model, "a.inp", *options)
        log = subprocess.run(["ccx", "a"], cwd=tmp_path, check=True, capture_output=True, text=True).stdout
        assert "ERROR" not in log, log
        rows = (line.split() for line in (tmp_path / "a.dat").read_text().splitlines())
        return np.abs([[float(x) for x in row[1:]] for row in rows if len(row) == 4 and row[0].isdigit()]).max(0)

    return solve


def test_a_cantilever_bends_about_both_axes(largest):
    model = column(n74="IFCSTRUCTURALLOADSINGLEFORCE($,10000.,10000.,$,$,$,$)")
    wanted = [FORCE * 4**3 / (3 * MODULUS * inertia) for inertia in (STRONG, WEAK)]
    assert list(largest(model, "--case", "Wind")[:2]) == pytest.approx(wanted, rel=0.01)


def test_a_rod_stretches(largest):
    guide = "IFCBOUNDARYNODECONDITION($,IFCBOOLEAN(.T.),IFCBOOLEAN(.T.),$,$,$,$)"
    model = column(
        n20="IFCSTRUCTURALCURVEMEMBER('r',$,$,$,$,#7,#21,.PIN_JOINED_MEMBER.,#8)",
        n54="IFCCIRCLEPROFILEDEF(.AREA.,$,$,0.01)",
        n74="IFCSTRUCTURALLOADSINGLEFORCE($,$,$,10000.,$,$,$)",
        n90="IFCSTRUCTURALPOINTCONNECTION('g',$,$,$,$,#7,#72,#91,$)",
        n91=guide,
    )
    assert largest(model, "--case", "Wind")[2] == pytest.approx(FORCE * 4 / (MODULUS * math.pi * 1e-4), rel=0.001)


@pytest.mark.parametrize(
    ("corners", "coefficient"),
    [
        ([(0, 0), (2, 0), (2, 2), (0, 2)], 0.00406),
        # Equilateral, with a height of 2.
        ([(0, 0), (4 / math.sqrt(3), 0), (2 / math.sqrt(3), 2)], 1 / 972),
    ],
)
def test_a_plate_sags(largest, corners, coefficient):
    stiffness = MODULUS * 0.02**3 / (12 * (1 - 0.3**2))
    assert largest(plate(corners), "--divisions", "16")[2] == pytest.approx(
        coefficient * 1000 * 2**4 / stiffness, rel=0.03
    )


def test_a_portal_frame_sways(largest):
    ratio = 4 / 6
    sway = FORCE * 4**3 / (12 * MODULUS * STRONG) * (3 * ratio + 2) / (6 * ratio + 1)
    assert largest(FRAME, "--case", "Wind")[0] == pytest.approx(sway, rel=0.03)


@pytest.mark.parametrize(
    ("model", "kind", "turning"), [(FRAME, 188, 3), (plate([(0, 0), (2, 0), (0, 2)]), 181, 0)], ids=["beams", "shells"]
)
def test_the_apdl_has_the_mesh_of_the_deck(convert, tmp_path, model, kind, turning):
    convert(model, "a.cdb")
    convert(model, "a.inp")
    archive = mapdl_archive.Archive(str(tmp_path / "a.cdb"), parse_vtk=False)
    blocks = [block.splitlines() for block in (tmp_path / "a.inp").read_text().split("\n*")]

    def rows(keyword):
        return [
            [float(x) for x in line.split(",")]
            for block in blocks
            if block[0].startswith(keyword)
            for line in block[1:]
        ]

    count = len(archive.nodes) - turning
    assert np.allclose(archive.nodes[:count], np.array(rows("NODE,"))[:count, 1:])
    corners = [{node for node in row[1:] if node <= count} for row in rows("ELEMENT")]
    assert [{node for node in element[10:] if 0 < node <= count} for element in archive.elem] == corners
    assert {dict(archive.ekey.tolist())[element[1]] for element in archive.elem} == {kind}
    assert set(archive.node_components["SUPPORTS"]) == {row[0] for row in rows("BOUNDARY") if row[0] <= count}
