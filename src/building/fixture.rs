//! Small buildings for tests, made of boxes and prisms.

use crate::ifc::Model;

/// The least corner of a box, and its size.
pub(crate) type Block = [f64; 6];

/// `#1` is the origin, `#2` points up, `#6` places everything, and `#12` is the ground storey.
/// Each product's instances start at a multiple of 100.
#[derive(Clone, Default)]
pub(crate) struct Site {
    data: String,
    products: Vec<String>,
    pub degrees: f64,
    pub in_millimetres: bool,
    /// How far east and north it stands.
    pub offset: f64,
}

impl Site {
    fn length(&self, metres: f64) -> String {
        format!("{:.9}", metres * if self.in_millimetres { 1000.0 } else { 1.0 })
    }

    /// The id of the product with a name.
    pub fn id(&self, name: &str) -> usize {
        (self.products.iter().position(|known| known == name).expect(name) + 1) * 100 + 90
    }

    /// Adds instances, in which `#@` starts an id of their own, and `<Name>` is a product.
    pub fn with(&mut self, text: &str) -> &mut Self {
        self.products.push(String::new());
        let mut text = text.replace('@', &self.products.len().to_string());
        for name in self.products.iter().filter(|name| !name.is_empty()) {
            text = text.replace(&format!("<{name}>"), &format!("#{}", self.id(name)));
        }
        self.data += &(text + "\n");
        self
    }

    /// Adds a product whose body is the instance `#@0` in `solid`, or that has none. `class` may be followed by the
    /// attributes after Representation.
    pub fn product(&mut self, class: &str, name: &str, solid: &str) -> &mut Self {
        let (class, rest) =
            class.split_once(' ').map_or((class, String::new()), |(class, rest)| (class, format!(",{rest}")));
        let shape = if solid.is_empty() { "$" } else { "#@91" };
        let (solid, number) = (solid.replace("#@", "#@0"), self.products.len() + 1);
        let body = "#@91=IFCPRODUCTDEFINITIONSHAPE($,$,(#@92));#@92=IFCSHAPEREPRESENTATION($,'Body',$,(#@00));";
        let body = if solid.is_empty() { "" } else { body };
        self.with(&format!("#@90={class}('{number:022}',$,'{name}',$,$,#6,{shape}{rest});{body}{solid}"));
        self.products[number - 1] = name.into();
        self
    }

    pub fn prism(&self, corners: &[[f64; 2]], bottom: f64, height: f64) -> String {
        let points: Vec<_> = corners
            .iter()
            .chain(&corners[..1])
            .map(|&[x, y]| format!("({},{})", self.length(x), self.length(y)))
            .collect();
        format!(
            "#@0=IFCEXTRUDEDAREASOLID(#@1,#@4,#2,{});#@1=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#@2);#@2=IFCINDEXEDPOLYCURVE(#@3,$,$);\
             #@3=IFCCARTESIANPOINTLIST2D(({}));#@4=IFCAXIS2PLACEMENT3D(#@5,$,$);#@5=IFCCARTESIANPOINT((0.,0.,{}));",
            self.length(height),
            points.join(","),
            self.length(bottom)
        )
    }

    /// An outline of x and z, which runs from `south` to the north.
    pub fn upright(&self, corners: &[[f64; 2]], south: f64, depth: f64) -> String {
        let axes = format!(
            "#@4=IFCAXIS2PLACEMENT3D(#@5,#@6,#@7);#@5=IFCCARTESIANPOINT((0.,{},0.));",
            self.length(south + depth)
        );
        let prism = self.prism(corners, 0.0, depth);
        format!(
            "{}{axes}#@6=IFCDIRECTION((0.,-1.,0.));#@7=IFCDIRECTION((1.,0.,0.));",
            &prism[..prism.find("#@4=").unwrap()]
        )
    }

    pub fn block(&mut self, class: &str, name: &str, [x, y, z, width, depth, height]: Block) -> &mut Self {
        let solid = self.prism(&[[x, y], [x + width, y], [x + width, y + depth], [x, y + depth]], z, height);
        self.product(class, name, &solid)
    }

    pub fn shaped(&mut self, name: &str, solid: &str) -> &mut Self {
        self.product("IFCSPACE", name, solid)
    }

