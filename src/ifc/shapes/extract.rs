//! Writes the small IFC file that the mesher gets: some products, and only what their bodies need.
//!
//! So the mesher never reads the whole model, and never meets a cycle, a missing instance or a malformed value.

use std::io::Write;

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::ifc::faults::{Fault, Spot};
use crate::ifc::{InstanceId, Model, Partial, Read, Relationship, Schemas, Way};
use crate::mesh::{Extract, ShapeFault};

/// How many instances a shape may come to, with each counted as often as it is used. Mapped items multiply them.
const MOST_USES: u64 = 20_000_000;
const DEEPEST: usize = 1_000;
/// The representations that are known not to be a body.
const NO_BODIES: [&str; 11] = [
    "axis",
    "footprint",
    "box",
    "annotation",
    "clearance",
    "plan",
    "cog",
    "profile",
    "lighting",
    "surveypoints",
    "row",
];
/// The id of the one context, which follows its origin.
const CONTEXT: u32 = 3;

pub(super) struct Extractor<'m> {
    model: &'m Model,
    text: Vec<u8>,
    last_id: u32,
    /// None while an instance's own references are being followed.
    copied: FxHashMap<InstanceId, Option<Read<Copied>>>,
    /// The ids of the products, those that only cut others included.
    placed: FxHashMap<InstanceId, u32>,
    wanted: Vec<u32>,
    /// Near the first product.
    anchor: Option<DVec3>,
}

#[derive(Clone, Copy)]
struct Copied {
    id: u32,
    uses: u64,
    depth: usize,
}

impl Model {
    /// Old exporters name no representation `Body`, and then any that is not known to be something else will do.
    pub(super) fn bodies(&self, product: InstanceId) -> Read<Vec<InstanceId>> {
        let Some(shape) = self.record(product)?.reference("Representation")? else { return Ok(Vec::new()) };
        let all = self.record(shape)?.fitting_references("Representations").whole()?;
        let (bodies, others): (Vec<_>, Vec<_>) = all.into_iter().partition(|&one| self.identifier(one) == "body");
        let may_be_body = |&one: &InstanceId| {
            self.is_a(one, "IfcShapeRepresentation") && !NO_BODIES.contains(&&*self.identifier(one))
        };
        Ok(if bodies.is_empty() { others.into_iter().filter(may_be_body).take(1).collect() } else { bodies })
    }

    fn identifier(&self, representation: InstanceId) -> String {
        self.text(representation, "RepresentationIdentifier").unwrap_or_default().to_ascii_lowercase()
    }

    /// The openings that cut an element: its own, and those of its whole.
    fn cutters(&self, element: InstanceId) -> Partial<Vec<InstanceId>> {
        let [voids, aggregates] =
            ["IfcRelVoidsElement", "IfcRelAggregates"].map(|class| Relationship::named(self.schema(), class));
        let mut found = Partial::<Vec<InstanceId>>::default();
        let wholes = self.related(element, aggregates, Way::Up).known.iter();
        for &host in wholes.chain([&element]).filter(|&&host| self.is_a(host, "IfcElement")) {
            let openings = found.absorb(self.related(host, voids, Way::Down));
            found.known.extend(openings);
        }
        // An opening that is there for reference has been cut out by the exporter.
        let cuts = |bodies: Vec<InstanceId>| bodies.iter().any(|&body| self.identifier(body) != "reference");
        found.known.retain(|&opening| self.bodies(opening).map_or(true, cuts));
        found
    }
}

impl<'m> Extractor<'m> {
    pub fn new(model: &'m Model) -> Self {
        let head = format!("ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('{}'));\nENDSEC;\nDATA;\n", model.version().name());
        let (copied, placed) = <_>::default();
        let mut extractor =
            Self { model, text: head.into(), last_id: 0, copied, placed, wanted: Vec::new(), anchor: None };
        let origin = extractor.axes_at(DVec3::ZERO);
        extractor.write(format_args!("IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#{origin},$)"));
        extractor
    }

