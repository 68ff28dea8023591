//! Resolves every name in one unit and checks it. Navigation and completion listen to the same walk.

mod calls;
mod declarations;
mod entities;
mod expressions;
mod imports;
mod narrowing;
mod statements;
mod strings;
mod wanted;

pub(super) use imports::unused_imports;
pub(crate) use wanted::Offer;
use wanted::Wanted;

use super::model::{Found, Name, Reader, Ty, Unit};
use super::syntax::is_keyword;
use super::{Definition, DefinitionKind, ItemId, Key, UnitId, World, builtins};
use crate::text::{Diagnostic, Edit, Fix, Span, words};

/// What the check of a unit found. Spans are relative to the unit.
#[derive(Debug)]
pub(super) struct UnitCheck {
    pub diagnostics: Vec<Diagnostic>,
    /// Sorted. The result stands while nothing with one of these names changes.
    pub dependencies: Box<[Key]>,
    /// Whether it looked for a similar name, which any new declaration could be.
    pub depends_on_all: bool,
    /// Whether it has unknown names for which no similar one was looked for.
    pub lacks_suggestions: bool,
    /// The names that it takes from other schemas.
    pub imported: Vec<Key>,
}

/// A name in the text, and what it means. One that may mean several things has a mention for each.
#[derive(Clone, Debug)]
pub(crate) struct Mention {
    /// In its unit.
    pub span: Span,
    /// The name as it is written here, which an `AS` may have changed.
    pub key: Key,
    pub definition: Definition,
    /// For a name in a string: the rest of it, where it goes on in further strings.
    pub in_string: Option<Vec<Span>>,
}

/// With `suggests`, an unknown name is compared with all that are known.
pub(super) fn check(world: &World, unit: UnitId, suggests: bool) -> UnitCheck {
    let Checker { reader, mut diagnostics, depends_on_all, imported, .. } =
        Checker { suggests, ..Checker::new(world, unit) }.run();
    let lacks_suggestions = depends_on_all && !suggests;
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    UnitCheck { diagnostics, dependencies: reader.into_dependencies(), depends_on_all, lacks_suggestions, imported }
}

/// Every name in a unit that means something, declarations included.
pub(crate) fn mentions(world: &World, unit: UnitId) -> Vec<Mention> {
    Checker { mentions: Some(Vec::new()), ..Checker::new(world, unit) }.run().mentions.unwrap_or_default()
}

/// What could stand in place of the name at an offset of a unit; none where no name is looked up there.
pub(crate) fn offers(world: &World, unit: UnitId, offset: usize) -> Option<Vec<Offer>> {
    Checker { cursor: Some(offset), ..Checker::new(world, unit) }.run().offers
}

/// A parameter or variable that is in scope.
struct Variable {
    key: Key,
    definition: Definition,
    ty: Ty,
}

struct Checker<'w> {
    reader: Reader<'w>,
    id: UnitId,
    unit: &'w Unit,
    /// The item that is being walked, in which names are looked up.
    place: ItemId,
    /// The innermost last.
    variables: Vec<Variable>,
    diagnostics: Vec<Diagnostic>,
    suggests: bool,
    depends_on_all: bool,
    imported: Vec<Key>,
    mentions: Option<Vec<Mention>>,
    cursor: Option<usize>,
    offers: Option<Vec<Offer>>,
}

/// Looking for a similar name is slow, and past this many in one unit it is no typing error.
const MOST_SUGGESTIONS: usize = 20;

fn repeated(names: impl Iterator<Item = Name>) -> impl Iterator<Item = Name> {
    let mut seen = rustc_hash::FxHashSet::default();
    names.filter(move |name| !seen.insert(name.key))
}

impl<'w> Checker<'w> {
    fn new(world: &'w World, id: UnitId) -> Self {
        Self {
            reader: Reader::new(world),
            id,
            unit: world.unit(id),
            place: ItemId { unit: id, index: 0 },
            variables: Vec::new(),
            diagnostics: Vec::new(),
            suggests: false,
            depends_on_all: false,
            imported: Vec::new(),
            mentions: None,
            cursor: None,
            offers: None,
        }
    }

    fn run(mut self) -> Self {
        self.diagnostics.extend(self.unit.error.clone());
        self.schema_head();
        self.interface();
        self.items_in(None);
        self
    }

