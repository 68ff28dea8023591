use expect_test::{Expect, expect};
use proptest::prelude::*;

use super::*;
use crate::ids::sketch::tests::sketch;
use crate::ids::sketch::{Caption, Demand, FacetSketch, SpecificationSketch, shorthand};
use crate::sheet;

/// A table with a semicolon between its cells.
fn sheet_of(name: &str, rows: &str) -> Sheet {
    let text = format!("sep=;\n{}", Vec::from_iter(rows.lines().map(str::trim)).join("\n"));
    Sheet { name: name.into(), ..sheet::read(text.as_bytes(), 1 << 24).unwrap().remove(0) }
}

fn shown(sheets: &[Sheet], selection: &Selection) -> String {
    let cell = |origin: Origin| CellId::from(origin).address;
    let demand = |demand: &Demand| {
        let patterns = demand.patterns.iter().map(|pattern| format!("/{}/", pattern.text));
        let limits = demand.limits.iter().map(|(limit, bound)| format!("{}{}", shorthand::sign(*limit), bound.text));
        Vec::from_iter(demand.choices.iter().map(|one| one.text.clone()).chain(patterns).chain(limits)).join("|")
    };
    let facet = |facet: &FacetSketch| {
        format!("{}({})", facet.sort.tag(), Vec::from_iter(facet.fields.values().map(demand)).join(", "))
    };
    let specification = |one: &SpecificationSketch| {
        let [applies, requires] =
            [&one.applicability, &one.requirements].map(|all| Vec::from_iter(all.iter().map(facet)).join(" "));
        let flaws: String =
            one.flaws.iter().map(|flaw| format!("\n  ! {}: {}", cell(flaw.origin), flaw.text)).collect();
        let name = one.captions.get(&Caption::Name).map_or("", |name| &name.text);
        format!("{name} {:?} {}: {applies} => {requires}{flaws}\n", one.versions, one.cardinality.word())
    };
    match import(sheets, selection, &Schemas::default()) {
        Ok(Imported { sketch, warnings }) => {
            let place = |origin: Origin| sheets[CellId::from(origin).sheet].reference(cell(origin));
            let warnings = warnings.iter().map(|one| format!("? {}: {}\n", place(one.origin), one.text));
            sketch.specifications.iter().map(specification).chain(warnings).collect()
        }
        Err(Unusable { cause, origin }) => format!("{:?} {cause}\n", origin.map(|origin| cell(origin).to_string())),
    }
}

fn check(rows: &str, expected: Expect) {
    expected.assert_eq(&shown(&[sheet_of("", rows)], &Selection::default()));
}

