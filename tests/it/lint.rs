use expect_test::expect;

use crate::support::{Folder, RULES};

fn with_typo() -> Folder {
    let folder = Folder::new();
    folder.write("rules/typo.IDS", RULES.replace("<simpleValue>IFCDOOR", "<!--🧱--><simpleValue>IFCDOR"));
    folder.write("rules/notes.txt", "<").write("rules/.old/a.ids", "<");
    folder
}

#[test]
fn the_example_is_clean_even_for_buildingsmart() {
    assert_eq!(Folder::with_example().run("lint --strict house.ids").code, 0);
}

#[test]
fn a_finding_is_shown_in_its_line() {
    let ran = with_typo().run("lint rules");
    assert_eq!(ran.code, 1);
    expect![[r#"
        hint[has-subtypes]: IFCWALL does not include its subtypes, so no IFCWALLELEMENTEDCASE or IFCWALLSTANDARDCASE is selected
          --> rules/typo.IDS:12:26
           |
        12 | <simpleValue>IFCWALL</simpleValue>
           |              ^^^^^^^

        error[unknown-class]: IFCDOR is not a class of IFC4; did you mean IFCDOOR?
          --> rules/typo.IDS:36:34
           |
        36 | <!--🧱--><simpleValue>IFCDOR</simpleValue>
           |                       ^^^^^^

        1 error and 1 hint in 1 file
    "#]]
    .assert_eq(&ran.out.replace('\\', "/"));
}

#[test]
fn json_columns_count_characters_from_1() {
    let report = with_typo().json("lint rules/typo.IDS");
    let error = report["diagnostics"].as_array().unwrap().iter().find(|found| found["severity"] == "error").unwrap();
    expect![[r#"
        {
          "code": "unknown-class",
          "column": 34,
          "endColumn": 40,
          "endLine": 36,
          "line": 36,
          "message": "IFCDOR is not a class of IFC4; did you mean IFCDOOR?",
          "path": "rules/typo.IDS",
          "severity": "error"
        }"#]]
    .assert_eq(&format!("{error:#}"));
}

#[test]
fn what_is_wrong_inside_a_file_is_a_finding_and_a_missing_file_is_not() {
    let folder = Folder::new();
    for content in [&b""[..], b"GIF89a\0\xff", b"<html/>"] {
        assert_eq!(folder.write("a.ids", content).run("lint a.ids").code, 1);
    }
    assert_eq!(folder.refusal("lint b.ids"), "error: b.ids: no such file or folder\n");
}

#[test]
fn the_project_sets_the_limit_on_patterns() {
    let folder = Folder::new();
    let pattern = r"<r:restriction xmlns:r='http://www.w3.org/2001/XMLSchema' base='r:string'><r:pattern value='IFCWALL|\w{50}'/></r:restriction>";
    let rules = RULES.replace("<simpleValue>IFCWALL</simpleValue>", pattern);
    assert_eq!(folder.write("a.ids", rules).run("lint a.ids").code, 0);
    let ran = folder.write("ids-lsp.toml", "[limits]\npattern-mb = 1").run("lint a.ids");
    assert_eq!((ran.code, ran.out.contains("limit of 1 MB")), (1, true), "{}", ran.out);
}
