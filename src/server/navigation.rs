//! Conversion of the answers that lead somewhere or show structure.

use tower_lsp_server::ls_types as lsp;

use super::to_lsp::{self, Converter};
use super::uri;
use crate::ide::{FileLink, Fold, Hover, InlayHint, Location, Symbol, SymbolKind};
use crate::text::Span;

impl Converter<'_> {
    pub fn hover(self, hover: Hover) -> lsp::Hover {
        let contents = lsp::HoverContents::Markup(to_lsp::markup(hover.markdown, self.abilities.markdown_in_hover));
        lsp::Hover { contents, range: Some(self.range(hover.span)) }
    }

    pub fn location(self, location: Location) -> Option<lsp::Location> {
        match location {
            Location::Here(span) => Some(lsp::Location::new(self.uri.clone(), self.range(span))),
            Location::In { path, lines, span } => {
                Some(lsp::Location::new(uri::from_path(&path)?, Converter { lines: &lines, ..self }.range(span)))
            }
            Location::Line { path, line } => to_lsp::line_start(&path, line),
        }
    }

    pub fn locations(self, locations: Vec<Location>) -> Vec<lsp::Location> {
        locations.into_iter().filter_map(|location| self.location(location)).collect()
    }

    pub fn outline(self, symbols: Vec<Symbol>) -> lsp::DocumentSymbolResponse {
        if self.abilities.nested_symbols {
            lsp::DocumentSymbolResponse::Nested(symbols.into_iter().map(|symbol| self.symbol(symbol)).collect())
        } else {
            lsp::DocumentSymbolResponse::Flat(self.flat_symbols(&symbols, None, &|_| true))
        }
    }

    #[expect(deprecated, reason = "the type has no other constructor")]
    fn symbol(self, symbol: Symbol) -> lsp::DocumentSymbol {
        lsp::DocumentSymbol {
            name: symbol.name,
            detail: symbol.detail,
            kind: symbol_kind(symbol.kind),
            tags: None,
            deprecated: None,
            range: self.range(symbol.span),
            selection_range: self.range(symbol.head),
            children: Some(symbol.children.into_iter().map(|child| self.symbol(child)).collect()),
        }
    }

    /// The symbols at any depth that are `wanted`.
    #[expect(deprecated, reason = "the type has no other constructor")]
    pub fn flat_symbols(
        self,
        symbols: &[Symbol],
        container: Option<&str>,
        wanted: &dyn Fn(&Symbol) -> bool,
    ) -> Vec<lsp::SymbolInformation> {
        let mut flat = Vec::new();
        for symbol in symbols {
            flat.extend(wanted(symbol).then(|| lsp::SymbolInformation {
                name: symbol.name.clone(),
                kind: symbol_kind(symbol.kind),
                tags: None,
                deprecated: None,
                location: lsp::Location::new(self.uri.clone(), self.range(symbol.span)),
                container_name: container.map(str::to_owned),
            }));
            flat.extend(self.flat_symbols(&symbol.children, Some(&symbol.name), wanted));
        }
        flat
    }

    /// None where nothing would be hidden.
    pub fn fold(self, fold: Fold) -> Option<lsp::FoldingRange> {
        let [start_line, last_line] = [fold.span.start, fold.span.end].map(|at| to_lsp::number(self.lines.line_of(at)));
        (last_line > start_line + 1).then(|| lsp::FoldingRange {
            start_line,
            end_line: last_line - 1,
            kind: fold.is_comment.then_some(lsp::FoldingRangeKind::Comment),
            ..Default::default()
        })
    }

    /// `spans` go from the smallest to the largest.
    pub fn selection(self, position: lsp::Position, spans: Vec<Span>) -> lsp::SelectionRange {
        let nest = |parent: Option<_>, span| {
            Some(lsp::SelectionRange { range: self.range(span), parent: parent.map(Box::new) })
        };
        let empty = lsp::SelectionRange { range: lsp::Range::new(position, position), parent: None };
        spans.into_iter().rev().fold(None, nest).unwrap_or(empty)
    }

    pub fn inlay_hint(self, hint: InlayHint) -> lsp::InlayHint {
        lsp::InlayHint {
            position: self.position(hint.offset),
            label: hint.label.into(),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        }
    }

    pub fn file_link(self, link: FileLink) -> lsp::DocumentLink {
        lsp::DocumentLink {
            range: self.range(link.span),
            target: uri::from_path(&link.path),
            tooltip: None,
            data: None,
        }
    }
}

pub(super) fn symbol_kind(kind: SymbolKind) -> lsp::SymbolKind {
    match kind {
        SymbolKind::Specification | SymbolKind::Entity => lsp::SymbolKind::CLASS,
        SymbolKind::Group | SymbolKind::Schema => lsp::SymbolKind::NAMESPACE,
        SymbolKind::Facet | SymbolKind::Attribute => lsp::SymbolKind::FIELD,
        SymbolKind::Type => lsp::SymbolKind::STRUCT,
        SymbolKind::Constant => lsp::SymbolKind::CONSTANT,
        SymbolKind::Function => lsp::SymbolKind::FUNCTION,
        SymbolKind::Rule => lsp::SymbolKind::BOOLEAN,
        SymbolKind::EnumerationItem => lsp::SymbolKind::ENUM_MEMBER,
        SymbolKind::Parameter | SymbolKind::Variable => lsp::SymbolKind::VARIABLE,
    }
}
