mod graph;
mod rooms;
mod rules;

use crate::ifc::{Model, Schemas};

/// A model of rooms. `#1` is the origin, `#2` points up, and each room's instances start at a multiple of 100.
#[derive(Default)]
struct Site {
    data: String,
    rooms: usize,
    degrees: f64,
    in_millimetres: bool,
}

impl Site {
    fn length(&self, metres: f64) -> String {
        format!("{:.9}", metres * if self.in_millimetres { 1000.0 } else { 1.0 })
    }

    /// Adds a room whose body is the instance `#@0` in `solid`, where `@` stands for the room's own digits.
    fn shaped(&mut self, name: &str, solid: &str) -> &mut Self {
        self.rooms += 1;
        let room = format!(
            "#@90=IFCSPACE('{name}-id',$,'{name}',$,$,#6,#@91,$,$,$,$);#@91=IFCPRODUCTDEFINITIONSHAPE($,$,(#@92));\
             #@92=IFCSHAPEREPRESENTATION($,'Body',$,(#@00));{}\n",
            solid.replace("#@", "#@0")
        );
        self.data += &room.replace('@', &self.rooms.to_string());
        self
    }

    /// Adds a room of 3 m height over a polygon.
    fn room(&mut self, name: &str, corners: [[f64; 2]; 4], floor: f64) -> &mut Self {
        let points = corners.map(|[x, y]| format!("({},{})", self.length(x), self.length(y))).join(",");
        let solid = format!(
            "#@0=IFCEXTRUDEDAREASOLID(#@1,#@4,#2,{});#@1=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#@2);#@2=IFCINDEXEDPOLYCURVE(#@3,$,$);\
             #@3=IFCCARTESIANPOINTLIST2D(({points}));#@4=IFCAXIS2PLACEMENT3D(#@5,$,$);#@5=IFCCARTESIANPOINT((0.,0.,{}));",
            self.length(3.0),
            self.length(floor)
        );
        self.shaped(name, &solid)
    }

    /// The row W, E, K under U1, U2, U3, of 4 by 4 m with 0.2 m between them, and a shed. E's east wall is skewed.
    fn with_row(mut self, skew_degrees: f64) -> Self {
        for (index, name) in ["W", "E", "K", "U1", "U2", "U3", "Shed"].into_iter().enumerate() {
            let (x, floor) =
                if name == "Shed" { (40.0, 0.0) } else { ((index % 3) as f64 * 4.2, (index / 3) as f64 * 3.2) };
            let skew = if name == "E" { 4.0 * skew_degrees.to_radians().tan() } else { 0.0 };
            self.room(name, [[x, 0.0], [x + 4.0, 0.0], [x + 4.0 - skew, 4.0], [x, 4.0]], floor);
        }
        self
    }

    fn model(&self) -> Model {
        let ((sin, cos), prefix) =
            (self.degrees.to_radians().sin_cos(), if self.in_millimetres { ".MILLI." } else { "$" });
        let text = format!(
            "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCDIRECTION((0.,0.,1.));\
             #4=IFCDIRECTION(({cos:.12},{sin:.12},0.));#5=IFCAXIS2PLACEMENT3D(#1,#2,#4);#6=IFCLOCALPLACEMENT($,#5);\
             #7=IFCPROJECT('p',$,$,$,$,$,$,$,#8);#8=IFCUNITASSIGNMENT((#9));#9=IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.);\n{}ENDSEC;",
            self.data
        );
        Model::read(text.into_bytes(), &Schemas::default()).unwrap()
    }
}
