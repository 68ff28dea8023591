//! The editor features of one version of an EXPRESS document.

use std::path::Path;
use std::sync::Arc;

use super::OpenSchemas;
use super::results::Results;
use crate::documents::{View, marking};
use crate::express::syntax::UnitKind;
use crate::express::{self, World};
use crate::ide::express::{self as features, Context};
use crate::ide::{
    self, Action, Colour, Completion, FileEdits, Fold, HierarchyItem, Hover, InlayHint, Lens, Location, Marker,
    Relatives, Signature, Symbol,
};
use crate::jobs::schema::Subject;
use crate::project::express::catalog::catalog_in;
use crate::project::{Config, Error};
use crate::text::{Diagnostic, Edit, LineIndex, Span};

pub(super) struct ExpressView {
    pub version: i32,
    /// The open files and those that they import.
    pub world: Arc<World>,
    pub file: usize,
    pub diagnostics: Vec<Diagnostic>,
    pub config: Config,
    pub results: Arc<Results>,
    pub all: Arc<OpenSchemas>,
}

impl ExpressView {
    fn context(&self) -> Context<'_> {
        Context { world: &self.world, file: self.file }
    }

    /// Runs a feature that must see every file of the workspace.
    fn everywhere<T>(&self, feature: impl FnOnce(Context<'_>) -> T) -> T {
        let world = self.all.widened(&self.world);
        feature(Context { world: &world, file: self.file })
    }
}

impl View for ExpressView {
    fn version(&self) -> i32 {
        self.version
    }

    fn lines(&self) -> &LineIndex {
        &self.world.files[self.file].lines
    }

    fn markers(&self) -> Vec<Marker> {
        let of_data =
            [self.results.markers(self.lines().text()), self.results.placed(self.context().content()).markers()];
        self.diagnostics
            .iter()
            .cloned()
            .map(Marker::from)
            .chain(marking::graded(of_data.concat(), &self.config))
            .collect()
    }

    fn lenses(&self) -> Vec<Lens> {
        self.results.placed(self.context().content()).lenses()
    }

    fn inlay_hints(&self, _visible: Span) -> Vec<InlayHint> {
        self.results.placed(self.context().content()).inlay_hints(self.lines().text())
    }

    fn completion_triggers(&self) -> &'static str {
        ".\\"
    }

    fn complete(&self, offset: usize) -> Vec<Completion> {
        let file = self.context().content();
        match file.units[file.unit_at(offset.saturating_sub(1))].kind {
            UnitKind::Interface => self.everywhere(|context| features::complete(context, offset)),
            _ => features::complete(self.context(), offset),
        }
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        features::hover(self.context(), offset)
    }

    fn signature(&self, offset: usize) -> Option<Signature> {
        features::signature(self.context(), offset)
    }

    fn definition(&self, offset: usize) -> Vec<Location> {
        features::definition(self.context(), offset)
    }

    fn references(&self, offset: usize, with_declaration: bool) -> Vec<Location> {
        self.everywhere(|context| features::references(context, offset, with_declaration))
    }

    fn highlights(&self, offset: usize) -> Vec<Span> {
        features::highlights(self.context(), offset)
    }

    fn renameable(&self, offset: usize) -> Option<Span> {
        features::renameable(self.context(), offset)
    }

    fn rename(&self, offset: usize, name: &str) -> Result<Vec<FileEdits>, String> {
        self.everywhere(|context| features::rename(context, offset, name))
    }

    fn hierarchy_item(&self, offset: usize) -> Option<HierarchyItem> {
        features::hierarchy_item(self.context(), offset)
    }

    fn entity_at(&self, offset: usize) -> Option<Result<Subject, Error>> {
        let (world, entity) = (&self.world, features::entity_at(self.context(), offset)?);
        let catalog = catalog_in(world, &[world.schema_of(entity.unit)]);
        Some(catalog.and_then(|catalog| Subject::new(catalog, &world.files[entity.unit.file].path, world.name(entity))))
    }

    fn relatives(&self, file: &Path, offset: usize, which: Relatives) -> Vec<HierarchyItem> {
        let found =
            self.everywhere(|context| Some(features::relatives(context, context.world.file_at(file)?, offset, which)));
        found.unwrap_or_default()
    }

    fn symbols(&self) -> Vec<Symbol> {
        features::symbols(self.context())
    }

    fn folds(&self) -> Vec<Fold> {
        features::folds(self.context())
    }

    fn selections(&self, offset: usize) -> Vec<Span> {
        features::selections(self.context(), offset)
    }

    fn colours(&self, range: Span) -> Vec<Colour> {
        features::colours(self.context(), range)
    }

    fn actions(&self, selection: Span, _wants_fix_all: bool) -> Vec<Action> {
        let mut actions = ide::quick_fixes(&self.diagnostics, selection);
        let unknown = self
            .diagnostics
            .iter()
            .find(|found| found.code == "express-unknown-name" && found.span.touches(selection.start));
        actions.extend(
            unknown
                .into_iter()
                .flat_map(|unknown| self.everywhere(|context| features::import_actions(context, unknown))),
        );
        actions
    }

    fn format(&self) -> Option<Vec<Edit>> {
        express::format(self.context().content())
    }
}
