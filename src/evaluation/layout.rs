//! The entities that an instance is all at once, and where it has each attribute.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::dictionary::{AttributeRoot, AttributeType, Choice, Dictionary, EntityNo, Ground, Provision, Subtypes};
use super::operand::Operand;
use crate::express::Key;
use crate::text::words;

/// An entity, and the position of an attribute among its own.
pub(super) type Declaration = (EntityNo, usize);

/// How code names an attribute: by its name alone, or also by the entity that first declares it.
pub(super) type Selector = (Option<EntityNo>, Key);

pub(crate) struct Composite {
    /// In the order of their values.
    pub(super) entities: Vec<EntityNo>,
    /// A bit for each entity of the dictionary.
    bits: Vec<u64>,
    /// The explicit attributes come first, in the order of an instance's values.
    pub(super) features: Vec<Feature>,
    pub(super) stored: usize,
    selectors: FxHashMap<Selector, usize>,
    /// For a name that several attributes have, the positions of all but the first.
    pub(super) namesakes: Vec<(Key, usize)>,
    type_names: OnceLock<TypeNames>,
}

/// One attribute, through all its redeclarations.
pub(super) struct Feature {
    pub root: AttributeRoot,
    /// From the first to the narrowest.
    pub declarations: Vec<Declaration>,
    /// The one that gives its value: a derived one if there is any, else the narrowest.
    pub effective: Declaration,
}

/// What TYPEOF gives.
pub(super) struct TypeNames {
    pub set: Operand,
    pub keys: FxHashSet<Key>,
}

impl Composite {
    #[inline]
    pub(super) fn is(&self, entity: EntityNo) -> bool {
        self.bits[entity.0 as usize / 64] >> (entity.0 % 64) & 1 == 1
    }

    #[inline]
    pub(super) fn find(&self, selector: Selector) -> Option<usize> {
        self.selectors.get(&selector).copied()
    }

    pub(super) fn type_names(&self, dictionary: &Dictionary) -> &TypeNames {
        self.type_names.get_or_init(|| {
            let names =
                dictionary.qualified_names(self.entities.iter().map(|&entity| Choice::Entity(entity)).collect());
            TypeNames { keys: names.iter().map(|name| Key::of(name)).collect(), set: Operand::names(names) }
        })
    }

    /// Those of its entities that are not only supertypes of others, as in `(a & b)`.
    pub(super) fn name(&self, dictionary: &Dictionary) -> String {
        let above: FxHashSet<_> =
            self.entities.iter().flat_map(|&entity| &dictionary.entity(entity).supertypes).collect();
        let lowest = self.entities.iter().filter(|entity| !above.contains(entity));
        match &Vec::from_iter(lowest.map(|&entity| dictionary.entity(entity).name.as_str()))[..] {
            [only] => (*only).into(),
            several => format!("({})", several.join(" & ")),
        }
    }

    /// Why no instance may be just these entities, with a code for each cause.
    pub(super) fn objections(&self, dictionary: &Dictionary) -> Vec<(&'static str, String)> {
        let above: FxHashSet<_> =
            self.entities.iter().flat_map(|&entity| &dictionary.entity(entity).supertypes).collect();
        let mut found = Vec::new();
        for number in &self.entities {
            let entity = dictionary.entity(*number);
            if entity.is_abstract && !above.contains(number) {
                found.push((
                    "abstract-instance",
                    format!("is only {}, which is abstract", words::indefinite(&entity.name)),
                ));
            }
            let lacking = entity.supertypes.iter().filter(|&&supertype| !self.is(supertype));
            let lacking =
                lacking.map(|&one| format!("lacks {}, a supertype of {}", dictionary.entity(one).name, entity.name));
            let broken = entity.constraints.iter().filter_map(|constraint| self.meets(constraint, dictionary).err());
            let broken = broken.map(|cause| format!("{cause}, which {} does not allow", entity.name));
            found.extend(lacking.chain(broken).map(|cause| ("supertype-constraint", cause)));
        }
        if !self.is_connected(dictionary) {
            found.push(("supertype-constraint", "joins entities that no supertype or subtype connects".into()));
        }
        found
    }