    fn text(&self, name: Name) -> &'w str {
        self.unit.slice(name.span)
    }

    fn error(&mut self, code: &'static str, span: Span, message: String) {
        self.diagnostics.push(Diagnostic::error(code, span, message));
    }

    fn warning(&mut self, code: &'static str, span: Span, message: String) {
        self.diagnostics.push(Diagnostic::warning(code, span, message));
    }

    fn mention(&mut self, name: Name, definition: Definition) {
        if let Some(mentions) = &mut self.mentions {
            mentions.push(Mention { span: name.span, key: name.key, definition, in_string: None });
        }
    }

    /// Notes a name that is declared here.
    fn declare(&mut self, name: Name, kind: DefinitionKind) -> Definition {
        if is_keyword(name.key) || builtins::find(name.key).is_some() {
            let message = format!("{} is reserved in EXPRESS; give this {} another name", self.text(name), kind.noun());
            self.error("express-reserved-name", name.span, message);
        }
        let definition = Definition { unit: self.id, span: name.span, kind };
        self.mention(name, definition);
        definition
    }

    /// Reports each name that an earlier one of the same scope has.
    fn no_duplicates(&mut self, names: impl Iterator<Item = Name>, scope: &str) {
        repeated(names).for_each(|name| self.duplicate(name, scope));
    }

    /// The same for names whose repetition makes nothing ambiguous.
    fn no_repeats(&mut self, names: impl Iterator<Item = Name>) {
        for name in repeated(names) {
            self.warning(
                "express-repeated-name",
                name.span,
                format!("{} stands twice in {}", self.text(name), self.own_name()),
            );
        }
    }

    fn duplicate(&mut self, name: Name, scope: &str) {
        self.error("express-duplicate-name", name.span, format!("{} is declared twice in {scope}", self.text(name)));
    }

    /// Takes the result of looking a name up, and reports it if there is no such name.
    fn expect<T>(&mut self, name: Name, wanted: &Wanted, found: Found<T>) -> Option<T> {
        if self.cursor.is_some_and(|cursor| name.span.touches(cursor)) {
            self.offers = Some(self.candidates(wanted));
        }
        let is_listened_to = self.cursor.is_some() || self.mentions.is_some();
        if matches!(found, Found::No) && !is_listened_to {
            let diagnostic = self.absence(name, wanted);
            let names = || self.candidates(wanted).into_iter().map(|offer| offer.name);
            let similar = self.similar(self.text(name), names);
            self.suggest(diagnostic, similar);
        }
        found.known()
    }

    fn similar<I: IntoIterator<Item: AsRef<str>>>(&self, name: &str, known: impl FnOnce() -> I) -> Option<I::Item> {
        (self.suggests && self.diagnostics.len() < MOST_SUGGESTIONS).then(|| words::closest(name, known()))?
    }

    fn suggest(&mut self, mut diagnostic: Diagnostic, similar: Option<String>) {
        self.depends_on_all = true;
        diagnostic.message += &words::did_you_mean(similar.as_ref());
        let span = diagnostic.span;
        let fix = |name: String| Fix {
            title: format!("Change to {name}"),
            edits: vec![Edit::replace(span, name)],
            safe: false,
        };
        self.diagnostics.push(diagnostic.with_fixes(similar.map(fix)));
    }

    /// What a name means among the items that are visible here.
    fn look_up(&mut self, key: Key) -> Found<ItemId> {
        let (world, found) = (self.reader.world, self.reader.resolve_in(self.place, key));
        if found.known().is_some_and(|item| world.schema_of(item.unit) != world.schema_of(self.id)) {
            self.imported.push(key);
        }
        found
    }

    /// The item that a name must mean.
    fn item(&mut self, name: impl Into<Name>, wanted: &Wanted) -> Option<ItemId> {
        let name = name.into();
        let found = self.look_up(name.key);
        let item = self.expect(name, wanted, found)?;
        self.mention(name, self.reader.world.definition(item));
        let kind = self.reader.item(item).kind;
        if !wanted.admits(kind) {
            let message =
                format!("expected {}, but {} is {}", wanted.noun(), self.text(name), words::indefinite(kind.noun()));
            self.error("express-wrong-kind", name.span, message);
            return None;
        }
        Some(item)
    }
}
