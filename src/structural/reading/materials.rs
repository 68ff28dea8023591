//! The constants of materials: from the user, from the model, or else assumed.

use rustc_hash::FxHashMap;

use super::Interpreter;
use crate::ifc::InstanceId;
use crate::structural::account::Ledger;
use crate::structural::system::Constants;
use crate::text::words;

/// What stands for a missing constant, by words in the material's name or category. The last is for all others.
const USUAL: [(&str, &[&str], [f64; 3]); 4] = [
    ("steel", &["steel", "stahl", "staal", "acier", "s235", "s275", "s355"], [210e9, 0.3, 7850.0]),
    ("timber", &["timber", "wood", "holz", "hout", "bois"], [11e9, 0.3, 450.0]),
    ("masonry", &["masonry", "brick", "mauer", "ziegel"], [5e9, 0.2, 1800.0]),
    ("concrete", &[""], [33e9, 0.2, 2500.0]),
];
/// The name that elements without a material have.
const NONE: &str = "none";
/// In pascals, from soft foam to diamond.
const LIKELY_MODULI: std::ops::Range<f64> = 1e6..2e12;

pub(super) struct Materials<'a> {
    reading: Interpreter<'a>,
    given: &'a [(String, Constants)],
    needs_density: bool,
    /// The sets of properties of each material.
    sets: FxHashMap<InstanceId, Vec<InstanceId>>,
    numbers: FxHashMap<Option<InstanceId>, usize>,
    pub used: Vec<(String, Constants)>,
}

impl<'a> Materials<'a> {
    pub fn new(
        reading: Interpreter<'a>,
        given: &'a [(String, Constants)],
        needs_density: bool,
    ) -> Result<Self, String> {
        let model = reading.model;
        let names = model.instances_of("IfcMaterial").into_iter().filter_map(|material| model.name(material));
        let names = Vec::from_iter(names.chain([NONE.into()]));
        if let Some((name, _)) = given.iter().find(|(name, _)| !names.iter().any(|known| known == name)) {
            let hint = words::did_you_mean(words::closest(name, &names));
            return Err(format!("it has no material {}{hint}", words::quoted(name)));
        }
        let mut sets = FxHashMap::<_, Vec<_>>::default();
        for set in model.instances_of("IfcMaterialProperties") {
            model
                .reference(set, "Material")
                .into_iter()
                .for_each(|material| sets.entry(material).or_default().push(set));
        }
        Ok(Self { reading, given, needs_density, sets, numbers: FxHashMap::default(), used: Vec::new() })
    }

    /// The position of a member's material among those used.
    pub fn of(&mut self, member: InstanceId, ledger: &mut Ledger<'_>) -> usize {
        let model = self.reading.model;
        let parts = model.materials(member).known.into_iter().flat_map(|one| model.material_parts(one).known);
        let parts = Vec::from_iter(parts);
        let thickness = |&layer: &InstanceId| model.value(layer, "LayerThickness").number();
        let layers = parts.iter().filter_map(|layer| Some((thickness(layer)?, model.reference(*layer, "Material")?)));
        let mut materials = Vec::from_iter(parts.iter().copied().filter(|&part| model.is_a(part, "IfcMaterial")));
        let material = layers.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, one)| one).or(materials.first().copied());
        materials.retain(|&other| Some(other) != material);
        let name = material.and_then(|material| model.name(material)).unwrap_or(NONE.into()).into_owned();
        if !materials.is_empty() {
            ledger.assume(
                Some(member),
                format!("it has several materials, and is taken as all {}", words::quoted(&name)),
            );
        }
        if !self.numbers.contains_key(&material) {
            let constants = self.given.iter().rfind(|(known, _)| *known == name).map(|(_, constants)| *constants);
            let constants = constants.unwrap_or_else(|| self.constants(material, &name, ledger));
            self.numbers.insert(material, self.used.len());
            self.used.push((name, constants));
        }
        self.numbers[&material]
    }

    fn constants(&self, material: Option<InstanceId>, name: &str, ledger: &mut Ledger<'_>) -> Constants {
        let find = |property| material.and_then(|material| self.property(material, property));
        let modulus = find("YoungModulus").filter(|&modulus| modulus > 0.0);
        let implied = modulus.zip(find("ShearModulus")).map(|(modulus, shear)| modulus / (2.0 * shear) - 1.0);
        let poisson = find("PoissonRatio").or(implied).filter(|ratio| (0.0..0.5).contains(ratio));
        let density = find("MassDensity").filter(|&density| density > 0.0).or((!self.needs_density).then_some(0.0));
        if let Some(modulus) = modulus.filter(|modulus| !LIKELY_MODULI.contains(modulus)) {
            ledger.remark(material, format!("its modulus of {modulus:.3e} Pa is unlikely; its unit may be wrong"));
        }
        let category = material.and_then(|material| self.reading.model.text(material, "Category")).unwrap_or_default();
        let words = format!("{name} {category}").to_lowercase();
        let (kind, _, usual) =
            USUAL.iter().find(|(_, signs, _)| signs.iter().any(|sign| words.contains(sign))).unwrap_or(&USUAL[3]);
        let mut or_usual = |found: Option<f64>, usual: f64, what: String| {
            found.unwrap_or_else(|| {
                let whose = if material.is_some() { "its" } else { "without a material, the" };
                ledger.assume(material, format!("{whose} {what}, as for {kind}"));
                usual
            })
        };
        Constants {
            modulus: or_usual(modulus, usual[0], format!("modulus is taken as {} GPa", usual[0] / 1e9)),
            poisson: or_usual(poisson, usual[1], format!("Poisson's ratio is taken as {}", usual[1])),
            density: or_usual(density, usual[2], format!("density is taken as {} kg/m³", usual[2])),
        }
    }

    /// An attribute in IFC2X3, and a property in later versions.
    fn property(&self, material: InstanceId, name: &str) -> Option<f64> {
        let (reading, model) = (self.reading, self.reading.model);
        self.sets.get(&material)?.iter().find_map(|&set| {
            let mut properties =
                ["Properties", "ExtendedProperties"].into_iter().flat_map(|list| reading.listed(set, list)).flatten();
            let property = properties.find(|&property| model.name(property).is_some_and(|own| own == name));
            property.map_or_else(|| reading.optional(set, name), |one| reading.optional(one, "NominalValue")).ok()?
        })
    }
}
