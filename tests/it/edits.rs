//! After any edits, a document's diagnostics are those of a fresh open.

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::json;

use crate::support::{Editor, Folder, LINK, RULES, position_of};

const IDS_PIECES: &[&str] = &[
    "",
    "",
    "x",
    "ü🧱",
    " ",
    "\n",
    "\r\n",
    "\r",
    "<",
    ">",
    "</",
    "/>",
    "\"",
    "&",
    "&amp;",
    "<!--",
    "-->",
    "<![CDATA[",
    "<entity>",
    "</specification>",
    "<material/>",
    " cardinality=\"optional\"",
    "IFCSLAB",
];

/// The nearest offset that a position can name: not inside a character or a CRLF.
fn boundary(text: &str, offset: usize) -> usize {
    let offset = text.floor_char_boundary(offset);
    offset - usize::from(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'))
}

fn edits_equal_a_fresh_open(name: &str, original: &str, pieces: &'static [&'static str]) {
    let editor = RefCell::new(Editor::new(Folder::new()));
    let edit = (any::<Index>(), prop_oneof![Just(0), 0..4usize, 0..80usize], select(pieces), any::<[bool; 2]>());
    let config = Config { cases: 48, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&prop::collection::vec(edit, 1..8), |edits| {
        let (mut editor, mut text) = (editor.borrow_mut(), original.to_owned());
        editor.open(name, &text);
        for (place, length, piece, [wait, undo]) in edits {
            let start = boundary(&text, place.index(text.len()));
            let end = boundary(&text, start + length).max(start);
            let range = json!({"start": position_of(&text, start), "end": position_of(&text, end)});
            editor.change(name, json!([{"range": range, "text": piece}]));
            if wait {
                editor.diagnostics(name, |_| true);
            }
            if undo {
                editor.change(name, json!([{"text": text}]));
            } else {
                text.replace_range(start..end, piece);
            }
        }
        let edited = editor.diagnostics(name, |_| true);
        editor.close(name);
        editor.open(name, &text);
        prop_assert_eq!(edited, editor.diagnostics(name, |_| true));
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn in_an_express_file() {
    let pieces =
        &["", "", "x", "ü", " ", "\n", "\r\n", ";", "(*", "*)", "--", "'", ".", "END_ENTITY;", "ENTITY part;", "width"];
    edits_equal_a_fresh_open("a.exp", include_str!("../../examples/workshop.exp"), pieces);
}

#[test]
fn in_an_ids_file() {
    edits_equal_a_fresh_open("a.ids", &RULES.replace(LINK, ""), IDS_PIECES);
}
