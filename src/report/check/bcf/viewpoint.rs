//! What a viewer shows for a topic: the selection, the camera and the cut, and the same as a picture.

use std::io::{self, Write};

use glam::DVec3;
use uuid::Uuid;

use crate::report::markup::Xml;
use crate::report::scene::{Camera, Motif};
use crate::report::{Failure, ModelReport, Reason};

const SIZE: [usize; 2] = [800, 500];
const RED: &str = "E23030";

pub(super) struct Viewpoint<'a> {
    /// The GlobalIds of the failing elements.
    selected: Vec<&'a str>,
    /// Viewers hide these unless they are told.
    has_spaces: bool,
    has_openings: bool,
    routes: Vec<&'a [DVec3]>,
    camera: Camera,
    cut: Option<f64>,
    pub snapshot: Vec<u8>,
}

impl<'a> Viewpoint<'a> {
    pub fn new(model: &ModelReport, failures: &[(&'a Failure, &'a Reason)]) -> Self {
        let instances = || failures.iter().map(|(failure, _)| &failure.instance);
        let routes: Vec<_> = failures.iter().map(|(_, reason)| &reason.route[..]).collect();
        let motif = Motif { failing: instances().map(|one| one.id).collect(), passing: &[], routes };
        let picture = model.illustrations.scene.picture(&motif, SIZE);
        Self {
            selected: instances().filter_map(|one| one.global_id.as_deref()).filter(|id| super::is_sound(id)).collect(),
            has_spaces: instances().any(|one| ["IfcSpace", "IfcZone", "IfcSpatialZone"].contains(&&*one.class)),
            has_openings: instances().any(|one| one.class.starts_with("IfcOpening")),
            routes: motif.routes,
            camera: picture.camera,
            cut: picture.top,
            snapshot: picture.png,
        }
    }

    /// A viewer never updates a viewpoint that it has, so other content needs another GUID.
    pub fn guid(&self, topic: Uuid) -> io::Result<Uuid> {
        let mut content = self.snapshot.clone();
        self.write(&mut Xml::fragment(&mut content), "")?;
        Ok(Uuid::new_v5(&topic, &content))
    }

    pub fn write(&self, xml: &mut Xml<impl Write>, guid: &str) -> io::Result<()> {
        xml.element("VisualizationInfo", &[("Guid", guid)], |xml| {
            xml.element("Components", &[], |xml| self.components(xml))?;
            let camera = self.camera;
            xml.element("PerspectiveCamera", &[], |xml| {
                point(xml, "CameraViewPoint", camera.eye)?;
                point(xml, "CameraDirection", camera.forward)?;
                point(xml, "CameraUpVector", camera.up)?;
                xml.text("FieldOfView", &[], &Camera::FIELD_OF_VIEW.to_string())
            })?;
            self.lines(xml)?;
            self.cut.map_or(Ok(()), |height| {
                xml.element("ClippingPlanes", &[], |xml| {
                    xml.element("ClippingPlane", &[], |xml| {
                        // A little higher, since a viewer cuts the failing elements too.
                        point(xml, "Location", camera.eye.with_z(height + 0.05))?;
                        point(xml, "Direction", DVec3::Z)
                    })
                })
            })
        })
    }

    fn components<W: Write>(&self, xml: &mut Xml<W>) -> io::Result<()> {
        let [spaces, openings] = [self.has_spaces, self.has_openings].map(|shown| shown.to_string());
        xml.empty(
            "ViewSetupHints",
            &[("SpacesVisible", &spaces), ("SpaceBoundariesVisible", "false"), ("OpeningsVisible", &openings)],
        )?;
        let list =
            |xml: &mut Xml<W>| self.selected.iter().try_for_each(|id| xml.empty("Component", &[("IfcGuid", id)]));
        if self.selected.is_empty() {
            return xml.empty("Visibility", &[("DefaultVisibility", "true")]);
        }
        xml.element("Selection", &[], list)?;
        xml.empty("Visibility", &[("DefaultVisibility", "true")])?;
        xml.element("Coloring", &[], |xml| xml.element("Color", &[("Color", RED)], list))
    }

    fn lines<W: Write>(&self, xml: &mut Xml<W>) -> io::Result<()> {
        let steps: Vec<_> = self.routes.iter().flat_map(|line| line.windows(2)).collect();
        let line = |xml: &mut Xml<W>, step: &[DVec3]| {
            xml.element("Line", &[], |xml| {
                point(xml, "StartPoint", step[0]).and_then(|()| point(xml, "EndPoint", step[1]))
            })
        };
        if steps.is_empty() {
            Ok(())
        } else {
            xml.element("Lines", &[], |xml| steps.iter().try_for_each(|step| line(xml, step)))
        }
    }
}

fn point(xml: &mut Xml<impl Write>, name: &str, point: DVec3) -> io::Result<()> {
    let mut parts = ["X", "Y", "Z"].into_iter().zip(point.to_array());
    xml.element(name, &[], |xml| parts.try_for_each(|(axis, number)| xml.text(axis, &[], &format!("{number:.6}"))))
}
