//! Conversion of the features that only a programming language has: signatures, colours, renames and hierarchies.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use tower_lsp_server::ls_types as lsp;

use super::navigation::symbol_kind;
use super::to_lsp::{Converter, number};
use super::uri;
use crate::ide::{Colour, FileEdits, HierarchyItem, Signature, SymbolKind};

const TOKEN_TYPES: [(SymbolKind, &str); 10] = [
    (SymbolKind::Schema, "namespace"),
    (SymbolKind::Entity, "class"),
    (SymbolKind::Type, "type"),
    (SymbolKind::Function, "function"),
    (SymbolKind::Attribute, "property"),
    (SymbolKind::EnumerationItem, "enumMember"),
    (SymbolKind::Parameter, "parameter"),
    (SymbolKind::Variable, "variable"),
    (SymbolKind::Constant, "macro"),
    (SymbolKind::Rule, "decorator"),
];

pub(super) fn legend() -> lsp::SemanticTokensLegend {
    let token_types = TOKEN_TYPES.map(|(_, name)| lsp::SemanticTokenType::new(name)).into();
    lsp::SemanticTokensLegend { token_types, token_modifiers: vec![lsp::SemanticTokenModifier::DECLARATION] }
}

/// What a hierarchy item carries, so that its relatives can be found when its own file is not open.
#[derive(Serialize, Deserialize)]
pub(super) struct HierarchyOrigin {
    /// The open document in which the hierarchy was asked for.
    pub document: lsp::Uri,
    pub file: PathBuf,
    pub offset: usize,
}

pub(super) fn signature(Signature { name, parameters, result, active }: Signature) -> lsp::SignatureHelp {
    let label = format!("{name}({}){}", parameters.join(", "), result.map(|ty| format!(" : {ty}")).unwrap_or_default());
    let parameter =
        |label| lsp::ParameterInformation { label: lsp::ParameterLabel::Simple(label), documentation: None };
    let parameters = Some(parameters.into_iter().map(parameter).collect());
    let signature = lsp::SignatureInformation { label, documentation: None, parameters, active_parameter: None };
    lsp::SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(number(active)),
    }
}

impl Converter<'_> {
    pub fn colours(self, colours: Vec<Colour>) -> lsp::SemanticTokens {
        let mut last = lsp::Position::default();
        let token = |colour: Colour| {
            let token_type = number(TOKEN_TYPES.iter().position(|(kind, _)| *kind == colour.kind)?);
            let start = self.position(colour.span.start);
            let previous = std::mem::replace(&mut last, start);
            Some(lsp::SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character - if start.line == previous.line { previous.character } else { 0 },
                // Names are ASCII, so their length is the same in every unit.
                length: number(colour.span.range().len()),
                token_type,
                token_modifiers_bitset: colour.is_declaration.into(),
            })
        };
        lsp::SemanticTokens { result_id: None, data: colours.into_iter().filter_map(token).collect() }
    }

    pub fn workspace_edit(self, files: Vec<FileEdits>) -> lsp::WorkspaceEdit {
        let of_file = |FileEdits { path, lines, edits }| {
            let uri = path.map_or_else(|| Some(self.uri.clone()), |path| self.uri_of(&path))?;
            Some((uri, Converter { lines: &lines, ..self }.edits(edits)))
        };
        self.edit_of(files.into_iter().filter_map(of_file).collect())
    }

    /// As the client spells it, if the file is open.
    fn uri_of(self, path: &Path) -> Option<lsp::Uri> {
        let open = self.versions.iter().map(|(open, _)| open).find(|open| uri::to_path(open).as_deref() == Some(path));
        open.cloned().or_else(|| uri::from_path(path))
    }

    pub fn hierarchy(self, items: impl IntoIterator<Item = HierarchyItem>) -> Vec<lsp::TypeHierarchyItem> {
        let item = |HierarchyItem { name, kind, detail, location, file, offset }| {
            let lsp::Location { uri, range } = self.location(location)?;
            let data = serde_json::to_value(HierarchyOrigin { document: self.uri.clone(), file, offset }).ok();
            Some(lsp::TypeHierarchyItem {
                name,
                kind: symbol_kind(kind),
                tags: None,
                detail,
                uri,
                range,
                selection_range: range,
                data,
            })
        };
        items.into_iter().filter_map(item).collect()
    }
}
