//! The XSDs in `schemas/` as another validator reads them. Needs `xmllint`.

use std::process::Command;

fn validates(xsd: &str, ids: &str) -> bool {
    let mut xmllint = Command::new("xmllint");
    xmllint.current_dir(env!("CARGO_MANIFEST_DIR")).args(["--nonet", "--noout", "--schema", xsd, ids]);
    let output = xmllint.output().expect("xmllint is installed (Debian: libxml2-utils)");
    // 3 is an invalid document; any other failure is about the XSD or the call.
    assert!(matches!(output.status.code(), Some(0 | 3)), "{}", String::from_utf8_lossy(&output.stderr));
    output.status.success()
}

#[test]
fn xmllint_tells_standard_from_extended_ids_without_a_network() {
    let verdicts = |xsd| ["examples/house.ids", "examples/building/fire-resistance.ids"].map(|ids| validates(xsd, ids));
    assert_eq!(verdicts("schemas/ids-1.0.xsd"), [true, false]);
    assert_eq!(verdicts("schemas/ids-extended.xsd"), [true, true]);
    assert_eq!(verdicts("schemas/ids-0.9.xsd"), [true, false]);
}
