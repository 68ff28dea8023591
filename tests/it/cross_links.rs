//! Links between two disciplines' models that follow from where things are.

use expect_test::expect;
use serde_json::Value;

use crate::support::Folder;

/// A class, a name that is also the GlobalId, and an outline that is 3 m high. No outline gives a shape that cannot be read.
type Prism<'a> = (&'a str, &'a str, &'a [[f64; 2]]);

/// All are on the first storey.
fn model(storeys: &[(&str, f64)], prisms: &[Prism<'_>]) -> String {
    let mut data = "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);#3=IFCLOCALPLACEMENT($,#2);\
                    #4=IFCDIRECTION((0.,0.,1.));\n"
        .to_owned();
    for (n, (name, height)) in (1..).zip(storeys) {
        data += &format!(
            "#{n}0=IFCBUILDINGSTOREY('{name}',$,'{name}',$,$,#{n}1,$,$,$,$);#{n}1=IFCLOCALPLACEMENT($,#{n}2);\
             #{n}2=IFCAXIS2PLACEMENT3D(#{n}3,$,$);#{n}3=IFCCARTESIANPOINT((0.,0.,{height:?}));\n"
        );
    }
    for (n, (class, name, outline)) in (10..).zip(prisms) {
        let points: Vec<_> = outline.iter().chain(outline.first()).map(|[x, y]| format!("({x:?},{y:?})")).collect();
        let solid =
            if outline.is_empty() { "IFCBALL(#2,1.)".into() } else { format!("IFCEXTRUDEDAREASOLID(#{n}4,#2,#4,3.)") };
        data += &format!(
            "#{n}0={class}('{name}',$,'{name}',$,$,#3,#{n}1,$,$);#{n}1=IFCPRODUCTDEFINITIONSHAPE($,$,(#{n}2));\
             #{n}2=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#{n}3));#{n}3={solid};\
             #{n}4=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#{n}5);#{n}5=IFCINDEXEDPOLYCURVE(#{n}6,$,$);\
             #{n}6=IFCCARTESIANPOINTLIST2D(({}));#{n}7=IFCRELCONTAINEDINSPATIALSTRUCTURE('in {name}',$,$,$,(#{n}0),#10);\n",
            points.join(",")
        );
    }
    format!("ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;")
}

fn oblong(x: f64, y: f64, width: f64, depth: f64) -> [[f64; 2]; 4] {
    [[x, y], [x + width, y], [x + width, y + depth], [x, y + depth]]
}

/// The wall stands 2 cm from the hall and from the office. The post is in the box of the L-shaped hall, but not in the hall.
fn frame(wall_x: f64) -> String {
    model(
        &[("Slab 0", -0.15), ("roof", 9.0), ("Pit", -4.0)],
        &[
            ("IFCWALL", "Wall", &oblong(wall_x, 0.0, 0.2, 2.0)),
            ("IFCCOLUMN", "Post", &oblong(4.0, 4.0, 0.3, 0.3)),
            ("IFCCOLUMN", "Pillar", &oblong(8.0, 1.0, 0.3, 0.3)),
            ("IFCCOLUMN", "Ball", &[]),
        ],
    )
}

fn disciplines() -> Folder {
    let hall = [[0.0, 0.0], [6.0, 0.0], [6.0, 2.0], [2.0, 2.0], [2.0, 6.0], [0.0, 6.0]];
    let rooms = [("IFCSPACE", "Hall", &hall[..]), ("IFCSPACE", "Office", &oblong(6.24, 0.0, 4.0, 4.0))];
    let folder = Folder::new();
    folder.write("frame.ifc", frame(6.02)).write("rooms.ifc", model(&[("Ground", 0.0), ("Roof", 3.0)], &rooms));
    folder
}

#[test]
fn links_follow_contact_rooms_and_storeys() {
    let folder = disciplines();
    let listing = |option| {
        let ran = folder.run(&format!("model links suggest frame.ifc rooms.ifc {option}"));
        let file: Value = serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{}", ran.err));
        let links =
            file["links"].as_array().unwrap().iter().map(|link| format!("{} {}\n", link["objects"], link["by"]));
        format!("{option}\n{}{}", links.collect::<String>(), ran.err)
    };
    expect![[r#"
        --touching
        ["Pillar","Office"] "touching: within 0.05 m"
        ["Wall","Hall"] "touching: within 0.05 m"
        ["Wall","Office"] "touching: within 0.05 m"
        warning: frame.ifc: not linked by its shape: #130 IfcColumn "Ball" has a shape that cannot be read, because on line 8 IFCBALL #133 is of a class that IFC4 does not have
        3 links, 3 of them new

        --touching=0.01
        ["Pillar","Office"] "touching: within 0.01 m"
        warning: frame.ifc: not linked by its shape: #130 IfcColumn "Ball" has a shape that cannot be read, because on line 8 IFCBALL #133 is of a class that IFC4 does not have
        1 link, 1 of them new

        --rooms
        ["Pillar","Office"] "room: Office"
        warning: frame.ifc: not linked by its shape: #130 IfcColumn "Ball" has a shape that cannot be read, because on line 8 IFCBALL #133 is of a class that IFC4 does not have
        1 link, 1 of them new

        --storeys
        ["Slab 0","Ground"] "storey: Slab 0"
        ["roof","Roof"] "storey: roof"
        warning: frame.ifc: no storey has the name or alone the level of #30 IfcBuildingStorey "Pit"
        2 links, 2 of them new
    "#]].assert_eq(&["--touching", "--touching=0.01", "--rooms", "--storeys"].map(listing).join("\n"));
}

#[test]
fn a_moved_wall_flags_the_rooms_beside_it_and_its_storey() {
    let folder = disciplines();
    assert_eq!(folder.run("model links suggest frame.ifc rooms.ifc --touching --storeys -o a.links.json").code, 0);
    folder.write("moved.ifc", frame(6.52));
    let impact = folder.json("model impact frame.ifc moved.ifc --links a.links.json");
    let names: Vec<_> = impact["impact"].as_array().unwrap().iter().map(|one| one["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["Ground", "Hall", "Office"]);
}
