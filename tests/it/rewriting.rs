//! The commands that change files.

use crate::support::{Folder, RULES};

fn utf16(text: &str) -> Vec<u8> {
    let text = format!("\u{feff}{}", text.replace("UTF-8", "UTF-16").replace('\n', "\r\n"));
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn fmt_keeps_the_encoding_and_the_line_ends() {
    let folder = Folder::new();
    let untidy = utf16(&RULES.replace("\n      <", "\n<"));
    folder.write("a.ids", &untidy);
    let ran = folder.run("fmt --check a.ids");
    assert_eq!((ran.code, ran.out.as_str()), (1, "Not formatted: a.ids\n"));
    assert_eq!(std::fs::read(folder.path("a.ids")).unwrap(), untidy);
    assert_eq!([folder.run("fmt .").code, folder.run("fmt --check .").code], [0, 0]);
    assert_eq!(std::fs::read(folder.path("a.ids")).unwrap(), utf16(RULES));
}

#[test]
fn fmt_leaves_a_malformed_file_alone_and_goes_on() {
    let folder = Folder::new();
    folder.write("a.ids", "<ids>\n<a></ids>").write("b.ids", "<ids><a/></ids>");
    let ran = folder.run("fmt a.ids b.ids");
    assert_eq!((ran.code, ran.err.starts_with("error: a.ids:2: left as it is")), (2, true), "{}", ran.err);
    assert_eq!([folder.read("a.ids"), folder.read("b.ids")], ["<ids>\n<a></ids>", "<ids>\n  <a/>\n</ids>\n"]);
}

#[test]
fn a_file_is_not_rewritten_where_bytes_would_be_lost() {
    let folder = Folder::new();
    folder.write("a.ids", b"\xef\xbb\xbf<ids><a>\xfc</a><b/></ids>");
    assert!(folder.refusal("fmt a.ids").contains("would be lost"));
}

#[test]
fn lint_fix_applies_the_safe_fixes() {
    let folder = Folder::new();
    let ran = folder.write("a.ids", RULES.replace("IFCWALL", "IfcWall")).run("lint --fix a.ids");
    assert_eq!((ran.code, ran.out.contains("Applied 2 fixes")), (0, true), "{}", ran.out);
    assert_eq!(folder.read("a.ids"), RULES);
}

#[test]
fn the_examples_are_formatted() {
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");
    assert!(Folder::new().command().args(["fmt", "--check", examples]).status().unwrap().success());
}
