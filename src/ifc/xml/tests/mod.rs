//! XML in; the STEP text and the faults out.

mod twins;

use expect_test::{Expect, expect};

use super::tokens::MAX_DEPTH;
use crate::ifc::{Model, ReadError, Schemas};

const ROOT: &str = r#"<ifcXML xmlns="http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2">"#;

fn read(bytes: impl Into<Vec<u8>>) -> Result<Model, ReadError> {
    Model::read(bytes.into(), &Schemas::default())
}

/// The content starts on line 2.
fn document(content: &str) -> String {
    format!("{ROOT}\n{}\n</ifcXML>", content.trim())
}

/// Each instance with its line, then each fault that is known from reading, or the refusal.
fn shown(bytes: impl Into<Vec<u8>>) -> String {
    let model = match read(bytes) {
        Ok(model) => model,
        Err(error) => return format!("{:?}: {error}\n", error.line()),
    };
    let file = model.file();
    let text = |instance| String::from_utf8_lossy(&file.bytes()[file.statement(instance).range()]);
    let instances = file.all().map(|instance| format!("{}: {}\n", file.line(instance), text(instance)));
    let faults =
        model.faults().into_iter().map(|one| format!("{}: {}: {}\n", one.line.unwrap(), one.code, one.message));
    instances.chain(faults).collect()
}

fn check(content: &str, expected: Expect) {
    expected.assert_eq(&shown(document(content)));
}

