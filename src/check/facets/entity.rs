//! The entity facet: class and predefined type.

use crate::check::condition::{Observation, Test};
use crate::check::explanation::Explanation;
use crate::check::logic;
use crate::check::matcher::Matcher;
use crate::ids::Entity;
use crate::ifc::schema::Alias;
use crate::ifc::{ClassId, InstanceId, Keyword, Model, Read};
use crate::text::words::quoted;

pub(in crate::check) struct EntityTest<'a> {
    model: &'a Model,
    name: Matcher<'a>,
    with_subtypes: bool,
    predefined_type: Option<Matcher<'a>>,
    /// For each keyword of the model, whether the name matches it.
    classes: Vec<bool>,
    /// The IFC4 names that it matches in an IFC2X3 model.
    aliases: Vec<&'a Alias>,
    /// In id order.
    suspects: Vec<InstanceId>,
}

impl<'a> EntityTest<'a> {
    pub fn new(model: &'a Model, entity: &'a Entity) -> Self {
        let (name, schema) = (Matcher::new(&entity.name), model.schema());
        let is_meant = |class: ClassId| {
            let mut line = schema.ancestors(class).take(if entity.with_subtypes { usize::MAX } else { 1 });
            line.any(|class| name.matches_class(&schema.name(class).to_ascii_uppercase(), schema.name(class)))
        };
        let matches = |keyword| {
            let (upper, class) = (model.keyword_name(keyword), model.keyword_class(keyword));
            name.matches_class(upper, class.map_or(upper, |class| schema.name(class)))
                || entity.with_subtypes && class.is_some_and(is_meant)
        };
        let is_named = |alias: &&Alias| name.matches_class(&alias.name.to_ascii_uppercase(), alias.name);
        Self {
            model,
            predefined_type: entity.predefined_type.as_ref().map(Matcher::new),
            classes: model.keywords().map(matches).collect(),
            aliases: schema.aliases().iter().filter(is_named).collect(),
            suspects: model.suspects(is_meant),
            with_subtypes: entity.with_subtypes,
            name,
        }
    }

    pub fn matches(&self, object: InstanceId) -> Read<bool> {
        logic::both(self.has_class(object), || self.has_predefined_type(object))
    }

    /// "IFCWALL", with any predefined type.
    pub fn expected(&self) -> String {
        let class = self.name.name_or("object of a class");
        match &self.predefined_type {
            Some(wanted) => format!("{class} of the predefined type {}", wanted.wording()),
            None => class,
        }
    }

    /// The predefined type of an object that has the right class, where that matters.
    pub fn near_miss(&self, object: InstanceId) -> Option<Explanation> {
        (self.has_class(object) == Ok(true) && self.has_predefined_type(object) == Ok(false))
            .then(|| self.found_predefined_type(object))
    }

    fn has_class(&self, object: InstanceId) -> Read<bool> {
        let (model, keyword) = (self.model, self.model.keyword(object));
        if self.classes[keyword.index()] {
            return Ok(true);
        }
        if self.suspects.binary_search(&object).is_ok() {
            model.known_class(object)?;
        }
        let has_type = |alias: &&Alias| {
            model.with_type(object, |owner| Ok(owner.and_then(|found| model.class(found)) == Some(alias.type_class)))
        };
        logic::any(self.aliases_of(keyword).map(has_type))
    }

    fn aliases_of(&self, keyword: Keyword) -> impl Iterator<Item = &&Alias> {
        let (schema, class) = (self.model.schema(), self.model.keyword_class(keyword));
        self.aliases.iter().filter(move |alias| class.is_some_and(|class| schema.is_a(class, alias.occurrence)))
    }

    fn has_predefined_type(&self, object: InstanceId) -> Read<bool> {
        let Some(wanted) = &self.predefined_type else { return Ok(true) };
        let Some(found) = self.model.predefined_type(object)? else { return Ok(false) };
        Ok(wanted.matches_text(&found.item) || found.text?.is_some_and(|text| wanted.matches_text(&text)))
    }

    fn found_predefined_type(&self, object: InstanceId) -> Explanation {
        let message = match self.model.predefined_type(object).unwrap_or_default() {
            None => match self.model.shape_type(object).unwrap_or_default() {
                Some(shape) => format!("has no predefined type, but the attribute ShapeType is {shape}"),
                None => "has no predefined type".to_owned(),
            },
            Some(found) => {
                let text = found.text.unwrap_or_default().map(|text| format!(" {}", quoted(&text))).unwrap_or_default();
                format!("has the predefined type {}{text}", found.item)
            }
        };
        Explanation::new("predefined-type", message)
    }
}

impl Test for EntityTest<'_> {
    fn observe(&self, object: InstanceId) -> Read<Observation> {
        self.matches(object).map(Observation::of)
    }

    fn suspects(&self) -> &[InstanceId] {
        &self.suspects
    }

    fn why_not(&self, object: InstanceId, _: usize) -> Explanation {
        if let Some((found, wanted)) = self.near_miss(object).zip(self.predefined_type.as_ref()) {
            return found.followed_by(&format!("; expected {}", wanted.wording()));
        }
        let mut found = self.evidence(object);
        if self.aliases_of(self.model.keyword(object)).next().is_some() {
            let type_class = self.model.type_of(object).map(|type_object| self.model.class_name(type_object));
            found.message += &type_class.map_or(" without a type".to_owned(), |class| format!(" with an {class}"));
        }
        let wanted = self.name.simple().unwrap_or_else(|| self.name.wording());
        found.followed_by(&format!("; expected {wanted}{}", if self.with_subtypes { " or a subtype" } else { "" }))
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        Explanation::new("entity-class", format!("is an {}", self.model.class_name(object)))
    }

    fn is_about(&self, _: &Model, keyword: Keyword) -> bool {
        self.classes[keyword.index()] || self.aliases_of(keyword).next().is_some()
    }
}
