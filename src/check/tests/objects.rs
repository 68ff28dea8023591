//! The classification, material and standard partOf facets.

use expect_test::expect;

use super::*;

fn classification(options: &str, system: &str, value: &str) -> String {
    format!("<classification {options}>{}{}</classification>", parameter("value", value), parameter("system", system))
}

fn material(options: &str, value: &str) -> String {
    format!("<material {options}>{}</material>", parameter("value", value))
}

#[test]
fn classifications_match_by_any_ancestor_and_override_system_by_system() {
    let model = model(
        "IFC4",
        "#1=IFCWALL();#2=IFCWALL();#3=IFCWALL();#4=IFCWALL();#5=IFCWALLTYPE();#6=IFCRELDEFINESBYTYPE($,$,$,$,(#1,#2),#5);
        #10=IFCCLASSIFICATION($,$,$,'U');#11=IFCCLASSIFICATIONREFERENCE($,'1',$,#10);
        #12=IFCCLASSIFICATIONREFERENCE($,'1.1',$,#11);#13=IFCCLASSIFICATIONREFERENCE($,'2',$,#10);
        #14=IFCCLASSIFICATION($,$,$,'V');#15=IFCCLASSIFICATIONREFERENCE($,'1',$,#14);
        #16=IFCCLASSIFICATIONREFERENCE($,'loop',$,#16);
        #20=IFCRELASSOCIATESCLASSIFICATION($,$,$,$,(#5),#12);#21=IFCRELASSOCIATESCLASSIFICATION($,$,$,$,(#5,#3),#15);
        #22=IFCRELASSOCIATESCLASSIFICATION($,$,$,$,(#2),#13);#23=IFCRELASSOCIATESCLASSIFICATION($,$,$,$,(#3),#16);",
    );
    assert_eq!(passing(&model, "IFCWALL", &classification("", "V", "1")), [1, 2, 3]);
    assert_eq!(passing(&model, "IFCWALL", &classification(OPTIONAL, "U", "1")), [1, 4]);
    check(
        &model,
        "IFCWALL",
        &[&classification("", "U", "1"), &classification(PROHIBITED, "U", "")],
        expect![[r#"
            pass [1]
              #2 classification-value: is classified as "2" in "U"; expected "1" in "U"
              #3 unreadable: cannot be checked, because on line 6 IfcClassificationReference #16 is part of itself, through aggregation, nesting or its sources [16]
              #4 classification-missing: has no classification; expected "1" in "U"
            pass [4]
              #1 classification-prohibited: is classified as "1.1" in "U", which is prohibited
              #2 classification-prohibited: is classified as "2" in "U", which is prohibited
              #3 unreadable: cannot be checked, because on line 6 IfcClassificationReference #16 is part of itself, through aggregation, nesting or its sources [16]
        "#]],
    );
}

#[test]
fn a_material_matches_by_the_name_or_category_of_any_part() {
    let model = model(
        "IFC4",
        "#1=IFCWALL();#2=IFCWALL();#3=IFCWALL();#4=IFCWALLTYPE();#5=IFCRELDEFINESBYTYPE($,$,$,$,(#1,#2),#4);
        #10=IFCMATERIAL('C30',$,'concrete');#11=IFCMATERIALLAYER(#10,1.,$,'Core');#12=IFCMATERIALLAYERSET((#11),'Outer');
        #13=IFCMATERIALLAYERSETUSAGE(#12);#14=IFCMATERIAL('Oak');
        #20=IFCRELASSOCIATESMATERIAL($,$,$,$,(#4),#14);#21=IFCRELASSOCIATESMATERIAL($,$,$,$,(#2),#13);",
    );
    for label in ["C30", "concrete", "Core", "Outer"] {
        assert_eq!(passing(&model, "IFCWALL", &material("", label)), [2]);
    }
    assert_eq!(passing(&model, "IFCWALL", &material(OPTIONAL, "Oak")), [1, 3]);
    check(
        &model,
        "IFCWALL",
        &[&material("", "Oak"), &material(PROHIBITED, "pattern=C.*")],
        expect![[r#"
        pass [1]
          #2 material-value: has the materials "Outer", "Core", "C30" and "concrete"; expected "Oak"
          #3 material-missing: has no material; expected "Oak"
        pass [1, 3]
          #2 material-prohibited: has the materials "Core", "C30" and "concrete", which is prohibited
    "#]],
    );
}

/// A door in a wall's opening, a chair in a room and in two groups, and a beam in an assembly.
fn site() -> Model {
    model(
        "IFC4",
        "#1=IFCBUILDING();#2=IFCBUILDINGSTOREY($,$,'Ground');#3=IFCSPACE($,$,'Hall');#4=IFCWALL();#5=IFCOPENINGELEMENT();
        #6=IFCDOOR();#7=IFCFURNITURE();#8=IFCELEMENTASSEMBLY();#9=IFCBEAM();#10=IFCGROUP();#11=IFCSYSTEM();#12=IFCZONE();
        #20=IFCRELAGGREGATES($,$,$,$,#1,(#2));#21=IFCRELAGGREGATES($,$,$,$,#2,(#3));#22=IFCRELAGGREGATES($,$,$,$,#8,(#9));
        #23=IFCRELCONTAINEDINSPATIALSTRUCTURE($,$,$,$,(#4,#8),#2);#24=IFCRELCONTAINEDINSPATIALSTRUCTURE($,$,$,$,(#7),#3);
        #25=IFCRELVOIDSELEMENT($,$,$,$,#4,#5);#26=IFCRELFILLSELEMENT($,$,$,$,#5,#6);
        #27=IFCRELASSIGNSTOGROUP($,$,$,$,(#7,#12),$,#10);#28=IFCRELASSIGNSTOGROUP($,$,$,$,(#7),$,#11);
        #29=IFCRELASSIGNSTOGROUP($,$,$,$,(#10),$,#12);",
    )
}

#[test]
fn without_a_relation_all_are_followed_through_every_parent() {
    assert_eq!(applicable(&site(), &part_of("", "IFCBUILDING", "")), [2, 3, 4, 5, 6, 7, 8, 9]);
    assert_eq!(applicable(&site(), &part_of("", "IFCSYSTEM", "")), [7]);
    assert_eq!(applicable(&site(), &part_of("", "IFCZONE", "")), [7, 10]);
}

#[test]
fn with_a_relation_only_that_one_is_followed() {
    let parts = |relation, class| applicable(&site(), &part_of(&format!("relation='{relation}'"), class, ""));
    assert_eq!(parts("IFCRELAGGREGATES", "IFCBUILDING"), [2, 3]);
    assert_eq!(parts("IFCRELVOIDSELEMENT IFCRELFILLSELEMENT", "IFCWALL"), [5, 6]);
    assert!(parts("IFCRELNESTS", "IFCWALL").is_empty());
}

#[test]
fn an_object_without_a_container_takes_that_of_its_whole() {
    let contained = "relation='IFCRELCONTAINEDINSPATIALSTRUCTURE'";
    let in_storey = part_of(contained, "IFCBUILDINGSTOREY", "");
    assert_eq!(applicable(&site(), &in_storey), [4, 5, 6, 8, 9]);
    let requirements = [
        &*in_storey,
        &part_of(&format!("{contained} {PROHIBITED}"), "IFCSPACE", ""),
        &part_of("relation='IFCRELAGGREGATES'", "IFCSLAB", ""),
    ];
    check(
        &site(),
        "IFCFURNITURE",
        &requirements,
        expect![[r#"
        pass []
          #7 relation-entity: is contained in IfcSpace "Hall"; expected an IFCBUILDINGSTOREY [3]
        pass []
          #7 relation-prohibited: is contained in IfcSpace "Hall", which is prohibited [3]
        pass []
          #7 relation-missing: is aggregated in no IFCSLAB
    "#]],
    );
}

#[test]
fn down_is_the_exact_inverse_of_up() {
    use crate::ids::{Direction, Relation::*};
    let model = site();
    let objects = model.instances_of("IfcObjectDefinition");
    for relation in [Any, Aggregates, AssignsToGroup, ContainedInSpatialStructure, VoidsAndFills] {
        let [up, down] = [Direction::Up, Direction::Down].map(|way| related::Reach::new(&model, &relation, way));
        for (&a, &b) in objects.iter().flat_map(|a| objects.iter().map(move |b| (a, b))) {
            assert_eq!(up.from(a).known.contains(&b), down.from(b).known.contains(&a), "{relation:?}");
        }
    }
}

#[test]
fn related_objects_of_one_name_are_told_apart_by_id() {
    let data = "#1=IFCWALL();#2=IFCGROUP($,$,'G');#3=IFCGROUP($,$,'G');
        #4=IFCRELASSIGNSTOGROUP($,$,$,$,(#1),$,#2);#5=IFCRELASSIGNSTOGROUP($,$,$,$,(#1),$,#3);";
    let expected = expect![[r#"
        pass []
          #1 relation-entity: is part of IfcGroup "G" #2 and "G" #3; expected an IFCZONE [2, 3]
    "#]];
    check(&model("IFC4", data), "IFCWALL", &[&part_of("", "IFCZONE", "")], expected);
}