    /// Adds a room of 3 m height over a polygon.
    pub fn room(&mut self, name: &str, corners: &[[f64; 2]], floor: f64) -> &mut Self {
        self.shaped(name, &self.prism(corners, floor, 3.0))
    }

    pub fn space(&mut self, name: &str, block: Block) -> &mut Self {
        self.block("IFCSPACE", name, block)
    }

    pub fn wall(&mut self, name: &str, block: Block) -> &mut Self {
        self.block("IFCWALL", name, block)
    }

    pub fn opening(&mut self, name: &str, wall: &str, block: Block) -> &mut Self {
        self.block("IFCOPENINGELEMENT", name, block)
            .with(&format!("#@00=IFCRELVOIDSELEMENT('{:022}',$,$,$,<{wall}>,<{name}>);", 1))
    }

    /// A door or a window without a body, in an opening.
    pub fn filling(&mut self, class: &str, name: &str, wall: &str, block: Block) -> &mut Self {
        self.opening(&format!("{name} hole"), wall, block).product(class, name, "");
        self.with(&format!("#@00=IFCRELFILLSELEMENT('{:022}',$,$,$,<{name} hole>,<{name}>);", 2))
    }

    /// Ten steps of 0.3 m that rise by 3 m to the east.
    pub fn stair(&mut self, class: &str, name: &str, [x, y, z]: [f64; 3], width: f64) -> &mut Self {
        let steps = (0..10)
            .flat_map(|step| [step, step + 1].map(|run| [x + 0.3 * f64::from(run), z + 0.3 * f64::from(step + 1)]));
        let corners: Vec<_> = [[x + 3.0, z], [x, z]].into_iter().chain(steps).collect();
        self.product(class, name, &self.upright(&corners, y, width))
    }

    pub fn bounded(&mut self, room: &str, element: &str) -> &mut Self {
        self.with(&format!(
            "#@00=IFCRELSPACEBOUNDARY('{:022}',$,$,$,<{room}>,<{element}>,$,.PHYSICAL.,.INTERNAL.);",
            self.products.len() + 1
        ))
    }

    pub fn quantity(&mut self, object: &str, name: &str, metres: f64) -> &mut Self {
        self.with(&format!(
            "#@00=IFCQUANTITYLENGTH('{name}',$,$,{});#@01=IFCELEMENTQUANTITY('',$,'{name}_BaseQuantities',$,$,(#@00));\
             #@02=IFCRELDEFINESBYPROPERTIES('',$,$,$,(<{object}>),#@01);",
            self.length(metres)
        ))
    }

    /// The row W, E, K under U1, U2, U3, of 4 by 4 m with 0.2 m between them, and a shed. E's east wall is skewed.
    pub fn with_row(mut self, skew_degrees: f64) -> Self {
        for (index, name) in ["W", "E", "K", "U1", "U2", "U3", "Shed"].into_iter().enumerate() {
            let (x, floor) =
                if name == "Shed" { (40.0, 0.0) } else { ((index % 3) as f64 * 4.2, (index / 3) as f64 * 3.2) };
            let skew = if name == "E" { 4.0 * skew_degrees.to_radians().tan() } else { 0.0 };
            self.room(name, &[[x, 0.0], [x + 4.0, 0.0], [x + 4.0 - skew, 4.0], [x, 4.0]], floor);
        }
        self
    }

    pub fn model(&self) -> Model {
        let ((sin, cos), offset) = (self.degrees.to_radians().sin_cos(), self.length(self.offset));
        let prefix = if self.in_millimetres { ".MILLI." } else { "$" };
        let data = format!(
            "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCDIRECTION((0.,0.,1.));#3=IFCCARTESIANPOINT(({offset},{offset},0.));\
             #4=IFCDIRECTION(({cos:.12},{sin:.12},0.));#5=IFCAXIS2PLACEMENT3D(#3,#2,#4);#6=IFCLOCALPLACEMENT($,#5);\
             #7=IFCPROJECT('p',$,$,$,$,$,$,$,#8);#8=IFCUNITASSIGNMENT((#9));#9=IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.);\
             #11=IFCBUILDING('b');#12=IFCBUILDINGSTOREY('s',$,'Ground');#13=IFCRELAGGREGATES('a',$,$,$,#11,(#12));\n{}",
            self.data
        );
        crate::ifc::fixture::model("IFC4", &data)
    }
}