    fn is_connected(&self, dictionary: &Dictionary) -> bool {
        let mut neighbours = FxHashMap::<EntityNo, Vec<EntityNo>>::default();
        for &entity in &self.entities {
            for &above in &dictionary.entity(entity).supertypes {
                [(entity, above), (above, entity)]
                    .into_iter()
                    .for_each(|(from, to)| neighbours.entry(from).or_default().push(to));
            }
        }
        let (mut pending, mut seen) = (Vec::from_iter(self.entities.first().copied()), FxHashSet::default());
        while let Some(entity) = pending.pop() {
            pending.extend(neighbours.get(&entity).into_iter().flatten().filter(|_| !seen.contains(&entity)));
            seen.insert(entity);
        }
        self.entities.iter().all(|entity| seen.contains(entity))
    }

    /// Those of its entities that an expression names, sorted.
    fn named_by(&self, constraint: &Subtypes) -> Vec<EntityNo> {
        let mut named = match constraint {
            Subtypes::Entity(entity) => Vec::from_iter(self.is(*entity).then_some(*entity)),
            Subtypes::TotalOver(_) => Vec::new(),
            Subtypes::OneOf(parts) | Subtypes::And(parts) | Subtypes::AndOr(parts) => {
                parts.iter().flat_map(|part| self.named_by(part)).collect()
            }
        };
        named.sort_unstable();
        named.dedup();
        named
    }

    /// One of its entities that the expression names, if any.
    fn meets(&self, constraint: &Subtypes, dictionary: &Dictionary) -> Result<Option<EntityNo>, String> {
        let name = |entity: EntityNo| &dictionary.entity(entity).name;
        let parts = match constraint {
            Subtypes::Entity(entity) => return Ok(self.is(*entity).then_some(*entity)),
            Subtypes::TotalOver(all) if all.iter().any(|&entity| self.is(entity)) => return Ok(None),
            Subtypes::TotalOver(all) => {
                return Err(format!("is none of {}", words::list(all.iter().map(|&one| name(one)), "and", 5)));
            }
            // An entity may be in several alternatives, so one of them must account for all that are present.
            Subtypes::OneOf(parts) => {
                let present = self.named_by(constraint);
                let whole = parts.iter().filter(|part| self.named_by(part) == present);
                let verdicts = Vec::from_iter(whole.map(|part| self.meets(part, dictionary)));
                let best = verdicts.iter().find(|verdict| verdict.is_ok()).or(verdicts.first());
                return best.cloned().unwrap_or_else(|| match &present[..] {
                    [first, .., last] => Err(format!("is both {} and {}", name(*first), name(*last))),
                    _ => Ok(None),
                });
            }
            Subtypes::And(parts) | Subtypes::AndOr(parts) => parts,
        };
        let met: Vec<_> = parts.iter().map(|part| self.meets(part, dictionary)).collect::<Result<_, _>>()?;
        let present = Vec::from_iter(met.into_iter().flatten());
        match (constraint, &present[..]) {
            (Subtypes::And(_), [first, ..]) if present.len() < parts.len() => {
                Err(format!("is {} without what goes with that", name(*first)))
            }
            _ => Ok(present.first().copied()),
        }
    }
}

impl Dictionary {
    /// Of some entities and their supertypes.
    pub(super) fn composite(&self, entities: &[EntityNo]) -> Arc<Composite> {
        self.cached(entities, false)
    }

    /// Of just the entities that a complex instance lists, in that order.
    pub(super) fn listed_composite(&self, entities: &[EntityNo]) -> Arc<Composite> {
        self.cached(entities, true)
    }

    fn cached(&self, entities: &[EntityNo], is_listed: bool) -> Arc<Composite> {
        let key = (entities.to_vec(), is_listed);
        let known = self.composites.get(&key).map(|known| Arc::clone(&known));
        known.unwrap_or_else(|| {
            let lineage = self.lineage(entities);
            let built = Arc::new(self.lay_out(if is_listed { entities } else { &lineage }, &lineage));
            Arc::clone(&self.composites.entry(key).or_insert(built))
        })
    }