#[test]
fn rows_merge_and_lists_in_an_applicability_split() {
    check(
        r"A.Entity;A.PropertySet;A.Property;A.PropertyValue;R.PropertySet;R.Property;R.PropertyValue;SpecificationName;SpecificationCardinality
        IfcWall;;;;S
        IfcWall;S;Bearing;True|FALSCH;S;Fire;ND;General
        IfcWall;S;Bearing;WAHR;S;Fire;R30;Bearing
        IfcWall;S;Bearing;true;S;Fire;R60;Bearing
        IfcWall.PARAPET;S\&S;Bearing\&Outer;True\&;S;Fire;R90
        IfcDoor|IfcWindow;;;;S;Fire;pattern=A|B;;Required",
        expect![[r#"
            Specification 1: IFCWALL [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWALL) => 
            Bearing [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWALL) property(S, Bearing, true) => property(S, Fire, ND|R30|R60|R90)
            General [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWALL) property(S, Bearing, false) => property(S, Fire, ND)
            Specification 4: IFCWALL.PARAPET [Ifc4, Ifc4x3] optional: entity(IFCWALL, PARAPET) property(S, Bearing, true) property(S, Outer) => property(S, Fire, R90)
            Specification 5: IFCDOOR IFCWINDOW [Ifc2x3, Ifc4, Ifc4x3] required: entity(IFCDOOR|IFCWINDOW) => property(S, Fire, /A|B/)
            ? H4: "General" and "Bearing" become one specification that allows the values of both, because of a row with | in its applicability; a SpecificationNumber keeps rows apart
        "#]],
    );
}

#[test]
fn values_are_read_by_their_type() {
    check(
        r"Our requirements

        a.entity ; R Property Set;R.PROPERTY;R.PropertyDatatype;R.PropertyValue;R.Attribute;R.AttributeValue;Remarks
        IfcDoor;S;A;IfcLengthMeasure;0,9;;;any text
        IfcDoor;S;B;IfcLengthMeasure;<= 900 mm
        IfcDoor;S;C;IfcLabel;0,9|WAHR|900 mm
        IfcDoor;S;D;;\>=1,5 \<2
        IfcDoor;S;E;;length<=2
        IfcDoor;S;E
        IfcDoor;;;;;OverallWidth;0,9",
        expect![[r#"
            Specification 1: IFCDOOR [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCDOOR) => property(S, A, 0.9, IFCLENGTHMEASURE) property(S, B, <=0.9, IFCLENGTHMEASURE) property(S, C, 0,9|WAHR|900 mm, IFCLABEL) property(S, D, >=1.5|<2) property(S, E, length<=2) attribute(OverallWidth, 0.9)
        "#]],
    );
}

#[test]
fn a_row_for_one_version_splits_its_specification() {
    check(
        "A.Entity;R.Attribute;SpecificationIfcVersion
        IfcWall;Name
        IfcWall;Tag;IFC 2x3
        IfcChimney;Name",
        expect![[r#"
            Specification 1: IFCWALL [Ifc4, Ifc4x3] optional: entity(IFCWALL) => attribute(Name)
            Specification 2: IFCWALL [Ifc2x3] optional: entity(IFCWALL) => attribute(Tag) attribute(Name)
            Specification 3: IFCCHIMNEY [Ifc4, Ifc4x3] optional: entity(IFCCHIMNEY) => attribute(Name)
        "#]],
    );
}

#[test]
fn a_cell_that_cannot_be_understood_is_a_flaw() {
    check(
        r"A.Entity;R.PropertySet;R.Property;R.PropertyValue;R.Cardinality;R.Proprety;R.Entity;SpecificationIfcVersion
        IfcWall;;P
        IfcSlab;S;P;#REF!
        IfcBeam;S;P;a|\<1
        IfcRoof;S\&S;P
        IfcDoor;S;P;;needed
        IfcPile;;;;;P
        ;S;P
        IfcRamp;;;;prohibited;;IfcWall
        IfcStair;;;;;;IfcWall.A|IfcSlab.B;IFC5
        IfcSite;S;P;0;;;;;9",
        expect![[r#"
            Specification 1: IFCWALL [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWALL) => 
              ! C2: this needs a value in the column R.PropertySet too
            Specification 2: IFCSLAB [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCSLAB) => property(S, P, #REF!)
              ! D3: this is a formula's error, not a value
            Specification 3: IFCBEAM [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCBEAM) => 
              ! C4: IDS cannot have a limit or a pattern as one value of a list
            Specification 4: IFCROOF [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCROOF) => 
              ! C5: this cell has 0 times \&, but the facet's first one has 1
            Specification 5: IFCDOOR [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCDOOR) => 
              ! E6: "needed" is no cardinality; expected required, optional or prohibited
            Specification 6: IFCPILE [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCPILE) => 
              ! F7: the column "R.Proprety" is not known, so this cell is not read; did you mean R.Property?
            Specification 7 [Ifc2x3, Ifc4, Ifc4x3] optional:  => property(S, P)
              ! B8: this row does not say what it applies to; every row needs its own A. columns
            Specification 8: IFCRAMP [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCRAMP) => 
              ! E9: IDS cannot make a class prohibited
            Specification 9: IFCSTAIR [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCSTAIR) => 
              ! H10: "IFC5" is no IFC version; expected IFC2X3, IFC4 or IFC4X3_ADD2
              ! G10: IDS cannot list classes that have different predefined types; give each a row
            Specification 10: IFCSITE [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCSITE) => property(S, P, 0)
              ! I11: this row has more cells than the header; put quotes round a cell with a comma
        "#]],
    );
}

#[test]
fn phases_are_chosen_or_kept_apart() {
    let rows = "A.Entity;R.Attribute;R.AttributeValue;Phase\nIfcWall;Tag;a;One|Two\nIfcWall;Tag;b;Two\nIfcWall;Name";
    let sheets = [sheet_of("IDS4ALL", "IFC version;IFC4\nFile separators;Phase"), sheet_of("Rules", rows)];
    let phase = |name: &str| Selection { phase: Some(name.into()), ..Selection::default() };
    let all =
        [shown(&sheets, &Selection::default()), shown(&sheets[1..], &phase("one")), shown(&sheets, &phase("Three"))];
    expect![[r#"
        Specification 1: IFCWALL [Ifc4] optional: entity(IFCWALL) => attribute(Tag, a)
        Specification 2: IFCWALL [Ifc4] optional: entity(IFCWALL) => attribute(Tag, a|b)
        Specification 3: IFCWALL [Ifc4] optional: entity(IFCWALL) => attribute(Name)

        Specification 1: IFCWALL [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWALL) => attribute(Tag, a) attribute(Name)

        None the table has no phase "Three"; it has "One" and "Two"
    "#]]
    .assert_eq(&all.join("\n"));
}

#[test]
fn merging_neither_loosens_nor_spreads_a_prohibition() {
    check(
        r"A.Entity;A.Material;R.PropertySet;R.Property;R.PropertyDatatype;R.PropertyValue;R.Cardinality
        IfcWall;;S;A;;;prohibited
        IfcWall;;S;A;;x;prohibited
        IfcWall;;S;A;;pattern=x.*;prohibited
        IfcWall;;S;B;;x;prohibited
        IfcWall;;S;B;;;prohibited
        IfcWall;;S;B;;y;prohibited
        IfcWall;;S;C;;pattern=x.*;prohibited
        IfcWall;;S;C;;;prohibited
        IfcSlab;;S;A;;;prohibited
        IfcSlab;;S;A;IfcLabel;;prohibited
        IfcBeam;;S;A;;x;prohibited
        IfcBeam;;S;A;;y;prohibited
        IfcBeam;Oak;S;A;;z;prohibited",
        expect![[r#"
            Specification 1: IFCWALL [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWALL) => property(S, A, prohibited) property(S, B, prohibited) property(S, C, prohibited)
            Specification 2: IFCSLAB [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCSLAB) => property(S, A, prohibited) property(S, A, IFCLABEL, prohibited)
            Specification 3: IFCBEAM [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCBEAM) => property(S, A, x|y, prohibited)
            Specification 4: IFCBEAM [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCBEAM) material(Oak) => property(S, A, z, prohibited)
        "#]],
    );
}

#[test]
fn a_number_that_can_be_read_in_two_ways_is_a_flaw() {
    check(
        r#"A.Entity;R.Attribute;R.AttributeValue
        IfcDoor;OverallWidth;\>=1,000 mm
        IfcDoor;OverallWidth;>= 1.000 mm
        IfcDoor;OverallWidth;1,125
        IfcDoor;OverallWidth;800|900 mm
        IfcWindow;OverallWidth;1.125
        IfcWindow;OverallHeight;\>="1.000""#,
        expect![[r#"
            Specification 1: IFCDOOR [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCDOOR) => 
              ! C2: 1,000 can be read in two ways; write 1000 or 1
              ! C3: 1.000 can be read in two ways; write 1000 or 1
              ! C4: 1,125 can be read in two ways; write 1125 or 1.1250
              ! C5: 800 may be in mm or not; write the unit after each number
            Specification 2: IFCWINDOW [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWINDOW) => attribute(OverallWidth, 1.125) attribute(OverallHeight, >=1.000)
        "#]],
    );
}

#[test]
fn a_cell_lists_phases_in_any_way_and_no_choice_hides_a_broken_one() {
    let rows = "A.Entity;R.Attribute;Phase\nIfcWall;A;One, Two\nIfcWall;B;\"One;Two\"\nIfcWall;C;\"One\nTwo\"
        IfcWall;D;Two\nIfcWall;E;One\nIfcSlab;F;#REF!";
    let selection = Selection { phase: Some("Two".into()), ..Selection::default() };
    expect![[r#"
        Specification 1: IFCWALL [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWALL) => attribute(A) attribute(B) attribute(C) attribute(D)
        Specification 2: IFCSLAB [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCSLAB) => attribute(F)
          ! C7: this is a formula's error, not a value
    "#]].assert_eq(&shown(&[sheet_of("", rows)], &selection));
}

#[test]
fn each_header_heads_its_own_rows() {
    check(
        "Our rules;of 2026
        IfcBeam;Tag
        A.Entity;R.Attribute
        IfcWall;Name
        R.Attribute;R.AttributeValue;A.Entity;R.Description.Attribute
        Tag;1;IfcSlab;a material",
        expect![[r#"
            Specification 1: IFCBEAM [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCBEAM) => attribute(Tag)
              ! A2: this row stands above the column titles; if it is a rule, move it below them
            Specification 2: IFCWALL [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWALL) => attribute(Name)
            Specification 3: IFCSLAB [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCSLAB) => attribute(Tag, 1, a material)
        "#]],
    );
}

fn workbook(fill: impl FnOnce(&mut rust_xlsxwriter::Worksheet) -> Result<(), rust_xlsxwriter::XlsxError>) -> String {
    let mut book = rust_xlsxwriter::Workbook::new();
    fill(book.add_worksheet()).unwrap();
    shown(&sheet::read(&book.save_to_buffer().unwrap(), 1 << 24).unwrap(), &Selection::default())
}

#[test]
fn a_header_may_be_merged_over_two_rows() {
    expect![[r#"
        Specification 1: IFCWALL [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWALL) => attribute(Tag, a)
    "#]]
    .assert_eq(&workbook(|sheet| {
        sheet.merge_range(0, 0, 1, 0, "A.Entity", &<_>::default())?;
        sheet.write_row(0, 1, ["R.Attribute", "Wanted"])?.write_row(1, 1, ["(its name)", "R.AttributeValue"])?;
        sheet.write_row(2, 0, ["IfcWall", "Tag", "a"]).map(drop)
    }));
}

#[test]
fn a_date_is_a_flaw_unless_one_is_asked_for() {
    expect![[r#"
        Specification 1: IFCWALL [Ifc4, Ifc4x3] optional: entity(IFCWALL) => property(S, P, 2026-02-01, IFCDATE)
        Specification 2: IFCSLAB [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCSLAB) => property(S, P, 2026-02-01, IFCLABEL)
          ! E3: this cell holds a date, which a spreadsheet also makes of 1-2 or 1.2; format it as text and type it again
        Specification 3: IFCBEAM [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCBEAM) => property(S, P, 2026-02-01)
          ! E4: this cell holds a date, which a spreadsheet also makes of 1-2 or 1.2; format it as text and type it again
        Specification 4: IFCDOOR [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCDOOR) => property(S, P)
          ! F5: this cell holds a date, which a spreadsheet also makes of 1-2 or 1.2; format it as text and type it again
    "#]].assert_eq(&workbook(|sheet| {
        let titles = ["A.Entity", "R.PropertySet", "R.Property", "R.PropertyDatatype", "R.PropertyValue", "Phase"];
        sheet.write_row(0, 0, titles)?;
        let day = rust_xlsxwriter::ExcelDateTime::from_ymd(2026, 2, 1)?;
        let format = rust_xlsxwriter::Format::new().set_num_format("d.m");
        for (row, (class, data_type, column)) in
            (1..).zip([("IfcWall", "IfcDate", 4), ("IfcSlab", "IfcLabel", 4), ("IfcBeam", "", 4), ("IfcDoor", "", 5)])
        {
            sheet
                .write_row(row, 0, [class, "S", "P", data_type])?
                .write_datetime_with_format(row, column, &day, &format)?;
        }
        Ok(())
    }));
}

#[test]
fn what_is_not_read_is_named() {
    let rules = "A.Entity;;Wanted;Notes;# Price;R.Attribute;R.PropertySet;R.Cardinality;SpecificationName
        IfcWall;a;b;c;d;Name
        IfcWall;a;b;c;d;Tag
        IfcWall;;;;;;S;prohibited
        ;;;;;;;;Doors are wide";
    let sheets = [
        sheet_of("IDS4ALL", "Sheet name;Walls"),
        sheet_of("Walls", rules),
        sheet_of("Doors", "A.Entity;R.Attribute\nIfcDoor;Name"),
        sheet_of("Slabs", "Entity;R.Atribute\nIfcSlab;Name"),
        sheet_of("Blank", "A.Entity;R.Attribute"),
        sheet_of("Legend", "A.Entity;R.Entity;A class\n;R.Description.Entity;Its description"),
        sheet_of("Prices", "Name;Price\nDoor;12"),
    ];
    expect![[r#"
        Specification 1: IFCWALL [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWALL) => attribute(Name) attribute(Tag)
        ? Walls!B2: this column has no title, so it is not read
        ? Walls!C2: the column "Wanted" is not read; if it holds remarks, put # before its title
        ? Walls!H4: this does nothing, since the row has no requirement; for the objects themselves, use SpecificationCardinality
        ? Walls!I5: this row fills no A. or R. column of a facet, so it asks for nothing
        ? Doors!A2: this sheet is not read, since "Sheet name" names another; empty that to have all read
        ? Slabs!A1: this sheet is not read, since none of its column titles is known; did you mean R.Entity?
    "#]].assert_eq(&shown(&sheets, &Selection::default()));
    let many = format!("A.Entity;SpecificationName\nIfcWall\n{}", ";Named\n".repeat(1500));
    assert!(shown(&[sheet_of("", &many)], &Selection::default()).ends_with("? B1003: 500 more warnings start here\n"));
}

#[test]
fn what_merging_gives_up_is_named() {
    let rows = r"A.Entity;A.Material;R.Attribute;R.AttributeValue
        IfcDoor;Oak;OverallWidth;\>=0.9
        IfcDoor;Steel;OverallWidth;\>=1.2";
    let sheets = [sheet_of("IDS4ALL", "Entity-based applicability;Yes"), sheet_of("Rules", rows)];
    expect![[r#"
        Specification 1: IFCDOOR [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCDOOR) => attribute(OverallWidth)
        ? Rules!B2: "Entity-based applicability" leaves out the column A.Material, so its rows merge
        ? Rules!D2: this is not checked: "Entity-based applicability" merges its row with one that asks for another value
        ? Rules!D3: this is not checked: "Entity-based applicability" merges its row with one that asks for another value
    "#]].assert_eq(&shown(&sheets, &Selection::default()));
    check(
        "A.Entity;R.Attribute;R.AttributeValue;SpecificationName
        IfcWall|IfcSlab;Name
        IfcWall;Tag;a;First
        IfcWall;Tag;b;Second",
        expect![[r#"
            Second [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWALL) => attribute(Name) attribute(Tag, a|b)
            Specification 2: IFCSLAB [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCSLAB) => attribute(Name)
            ? D4: "First" and "Second" become one specification that allows the values of both, because of a row with | in its applicability; a SpecificationNumber keeps rows apart
        "#]],
    );
}

#[test]
fn what_is_no_table_or_gives_too_much_is_refused() {
    check(
        "Name;Price\nDoor;12",
        expect![[r#"
        None no row has the column titles of a requirements table, such as A.Entity and R.Property
    "#]],
    );
    let many = Vec::from_iter((0..200).map(|number| number.to_string())).join("|");
    check(
        &format!("A.Attribute;A.AttributeValue\n{many};{many}"),
        expect![[r#"
        Some("A2") with this row the table gives more than 20000 specifications, which is the limit
    "#]],
    );
    expect![[r#"
        Some("B1") there is no sheet "Rules", only "IDS4ALL"
    "#]]
    .assert_eq(&shown(&[sheet_of("IDS4ALL", "Sheet name;Rules")], &Selection::default()));
}

#[test]
fn a_matrix_joins_rows_and_columns() {
    let row = |left: &str, right: &str| format!("{left}{}{right}", ";".repeat(16 - left.matches(';').count()));
    let mut rows = vec![row("", "-"); 18];
    rows[0] = row("", "Specification name;Doors;Off;Walls");
    rows[4] = row("", "Cardinality;required");
    rows[5] = row("", "IFC entity;IfcDoor, IfcWindow;IfcSlab;IfcWall");
    rows[16] = row("", "Purpose;A, B;A;B");
    rows[17] = row("", "Toggle on/off;TRUE;FALSCH");
    rows.push(row(";optional;;;S;P;REPLACEME;IfcReal", ";0,9;X;X"));
    rows.push(row(r#";;;;;;;;;;;;Name;"""A.*""""#, "TRUE;x;;yes"));
    rows.push(row(";;;;;;;;;;;;Tag", "FALSE;X"));
    rows.push(row(";;;;;;;;;;;;OverallWidth;REPLACEME", ";0,9 m;;1,000 mm"));
    let sheets =
        [sheet_of("Requirements", &format!("A title\n{}", rows.join("\n"))), sheet_of("More", "A.Entity\nIfcWall")];
    let purpose = Selection { purpose: Some("A".into()), ..Selection::default() };
    expect![[r#"
        Doors [Ifc2x3, Ifc4, Ifc4x3] required: entity(IFCDOOR|IFCWINDOW) => property(S, P, 0.9, IFCREAL, optional) attribute(Name, /A.*/) attribute(OverallWidth, 0.9)
        Walls [Ifc2x3, Ifc4, Ifc4x3] optional: entity(IFCWALL) => property(S, P, X, IFCREAL, optional) attribute(Name, /A.*/)
          ! T20: write here what stands for the row's REPLACEME, not an X
          ! T21: expected an X, since the row has no REPLACEME
          ! T23: 1,000 can be read in two ways; write 1000 or 1
        ? More!A1: this sheet is not read, since a workbook gives only its first Excel2IDS matrix

        Doors [Ifc2x3, Ifc4, Ifc4x3] required: entity(IFCDOOR|IFCWINDOW) => property(S, P, 0.9, IFCREAL, optional) attribute(Name, /A.*/) attribute(OverallWidth, 0.9)
        ? More!A1: this sheet is not read, since a workbook gives only its first Excel2IDS matrix
    "#]].assert_eq(&(shown(&sheets, &Selection::default()) + "\n" + &shown(&sheets, &purpose)));
}

proptest! {
    #![proptest_config(crate::xml::test_config(64))]

    #[test]
    fn an_export_reads_back_as_it_was(mut sketch in sketch()) {
        let schemas = &Schemas::default();
        // Class names have one spelling in IDS.
        let facets = sketch.specifications.iter_mut().flat_map(|one| one.applicability.iter_mut().chain(&mut one.requirements));
        for facet in facets.filter(|facet| facet.sort <= crate::ids::sketch::Sort::PartOf) {
            let classes = facet.fields.get_mut(&crate::ids::sketch::Field::Name).unwrap();
            classes.choices.iter_mut().for_each(|class| class.text = "IFCWALL".into());
        }
        let sheets = sheet::read(&sheet::xlsx(&export(&mut sketch, schemas)).unwrap(), 1 << 24).unwrap();
        prop_assert_eq!(import(&sheets, &Selection::default(), schemas).unwrap().sketch, sketch);
    }
}
