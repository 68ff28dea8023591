"""Routes against a search on a fine grid, over IfcOpenShell's meshes. With -s, it prints the differences."""

import json
import math
import os
import re
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest
import shapely
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import dijkstra

CELL, RISER = 0.06, 0.3
# With these 16 directions and their opposites, a straight line comes out at most 1.3% too long.
MOVES = [(x, y) for x in range(4) for y in range(-3, 4) if math.gcd(x, y) == 1 and (x, y) > (0, 0)]
REAL = Path(os.environ.get("REAL_MODELS", "absent"))
RULES = """<ids xmlns="http://standards.buildingsmart.org/IDS"><info><title>T</title></info><specifications>
<specification name="S" ifcVersion="IFC2X3 IFC4"><applicability>
<entity><name><simpleValue>IFCSPACE</simpleValue></name></entity></applicability>
<requirements><route cardinality="prohibited"><attribute><name><simpleValue>GlobalId</simpleValue></name>
<value><simpleValue>{}</simpleValue></value></attribute></route></requirements>
</specification></specifications></ids>"""


def triangles(product):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    if not product.Representation:
        parts = [part for whole in product.IsDecomposedBy for part in whole.RelatedObjects]
        return np.concatenate([triangles(part) for part in parts if part.is_a() not in ("IfcRailing", "IfcMember")])
    shape = ifcopenshell.geom.create_shape(settings, product)
    return np.array(shape.geometry.verts).reshape(-1, 3)[np.array(shape.geometry.faces).reshape(-1, 3)]


def outline(faces):
    return shapely.union_all([polygon for polygon in shapely.polygons(faces[:, :, :2]) if polygon.area > 1e-6])


def cells(shape):
    west, south, east, north = np.array(shape.bounds) / CELL
    x, y = np.mgrid[int(west) - 1 : int(east) + 2, int(south) - 1 : int(north) + 2].reshape(2, -1)
    inside = shapely.contains_xy(shape, (x + 0.37) * CELL, (y + 0.37) * CELL)
    return x[inside], y[inside]


def doorway(door):
    """A lane through the middle of a door, and the height of its sill."""
    faces = triangles(door.FillsVoids[0].RelatingOpeningElement)
    wall = outline(triangles(door.FillsVoids[0].RelatingOpeningElement.VoidsElements[0].RelatingBuildingElement))
    corners = np.array(wall.minimum_rotated_rectangle.exterior.coords)
    across = min(corners[1] - corners[0], corners[2] - corners[1], key=np.linalg.norm)
    middle = np.array(outline(faces).intersection(wall.convex_hull).centroid.coords[0])
    reach = across / 2 + across / np.linalg.norm(across) * 0.25
    return shapely.LineString([middle - reach, middle + reach]).buffer(0.08), middle, faces[:, :, 2].min()


def visible_treads(faces):
    """Each tread or landing with its height, from the lowest."""
    faces = faces[np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])[:, 2] > 1e-6]
    faces = faces[np.ptp(faces[:, :, 2], axis=1) < 1e-3]
    heights, treads, above = faces[:, 0, 2].round(2), [], shapely.Polygon()
    for height in np.unique(heights)[::-1]:
        level = outline(faces[heights == height])
        if (level - above).area > 0.06:
            treads.insert(0, (level - above, height))
        above |= level
    return treads


