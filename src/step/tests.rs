//! Files in, instances or errors out.

use expect_test::{Expect, expect};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

const HEADER: &str = "ISO-10303-21;\nHEADER;FILE_SCHEMA(('S'));ENDSEC;\nDATA;\n";

fn whole(data: &str) -> Vec<u8> {
    format!("{HEADER}{data}\nENDSEC;\nEND-ISO-10303-21;\n").into_bytes()
}

fn show(value: Value<'_>) -> String {
    match value {
        Value::String(encoded) => format!("{:?}", encoded.decode()),
        Value::List(values) => show_all(values),
        Value::Typed(name, values) => format!("{name}{}", show_all(values)),
        other => format!("{other:?}"),
    }
}

fn show_all(values: Values<'_>) -> String {
    format!("({})", values.map(show).collect::<Vec<_>>().join(", "))
}

fn dump(bytes: Vec<u8>, piece_size: usize) -> String {
    let file = match File::read_in_pieces(bytes, piece_size) {
        Ok(file) => file,
        Err(error) => return format!("line {:?}: {error}\n", error.line()),
    };
    let mut instances: Vec<_> = file.keywords().flat_map(|keyword| file.instances(keyword)).copied().collect();
    instances.sort();
    let lines = instances.into_iter().map(|instance| {
        assert_eq!(file.find(file.id(instance)) == Some(instance), !file.duplicates().contains(&instance));
        let (name, values) = (file.keyword_name(file.keyword(instance)), show_all(file.values(instance)));
        format!("{}: #{} {name}{values}\n", file.line(instance), file.id(instance))
    });
    lines.chain(file.oddities().map(|(oddity, line)| format!("{line}: {oddity:?}\n"))).collect()
}

fn check(files: impl IntoIterator<Item = Vec<u8>>, expected: Expect) {
    expected.assert_eq(&files.into_iter().map(|bytes| dump(bytes, 16)).collect::<String>());
}

