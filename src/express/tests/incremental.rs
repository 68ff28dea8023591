use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::{WORKSHOP, files, findings, fresh_findings};
use crate::express::Analysis;
use crate::express::syntax::tokens;

const STORE: &str = "SCHEMA store; USE FROM workshop (part AS article, thread); REFERENCE FROM workshop (widest);
ENTITY nut SUBTYPE OF (article); depth : REAL; WHERE width > depth; 'STORE.ARTICLE.CODE' = code; END_ENTITY;
ENTITY bin; content : LIST OF article; t : thread; WHERE content[1].pitch < widest(content); t = fine; END_ENTITY;
END_SCHEMA;
SCHEMA yard; USE FROM store; TYPE any = SELECT (nut, bin); END_TYPE;
ENTITY pile; top : any; WHERE top.depth > top.width; END_ENTITY; END_SCHEMA;";

const PIECES: &[&str] = &[
    "",
    "",
    ";",
    "(*",
    "x",
    "part",
    "bolt",
    "article",
    "nut",
    "bin",
    "width",
    "pitch",
    "depth",
    "fine",
    "thread",
    "widest",
    "workshop",
    "REAL",
    "USE",
    "END_ENTITY; ENTITY nut;",
    "END_ENTITY; ENTITY x SUBTYPE OF (bolt);",
    "; depth : part;",
    "FUNCTION x : REAL;",
];

/// Replaces one token, and updates the analysis.
fn edit(analysis: &mut Analysis, file: usize, choose: impl FnOnce(&str) -> std::ops::Range<usize>, piece: &str) {
    let mut files = analysis.world().files.clone();
    let mut text = files[file].text().to_string();
    text.replace_range(choose(&text), piece);
    files[file] = Arc::new(files[file].edited(text.into()));
    analysis.update(files);
}

fn checked() -> Analysis {
    let mut analysis = Analysis::default();
    analysis.update(files(&format!("{WORKSHOP}==={STORE}")));
    assert_eq!(findings(&mut analysis), "");
    analysis
}

#[test]
fn an_edit_checks_only_what_it_can_affect() {
    let stale_after = |old: &str, new: &str| {
        let mut analysis = checked();
        edit(&mut analysis, 0, |text| text.find(old).map(|at| at..at + old.len()).unwrap(), new);
        [0, 1].map(|file| analysis.stale_units(file))
    };
    assert_eq!(stale_after("most := ", "most := 1 + "), [1, 0], "a function's body is its own affair");
    assert_eq!(stale_after("most : REAL := 0.;", "(* why *) most : REAL;"), [1, 0]);
    assert_eq!(stale_after("widest(parts : ", "widest(more, parts : "), [2, 2], "its callers and its import");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..<_>::default() })]

    #[test]
    fn equals_a_fresh_analysis(edits in prop::collection::vec((0..2usize, any::<Index>(), select(PIECES), any::<bool>()), 1..5)) {
        let mut analysis = checked();
        for (file, place, piece, undo) in edits {
            let before = analysis.world().files[file].text().to_string();
            let token = |text: &str| {
                let words: Vec<_> = tokens(text).filter(|token| token.text.starts_with(char::is_lowercase) || token.is(";")).collect();
                if words.is_empty() { 0..0 } else { place.get(&words).span().range() }
            };
            edit(&mut analysis, file, token, piece);
            if undo {
                findings(&mut analysis);
                edit(&mut analysis, file, |text| 0..text.len(), &before);
            }
            let texts: Vec<_> = analysis.world().files.iter().map(|file| file.text().to_string()).collect();
            prop_assert_eq!(findings(&mut analysis), fresh_findings(&texts.join("===")));
        }
    }
}