#[test]
fn simple_values_get_their_spelling() {
    check(
        r#"
        <IfcMaterial Name=" It's \X2\ü&#10;&lt;"><Description>a<!-- b --><![CDATA[<c>]]>&amp;</Description><Category xsi:nil="true"/></IfcMaterial>
        <IfcCartesianPoint Coordinates=" .5 -1e3&#9;+2 "/>
        <IfcSIUnit UnitType="lengthunit"><Name> metre </Name><Dimensions xsi:nil="true"/></IfcSIUnit>
        <IfcMaterialLayer LayerThickness="3" IsVentilated="unknown" Priority="7"/>
        <IfcPerson MiddleNames="" PrefixTitles="Dr Ing"/>
        <IfcBlobTexture RepeatS="1" RepeatT="False"><RasterCode extraBits="5">FFE0</RasterCode></IfcBlobTexture>
        <IfcPixelTexture><Pixel><ex:hexBinary-wrapper>0a1B</ex:hexBinary-wrapper></Pixel></IfcPixelTexture>
        <IfcPropertySingleValue><NominalValue xsi:type="ifc:IfcCountMeasure">3</NominalValue><Unit/></IfcPropertySingleValue>
        <IfcPropertyListValue><ListValues><IfcLabel/><IfcComplexNumber-wrapper>1 2</IfcComplexNumber-wrapper></ListValues></IfcPropertyListValue>"#,
        expect![[r#"
            2: #1=IFCMATERIAL(' It\X\27s \X\5CX2\X\5Cü\X\0A<','a<c>&',$);
            3: #2=IFCCARTESIANPOINT((0.5,-1.E3,+2.));
            4: #3=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
            5: #4=IFCMATERIALLAYER($,3.,.U.,$,$,$,7);
            6: #5=IFCPERSON($,$,$,$,('Dr','Ing'),$,$,$);
            7: #6=IFCBLOBTEXTURE(.T.,.F.,$,$,$,$,"17FF");
            8: #7=IFCPIXELTEXTURE($,$,$,$,$,$,$,$,("00A1B"));
            9: #8=IFCPROPERTYSINGLEVALUE($,$,IFCCOUNTMEASURE(3),$);
            10: #9=IFCPROPERTYLISTVALUE($,$,(IFCLABEL(''),IFCCOMPLEXNUMBER((1.,2.))),$);
        "#]],
    );
}

#[test]
fn lists_are_put_in_order_and_into_rows() {
    check(
        r#"
        <IfcCartesianPointList2D CoordList="0 1 2 3"/>
        <IfcCartesianPointList2D><CoordList><IfcLengthMeasure pos="1 0">2</IfcLengthMeasure><IfcLengthMeasure pos="0 0">1</IfcLengthMeasure></CoordList></IfcCartesianPointList2D>
        <IfcStructuralLoadConfiguration><Locations arraySize="2 1">1 2</Locations></IfcStructuralLoadConfiguration>
        <IfcIndexedPolygonalFaceWithVoids><InnerCoordIndices><Seq-IfcPositiveInteger-wrapper>1 2 3</Seq-IfcPositiveInteger-wrapper></InnerCoordIndices></IfcIndexedPolygonalFaceWithVoids>
        <IfcIndexedPolyCurve><Segments><IfcArcIndex-wrapper pos="1">2 3 4</IfcArcIndex-wrapper><IfcLineIndex-wrapper pos="0">1 2</IfcLineIndex-wrapper></Segments></IfcIndexedPolyCurve>
        <IfcBSplineSurfaceWithKnots><ControlPointsList arraySize="2 1"><IfcCartesianPoint/><IfcCartesianPoint/></ControlPointsList></IfcBSplineSurfaceWithKnots>
        <IfcPolyline><Points xsi:type="IfcCartesianPoint"/><Points ref="i7"/></IfcPolyline>"#,
        expect![[r#"
            2: #8=IFCCARTESIANPOINTLIST2D(((0.,1.),(2.,3.)));
            3: #9=IFCCARTESIANPOINTLIST2D(((1.),(2.)));
            4: #10=IFCSTRUCTURALLOADCONFIGURATION($,$,((1.),(2.)));
            5: #11=IFCINDEXEDPOLYGONALFACEWITHVOIDS($,((1,2,3)));
            6: #12=IFCINDEXEDPOLYCURVE($,(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4))),$);
            7: #13=IFCBSPLINESURFACEWITHKNOTS($,$,((#14),(#15)),$,$,$,$,$,$,$,$,$);
            7: #14=IFCCARTESIANPOINT($);
            7: #15=IFCCARTESIANPOINT($);
            8: #16=IFCPOLYLINE((#17,#7));
            8: #17=IFCCARTESIANPOINT($);
        "#]],
    );
}

#[test]
fn ids_keep_their_numbers_and_others_get_free_ones() {
    check(
        r##"
        <IfcVertexPoint id="a"><VertexGeometry href="#i20"/></IfcVertexPoint>
        <IfcEdge><EdgeStart ref="a"/><EdgeEnd ref="i020"/></IfcEdge>
        <IfcCartesianPoint id='i20'/>
        <IfcVertex id="i020"/>
        <IfcVertex id="a"/>
        <IfcVertex ref="a"/><IfcVertex ref="b"/>"##,
        expect![[r#"
            4: #20=IFCCARTESIANPOINT($);
            2: #21=IFCVERTEXPOINT(#20);
            6: #21=IFCVERTEX();
            3: #22=IFCEDGE(#21,#23);
            5: #23=IFCVERTEX();
            7: dangling-reference: the model does not have "b"
            6: duplicate-instance-id: IfcVertex #21 repeats the id of the instance on line 2
        "#]],
    );
}

#[test]
fn inverse_attributes_become_references() {
    check(
        r#"
        <IfcRelDefinesByType id="i1"><RelatedObjects><IfcGroup ref="i2"/></RelatedObjects></IfcRelDefinesByType>
        <IfcGroup id="i2"><IsTypedBy ref="i1"/><IsNestedBy><IfcRelNests id="i4"/></IsNestedBy></IfcGroup>
        <IfcGroup id="i3"><IsTypedBy ref="i1"/><IsNestedBy><IfcRelNests ref="i4"/></IsNestedBy></IfcGroup>
        <IfcGroup id="i5"><IsTypedBy ref="gone"/><IsNestedBy><IfcVertex/></IsNestedBy></IfcGroup>"#,
        expect![[r#"
            2: #1=IFCRELDEFINESBYTYPE($,$,$,$,(#2,#3),$);
            3: #2=IFCGROUP($,$,$,$,$);
            4: #3=IFCGROUP($,$,$,$,$);
            3: #4=IFCRELNESTS($,$,$,$,?0,$);
            5: #5=IFCGROUP($,$,$,$,$);
            5: #7=IFCVERTEX();
            5: #8=IFCRELNESTS(?1,?1,?1,?1,#5,?1);
            5: #9=IFCRELDEFINESBYTYPE(?2,?2,?2,?2,(#5),?2);
            4: malformed-value: IfcRelNests #4 has an unreadable RelatingObject: it is another instance than #3, which lists it in IsNestedBy
            5: malformed-value: IfcGroup #5 has an IfcVertex in IsNestedBy, which cannot refer back to it
            5: dangling-reference: IfcGroup #5 refers to "gone" in IsTypedBy, which the model does not have
        "#]],
    );
}

#[test]
fn a_malformed_value_is_unreadable_and_not_absent() {
    check(
        r#"
        <IfcMaterialLayer LayerThickness="0,3" Priority="" Name="a">
            <IsVentilated>yes</IsVentilated>
            <Name>b</Name>
            <Category xsi:nil="true">c</Category>
        </IfcMaterialLayer>"#,
        expect![[r#"
            2: #1=IFCMATERIALLAYER($,?0,?2,?3,$,?4,?1);
            2: malformed-value: IfcMaterialLayer #1 has an unreadable LayerThickness: "0,3" is not a number
            2: malformed-value: IfcMaterialLayer #1 has an unreadable Priority: "" is not a number
            3: malformed-value: IfcMaterialLayer #1 has an unreadable IsVentilated: "yes" is not true, false or unknown
            4: malformed-value: IfcMaterialLayer #1 has an unreadable Name: a second value
            5: malformed-value: IfcMaterialLayer #1 has an unreadable Category: both a value and xsi:nil
        "#]],
    );
    check(
        r#"
        <IfcCartesianPointList2D CoordList="0 1 2"/>
        <IfcCartesianPoint><Coordinates><IfcLengthMeasure pos="0">1</IfcLengthMeasure><IfcLengthMeasure pos="2">1</IfcLengthMeasure></Coordinates></IfcCartesianPoint>
        <IfcCartesianPoint><Coordinates arraySize="3">1 2</Coordinates></IfcCartesianPoint>
        <IfcIndexedPolygonalFaceWithVoids InnerCoordIndices="1 2 3"/>
        <IfcDirection DirectionRatios="NaN 0"/>"#,
        expect![[r#"
            2: #1=IFCCARTESIANPOINTLIST2D(?0);
            3: #2=IFCCARTESIANPOINT(?1);
            4: #3=IFCCARTESIANPOINT(?2);
            5: #4=IFCINDEXEDPOLYGONALFACEWITHVOIDS($,?3);
            6: #5=IFCDIRECTION(?4);
            2: malformed-value: IfcCartesianPointList2D #1 has an unreadable CoordList: a last row that is too short
            3: malformed-value: IfcCartesianPoint #2 has an unreadable Coordinates: members whose pos is repeated or left out
            4: malformed-value: IfcCartesianPoint #3 has an unreadable Coordinates: another number of members than its arraySize says
            5: malformed-value: IfcIndexedPolygonalFaceWithVoids #4 has an unreadable InnerCoordIndices: rows that neither pos nor arraySize tells apart
            6: malformed-value: IfcDirection #5 has an unreadable DirectionRatios: "NaN" is not a number
        "#]],
    );
    check(
        r#"
        <IfcPropertySingleValue><NominalValue>3</NominalValue></IfcPropertySingleValue>
        <IfcPropertySingleValue><NominalValue><IfcLable-wrapper>3</IfcLable-wrapper></NominalValue></IfcPropertySingleValue>
        <IfcPropertySingleValue><NominalValue><IfcReal>3</IfcReal><IfcReal>4</IfcReal></NominalValue></IfcPropertySingleValue>
        <IfcPropertySingleValue><NominalValue>3<IfcReal>4</IfcReal></NominalValue></IfcPropertySingleValue>
        <IfcPropertySingleValue><Name lang="de">a</Name></IfcPropertySingleValue>"#,
        expect![[r#"
            2: #1=IFCPROPERTYSINGLEVALUE($,$,?0,$);
            3: #2=IFCPROPERTYSINGLEVALUE($,$,?1,$);
            4: #3=IFCPROPERTYSINGLEVALUE($,$,?2,$);
            5: #4=IFCPROPERTYSINGLEVALUE($,$,?3,$);
            6: #5=IFCPROPERTYSINGLEVALUE(?4,$,$,$);
            2: malformed-value: IfcPropertySingleValue #1 has an unreadable NominalValue: "3" is not an element that names its type
            3: malformed-value: IfcPropertySingleValue #2 has an unreadable NominalValue: it cannot hold <IfcLable-wrapper>
            4: malformed-value: IfcPropertySingleValue #3 has an unreadable NominalValue: several values
            5: malformed-value: IfcPropertySingleValue #4 has an unreadable NominalValue: text beside its elements
            6: malformed-value: IfcPropertySingleValue #5 has an unreadable Name: a value takes no XML attribute lang
        "#]],
    );
}

#[test]
fn unknown_content_puts_in_doubt_what_it_may_have_been() {
    check(
        r#"
        <IfcMaterial Nmae="a"/>
        <IfcMaterial Name="a"><Colour>red</Colour></IfcMaterial>
        <IfcCartesianPoint Dim="2"/>
        <IfcGroup><IsTypedByy ref="i9"/></IfcGroup>
        <Layers><IfcMaterialLayer/></Layers>"#,
        expect![[r#"
            2: #10=IFCMATERIAL(?0,$,$);
            3: #11=IFCMATERIAL('a',?1,?1);
            4: #12=IFCCARTESIANPOINT($);
            5: #13=IFCGROUP($,$,$,$,$);
            6: #14=IFCMATERIALLAYER($,?4,$,$,$,$,$);
            5: #15=IFCRELDEFINESBYTYPE(?3,?3,?3,?3,(#13),?3);
            2: unread-xml: IfcMaterial #10 has Nmae, which is no attribute of its class in IFC4; did you mean Name?
            3: unread-xml: IfcMaterial #11 has Colour, which is no attribute of its class in IFC4
            4: unread-xml: IfcCartesianPoint #12 has Dim, which is derived and is not read
            5: unread-xml: IfcGroup #13 has IsTypedByy, which is no attribute of its class in IFC4; did you mean IsTypedBy?
            6: unread-xml: <Layers> is no instance of IFC4, and is not read
        "#]],
    );
    check(
        r#"
        <IfcGrup id="i1"><OwnerHistory ref="i9"/><IsNestedBy><IfcRelNests/></IsNestedBy></IfcGrup>
        <IfcMaterial Name="a">b</IfcMaterial>
        <IfcVertexPoint><VertexGeometry ref="i9" Coordinates="1 2"/></IfcVertexPoint>
        stray"#,
        expect![[r#"
            2: #1=IFCGRUP(#9,#10);
            4: #9=IFCPOINT();
            2: #10=IFCRELNESTS(?0,$,$,$,?0,?0);
            3: #11=IFCMATERIAL('a',?1,?1);
            4: #12=IFCVERTEXPOINT(#9);
            2: unread-xml: IFCGRUP #1 holds instances, and what it is to them cannot be told without its class
            3: unread-xml: IfcMaterial #11 has text outside its attributes, which is not read
            4: unread-xml: IfcPoint #9 refers to "i9", and has content too
            4: unread-xml: IfcPoint #9 has Coordinates, which is no attribute of its class in IFC4
            5: unread-xml: text outside any instance is not read
            2: unknown-model-class: IFCGRUP #1 is of a class that IFC4 does not have
        "#]],
    );
}

#[test]
fn edition_2_is_read_with_its_header() {
    let text = include_str!("../../../../tests/seeds/ifc_xml/edition-2");
    expect![[r#"
        ISO-10303-21;HEADER;
        FILE_DESCRIPTION((''),'2;1');
        FILE_NAME('a','',(''),(''),'','','');
        FILE_SCHEMA(('IFC2X3'));
        ENDSEC;DATA;
        #1=IFCSITE($,$,'Site',$,$,$,$,$,$,(24,28),$,$,$,$);
        #2=IFCRELAGGREGATES($,$,$,$,$,(#1));
        ENDSEC;END-ISO-10303-21;
    "#]]
    .assert_eq(&String::from_utf8_lossy(read(text).unwrap().file().bytes()));
}

#[test]
fn the_schema_is_told_by_namespaces_and_locations() {
    let roots = [
        (r#"xmlns="http://www.iai-tech.org/ifcXML/IFC2x3/FINAL""#, "IFC2X3"),
        (r#"xmlns:ifc="http://www.buildingsmart-tech.org/ifcXML/IFC4/final""#, "IFC4"),
        (r#"xsi:schemaLocation="urn:a IFC4_ADD2.xsd""#, "IFC4"),
        (r#"xmlns="http://www.buildingsmart-tech.org/ifc/IFC4x1/final""#, "IFC4X1"),
        (r#"xmlns="https://standards.buildingsmart.org/IFC/RELEASE/IFC4_3/ADD2""#, "IFC4X3_ADD2"),
        (r#"xmlns="https://standards.buildingsmart.org/IFC/DEV/IFC4_3/RC2""#, "IFC4X3_RC2"),
    ];
    for (attribute, name) in roots {
        assert_eq!(read(format!("<ifcXML {attribute}/>")).unwrap().schema_name(), name);
    }
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let text =
        |label: &str| format!("<?xml version='1.0' encoding='{label}'?>{}", document("<IfcMaterial Name='Tür'/>"));
    let legacy = |text: String| encoding_rs::WINDOWS_1252.encode(&text).0.into_owned();
    let forms = [
        format!("\u{feff}{}", text("UTF-8")).into_bytes(),
        text("UTF-8").replace('\n', "\r\n").into_bytes(),
        text("UTF-8").replace('\n', "\r").into_bytes(),
        format!("\u{feff}{}", text("UTF-16")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text("UTF-16").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        legacy(text("ISO-8859-1")),
    ];
    forms.into_iter().for_each(|bytes| assert_eq!(shown(bytes), "2: #1=IFCMATERIAL('Tür',$,$);\n"));
    expect![[r#"
        2: #1=IFCMATERIAL('Tür',$,$);
        2: model-encoding: the file is not in UTF-8 and names no other encoding, so it is read as Windows-1252
    "#]]
    .assert_eq(&shown(legacy(text("UTF-8"))));
    let in_editor = Model::read_text(&text("ISO-8859-1"), &Schemas::default()).unwrap();
    assert_eq!(in_editor.name(in_editor.instances_of("IfcMaterial")[0]).unwrap(), "Tür");
}

#[test]
fn what_is_not_whole_is_refused() {
    let many: String = (0..300).map(|number| format!(" a{number}=''")).collect();
    let contents = [
        "<IfcWall>\n</IfcDoor>",
        "<IfcWall Name='a' Name='b'/>",
        "<IfcWall Name=a/>",
        "<IfcWall Name='a/>\n<IfcWall Name=b'/>",
        "<IfcWall Name='&a;'/>",
        "<IfcWall><Name>&a;</Name></IfcWall>",
        "<IfcWall><Name>a & b</Name></IfcWall>",
        "<IfcWall Name='\0'/>",
        "</ifcXML>\n<ifcXML>",
        &"<a>".repeat(MAX_DEPTH),
        &format!("<IfcWall{many}/>"),
    ];
    let others = [
        format!("{ROOT}\n<IfcWall/>\n"),
        format!("{ROOT}\n<IfcWall Na"),
        format!("<!DOCTYPE ifcXML [<!ENTITY a SYSTEM 'a.txt'>]>{}", document("")),
        "<ifcXML/>".into(),
        "<iso_10303_28>\n<express schema_name='AP214'/></iso_10303_28>".into(),
    ];
    expect![[r#"
        Some(3): the XML is not well-formed: </IfcDoor> does not end the <IfcWall> of line 2
        Some(2): the XML is not well-formed: <IfcWall> has an attribute twice
        Some(2): the XML is not well-formed: <IfcWall> has an attribute without = or quotes
        Some(2): the XML is not well-formed: a tag lacks its name, a quotation mark or its >; in text, write < as &lt;
        Some(2): the XML is not well-formed: Name has an & that starts none of XML's own references
        Some(2): the XML is not well-formed: &a; is not one of XML's own references
        Some(2): the XML is not well-formed: an & starts no reference; write it as &amp;
        Some(2): the XML is not well-formed: it has the character U+0000, and may be damaged
        Some(3): the XML is not well-formed: more follows the end of its root element
        Some(2): the ifcXML cannot be read: elements are nested deeper than the limit of 10000
        Some(2): the ifcXML cannot be read: an element has more attributes than the limit of 256
        Some(2): the file is cut off inside an XML element; export or copy it again
        Some(2): the file is cut off inside an XML element; export or copy it again
        Some(1): the ifcXML cannot be read: its DOCTYPE has declarations, which ifcXML does not use and which are not read
        Some(1): the ifcXML cannot be read: it names no version of IFC, neither in a namespace nor in the location of a schema
        Some(2): the header names the schema "AP214", which is not a version of IFC
    "#]].assert_eq(&contents.map(document).into_iter().chain(others).map(shown).collect::<String>());
}

#[test]
fn no_start_of_a_file_passes_for_the_whole() {
    let text = include_str!("../../../../tests/seeds/ifc_xml/forms").trim_end();
    assert!(read(text).is_ok());
    assert!((0..text.len()).all(|end| read(&text[..end]).is_err()));
}

#[test]
fn instances_may_nest_up_to_the_limit() {
    let [starts, ends] =
        ["<PlacementRelTo xsi:type='IfcLocalPlacement'>", "</PlacementRelTo>"].map(|tag| tag.repeat(MAX_DEPTH - 2));
    let model = read(document(&format!("<IfcLocalPlacement>{starts}{ends}</IfcLocalPlacement>"))).unwrap();
    assert_eq!(model.file().all().len(), MAX_DEPTH - 1);
}

#[test]
fn no_instance_hides_behind_its_type_or_a_reference() {
    check(
        r#"
        <Entity xsi:type="IfcMaterial" id="i1" Name="A"/>
        <IfcMaterial ref="i1" Name="B"/>
        <IfcMaterial id="i3" href="i1" Name="C"/>
        <IfcMaterial xsi:type="IfcPerson" id="i4"/>"#,
        expect![[r#"
            2: #1=IFCMATERIAL('A',$,$);
            3: #1=IFCMATERIAL('B',$,$);
            4: #3=IFCMATERIAL('C',$,$);
            5: #4=IFCMATERIAL(?2,$,$);
            3: unread-xml: IfcMaterial #1 refers to "i1", and has content too
            4: unread-xml: IfcMaterial #3 refers to "i1", and has content too
            5: unread-xml: IfcMaterial #4 has the xsi:type IfcPerson, which is not among its subtypes
            3: duplicate-instance-id: IfcMaterial #1 repeats the id of the instance on line 2
        "#]],
    );
}
