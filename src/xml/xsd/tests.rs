use std::fmt::Write;

use expect_test::{Expect, expect};

use super::{Builtin, Xsd};
use crate::text::apply_edits;
use crate::xml::Document;

fn schema(body: &str) -> String {
    format!("<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>\n{body}</xs:schema>")
}

/// For each text: its diagnostics with the text that they cover, and the text after each fix.
fn check(body: &str, texts: &[&str], expected: Expect) {
    let xsd = Xsd::compile(&schema(body)).unwrap();
    let mut actual = String::new();
    for &text in texts {
        writeln!(actual, "{text}").unwrap();
        for found in xsd.validate(&Document::parse(text.into())) {
            writeln!(actual, "  {} `{}`: {}", found.code, &text[found.span.range()], found.message).unwrap();
            for fix in &found.fixes {
                writeln!(actual, "    {}", apply_edits(text, &fix.edits)).unwrap();
            }
        }
    }
    expected.assert_eq(&actual);
}

#[test]
fn one_mistake_among_children_gives_one_error() {
    check(
        "<xs:element name='book'><xs:complexType><xs:sequence>
           <xs:element name='title' type='xs:string'/>
           <xs:element name='by' type='xs:string' minOccurs='0' maxOccurs='2'/>
           <xs:choice><xs:element name='isbn'/><xs:element name='url'/></xs:choice>
         </xs:sequence></xs:complexType></xs:element>",
        &[
            "<book><title/><by/><by/><url any='1'><thing/></url></book>",
            "<book><titel>A</titel><url/></book>",
            "<book><heading/><url/></book>",
            "<book><url/><by/><title>A</title></book>",
            "<book><by/></book>",
            "<book><url/><title/><url/></book>",
            "<book><title/><by/><by/><by/><isbn/><url/></book>",
            "<book>A</book>",
            "<book xmlns='other'><title/><url/></book>",
            "<book><title/><ur</book>",
            "<paper/>",
        ],
        expect![[r#"
            <book><title/><by/><by/><url any='1'><thing/></url></book>
            <book><titel>A</titel><url/></book>
              xsd-unknown-element `titel`: <titel> is not allowed in <book>; did you mean <title>?
                <book><title>A</title><url/></book>
            <book><heading/><url/></book>
              xsd-unknown-element `heading`: <heading> is not allowed in <book>; expected <title>, <by>, <isbn> or <url>
            <book><url/><by/><title>A</title></book>
              xsd-order `by`: <by> must come before <url>
                <book><title>A</title><by/><url/></book>
            <book><by/></book>
              xsd-missing-element `book`: <book> needs <title> before <by>
              xsd-missing-element `book`: <book> needs <isbn> or <url>
            <book><url/><title/><url/></book>
              xsd-surplus-element `url`: <book> cannot have another <url>; remove it
            <book><title/><by/><by/><by/><isbn/><url/></book>
              xsd-surplus-element `by`: <book> cannot have another <by>; remove it
              xsd-surplus-element `url`: <book> cannot have <url> as well as <isbn>; remove one
            <book>A</book>
              xsd-text `A`: <book> cannot hold text; put it in <title>
                <book><title>A</title></book>
            <book xmlns='other'><title/><url/></book>
              xsd-namespace `book`: <book> is in the namespace other; it belongs in no namespace
                <book xmlns=''><title/><url/></book>
            <book><title/><ur</book>
            <paper/>
              xsd-unknown-element `paper`: <paper> is not allowed as the root; expected <book>
        "#]],
    );
}

#[test]
fn attributes_and_values_follow_their_types() {
    check(
        "<xs:simpleType name='side'><xs:restriction base='xs:string'>
           <xs:enumeration value='left'/><xs:enumeration value='right'/></xs:restriction></xs:simpleType>
         <xs:complexType name='base'><xs:simpleContent><xs:extension base='xs:date'>
           <xs:attribute name='sides' use='required'><xs:simpleType><xs:list itemType='side'/></xs:simpleType></xs:attribute>
         </xs:extension></xs:simpleContent></xs:complexType>
         <xs:element name='day'><xs:complexType><xs:simpleContent><xs:extension base='base'>
           <xs:attribute name='size'><xs:simpleType><xs:union memberTypes='side'><xs:simpleType>
             <xs:restriction base='xs:int'><xs:maxExclusive value='5'/></xs:restriction>
           </xs:simpleType></xs:union></xs:simpleType></xs:attribute>
         </xs:extension></xs:simpleContent></xs:complexType></xs:element>",
        &[
            "<day sides=' left right' size='4'> 2024-02-29 </day>",
            "<day sides='left rigth' size='5'>2023-02-29</day>",
            "<day Sides='left' colour='red'>2024-01-01</day>",
            "<day>2024-01-01</day>",
        ],
        expect![[r#"
            <day sides=' left right' size='4'> 2024-02-29 </day>
            <day sides='left rigth' size='5'>2023-02-29</day>
              xsd-value `rigth`: sides cannot be "rigth"; did you mean right?
                <day sides='left right' size='5'>2023-02-29</day>
              xsd-value `5`: size cannot be "5"; expected "left" or "right", or less than 5
              xsd-value `2023-02-29`: day cannot be "2023-02-29"; expected a date such as 2024-06-30
            <day Sides='left' colour='red'>2024-01-01</day>
              xsd-unknown-attribute `Sides`: <day> has no attribute Sides; did you mean sides?
                <day sides='left' colour='red'>2024-01-01</day>
              xsd-unknown-attribute `colour`: <day> has no attribute colour; here it takes sides and size
            <day>2024-01-01</day>
              xsd-missing-attribute `day`: <day> needs the attribute sides
                <day sides="">2024-01-01</day>
        "#]],
    );
}

#[test]
fn groups_wildcards_and_recursion() {
    check(
        "<xs:group name='pair'><xs:all><xs:element name='x'/><xs:element ref='tree' minOccurs='0'/></xs:all></xs:group>
         <xs:element name='tree'><xs:complexType><xs:group ref='pair'/></xs:complexType></xs:element>
         <xs:element name='open'><xs:complexType><xs:sequence><xs:any namespace='##other'/></xs:sequence>
         </xs:complexType></xs:element>",
        &[
            "<tree><tree><x/></tree><x/></tree>",
            "<tree><x/><tree/></tree>",
            "<open><a xmlns='u'/></open>",
            "<open><a/></open>",
        ],
        expect![[r#"
            <tree><tree><x/></tree><x/></tree>
            <tree><x/><tree/></tree>
              xsd-missing-element `tree`: <tree> needs <x>
            <open><a xmlns='u'/></open>
            <open><a/></open>
              xsd-unknown-element `a`: <a> is not allowed in <open>
        "#]],
    );
}

#[test]
fn what_cannot_be_compiled_is_named() {
    let in_element = |content| format!("<xs:element name='a'><xs:complexType>{content}</xs:complexType></xs:element>");
    let bodies = [
        "<xs:include schemaLocation='other.xsd'/>".into(),
        "<xs:element name='a' type='missing'/>".into(),
        "<xs:element name='a'><xs:key name='k'/></xs:element>".into(),
        "<xs:element name='a'>".into(),
        in_element("<xs:assert test='b'/>"),
        in_element("<xs:sequence><xs:element name='b' maxOccurs='99999999'/></xs:sequence>"),
        in_element("<xs:group ref='g'/>")
            + "<xs:group name='g'><xs:sequence><xs:group ref='g'/></xs:sequence></xs:group>",
    ];
    let errors = bodies.map(|body: String| format!("{}\n", Xsd::compile(&schema(&body)).unwrap_err())).concat();
    expect![[r#"
        line 2: xs:include in xs:schema is not supported
        line 2: missing is not defined in this file, and other files are not read
        line 2: xs:key in xs:element is not supported
        line 2: <xs:element> is not closed; add </xs:element>
        line 2: xs:assert in xs:complexType is not supported
        line 2: the content needs more than 5000 states; use unbounded for a large maxOccurs
        line 2: a definition refers to itself, or through more than 64 others
    "#]]
    .assert_eq(&errors);
}

#[test]
fn built_in_types_accept_their_own_forms_only() {
    for (name, good, bad) in [
        ("double", "1 -1.5e3 .5 2. INF", "1,5 inf 1e e1"),
        ("integer", "+1 -20", "1.0 1. 1e3"),
        ("dateTime", "2024-01-31T23:59:59.5Z 2024-01-31T00:00:00-05:00", "2024-01-31 2024-04-31T00:00:00"),
        ("duration", "P1Y2M -PT1.5S P1DT2M", "P P1DT PT1D 1D"),
    ] {
        let builtin = Builtin::named(name).unwrap();
        let accepted: Vec<_> = good.split(' ').chain(bad.split(' ')).filter(|value| builtin.accepts(value)).collect();
        assert_eq!(accepted.join(" "), good);
    }
}
