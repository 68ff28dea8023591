use std::fmt::Write;

use expect_test::{Expect, expect};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::xml::{Document, Element};

fn outline(element: Element) -> String {
    let children: Vec<String> = element.children().map(outline).collect();
    if children.is_empty() { element.tag().into() } else { format!("{}({})", element.tag(), children.join(" ")) }
}

/// For each text: its tree, and each diagnostic with the text that it covers.
fn check(texts: &[&str], expected: Expect) {
    let mut actual = String::new();
    for &text in texts {
        let document = Document::parse(text.into());
        writeln!(actual, "{}", document.root().map_or("no root".into(), outline)).unwrap();
        for diagnostic in document.diagnostics() {
            let covered = document.slice(diagnostic.span);
            writeln!(actual, "  {:?} `{covered}`: {}", diagnostic.severity, diagnostic.message).unwrap();
        }
    }
    expected.assert_eq(&actual);
}

#[test]
fn a_wrong_end_tag_gives_one_error_and_the_intended_tree() {
    check(
        &[
            "<a>\n <b><c><d>text\n <e/>\n</a>",
            "<a>\n <b>\n  <c/>\n <b>\n  <c/>\n </b>\n</a>",
            "<a><b>text</x><c/></a>",
            "<a><b></a><c/></a>",
            "<a><b/></x><c/></a>",
            "<a><b></b<c/></a>",
            "<a><b></<c/></a>",
            "<a><b>",
            "<a>\n <b>text<b>\n <c/>\n</a>",
        ],
        expect![[r#"
            a(b(c(d)) e)
              Error `d`: <d> is not closed; add </d>
            a(b(c) b(c))
              Error `b`: <b> is not closed; add </b>
            a(b c)
              Error `</x>`: </x> does not match <b>
            a(b c)
              Error `</a>`: </a> does not match <b>
            a(b c)
              Error `</x>`: </x> has no start tag
            a(b c)
              Error `b`: the tag </b must end with > here
            a(b c)
              Error `</`: </> does not match <b>
            a(b)
              Error `b`: <b> is not closed; add </b>
            a(b b c)
              Error `b`: this tag lacks its /; write </b>
        "#]],
    );
}

#[test]
fn a_half_typed_start_tag_gives_one_error_and_the_intended_tree() {
    check(
        &[
            "<a>\n <b\n <c/>\n</a>",
            "<a>\n <\n <c/>\n</a>",
            "<a>\n <b x=\"1\n <c y=\"2\"/>\n</a>",
            r#"<a><b x="1 y="2"/><c/></a>"#,
            r#"<a><b x="1 < 2"/><b x=1/><b x/><b x="1" x="2"/></a>"#,
            r#"<a><b x="say "hi" now"/></a>"#,
            "<a><p:b/><p:c/></a>",
        ],
        expect![[r#"
            a(b c)
              Error `b`: the tag <b lacks its >
            a(c)
              Error `<`: a < must start a tag, or be written &lt;
            a(b c)
              Error `"1`: the value of x lacks its closing "
            a(b c)
              Error `"1`: the value of x lacks its closing "
            a(b b b b)
              Error `<`: a < in a value must be written &lt;
              Error `x`: the value of x must be in quotes
              Error `x`: the attribute x has no value; write x="..."
              Error `x`: the attribute x is given twice; remove one
            a(b)
              Error `hi`: a space must come before hi; in a value, write " as &quot;
            a(p:b p:c)
              Error `p:b`: the prefix p is not declared; add xmlns:p="..." to the root element
        "#]],
    );
}

#[test]
fn other_faults_are_named() {
    check(
        &[
            "",
            "\n<?xml version='1.0'?><a/>",
            "<?xml encoding='UTF-8'?><a/>",
            "<!DOCTYPE a [<!ENTITY b 'c'>]><a/>",
            "<a>R&D &nbsp; ]]></a>",
            "<a><!-- x\n<b/></a>",
            "<a/><b/>text",
        ],
        expect![[r#"
            no root
              Error ``: the file has no root element
            a
              Warning `<?xml`: blank space stands before the XML declaration, which other tools refuse; remove it
            a
              Error `<?xml`: the XML declaration must look like <?xml version="1.0" encoding="UTF-8"?>
            a
              Error `<!DOCTYPE`: a document type (DTD) is never read, nor are its entities; remove it
            a
              Error `&`: an & must be written &amp;
              Error `&nbsp;`: XML does not know &nbsp; as a character; write the character itself
              Error `>`: ]]> cannot stand in text; write ]]&gt;
            a(b)
              Error `<!--`: <!-- is not closed; add -->
            a
              Error `b`: <b> cannot stand outside the root element
        "#]],
    );
}

#[test]
fn nesting_is_limited() {
    let codes = |depth| {
        let document = Document::parse(("<a>".repeat(depth) + &"</a>".repeat(depth)).into());
        document.diagnostics().iter().map(|diagnostic| diagnostic.code).collect::<Vec<_>>()
    };
    assert_eq!([codes(256), codes(257), codes(100_000)], [vec![], vec!["nesting-limit"], vec!["nesting-limit"]]);
}

const SAMPLE: &str = "<?xml version='1.0'?>\n<?go on?><a xmlns='u' xmlns:p='v'>\r\n <b x=\"1 &amp;\t2\" p:y='ü'>t&#x41;<!-- c -->\
    <![CDATA[<&]]></b>\n <p:c><d xmlns=''><e>one</e><e z='2'/></d> <b>two</b></p:c>\n <b><b>three</b></b>\n</a>\n";

const PIECES: &[&str] = &[
    "",
    "",
    "x",
    "ü",
    " ",
    "\n",
    "<",
    ">",
    "/",
    "\"",
    "'",
    "=",
    "&",
    "&lt;",
    "]]>",
    "<!--",
    "-->",
    "<b>",
    "</b>",
    "<f/>",
    "<p:f q='1'>z</p:f>",
    " x='3'",
    " xmlns:p='w'",
    "<q:f/>",
    "\u{1}",
    "</b><b>",
];

/// A well-formed text, and edits to it: a place, how many bytes go, and what comes.
pub(in crate::xml) fn edited_sample() -> impl Strategy<Value = (String, Vec<(usize, usize, &'static str)>)> {
    let edit = (21..SAMPLE.len(), prop_oneof![3 => Just(0), 1 => 0..8usize], prop::sample::select(PIECES));
    (Just(SAMPLE.to_owned()), prop::collection::vec(edit, 1..4))
}

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

fn assert_same(ours: Element, theirs: roxmltree::Node) {
    let name = theirs.tag_name();
    assert_eq!((ours.name(), ours.span().range()), (name.name(), theirs.range()));
    assert_eq!(ours.namespace().is_empty(), name.namespace().is_none_or(str::is_empty));
    let values: Vec<_> = ours.attributes().map(|attribute| attribute.value().unwrap().value).collect();
    assert_eq!(values, theirs.attributes().map(|attribute| attribute.value()).collect::<Vec<_>>());
    let text: String = theirs.children().filter(|node| node.is_text()).filter_map(|node| node.text()).collect();
    assert_eq!(ours.text().value, text);
    let children: Vec<_> = theirs.children().filter(|node| node.is_element()).collect();
    assert_eq!(ours.children().count(), children.len());
    ours.children().zip(children).for_each(|(ours, theirs)| assert_same(ours, theirs));
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn agrees_with_roxmltree((mut text, edits) in edited_sample()) {
        for (at, length, piece) in edits {
            text.replace_range(text.floor_char_boundary(at)..text.floor_char_boundary(at + length), piece);
        }
        let document = Document::parse(text.as_str().into());
        // roxmltree lets a few faults in names and instructions pass.
        let beyond_oracle = ["prefix:name", "needs a namespace", "a name and a space", "xmlns is given twice"];
        let is_beyond = document.diagnostics().iter().any(|d| beyond_oracle.iter().any(|m| d.message.contains(m)));
        match roxmltree::Document::parse(&text) {
            Ok(oracle) if !is_beyond => {
                prop_assert_eq!(document.diagnostics(), [], "{}", text);
                assert_same(document.root().unwrap(), oracle.root_element());
            }
            _ => prop_assert!(!document.is_well_formed(), "{text}"),
        }
        for element in document.elements() {
            prop_assert!(element.span().contains(element.text().span), "{text}");
            prop_assert!(element.parent().is_none_or(|parent| parent.content().contains(element.span())), "{text}");
        }
    }
}