    /// Says whether all of the product's openings could be added too.
    pub fn add(&mut self, product: InstanceId) -> Read<bool> {
        let model = self.model;
        model.unit_factor("LENGTHUNIT").ok_or_else(|| model.shape_fault(product, ShapeFault::UnknownUnit))?;
        let id = self.product(product)?;
        self.wanted.push(id);
        self.anchor = self.anchor.or_else(|| model.origin(product));
        let Partial { known: openings, gap } = model.cutters(product);
        let mut is_whole = gap.is_none();
        for opening in openings {
            match self.product(opening) {
                Ok(opening) => _ = self.write(format_args!("IFCRELVOIDSELEMENT('',$,$,$,#{id},#{opening})")),
                Err(_) => is_whole = false,
            }
        }
        Ok(is_whole)
    }

    pub fn finish(mut self) -> Extract {
        let metres = self.model.unit_factor("LENGTHUNIT").unwrap_or(1.0);
        let length = self.unit("LENGTHUNIT", "METRE", metres);
        let angle = self.unit("PLANEANGLEUNIT", "RADIAN", self.model.unit_factor("PLANEANGLEUNIT").unwrap_or(1.0));
        let units = self.write(format_args!("IFCUNITASSIGNMENT((#{length},#{angle}))"));
        self.write(format_args!("IFCPROJECT('',$,$,$,$,$,$,(#{CONTEXT}),#{units})"));
        // The mesher works in single precision, from the site's origin.
        let axes = self.axes_at((self.anchor.unwrap_or_default() / 100.0).round() * 100.0 / metres);
        let placement = self.write(format_args!("IFCLOCALPLACEMENT($,#{axes})"));
        self.write(format_args!("IFCSITE('',$,$,$,$,#{placement},$,$,$,$,$,$,$,$)"));
        self.text.extend(b"ENDSEC;\nEND-ISO-10303-21;\n");
        Extract { text: self.text, products: self.wanted }
    }

    fn write(&mut self, instance: std::fmt::Arguments<'_>) -> u32 {
        self.last_id += 1;
        // Writing to memory cannot fail.
        let _ = writeln!(self.text, "#{}={instance};", self.last_id);
        self.last_id
    }

    fn axes_at(&mut self, DVec3 { x, y, z }: DVec3) -> u32 {
        let point = self.write(format_args!("IFCCARTESIANPOINT(({x:.6},{y:.6},{z:.6}))"));
        self.write(format_args!("IFCAXIS2PLACEMENT3D(#{point},$,$)"))
    }

    fn unit(&mut self, kind: &str, name: &str, factor: f64) -> u32 {
        let base = self.write(format_args!("IFCSIUNIT(*,.{kind}.,$,.{name}.)"));
        let measure = self.write(format_args!("IFCMEASUREWITHUNIT(IFCRATIOMEASURE({factor:.15E}),#{base})"));
        self.write(format_args!("IFCCONVERSIONBASEDUNIT($,.{kind}.,'own',#{measure})"))
    }

    /// A product with nothing but its placement and its body.
    fn product(&mut self, product: InstanceId) -> Read<u32> {
        if let Some(&id) = self.placed.get(&product) {
            return Ok(id);
        }
        let (model, mut bodies) = (self.model, Vec::new());
        let placement = model.record(product)?.fitting_reference("ObjectPlacement")?;
        if placement.is_some_and(|placement| model.is_a(placement, "IfcGridPlacement")) {
            self.grids(product)?;
        }
        let placement = placement.map_or(Ok("$".into()), |placement| self.list(product, [placement]))?;
        for body in model.bodies(product)? {
            let items = self.list(product, model.record(body)?.fitting_references("Items").whole()?)?;
            let kind = if model.text(body, "RepresentationType").as_deref() == Some("MappedRepresentation") {
                "MappedRepresentation"
            } else {
                "SolidModel"
            };
            let id = self.write(format_args!("IFCSHAPEREPRESENTATION(#{CONTEXT},'Body','{kind}',({items}))"));
            bodies.push(format!("#{id}"));
        }
        let shape = self.write(format_args!("IFCPRODUCTDEFINITIONSHAPE($,$,({}))", bodies.join(",")));
        let rest = ",$".repeat(model.declared(product).len().saturating_sub(7));
        let class = model.keyword_name(model.keyword(product));
        let id = self.write(format_args!("{class}('',$,$,$,$,{placement},#{shape}{rest})"));
        self.placed.insert(product, id);
        Ok(id)
    }

