use expect_test::{Expect, expect};

use super::{Destination, Fate, port};
use crate::ids::fixture::{self, entity};
use crate::ids::{Options, analyze_text};
use crate::text::apply_edits;
use crate::xml::Document;

fn file(versions: &str, applicability: &str, requirements: &str) -> String {
    fixture::specification(applicability, requirements).replace("'IFC4'", &format!("'{versions}'"))
}

fn classes(names: &str) -> String {
    let values: String = names.split(' ').map(|name| format!("<xs:enumeration value='{name}'/>")).collect();
    format!("<entity><name><xs:restriction base='xs:string'>{values}</xs:restriction></name></entity>")
}

fn attribute(name: &str) -> String {
    format!("<attribute><name>{{{name}}}</name></attribute>")
}

fn property(set: &str, name: &str, data_type: &str) -> String {
    format!(
        "<property dataType='{data_type}'><propertySet>{{{set}}}</propertySet><baseName>{{{name}}}</baseName></property>"
    )
}

/// Each name's fate and what stands at its place afterwards. A file that loses nothing must pass the strict audit.
fn check(text: &str, to: &str, widen: bool, wanted: Expect) {
    let destination = Destination { version: to.parse().unwrap(), widen };
    let done = port(&Document::parse(text.into()), &Options::default(), destination);
    let items = &done.specifications[0].items;
    let now = |offset: usize| done.text[offset..].split(['<', '\'']).next().unwrap();
    wanted.assert_eq(
        &items
            .iter()
            .map(|item| format!("{:?} `{}` {}", item.fate, now(item.offset), item.message).trim_end().to_owned() + "\n")
            .collect::<String>(),
    );
    if items.iter().all(|item| item.fate != Fate::Lost) {
        assert!(!fixture::findings(&done.text, &Options { strict: true, ..Options::default() }).contains("Error"));
        assert_eq!(port(&Document::parse(done.text.as_str().into()), &Options::default(), destination).text, done.text);
    }
}