    /// Each supertype before its subtypes, in the order of `SUBTYPE OF`.
    pub(super) fn lineage(&self, entities: &[EntityNo]) -> Vec<EntityNo> {
        let (mut lineage, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = Vec::from_iter(entities.iter().rev().map(|&entity| (entity, false)));
        while let Some((entity, is_ready)) = pending.pop() {
            if is_ready {
                lineage.push(entity);
            } else if seen.insert(entity) {
                pending.push((entity, true));
                pending.extend(self.entity(entity).supertypes.iter().rev().map(|&above| (above, false)));
            }
        }
        lineage
    }

    pub(super) fn declared(&self, (entity, index): Declaration) -> &AttributeType {
        &self.entity(entity).attributes[index]
    }

    fn lay_out(&self, entities: &[EntityNo], lineage: &[EntityNo]) -> Composite {
        let all = |entities: &[EntityNo]| {
            Vec::from_iter(
                entities
                    .iter()
                    .flat_map(|&entity| (0..self.entity(entity).attributes.len()).map(move |at| (entity, at))),
            )
        };
        let is_first = |&declaration: &Declaration| self.declared(declaration).root.0 == declaration.0;
        let is_explicit =
            |&declaration: &Declaration| matches!(self.declared(declaration).source, Provision::Explicit { .. });
        let (stored, others): (Vec<_>, Vec<_>) = all(entities).into_iter().filter(is_first).partition(is_explicit);
        let feature = |&first: &Declaration| Feature {
            root: self.declared(first).root,
            declarations: vec![first],
            effective: first,
        };
        let mut features: Vec<_> = stored.iter().chain(&others).map(feature).collect();
        let rooted = features.iter().enumerate().map(|(at, Feature { root, .. })| ((Some(root.0), root.1), at));
        let mut selectors: FxHashMap<Selector, usize> = rooted.collect();
        let mut namesakes = Vec::new();
        for declaration in all(lineage) {
            let AttributeType { name, root, .. } = self.declared(declaration);
            let Some(&at) = selectors.get(&(Some(root.0), root.1)) else { continue };
            if *selectors.entry((None, Key::of(name))).or_insert(at) != at {
                namesakes.push((Key::of(name), at));
            }
            let feature = &mut features[at];
            if !is_first(&declaration) {
                feature.declarations.push(declaration);
                if !is_explicit(&declaration) || is_explicit(&feature.effective) {
                    feature.effective = declaration;
                }
            }
        }
        let mut bits = vec![0; self.entities.len().div_ceil(64)];
        entities.iter().for_each(|entity| bits[entity.0 as usize / 64] |= 1 << (entity.0 % 64));
        Composite {
            entities: entities.into(),
            bits,
            features,
            stored: stored.len(),
            selectors,
            namesakes,
            type_names: OnceLock::new(),
        }
    }

    /// `SCHEMA.NAME` for each, and for the selects that allow any of them.
    pub(super) fn qualified_names(&self, mut pending: Vec<Choice>) -> Vec<String> {
        let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(choice) = pending.pop() {
            if !seen.insert(choice) {
                continue;
            }
            let (schema, name) = match choice {
                Choice::Entity(entity) => (&self.entity(entity).schema, &self.entity(entity).name),
                Choice::Type(number) => (&self.defined(number).schema, &self.defined(number).name),
            };
            let schemas = std::iter::once(schema).chain(Some(&self.name).filter(|own| *own != schema));
            names.extend(schemas.map(|schema| format!("{schema}.{name}").to_ascii_uppercase()));
            let aliases = self.aliases.get(&choice).into_iter().flatten();
            names.extend(aliases.map(|alias| format!("{}.{alias}", self.name).to_ascii_uppercase()));
            let holders = self.holders.get(&choice).into_iter().flatten();
            pending.extend(
                holders
                    .filter(|&&holder| matches!(self.ground_of(holder), Ground::Select(_)))
                    .map(|&one| Choice::Type(one)),
            );
        }
        names
    }
}
