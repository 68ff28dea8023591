//! The search for symbols in the whole workspace, open or not.

use std::collections::HashSet;

use rayon::prelude::*;
use tower_lsp_server::ls_types as lsp;

use super::session::Session;
use super::to_lsp::Converter;
use super::uri;
use crate::documents::Workspace;
use crate::ide::Symbol;
use crate::project::Language;
use crate::text::LineIndex;

const MOST_SYMBOLS: usize = 500;

pub(super) fn search(session: &Session, query: &str) -> Vec<lsp::SymbolInformation> {
    let wanted = |symbol: &Symbol| symbol.answers(query);
    let found_in = |uri: &lsp::Uri, lines: &LineIndex, symbols: &[Symbol]| {
        Converter::new(uri, lines, session.abilities()).flat_symbols(symbols, None, &wanted)
    };
    let open = session.documents();
    let open_paths: HashSet<_> = open.iter().filter_map(|(uri, _)| uri::to_path(uri)).collect();
    let mut closed =
        [Language::Ids, Language::Express].map(|language| session.workspace.surroundings.files(language)).concat();
    closed.retain(|path| !open_paths.contains(path));
    let in_closed = closed.par_iter().filter_map(|path| {
        let (lines, symbols) = Workspace::outline(path)?;
        Some(found_in(&uri::from_path(path)?, &lines, &symbols))
    });

    let views = open.iter().map(|(uri, document)| (uri, document.view()));
    let mut found: Vec<_> = views.flat_map(|(uri, view)| found_in(uri, view.lines(), &view.symbols())).collect();
    found.par_extend(in_closed.flatten());
    // The shortest names are the closest to the query.
    found.sort_by_key(|symbol| symbol.name.len());
    found.truncate(MOST_SYMBOLS);
    found
}