#[test]
fn a_merged_class_is_replaced_only_where_that_selects_the_same() {
    let names = "IFCBUILDINGELEMENT IFCDOORSTYLE IFCBEAMSTANDARDCASE IFCSLAB IFCSLABSTANDARDCASE IFCPROXY";
    check(
        &file("IFC4", &classes(names), ""),
        "IFC4X3",
        false,
        expect![[r#"
            Renamed `IFCBUILTELEMENT` IFCBUILDINGELEMENT is now IFCBUILTELEMENT
            Lost `>` IFC4X3_ADD2 has no class IFCDOORSTYLE; it was merged into IFCDOORTYPE, which selects more (--widen takes that); it is taken off the list
            Lost `>` IFC4X3_ADD2 has no class IFCBEAMSTANDARDCASE; it was merged into IFCBEAM, which selects more (--widen takes that); it is taken off the list
            Kept `IFCSLAB`
            Renamed `>` IFCSLABSTANDARDCASE is now part of IFCSLAB, which is listed already
            Lost `>` IFC4X3_ADD2 has no class IFCPROXY; it is taken off the list
        "#]],
    );
    check(
        &file("IFC4", &classes("IFCSLABSTANDARDCASE IFCSLABELEMENTEDCASE"), ""),
        "IFC4X3",
        true,
        expect![[r#"
        Renamed `IFCSLAB` IFCSLABSTANDARDCASE is now IFCSLAB
        Renamed `>` IFCSLABELEMENTEDCASE is now part of IFCSLAB, which is listed already
    "#]],
    );
    check(
        &file("IFC4", &entity("IFCBEAMSTANDARDCASE"), ""),
        "IFC4X3",
        false,
        expect![[r#"
        Lost `IFCBEAMSTANDARDCASE` IFC4X3_ADD2 has no class IFCBEAMSTANDARDCASE; it was merged into IFCBEAM, which selects more (--widen takes that)
    "#]],
    );
    check(
        &file("IFC2X3", &entity("IFCDOORSTYLE"), ""),
        "IFC4X3",
        false,
        expect![[r#"
        Renamed `IFCDOORTYPE` IFCDOORSTYLE is now IFCDOORTYPE
    "#]],
    );
}

#[test]
fn attributes_sets_properties_and_data_types_are_renamed() {
    check(
        &file("IFC2X3", &entity("IFCSTAIRFLIGHT"), &attribute("NumberOfRiser")),
        "IFC4X3",
        false,
        expect![[r#"
        Kept `IFCSTAIRFLIGHT`
        Renamed `NumberOfRisers` NumberOfRiser is now NumberOfRisers
    "#]],
    );
    let wanted =
        property("Qto_WallBaseQuantities", "NetFootprintArea", "IFCAREAMEASURE") + &property("Own", "Own", "IFCLABEL");
    check(
        &file("IFC4", &entity("IFCWALL"), &wanted),
        "IFC4X3",
        false,
        expect![[r#"
        Kept `IFCWALL`
        Kept `IFCAREAMEASURE`
        Kept `Qto_WallBaseQuantities`
        Renamed `NetFootPrintArea` NetFootprintArea is now NetFootPrintArea
        Kept `IFCLABEL`
    "#]],
    );
    let wanted = property("Pset_ZoneCommon", "NetAreaPlanned", "IFCAREAMEASURE");
    check(
        &file("IFC2X3", &entity("IFCZONE"), &wanted),
        "IFC4",
        false,
        expect![[r#"
        Kept `IFCZONE`
        Kept `IFCAREAMEASURE`
        Kept `Pset_ZoneCommon`
        Renamed `NetPlannedArea` NetAreaPlanned is now NetPlannedArea
    "#]],
    );
}

#[test]
fn what_is_lost_is_named_and_stays() {
    let door = "<entity><name>{IFCDOOR}</name><predefinedType>{GATE}</predefinedType></entity>";
    let wanted = attribute("OperationType")
        + &property("Pset_DoorCommon", "Status", "IFCLABEL")
        + &property("Own", "Day", "IFCDATE");
    check(
        &file("IFC4", door, &wanted),
        "IFC2X3",
        false,
        expect![[r#"
        Kept `IFCDOOR`
        Lost `GATE` IFC2X3 has no predefined type GATE for IfcDoor
        Lost `OperationType` IFC2X3 has no attribute OperationType on IfcDoor
        Kept `IFCLABEL`
        Kept `Pset_DoorCommon`
        Lost `Status` IFC2X3 has no property Status in Pset_DoorCommon
        Lost `IFCDATE` IFC2X3 has no data type IFCDATE
    "#]],
    );
    check(
        &file("IFC2X3", &entity("IFCSPACE"), &property("Pset_SpaceCommon", "WallCovering", "IFCLABEL")),
        "IFC4",
        false,
        expect![[r#"
            Kept `IFCSPACE`
            Kept `IFCLABEL`
            Kept `Pset_SpaceCommon`
            Lost `WallCovering` IFC4 has no property WallCovering in Pset_SpaceCommon; see Pset_SpaceCoveringRequirements
        "#]],
    );
    check(
        &file("IFC4X3_ADD2", &entity("IFCBUILTELEMENT"), ""),
        "IFC4",
        false,
        expect![[r#"
        Lost `IFCBUILTELEMENT` IFCBUILDINGELEMENT is abstract in IFC4; name its subtypes
    "#]],
    );
    let pattern = "<entity><name><xs:restriction base='xs:string'><xs:pattern value='IFC.*STYLE'/></xs:restriction></name></entity>";
    check(
        &file("IFC4", pattern, ""),
        "IFC4X3",
        false,
        expect![[r#"
        Lost `IFC.*STYLE` "IFC.*STYLE" no longer matches IfcDoorStyle or IfcWindowStyle
    "#]],
    );
}

#[test]
fn the_audit_offers_the_rename() {
    let wall = "<entity><name>{IFCWALL}</name><predefinedType>{RETAININGWALL}</predefinedType></entity>";
    let mut report = String::new();
    for text in [
        file("IFC4 IFC4X3_ADD2", &entity("IFCDOORSTYLE"), ""),
        file("IFC4X3_ADD2", &entity("IFCBUILDINGELEMENT"), ""),
        file("IFC2X3 IFC4", &entity("IFCSTAIRFLIGHT"), &attribute("NumberOfRiser")),
        file(
            "IFC4X3_ADD2",
            &entity("IFCWALL"),
            &property("Qto_WallBaseQuantities", "NetFootprintArea", "IFCAREAMEASURE"),
        ),
        file("IFC4 IFC4X3_ADD2", wall, ""),
    ] {
        for found in analyze_text(&text).diagnostics {
            report += &format!("{:?} {}: {}\n", found.severity, found.code, found.message);
            for fix in found.fixes {
                let left = analyze_text(&apply_edits(&text, &fix.edits)).diagnostics;
                report += &format!("  {} leaves {:?}\n", fix.title, Vec::from_iter(left.iter().map(|one| one.code)));
            }
        }
    }
    expect![[r#"
        Warning partial-name: IFCDOORSTYLE is missing from IFC4X3_ADD2, which ifcVersion lists; IFC4X3_ADD2 has IFCDOORTYPE in its place
          Change to IFCDOORTYPE leaves []
          Accept IFCDOORTYPE too leaves []
        Error unknown-class: IFCBUILDINGELEMENT is not a class of IFC4X3_ADD2, only of IFC2X3 and IFC4; IFC4X3_ADD2 has IFCBUILTELEMENT in its place
          Change to IFCBUILTELEMENT leaves ["has-subtypes"]
        Warning partial-name: NumberOfRiser is missing from IFC4, which ifcVersion lists; IFC4 has NumberOfRisers in its place
          Change to NumberOfRisers leaves ["partial-name"]
        Hint has-subtypes: IFCWALL does not include its subtypes, so no IFCWALLSTANDARDCASE is selected
          Expand IFCWALL to its subtypes leaves ["unknown-property"]
        Warning unknown-property: Qto_WallBaseQuantities has no property NetFootprintArea; IFC4X3_ADD2 has NetFootPrintArea in its place
          Change to NetFootPrintArea leaves ["has-subtypes"]
        Hint has-subtypes: IFCWALL does not include its subtypes, so no IFCWALLELEMENTEDCASE or IFCWALLSTANDARDCASE is selected
          Expand IFCWALL to its subtypes leaves ["partial-name"]
        Warning partial-name: RETAININGWALL is missing from IFC4, which ifcVersion lists; drop that version, or give it its own specification
    "#]].assert_eq(&report);
}