    /// A placement on a grid is relative to the grid that has its axes, and does not refer to that.
    fn grids(&mut self, product: InstanceId) -> Read<()> {
        let model = self.model;
        for grid in model.instances_of("IfcGrid") {
            if self.placed.insert(grid, 0).is_none() {
                let mut part = |name| self.list(product, model.targets_named(grid, name).whole()?);
                let (placement, u, v, w) = (part("ObjectPlacement")?, part("UAxes")?, part("VAxes")?, part("WAxes")?);
                let placement = if placement.is_empty() { "$" } else { &placement };
                self.write(format_args!("IFCGRID('',$,$,$,$,{placement},$,({u}),({v}),({w}))"));
            }
        }
        Ok(())
    }

    /// Copies some instances that a product needs, and gives their new ids as `#4,#9`.
    fn list(&mut self, product: InstanceId, instances: impl IntoIterator<Item = InstanceId>) -> Read<String> {
        let ids = instances.into_iter().map(|instance| Ok(format!("#{}", self.copy(product, instance)?)));
        Ok(ids.collect::<Read<Vec<_>>>()?.join(","))
    }

    /// Copies an instance after all that it refers to, depth first and without recursion.
    fn copy(&mut self, product: InstanceId, root: InstanceId) -> Read<u32> {
        let (model, mut pending) = (self.model, vec![(root, None)]);
        while let Some((instance, targets)) = pending.pop() {
            let result = match targets {
                None if self.copied.contains_key(&instance) => continue,
                None if model.is_a(instance, "IfcRepresentationContext") => {
                    Ok(Copied { id: CONTEXT, uses: 1, depth: 0 })
                }
                None => match self.targets(instance) {
                    Ok(targets) => {
                        self.copied.insert(instance, None);
                        pending.push((instance, Some(targets.clone())));
                        pending.extend(targets.into_iter().map(|target| (target, None)));
                        continue;
                    }
                    Err(cause) => Err(cause),
                },
                Some(targets) => self.copy_one(product, instance, &targets),
            };
            self.copied.insert(instance, Some(result));
        }
        // Two products may share a faulty shape, and each is named.
        self.result(product, root).map(|copied| copied.id).map_err(|cause| match cause.0 {
            Fault::Shape(_, fault) => model.shape_fault(product, fault),
            _ => cause,
        })
    }

    fn result(&self, product: InstanceId, instance: InstanceId) -> Read<Copied> {
        self.copied[&instance].unwrap_or_else(|| Err(self.model.shape_fault(product, ShapeFault::Cyclic)))
    }

    /// What an instance refers to, in the order in which that is written.
    fn targets(&self, owner: InstanceId) -> Read<Vec<InstanceId>> {
        let (model, mut found) = (self.model, Partial::default());
        if model.class(owner).is_none() && !Schemas::any(|schema| schema.class(model.class_name(owner)).is_some()) {
            model.known_class(owner)?;
        }
        let read = model.file.visit_values(owner, |id| model.follow(owner, id, &mut found), |_| {});
        read.map_err(|flaw| model.unreadable(Fault::Malformed(Spot::new(owner, None), flaw)))?;
        found.whole().map(crate::ifc::Instances::into_vec)
    }

    fn copy_one(&mut self, product: InstanceId, instance: InstanceId, targets: &[InstanceId]) -> Read<Copied> {
        let model = self.model;
        let below = targets.iter().map(|&target| self.result(product, target)).collect::<Read<Vec<_>>>()?;
        let uses = 1 + below.iter().map(|one| one.uses).sum::<u64>();
        let depth = 1 + below.iter().map(|one| one.depth).max().unwrap_or(0);
        if uses > MOST_USES || depth > DEEPEST {
            return Err(model.shape_fault(product, ShapeFault::TooLarge));
        }
        self.last_id += 1;
        let _ = write!(self.text, "#{}={}", self.last_id, model.keyword_name(model.keyword(instance)));
        model.file.write_renumbered(instance, below.iter().map(|one| one.id), &mut self.text);
        self.text.extend(b";\n");
        Ok(Copied { id: self.last_id, uses, depth })
    }
}
