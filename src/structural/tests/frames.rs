//! The two frames of five storeys that the thesis on mapping quality converts, in IFC2X3.

use std::fmt::Write;

use crate::ifc::{Model, fixture};

const IPB_240: &str = "IFCISHAPEPROFILEDEF(.AREA.,$,#4,0.24,0.24,0.01,0.017,0.021)";
const IPE_200: &str = "IFCISHAPEPROFILEDEF(.AREA.,$,#4,0.1,0.2,0.0056,0.0085,0.012)";
const IPB_200: &str = "IFCISHAPEPROFILEDEF(.AREA.,$,#4,0.2,0.2,0.009,0.015,0.018)";
const LEVELS: [f64; 6] = [0.0, 5.1, 8.6, 12.1, 15.6, 19.1];
/// The corners of the plan, in their order round it.
const ROUND: [[f64; 2]; 6] = [[0.0, 0.0], [6.0, 0.0], [12.0, 0.0], [12.0, 6.0], [6.0, 6.0], [0.0, 6.0]];

#[derive(Default)]
struct Frame {
    text: String,
    /// The elements of steel, and those of concrete.
    by_material: [Vec<String>; 2],
}

impl Frame {
    /// The profile's X is along `across`.
    fn extrude(&mut self, class: &str, profile: &str, [from, to]: [[f64; 3]; 2], across: [f64; 3]) {
        let n = 100 + 20 * self.by_material.iter().map(Vec::len).sum::<usize>();
        let [a, b, c, d, e, f, g, h, i] = std::array::from_fn(|at| n + at + 1);
        let along = glam::DVec3::from(to) - glam::DVec3::from(from);
        let [from, axis, across] = [from, along.into(), across].map(|[x, y, z]| format!("({x:?},{y:?},{z:?})"));
        let _ = write!(
            self.text,
            "#{n}={class}('{n:022}',$,$,$,$,#{a},#{f});#{a}=IFCLOCALPLACEMENT($,#{b});#{b}=IFCAXIS2PLACEMENT3D(#{c},#{d},#{e});
             #{c}=IFCCARTESIANPOINT({from});#{d}=IFCDIRECTION({axis});#{e}=IFCDIRECTION({across});
             #{f}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{g}));#{g}=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#{h}));
             #{h}=IFCEXTRUDEDAREASOLID(#{i},#2,#3,{:?});#{i}={profile};",
            along.length()
        );
        self.by_material[usize::from(["IFCSLAB", "IFCWALLSTANDARDCASE"].contains(&class))].push(format!("#{n}"));
    }
}

/// Model A has crossed rods in 24 bays, and model B has walls there.
pub(super) fn frame(has_walls: bool) -> Model {
    let (mut frame, at) = (Frame::default(), |[x, y]: [f64; 2], z| [x, y, z]);
    let rectangle = |x: f64, y: f64| format!("IFCRECTANGLEPROFILEDEF(.AREA.,$,#4,{x:?},{y:?})");
    for (storey, &[low, high]) in LEVELS.array_windows().enumerate() {
        for (side, (&from, &to)) in ROUND.iter().zip(ROUND.iter().cycle().skip(1)).enumerate() {
            let column = if has_walls { rectangle(0.24, 0.24) } else { IPB_240.into() };
            let (along, across) = ([to[0] - from[0], to[1] - from[1], 0.0], [from[1] - to[1], to[0] - from[0], 0.0]);
            frame.extrude("IFCCOLUMN", &column, [at(from, low), at(from, high)], [1.0, 0.0, 0.0]);
            frame.extrude("IFCBEAM", IPE_200, [at(from, high), at(to, high)], across);
            let middle = [(from[0] + to[0]) / 2.0, (from[1] + to[1]) / 2.0];
            match (storey, has_walls) {
                (0, _) => {}
                (_, true) => frame.extrude(
                    "IFCWALLSTANDARDCASE",
                    &rectangle(6.0, 0.1),
                    [at(middle, low), at(middle, high)],
                    along,
                ),
                (_, false) => [[from, to], [to, from]].into_iter().for_each(|[foot, head]| {
                    frame.extrude(
                        "IFCMEMBER",
                        "IFCCIRCLEPROFILEDEF(.AREA.,$,#4,0.025)",
                        [at(foot, low), at(head, high)],
                        across,
                    );
                }),
            }
            if side < 2 {
                let centre = [middle[0], 3.0];
                frame.extrude(
                    "IFCSLAB",
                    &rectangle(6.0, 6.0),
                    [at(centre, high - 0.05), at(centre, high + 0.05)],
                    along,
                );
            }
        }
        frame.extrude("IFCBEAM", IPB_200, [at(ROUND[1], high), at(ROUND[4], high)], [1.0, 0.0, 0.0]);
    }
    let Frame { mut text, by_material } = frame;
    text += "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCAXIS2PLACEMENT3D(#1);#3=IFCDIRECTION((0.,0.,1.));
             #4=IFCAXIS2PLACEMENT2D(#5);#5=IFCCARTESIANPOINT((0.,0.));";
    for ((n, name, modulus, density), elements) in
        [(10, "S235", 2.1e11, 7850.0), (20, "C30/37", 3.3e10, 2500.0)].into_iter().zip(by_material)
    {
        let [a, b, c] = [n + 1, n + 2, n + 3];
        let _ = write!(
            text,
            "#{n}=IFCMATERIAL('{name}');#{a}=IFCMECHANICALMATERIALPROPERTIES(#{n},$,{modulus:.1},$,0.25);
             #{b}=IFCGENERALMATERIALPROPERTIES(#{n},$,$,{density:.1});#{c}=IFCRELASSOCIATESMATERIAL('{c:022}',$,$,$,({}),#{n});",
            elements.join(",")
        );
    }
    fixture::model("IFC2X3", &text)
}
