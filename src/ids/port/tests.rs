use expect_test::{Expect, expect};

use super::{Destination, Fate, port};
use crate::ids::fixture::{self, entity};
use crate::ids::{Options, analyze_text};
use crate::text::apply_edits;
use crate::xml::Document;

fn file(versions: &str, applicability: &str, requirements: &str) -> String {
    fixture::specification(applicability, requirements).replace("'IFC4'", &format!("'{versions}'"))
}

/// A restriction with a `part` for each word.
fn restriction(part: &str, values: &str) -> String {
    let parts: String = values.split(' ').map(|value| format!("<xs:{part} value='{value}'/>")).collect();
    format!("<xs:restriction base='xs:string'>{parts}</xs:restriction>")
}

fn classes(names: &str) -> String {
    format!("<entity><name>{}</name></entity>", restriction("enumeration", names))
}

fn pattern(text: &str) -> String {
    restriction("pattern", text)
}

fn in_sets(sets: &str, names: &str) -> String {
    format!("<property><propertySet>{sets}</propertySet><baseName>{names}</baseName></property>")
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
fn check(text: &str, to: &str, widen: bool, wanted: Expect) -> String {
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
        let strict = !text.contains("<route>");
        assert!(!fixture::findings(&done.text, &Options { strict, ..Options::default() }).contains("Error"));
        assert_eq!(port(&Document::parse(done.text.as_str().into()), &Options::default(), destination).text, done.text);
    }
    done.text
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
            Lost `IFCDOORSTYLE` IFC4X3_ADD2 has no class IFCDOORSTYLE; it was merged into IFCDOORTYPE, which selects more (--widen takes that)
            Lost `IFCBEAMSTANDARDCASE` IFC4X3_ADD2 has no class IFCBEAMSTANDARDCASE; it was merged into IFCBEAM, which selects more (--widen takes that)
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
    check(
        &file("IFC4", &format!("<entity><name>{}</name></entity>", pattern("IFC.*STYLE")), ""),
        "IFC4X3",
        false,
        expect![[r#"
        Lost `IFC.*STYLE` "IFC.*STYLE" no longer matches IfcDoorStyle or IfcWindowStyle
    "#]],
    );
}

#[test]
fn a_merged_class_stays_for_a_later_run_to_widen() {
    let text = file("IFC4", &classes("IFCPLATESTANDARDCASE IFCMEMBER"), &attribute("Tag"));
    let ported = check(
        &text,
        "IFC4X3",
        false,
        expect![[r#"
        Lost `IFCPLATESTANDARDCASE` IFC4X3_ADD2 has no class IFCPLATESTANDARDCASE; it was merged into IFCPLATE, which selects more (--widen takes that)
        Kept `IFCMEMBER`
        Kept `Tag`
    "#]],
    );
    check(
        &ported,
        "IFC4X3",
        true,
        expect![[r#"
        Renamed `IFCPLATE` IFCPLATESTANDARDCASE is now IFCPLATE
        Kept `IFCMEMBER`
        Kept `Tag`
    "#]],
    );
}

#[test]
fn a_class_that_selects_less_is_lost_where_it_was_replaced_and_noted_otherwise() {
    let port = |from, facet: &str, to, wanted| check(&file(from, facet, ""), to, false, wanted);
    port(
        "IFC2X3",
        &classes("IFCFLOWMOVINGDEVICE IFCPUMP IFCWINDOWSTYLE IFCWINDOW"),
        "IFC4",
        expect![[r#"
        Kept `IFCFLOWMOVINGDEVICE`
        Lost `IFCFLOWMOVINGDEVICE` IFCFLOWMOVINGDEVICE selects less in IFC4, where some of its objects are IFCCOMPRESSOR or IFCFAN (--widen lists those too)
        Kept `IFCPUMP`
        Kept `IFCWINDOWSTYLE`
        Lost `IFCWINDOWSTYLE` IFCWINDOWSTYLE selects less in IFC4, where some of its objects are IFCWINDOWTYPE (--widen lists those too)
        Kept `IFCWINDOW`
        Narrowed `IFCWINDOW` IFCWINDOW selects less in IFC4, where some of its objects are IFCWINDOWSTANDARDCASE (--widen lists those too)
    "#]],
    );
    port(
        "IFC4X3_ADD2",
        &entity("IFCSLAB"),
        "IFC4",
        expect![[r#"
        Kept `IFCSLAB`
        Narrowed `IFCSLAB` IFCSLAB selects less in IFC4, where some of its objects are IFCSLABELEMENTEDCASE or IFCSLABSTANDARDCASE (--widen lists those too)
    "#]],
    );
    port(
        "IFC2X3",
        &format!("<entity><name>{}</name></entity>", pattern("IFCFLOWMOV.*")),
        "IFC4",
        expect![[r#"
        Kept `IFCFLOWMOV.*`
        Lost `IFCFLOWMOV.*` "IFCFLOWMOV.*" selects less in IFC4, where some of its objects are IFCCOMPRESSOR, IFCFAN or IFCPUMP
    "#]],
    );
    port(
        "IFC2X3 IFC4",
        &entity("IFCFLOWMOVINGDEVICE"),
        "IFC4",
        expect![[r#"
        Kept `IFCFLOWMOVINGDEVICE`
    "#]],
    );
}

#[test]
fn widening_lists_the_classes_that_took_the_objects() {
    for (facet, wanted) in [
        (
            entity("IFCFLOWMOVINGDEVICE"),
            expect![[r#"
            Renamed `>` IFCFLOWMOVINGDEVICE is now IFCFLOWMOVINGDEVICE, IFCCOMPRESSOR, IFCFAN or IFCPUMP
        "#]],
        ),
        (
            classes("IFCFLOWMOVINGDEVICE IFCPUMP"),
            expect![[r#"
            Renamed `>` IFCFLOWMOVINGDEVICE is now IFCFLOWMOVINGDEVICE, IFCCOMPRESSOR or IFCFAN
            Kept `IFCPUMP`
        "#]],
        ),
    ] {
        let ported = check(&file("IFC2X3", &facet, ""), "IFC4", true, wanted);
        let names = ["IFCFLOWMOVINGDEVICE", "IFCCOMPRESSOR", "IFCFAN", "IFCPUMP"];
        assert_eq!(names.map(|name| ported.matches(name).count()), [1; 4], "{ported}");
    }
}

#[test]
fn an_alias_has_the_attributes_of_its_occurrence() {
    let wanted = attribute("Tag") + &attribute("PredefinedType");
    check(
        &file("IFC4", &entity("IFCVALVE"), &wanted),
        "IFC2X3",
        false,
        expect![[r#"
        Kept `IFCVALVE`
        Kept `Tag`
        Lost `PredefinedType` IFC2X3 has no attribute PredefinedType on IfcValve
    "#]],
    );
}

#[test]
fn a_property_is_renamed_only_where_its_sets_agree() {
    let port = |class, sets, names: &str, wanted| {
        check(
            &file("IFC4", &entity(class), &in_sets(&restriction("enumeration", sets), names)),
            "IFC4X3",
            false,
            wanted,
        )
    };
    let (sets, both) = ("Qto_WallBaseQuantities Own", restriction("enumeration", "NetFootprintArea NetFootPrintArea"));
    port(
        "IFCWALL",
        sets,
        "{NetFootprintArea}",
        expect![[r#"
        Kept `IFCWALL`
        Kept `Qto_WallBaseQuantities`
        Lost `NetFootprintArea` NetFootprintArea is NetFootPrintArea in Qto_WallBaseQuantities and NetFootprintArea in Own; give each its own facet
    "#]],
    );
    port(
        "IFCWALL",
        sets,
        &both,
        expect![[r#"
        Kept `IFCWALL`
        Kept `Qto_WallBaseQuantities`
        Kept `NetFootprintArea`
    "#]],
    );
    port(
        "IFCSENSOR",
        "Pset_SensorTypeGasSensor Pset_SensorTypeCO2Sensor",
        "{SetPointConcentration}",
        expect![[r#"
        Kept `IFCSENSOR`
        Kept `Pset_SensorTypeGasSensor`
        Kept `Pset_SensorTypeCO2Sensor`
        Lost `SetPointConcentration` SetPointConcentration is SetPointCO2Concentration in Pset_SensorTypeCO2Sensor and SetPointConcentration in Pset_SensorTypeGasSensor; give each its own facet
    "#]],
    );
}

#[test]
fn patterns_are_tried_on_the_standard_names() {
    let port =
        |from, class, wanted: &str, to, expected| check(&file(from, &entity(class), wanted), to, false, expected);
    let wanted = in_sets(&pattern("Qto_.*"), "{NetFootprintArea}")
        + &in_sets("{Qto_WallBaseQuantities}", &pattern(".*Footprint.*"))
        + &in_sets("{Qto_WallBaseQuantities}", &pattern(".*Foot[pP]rint.*"))
        + &in_sets(&pattern("Pset_.*Common"), "{IsExternal}")
        + &in_sets(&pattern("Own.*"), &pattern(".*"));
    port(
        "IFC4",
        "IFCWALL",
        &wanted,
        "IFC4X3",
        expect![[r#"
        Kept `IFCWALL`
        Kept `Qto_.*`
        Lost `NetFootprintArea` NetFootprintArea is NetFootPrintArea in Qto_WallBaseQuantities and NetFootprintArea in any set of your own that matches "Qto_.*"; give each its own facet
        Kept `Qto_WallBaseQuantities`
        Lost `.*Footprint.*` ".*Footprint.*" no longer matches GrossFootprintArea or NetFootprintArea
        Kept `Qto_WallBaseQuantities`
        Kept `.*Foot[pP]rint.*`
        Kept `Pset_.*Common`
        Kept `IsExternal`
    "#]],
    );
    port(
        "IFC2X3",
        "IFCFLOWSEGMENT",
        &in_sets(&pattern("Pset_FlowSegmentPipe.*"), "{Color}"),
        "IFC4",
        expect![[r#"
        Kept `IFCFLOWSEGMENT`
        Lost `IFCFLOWSEGMENT` IFCFLOWSEGMENT selects less in IFC4, where some of its objects are IFCCABLECARRIERSEGMENT, IFCCABLESEGMENT, IFCDUCTSEGMENT or IFCPIPESEGMENT (--widen lists those too)
        Lost `Pset_FlowSegmentPipe.*` "Pset_FlowSegmentPipe.*" no longer matches Pset_FlowSegmentPipeSegment
        Kept `Color`
    "#]],
    );
    let named = |text| format!("<attribute><name>{}</name></attribute>", pattern(text));
    port(
        "IFC4",
        "IFCWORKTIME",
        &(named("Start|Name") + &named("Start.*")),
        "IFC4X3",
        expect![[r#"
        Kept `IFCWORKTIME`
        Lost `Start|Name` "Start|Name" no longer matches Start
        Kept `Start.*`
    "#]],
    );
    let door =
        |text| format!("<entity><name>{{IFCDOOR}}</name><predefinedType>{}</predefinedType></entity>", pattern(text));
    check(
        &file("IFC4", &door("GATE|TRAP.*"), ""),
        "IFC2X3",
        false,
        expect![[r#"
        Kept `IFCDOOR`
        Lost `` IfcDoor has no predefined type in IFC2X3; check an attribute such as ObjectType
        Lost `GATE|TRAP.*` "GATE|TRAP.*" no longer matches GATE or TRAPDOOR
    "#]],
    );
    check(
        &file("IFC4", &door("GATE|TRAP.*"), ""),
        "IFC4X3",
        false,
        expect![[r#"
        Kept `IFCDOOR`
        Kept `GATE|TRAP.*`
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

#[test]
fn names_in_routes_and_alternatives_are_ported() {
    let with_subtypes = |class| entity(class).replace("<entity>", "<entity subtypes='true'>");
    let requirements = format!(
        "<route>{}</route><anyOf>{}{}</anyOf>",
        with_subtypes("IFCBUILDINGELEMENT"),
        with_subtypes("IFCBUILDINGELEMENT"),
        attribute("Tag")
    );
    check(
        &file("IFC4", &with_subtypes("IFCWALL"), &requirements),
        "IFC4X3",
        false,
        expect![[r#"
        Kept `IFCWALL`
        Renamed `IFCBUILTELEMENT` IFCBUILDINGELEMENT is now IFCBUILTELEMENT
        Renamed `IFCBUILTELEMENT` IFCBUILDINGELEMENT is now IFCBUILTELEMENT
        Kept `Tag`
    "#]],
    );
}
