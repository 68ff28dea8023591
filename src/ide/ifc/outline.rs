//! A model as a tree: project, sites, buildings, storeys and rooms, each with its elements by class.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::building::whereabouts::name_or_id;
use crate::ide::{Symbol, SymbolKind};
use crate::ifc::{InstanceId, Model};
use crate::text::words;

/// Of one class in one place. Editors stall on longer outlines.
const MOST_LISTED: usize = 200;
const MOST_LEVELS: usize = 16;
const PLACES: [&str; 3] = ["IfcProject", "IfcSpatialElement", "IfcSpatialStructureElement"];

/// What each place holds. What is in none is under none.
struct Contents<'a>(&'a Model, FxHashMap<Option<InstanceId>, Vec<InstanceId>>);

pub(crate) fn symbols(model: &Model) -> Vec<Symbol> {
    let mut tree = Contents(model, FxHashMap::default());
    let mut objects = [model.instances_of("IfcProject"), model.instances_of("IfcProduct")].concat();
    objects.sort();
    for object in objects {
        let above: Vec<_> =
            model.holders(object).skip(1).filter(|&holder| tree.is_place(holder)).take(MOST_LEVELS).collect();
        // What lies in a cycle is shown at the top.
        tree.1.entry(above.first().copied().filter(|_| above.len() < MOST_LEVELS)).or_default().push(object);
    }
    tree.below(None)
}

impl Contents<'_> {
    fn is_place(&self, object: InstanceId) -> bool {
        PLACES.iter().any(|class| self.0.is_a(object, class))
    }

    fn below(&self, place: Option<InstanceId>) -> Vec<Symbol> {
        let (mut symbols, mut by_class) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for &object in self.1.get(&place).into_iter().flatten() {
            if self.is_place(object) {
                symbols.push(Symbol {
                    kind: SymbolKind::Schema,
                    children: self.below(Some(object)),
                    ..self.leaf(object)
                });
            } else {
                by_class.entry(self.0.class_name(object)).or_default().push(object);
            }
        }
        symbols.extend(by_class.into_iter().map(|(class, elements)| {
            let cut =
                if elements.len() > MOST_LISTED { format!(", the first {MOST_LISTED} listed") } else { String::new() };
            Symbol {
                name: class.into(),
                detail: Some(words::count(elements.len(), "element") + &cut),
                kind: SymbolKind::Group,
                children: elements.iter().take(MOST_LISTED).map(|&element| self.leaf(element)).collect(),
                ..self.leaf(elements[0])
            }
        }));
        symbols
    }

    fn leaf(&self, object: InstanceId) -> Symbol {
        let (model, file) = (self.0, self.0.file());
        let name = Some(name_or_id(model, object)).filter(|name| !name.trim().is_empty());
        Symbol {
            name: name.unwrap_or_else(|| format!("#{}", model.id(object))),
            detail: Some(format!("{} #{}", model.class_name(object), model.id(object))),
            kind: SymbolKind::Entity,
            span: file.statement(object),
            head: file.head(object),
            children: Vec::new(),
        }
    }
}