#[test]
fn reads_every_kind_of_value() {
    let data = "#1=A($,*,-3,1.,2.5E-3,.T.,\"0F\",#2,(),((1),(2,3)),B('x'),1.#INF,,99999999999999999999);";
    check(
        [whole(data)],
        expect![[r#"
        4: #1 A(Null, Derived, Integer(-3), Real(1.0), Real(0.0025), Enumeration("T"), Binary("0F"), Reference(2), (), ((Integer(1)), (Integer(2), Integer(3))), B("x"), Malformed, Malformed, Real(1e20))
    "#]],
    );
}

#[test]
fn layout_comments_and_order_do_not_matter() {
    let data = "#90000000000 = a ( 'x;#1=B(' , /* it's ; #7=C(); */\n#2 ) ;;#2=B('/*');/* #3=D(); */\n\
                ENDSEC;DATA(('two'));#2=C();#5=\n(E()F(1));";
    check(
        [whole(data)],
        expect![[r#"
        5: #2 B("/*")
        6: #2 C()
        6: #5 (E())
        4: #90000000000 A("x;#1=B(", Reference(2))
    "#]],
    );
}

#[test]
fn every_instance_of_a_large_file_is_found_on_its_line() {
    let ids = || (1..150_000).map(|number| number * 3 + number % 2);
    let file = File::read_in_pieces(whole(&ids().map(|id| format!("#{id}=A();\n")).collect::<String>()), 4096).unwrap();
    assert!(ids().zip(4..).all(|(id, line)| file.find(id).map(|found| file.line(found)) == Some(line)));
    assert!(ids().all(|id| file.find(id + 1).is_none()));
}

#[test]
fn decodes_every_escape() {
    let data = r"#1=A('T\X\FCr','T\X2\00FC\X0\r','T\S\|r','\X4\0001F600\X0\','\X2\D83DDE00\X0\','\PE\\S\V');
#2=A('it''s','a\\b','C:\temp\X2','\S\' 3','\S\'','wrap
ped','it's');";
    check(
        [whole(data)],
        expect![[r#"
        4: #1 A("Tür", "Tür", "Tür", "😀", "😀", "ж")
        5: #2 A("it's", "a\\b", "C:\\temp\\X2", "§ 3", "§", "wrapped", "it's")
        6: StrayApostrophe
    "#]],
    );
}

#[test]
fn reads_other_encodings_and_says_so() {
    let utf8 = whole("#1=A('Tür');");
    let text = String::from_utf8(utf8.clone()).unwrap();
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy = encoding_rs::WINDOWS_1252.encode(&text).0.into_owned();
    let old_mac = format!("\u{feff}{}", text.replace('\n', "\r").replace('ü', "ue")).into_bytes();
    check(
        [utf8, utf16, legacy, old_mac],
        expect![[r#"
        4: #1 A("Tür")
        4: RawUtf8
        4: #1 A("Tür")
        1: Utf16
        4: #1 A("Tür")
        4: RawWindows1252
        4: #1 A("Tuer")
        1: ByteOrderMark
    "#]],
    );
}

#[test]
fn names_the_cause_of_unusable_input() {
    let foreign = ["", " \n", "<!DOCTYPE html>", "<ifc>", "version https://git-lfs.github.com/spec/v1", "hello"];
    let cut = ["#1=A();\n", "#1=A(1,", "#1=A('x", "#1=A();\n#2", "#1=A(/* ;"].map(|data| format!("{HEADER}{data}"));
    let broken = ["#1=A()\n#2=A();", "#1=A('x,$);\n#2=A('y');", "#1=A();\n#2 A();"].map(whole);
    let headers = ["ISO-10303-21;HEADER;", "ISO-10303-21;DATA;ENDSEC;"];
    let files = foreign.into_iter().chain(headers).map(String::from).chain(cut).map(String::into_bytes);
    check(
        files.chain(broken),
        expect![[r#"
        line None: the file is empty
        line None: the file is empty
        line None: the file is a web page, not a model; download the raw file
        line None: the file is XML, but no ifcXML; export the model as .ifc
        line None: the file is a Git LFS pointer, not the model; run `git lfs pull`
        line None: the file is not a STEP file: it does not start with ISO-10303-21
        line Some(1): the file is cut off before its DATA section; export or copy it again
        line None: the header names no schema in FILE_SCHEMA
        line Some(4): the file is cut off inside its DATA section; export or copy it again
        line Some(4): the file is cut off inside a statement; export or copy it again
        line Some(4): the file is cut off inside a string; export or copy it again
        line Some(5): the file is cut off inside a statement; export or copy it again
        line Some(4): the file is cut off inside a statement; export or copy it again
        line Some(5): syntax error: a semicolon is missing before this instance
        line Some(4): syntax error: a string is not closed
        line Some(5): syntax error: expected an instance, such as #1=NAME(...);
    "#]],
    );
}

#[test]
fn reads_what_careless_writers_leave() {
    let data = [
        r"#1=A('Level 0'',$,'it's 5'','');#2=A('5'', 6','\S\', 1','C:\S\',$,'x');",
        "#1=A(12\n34.,.T\r\n.,#\n1,B\nC('a\nb'));// it's gone\n#2=A();",
        "#1\n0=A\nB();\n// #2=A();\n#3=A('\0');",
    ];
    let sections = "ANCHOR;<a;'>=#1{b:'ENDSEC;'};ENDSEC;REFERENCE;#7=<b.ifc#8>;ENDSEC;\n// note\nDATA;";
    let files = [
        format!("{}#1=A(#7);ENDSEC;END-ISO-10303-21;\0\0\0\0\0\0\0\0\0", HEADER.replace("DATA;", sections))
            .into_bytes(),
        [whole("#1=A();"), whole("#2=A();")].concat(),
    ];
    let with_sections = File::read(files[0].clone()).unwrap();
    assert_eq!([1, 7, 8].map(|id| with_sections.is_elsewhere(id)), [false, true, false]);
    check(
        data.map(whole).into_iter().chain(files),
        expect![[r#"
        4: #1 A("Level 0'", Null, "it's 5'", "")
        4: #2 A("5', 6", "§, 1", "C:\\S\\", Null, "x")
        4: StrayApostrophe
        4: #1 A(Real(1234.0), Enumeration("T"), Reference(1), BC("ab"))
        10: #2 A()
        4: SplitToken
        9: LineComment
        8: #3 A("\0")
        4: #10 AB()
        4: SplitToken
        7: LineComment
        8: ZeroByte
        6: #1 A(Reference(7))
        4: LineComment
        4: #1 A()
        7: TextAfterEnd
    "#]],
    );
}

#[test]
fn names_the_cause_of_damage() {
    let zeros = "\0".repeat(16);
    let data = [&format!("#1=A();\n{zeros}#3=A();"), &format!("#1=A('a{zeros}b');"), &format!("#1=A{zeros}B();")];
    let others =
        ["#1=A(1, // it's one\n2);", "#1=A('5', 6');", "#1=A();\n/* #2=A();", "/* a */\n/* #1=A();\n/* b */ #2=A();"];
    let cut = format!("{HEADER}#1=A();{zeros}").into_bytes();
    check(
        data.map(String::as_str).into_iter().chain(others).map(whole).chain([cut]),
        expect![[r#"
            line Some(5): the file is damaged: a block of it holds only zeros; export or copy it again
            line Some(4): the file is damaged: a block of it holds only zeros; export or copy it again
            line Some(4): the file is damaged: a block of it holds only zeros; export or copy it again
            line Some(4): syntax error: // starts no comment inside an instance; put the comment between /* and */
            line Some(4): syntax error: a string, comment or statement is never closed; look for a lone apostrophe
            line Some(7): syntax error: a string, comment or statement is never closed; look for a lone apostrophe
            line Some(5): syntax error: this comment lacks its */, and hides the instances up to the next comment
            line Some(4): the file is damaged: a block of it holds only zeros; export or copy it again
        "#]],
    );
}

#[test]
fn tells_a_broken_escape_from_a_plain_backslash() {
    let is_sound = |text: &str| Encoded(text.as_bytes()).try_decode().is_ok();
    assert!([r"C:\temp\x", r"a\\X2\\b", r"\X2\00D8\X0\"].into_iter().all(is_sound));
    assert!(![r"\X2\00D8\X\0A\X0\", r"\X2\0D8\X0\", r"\X2\D83D\X0\", r"\X\G1", r"a\S\"].into_iter().any(is_sound));
}

#[test]
fn nesting_past_the_limit_is_refused() {
    let nested = |depth| format!("#1=A({}{});", "(".repeat(depth), ")".repeat(depth));
    let read = |data: String| File::read(format!("ISO-10303-21;FILE_SCHEMA(('S'));DATA;{data}ENDSEC;").into_bytes());
    assert!(read(nested(255)).is_ok() && read(format!("#1=A('{}');", "(".repeat(999))).is_ok());
    assert_eq!(read(nested(256)).err().unwrap().to_string(), "lists are nested deeper than the limit of 256");
}

fn statement() -> impl Strategy<Value = String> {
    let value = prop::sample::select(vec!["$", "#3", "';#1=A('", "'/*'", "''''", "/* ');#2=B( */1", "(1,\n2)", "'*/'"]);
    let gap = prop::sample::select(vec!["", "\n", " /* ;#9=C('); */ "]);
    (0..40_u64, prop::collection::vec(value, 0..4), gap)
        .prop_map(|(id, values, gap)| format!("#{}=A({});{gap}", id * id, values.join(",")))
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_split_finds_every_instance(statements in prop::collection::vec(statement(), 0..20), size in 1..60_usize) {
        let bytes = whole(&statements.concat());
        let found = dump(bytes.clone(), size);
        prop_assert_eq!(found.lines().count(), statements.len());
        prop_assert_eq!(found, dump(bytes, 1 << 20));
    }

    #[test]
    fn an_id_of_any_length_is_read(digits in "[0-9]{1,19}", next in prop::sample::select(b",)=:/ \xff".to_vec())) {
        let text = [b"#", digits.as_bytes(), &[next], b"99999999"].concat();
        prop_assert_eq!(token::instance_name(&text, 0), Some((digits.parse().unwrap(), digits.len() + 1)));
    }

    #[test]
    fn lines_may_be_wrapped_at_any_column(width in 1..40_usize) {
        let data = r"#10=AB(-12.5E-1,.TRUE.,#10,CD('T\X2\00FC\X0\r'),(1,22));#211=AB($);";
        let wrapped = data.as_bytes().chunks(width).collect::<Vec<_>>().join(&b'\n');
        let values = |data: &[u8]| {
            let file = File::read(whole(str::from_utf8(data).unwrap())).unwrap();
            file.all().map(|one| (file.id(one), show_all(file.values(one)))).collect::<Vec<_>>()
        };
        prop_assert_eq!(values(&wrapped), values(data.as_bytes()));
    }

    #[test]
    fn noise_reads_the_same_in_any_split(noise in r"(#1=A\(|\);|[#=;,'()/*\\.$1S\n]){0,40}", size in 1..20_usize) {
        prop_assert_eq!(dump(whole(&noise), size), dump(whole(&noise), 1 << 20));
    }

    #[test]
    fn a_file_cut_before_its_last_section_ends_is_refused(data in prop::collection::vec(statement(), 1..5), at: usize) {
        let text = format!("{HEADER}{}ENDSEC;", data.concat());
        prop_assert!(File::read(text.as_bytes()[..at % text.len()].to_vec()).is_err());
    }
}
