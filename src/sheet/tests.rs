use std::io::{Cursor, Write};

use expect_test::{Expect, expect};
use proptest::prelude::*;
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook};

use super::*;

const LIMIT: u64 = 1 << 20;

fn shown(bytes: &[u8]) -> String {
    let cells = |sheet: &Sheet| -> Vec<String> {
        let all =
            sheet.rows.iter().flat_map(|(&row, cells)| cells.iter().map(move |(&column, cell)| (row, column, cell)));
        let flaw = |cell: &Cell| if cell.flaw.is_some() { " flawed" } else { "" };
        all.map(|(row, column, cell)| {
            format!("{}={:?}{}", sheet.reference(Address { row, column }), cell.text, flaw(cell))
        })
        .collect()
    };
    read(bytes, LIMIT)
        .map_or_else(|refusal| refusal.to_string(), |all| Vec::from_iter(all.iter().flat_map(cells)).join(" "))
}

fn check(files: &[&[u8]], expected: Expect) {
    expected.assert_eq(&files.iter().map(|bytes| shown(bytes) + "\n").collect::<String>());
}

fn zipped(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn ods(rows: &str) -> Vec<u8> {
    let content =
        format!("<office:spreadsheet><table:table table:name='A &amp; B'>{rows}</table:table></office:spreadsheet>");
    let manifest = ("META-INF/manifest.xml", "<manifest:manifest/>");
    zipped(&[("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), manifest, ("content.xml", &content)])
}

#[test]
fn csv_is_read_with_any_separator_encoding_and_line_end() {
    check(
        &[
            b"a,b\r\n\r\n\"c\r\nd\", e \r\n",
            b"One, two, three, four\na;b\n0,9;T\xfcr\r1,2;#NV",
            b"\xff\xfea\0\t\0b\0",
            b"sep=|\na|b,c",
            b"a,b\nc,\"d\ne,f",
            b"a,b\0\0\0",
        ],
        expect![[r##"
            A1="a" B1="b" A3="c\nd" B3="e"
            A1="One, two, three, four" A2="a" B2="b" A3="0,9" B3="Tür" A4="1,2" B4="#NV" flawed
            A1="a" B1="b"
            A1="a" B1="b,c"
            the quotation mark that opens the cell B2 is never closed
            it cannot be read as a spreadsheet: it is neither a workbook nor text
        "##]],
    );
}

#[test]
fn typed_cells_formulas_and_merges_become_text() {
    let (mut book, plain) = (Workbook::new(), Format::new());
    let sheet = book.add_worksheet();
    sheet.merge_range(0, 0, 1, 0, "merged", &plain).unwrap();
    sheet.write_number(0, 1, 0.1 + 0.2).unwrap().write_boolean(1, 1, true).unwrap();
    let day = ExcelDateTime::from_ymd(2026, 2, 1).unwrap();
    sheet.write_datetime_with_format(2, 0, day, &Format::new().set_num_format("d.m.yy")).unwrap();
    for (column, result) in (0..).zip(["7", "#REF!", ""]) {
        sheet.set_formula_result_default("").write_formula(3, column, Formula::new("=X1").set_result(result)).unwrap();
    }
    sheet.write_string(1_000_000, 16_000, "far").unwrap();
    check(
        &[&book.save_to_buffer().unwrap()],
        expect![[r##"
        Sheet1!A1="merged" Sheet1!B1="0.3" Sheet1!A2="merged" Sheet1!B2="TRUE" Sheet1!A3="2026-02-01" Sheet1!A4="7" Sheet1!B4="#REF!" flawed Sheet1!WQK1000001="far"
    "##]],
    );
}

#[test]
fn open_document_has_merges_and_repeats_within_the_limit() {
    let cell = |extra: &str| format!("<table:table-cell office:value-type='float' office:value='2' {extra}/>");
    let row = |extra: &str, cells: &str| format!("<table:table-row {extra}>{cells}</table:table-row>");
    let merged = row("", &cell("table:number-rows-spanned='2'"))
        + &row("", &format!("<table:covered-table-cell/>{}", cell("table:number-columns-repeated='2'")))
        + &row("table:number-rows-repeated='1000000'", "<table:table-cell table:number-columns-repeated='1000'/>");
    let huge = row("table:number-rows-repeated='100000'", &cell("table:number-columns-repeated='1000'"));
    check(
        &[&ods(&merged), &ods(&huge)],
        expect![[r#"
        'A & B'!A1="2" 'A & B'!A2="2" 'A & B'!B2="2" 'A & B'!C2="2"
        it has more than 2000000 cells, which is the limit
    "#]],
    );
}

#[test]
fn a_formula_without_a_result_is_a_flaw_in_every_format() {
    let cells =
        ["", "office:value-type='float' office:value='7'", "office:string-value='Err:502' calcext:value-type='error'"];
    let cells = cells.map(|result| format!("<table:table-cell/><table:table-cell table:formula='of:=X1' {result}/>"));
    let open = ods(&format!("<table:table-row/><table:table-row>{}</table:table-row>", cells.concat()));
    check(
        &[&open, include_bytes!("../../tests/seeds/table/formula.xls")],
        expect![[r#"
        'A & B'!B2="=" flawed 'A & B'!D2="7" 'A & B'!F2="Err:502" flawed
        Rules!A1="A.Entity" Rules!B1="R.Attribute" Rules!C1="R.AttributeValue" Rules!A2="IfcWall" Rules!B2="Name" Rules!C2="=" flawed
    "#]],
    );
}

#[test]
fn what_is_too_large_or_no_workbook_is_refused() {
    let bomb = zipped(&[("xl/workbook.xml", &" ".repeat(2 << 20))]);
    check(
        &[&bomb, &zipped(&[("a.txt", "a")]), &bomb[..100], b"\xD0\xCF\x11\xE0"],
        expect![[r#"
        unpacked, it is larger than the limit; raise `limits.source-mb` in ids-lsp.toml
        it cannot be read as a spreadsheet: File not found '_rels/.rels'
        it cannot be read as a spreadsheet: invalid Zip archive: Could not find EOCD
        it cannot be read as a spreadsheet: Cfb error: Invalid CFB file (4 bytes is too small). If it has a password, save a copy without one
    "#]],
    );
}

proptest! {
    #![proptest_config(crate::xml::test_config(48))]

    #[test]
    fn text_stays_text(text in r#"[=+@#a1"<&_x\n-]{0,8}[a1]"#) {
        let page = Page { name: "A", columns: vec!["Title".into()], rows: vec![vec![text.as_str().into()]] };
        let sheets = read(&xlsx(&[page]).unwrap(), LIMIT).unwrap();
        prop_assert_eq!(&sheets[0].cell(1, 0).unwrap().text, text.trim());
    }
}
