//! `upgrade`, and that it keeps the results of a check.

use serde_json::Value;

use crate::support::Folder;

const BUILDING: &str = include_str!("../../examples/building/building.ifc");

/// Walls that bound spaces of which none has a number that ends in 1, with `more` asked of those spaces.
fn draft(more: &str) -> String {
    let text = format!(
        "<ids xmlns='http://standards.buildingsmart.org/IDS' xmlns:xs='http://www.w3.org/2001/XMLSchema'>
        <info><title>Old</title></info><specifications><specification name='A' ifcVersion='IFC4' minOccurs='1'>
        <applicability><entity><name>[IfcWall]</name></entity></applicability><requirements><!-- kept -->
        <partOf relation='IfcRelSpaceBoundary'><entity><name>[IfcSpace]</name></entity>
        <attribute><name>[Name]</name><value>
        <xs:restriction base='xs:string'><xs:pattern value='.*(0|2|3|4|5|6|7|8|9)'/></xs:restriction>
        </value></attribute>{more}</partOf></requirements></specification></specifications></ids>"
    );
    text.replace('[', "<simpleValue>").replace(']', "</simpleValue>")
}

fn failures(folder: &Folder, ids: &str) -> Vec<Value> {
    let report = folder.json(&format!("check {ids} a.ifc"));
    let specification = &report["models"][0]["specifications"][0];
    let failures = specification["failures"].as_array().unwrap();
    assert_eq!(specification["status"], "fail");
    assert_ne!(specification["applicable"], failures.len(), "some walls must pass");
    failures.iter().map(|failure| failure["id"].clone()).collect()
}

#[test]
fn the_extension_of_2023_gives_the_same_results() {
    let unit = "<property datatype='IfcLabel'><propertySet>[Permit_Space]</propertySet><name>[Use]</name></property>";
    let keyword = |word| format!("{unit}<multiObjectProcessing>[{word}]</multiObjectProcessing>");
    let folder = Folder::new();
    for more in
        ["", unit, &keyword("samePropertyValuesForAllObjects"), &keyword("differentObjectsForEachPropertyValue")]
    {
        let ran = folder.write("a.ifc", BUILDING).write("old.ids", draft(more)).run("upgrade old.ids -o new.ids");
        assert_eq!((ran.code, ran.out.as_str()), (0, "Upgraded old.ids to new.ids\n"));
        assert_eq!(failures(&folder, "old.ids"), failures(&folder, "new.ids"));
        assert!(folder.read("new.ids").contains("<!-- kept -->"));
        assert_eq!(folder.run("upgrade new.ids").out, "new.ids is IDS 1.0 already\n");
    }
}

#[test]
fn a_loss_and_a_malformed_file_are_named() {
    let folder = Folder::new();
    folder.write("a.ids", draft("").replace("<partOf ", "<partOf minOccurs='0' ")).write("b.ids", "<ids>\n<a></ids>");
    assert!(folder.refusal("upgrade a.ids b.ids -o c.ids").contains("takes one file"));
    assert!(folder.refusal("upgrade b.ids").contains("b.ids:2: left as it is"));
    let ran = folder.run("upgrade a.ids");
    assert_eq!((ran.code, ran.out.contains("line 4 of the original")), (1, true), "{}", ran.out);
}
