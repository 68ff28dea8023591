//! An IDS file that is not well-formed is refused for that cause, whatever else is wrong before it.

use expect_test::expect;

use crate::support::{Folder, RULES};

#[test]
fn every_command_names_the_cause_and_leaves_the_file() {
    let (folder, mut causes) = (Folder::with_example(), String::new());
    // An earlier error, which is not why the file is refused.
    let rules = RULES.replacen("<info>", "<info stray='1'>", 1);
    for text in [
        format!("{rules}left over"),
        format!("{rules}<ids/>"),
        format!("{rules}<specification name='Late'/>"),
        format!("{rules}<![CDATA[x]]>"),
        rules.replace("</ids>", ""),
        rules.replace("</specifications>", "<note x:cardinality='prohibited'/></specifications>"),
    ] {
        folder.write("house.ids", &text);
        let cause = folder.refusal("check house.ids");
        for command in ["upgrade house.ids", "fmt house.ids", "fmt --check house.ids"] {
            let ran = folder.run(command);
            assert_eq!((ran.code, ran.err.replace("left as it is: ", "")), (2, cause.clone()), "{command}");
        }
        assert_eq!((folder.run("lint house.ids").code, folder.read("house.ids")), (1, text));
        causes += cause.splitn(3, ": ").last().unwrap();
    }
    expect![[r#"
        text cannot stand outside the root element
        <ids> cannot stand outside the root element
        <specification> cannot stand outside the root element
        a CDATA section cannot stand outside the root element
        <ids> is not closed; add </ids>
        the prefix x is not declared; add xmlns:x="..." to the root element
    "#]]
    .assert_eq(&causes);
}

#[test]
fn a_comment_may_follow_the_root() {
    let folder = Folder::with_example();
    folder.write("house.ids", format!("{RULES}<!-- end -->\n<?other tool?>\n"));
    assert_eq!(folder.run("lint house.ids").code, 0);
}
