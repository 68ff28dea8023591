//! Representation items: extrusions, faceted solids and surfaces, face sets and mapped items.

use glam::{DAffine3, DVec3};

use super::profiles::transformed;
use super::{Face, ShapeReader, ShapeResult, members};
use crate::ifc::InstanceId;

/// Each corner of a ring with the next one.
fn edges(ring: &[DVec3]) -> impl Iterator<Item = (DVec3, DVec3)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Points along a face's normal, and is as long as the face is large.
fn area_vector(face: &Face) -> DVec3 {
    let of_ring = |ring: &Vec<DVec3>| edges(ring).map(|(a, b)| (a - ring[0]).cross(b - ring[0])).sum::<DVec3>() / 2.0;
    let outline = face.first().map(of_ring).unwrap_or_default();
    outline - outline.normalize_or_zero() * face.iter().skip(1).map(|hole| of_ring(hole).length()).sum::<f64>()
}

impl ShapeReader<'_> {
    pub(super) fn items(&mut self, representation: InstanceId, placed: DAffine3) -> ShapeResult<()> {
        let items = self.model.references(representation, "Items");
        items.into_iter().try_for_each(|item| self.nested(|reader| reader.item(item, placed)))
    }

    fn item(&mut self, item: InstanceId, placed: DAffine3) -> ShapeResult<()> {
        let faces = match self.model.class_name(item) {
            "IfcExtrudedAreaSolid" => return self.extrusion(item, placed * self.position(item, "Position")?),
            "IfcMappedItem" => {
                let source = self.part(item, "MappingSource")?;
                let mapping =
                    self.operator(self.part(item, "MappingTarget")?)? * self.position(source, "MappingOrigin")?;
                return self.items(self.part(source, "MappedRepresentation")?, placed * mapping);
            }
            "IfcBooleanClippingResult" | "IfcBooleanResult"
                if self.model.value(item, "Operator").enumeration() != Some("UNION") =>
            {
                self.shape.volume = None;
                let whole = self.part(item, "FirstOperand")?;
                return self.nested(|reader| reader.item(whole, placed));
            }
            "IfcFacetedBrep" | "IfcFacetedBrepWithVoids" => self.shells(item, "Outer")?,
            "IfcFaceBasedSurfaceModel" => self.shells(item, "FbsmFaces")?,
            "IfcShellBasedSurfaceModel" => self.shells(item, "SbsmBoundary")?,
            "IfcTriangulatedFaceSet" | "IfcPolygonalFaceSet" => self.face_set(item)?,
            _ => return Err(self.unsupported(item)),
        };
        self.add_surface(faces.into_iter().map(|face| transformed(face, placed)).collect());
        Ok(())
    }

    /// The faces enclose a volume only if their areas cancel out, as those of a closed surface do.
    fn add_surface(&mut self, faces: Vec<Face>) {
        let corner = |face: &Face| face.iter().flatten().next().copied().unwrap_or_default();
        let origin = faces.first().map(corner).unwrap_or_default();
        let volume = faces.iter().map(|face| area_vector(face).dot(corner(face) - origin) / 3.0).sum::<f64>().abs();
        let is_closed = faces.iter().map(area_vector).sum::<DVec3>().length() < 1e-2;
        self.shape.volume = self.shape.volume.filter(|_| is_closed).map(|others| others + volume);
        self.shape.faces.extend(faces);
    }

    fn extrusion(&mut self, solid: InstanceId, placed: DAffine3) -> ShapeResult<()> {
        let direction = self.direction(solid, "ExtrudedDirection")?.ok_or_else(|| self.unsupported(solid))?;
        let along = placed.transform_vector3(direction * self.number(solid, "Depth")?);
        for profile in self.profile(self.part(solid, "SweptArea")?)? {
            let base = transformed(profile, placed);
            self.shape.volume = self.shape.volume.map(|others| others + area_vector(&base).dot(along).abs());
            let sides = base.iter().flat_map(|ring| edges(ring)).map(|(a, b)| vec![vec![a, b, b + along, a + along]]);
            self.shape.faces.extend(sides);
            self.shape.faces.extend([transformed(base.clone(), DAffine3::from_translation(along)), base]);
        }
        Ok(())
    }

    fn shells(&self, owner: InstanceId, attribute: &str) -> ShapeResult<Vec<Face>> {
        let faces = self
            .model
            .references(owner, attribute)
            .into_iter()
            .flat_map(|shell| self.model.references(shell, "CfsFaces"));
        faces.map(|face| self.face(face)).collect()
    }

    fn face(&self, face: InstanceId) -> ShapeResult<Face> {
        let ring = |bound: InstanceId| {
            let outline = self.part(bound, "Bound")?;
            let mut ring = self
                .model
                .references(outline, "Polygon")
                .into_iter()
                .map(|point| self.vector(point))
                .collect::<ShapeResult<Vec<_>>>()?;
            if self.is_false(bound, "Orientation") {
                ring.reverse();
            }
            if ring.is_empty() { Err(self.unsupported(outline)) } else { Ok(ring) }
        };
        let mut bounds = self.model.references(face, "Bounds");
        bounds.sort_by_key(|&bound| !self.model.is_a(bound, "IfcFaceOuterBound"));
        bounds.into_iter().map(ring).collect()
    }

    fn face_set(&self, set: InstanceId) -> ShapeResult<Vec<Face>> {
        let model = self.model;
        let all = self.point_list(self.part(set, "Coordinates")?)?;
        let points = Some(self.picked(set, model.value(set, "PnIndex"), &all)?)
            .filter(|picked| !picked.is_empty())
            .unwrap_or(all);
        let polygon = |face: InstanceId| {
            let rings =
                std::iter::once(model.value(face, "CoordIndex")).chain(members(model.value(face, "InnerCoordIndices")));
            rings.map(|ring| self.picked(face, ring, &points)).collect()
        };
        let triangles =
            members(model.value(set, "CoordIndex")).map(|corners| Ok(vec![self.picked(set, corners, &points)?]));
        triangles.chain(model.references(set, "Faces").into_iter().map(polygon)).collect()
    }
}