class Grid:
    """Each cell that one can stand on, with its height: floors, and lanes through the middles of doors and stairs."""

    def __init__(self, model):
        self.parts, self.count = [], 0
        self.rooms = {}
        for space in model.by_type("IfcSpace"):
            faces = triangles(space)
            self.rooms[space.GlobalId] = self.add(outline(faces).buffer(0.02), faces[:, :, 2].min())
        self.doors = {}
        for door in model.by_type("IfcDoor"):
            if door.FillsVoids:
                lane, middle, sill = doorway(door)
                self.add(lane, sill)
                self.doors[door.GlobalId] = self.add(shapely.Point(middle).buffer(CELL), sill)
        for stair in model.by_type("IfcStair"):
            treads = visible_treads(triangles(stair))
            middles = [tread.centroid.coords[0] for tread, _ in treads]
            lane = shapely.LineString(middles).buffer(0.08) | shapely.MultiPoint([middles[0], middles[-1]]).buffer(0.3)
            for tread, height in treads:
                self.add(tread.buffer(0.02) & lane, height)

    def add(self, shape, height):
        x, y = cells(shape)
        self.parts.append(np.stack([x, y, np.full(len(x), height)], axis=1))
        self.count += len(x)
        return np.arange(self.count - len(x), self.count)

    def distances(self, start):
        """Along the slope. A step's rise is spread over its going, as a stair is measured."""
        x, y, z = np.concatenate(self.parts).T
        key = (x * 1e6 + y).astype(np.int64)
        order = np.argsort(key)

        def at(dx, dy):
            """Pairs of a cell and one that far from it, within a step's height."""
            first, end = (np.searchsorted(key[order], key + dx * 10**6 + dy, side) for side in ("left", "right"))
            own = np.repeat(np.arange(len(key)), end - first)
            other = order[np.arange(len(own)) + np.repeat(end - np.cumsum(end - first), end - first)]
            near = np.abs(z[own] - z[other]) <= RISER
            return own[near], other[near]

        links = []
        for dx, dy in [(0, 0), *MOVES]:
            own, other = at(dx, dy)
            steps = max(dx, abs(dy))
            for step in range(1, steps):
                is_floor = np.zeros(len(key), bool)
                is_floor[at(round(dx * step / steps), round(dy * step / steps))[0]] = True
                own, other = own[is_floor[own]], other[is_floor[own]]
            climb = np.hypot(0.28, z[own] - z[other]) - 0.28
            links.append((own, other, math.hypot(dx, dy) * CELL + climb + 1e-9))
        own, other, length = map(np.concatenate, zip(*links, strict=True))
        graph = coo_matrix((length, (own, other)), shape=(len(key), len(key))).tocsr()
        return dijkstra(graph, directed=False, indices=start, min_only=True)


def differences(run, tmp_path, path, door):
    """For each room that both reach, our length and the grid's."""
    model = ifcopenshell.open(path)
    exit_id = next(one.GlobalId for one in model.by_type("IfcDoor") if door in (one.Name, one.GlobalId))
    (tmp_path / "a.ids").write_text(RULES.format(exit_id))
    failures = json.loads(run("check", "a.ids", path, "--format", "json"))["models"][0]["specifications"][0]["failures"]
    ours = {one["globalId"]: float(re.search(r"is ([\d.]+) m", one["reasons"][0]["message"])[1]) for one in failures}
    grid = Grid(model)
    distances = grid.distances(grid.doors[exit_id])
    theirs = {room: distances[own].max() for room, own in grid.rooms.items() if np.isfinite(distances[own].max())}
    assert ours.keys() == theirs.keys()
    pairs = np.array([(ours[room], theirs[room]) for room in ours])
    longer = pairs[:, 0] - pairs[:, 1]
    print(f"\n{path.name}: {len(pairs)} rooms, up to {pairs[:, 0].max()} m; ours is longer by", end=" ")
    print(f"{longer.min():.2f} to {longer.max():.2f} m, median {np.median(longer):.2f}")
    return pairs


def assert_close(pairs):
    """The lanes have some width, so the grid cuts each corner a little."""
    ours, theirs = pairs.T
    assert np.all(ours >= 0.98 * theirs - 0.2)
    assert np.all(ours <= 1.08 * theirs + 0.3)


def test_the_school(run, root, tmp_path):
    assert_close(differences(run, tmp_path, root / "examples/school/school.ifc", "Exit east"))


@pytest.mark.skipif(not REAL.exists(), reason="REAL_MODELS names no folder")
@pytest.mark.parametrize(("name", "door"), [("AC20-Institute-Var-2.ifc", "Tür-019"), ("AC20-FZK-Haus.ifc", "Haustuer")])
def test_a_real_building(run, tmp_path, name, door):
    assert_close(differences(run, tmp_path, REAL.resolve() / name, door))
