//! What people read, and the odd cases.

use expect_test::{Expect, expect};

use super::export::{Exporter, Wall};
use super::*;
use crate::ifc::fixture;

const WALL: Wall = Wall { storey: 0, x: 1, rating: Some(30), zone: 1, copies: 0, is_styled: true };

fn one_wall(wall: Option<Wall>, seed: u64) -> Model {
    Exporter::default().export(&[wall, None, None, None], seed)
}

fn lines(diff: &Diff) -> String {
    let changes = diff.changed.iter().flat_map(|element| &element.changes);
    changes.map(|Change { path, old, new }| format!("{path}: {old} -> {new}\n")).collect()
}

/// Shows the conflicts, and how the result differs from the base.
fn check_merge(ours: Option<Wall>, theirs: Option<Wall>, rest: Option<Side>, expect: &Expect) {
    let base = one_wall(Some(WALL), 1);
    let (result, conflicts) = merged([&base, &one_wall(ours, 2), &one_wall(theirs, 3)], rest);
    let conflicts: String =
        conflicts.iter().map(|one| format!("conflict at {:?}: {} or {}\n", one.path, one.ours, one.theirs)).collect();
    let difference = diff(&base, &result);
    assert!(difference.removed.is_empty() && difference.resources.is_empty());
    expect.assert_eq(&(conflicts + &lines(&difference)));
}

#[test]
fn changes_are_named_as_the_modeller_knows_them() {
    let new = Wall { storey: 1, x: 2, rating: Some(90), ..WALL };
    expect![[r#"
        Container: "IfcBuildingStorey Level 0" -> "IfcBuildingStorey Level 1"
        Fire.FireRating: 30 -> 90
        ObjectPlacement.RelativePlacement.Location.Coordinates: [1.0,0.0,0.0] -> [2.0,0.0,0.0]
    "#]]
    .assert_eq(&lines(&diff(&one_wall(Some(WALL), 1), &one_wall(Some(new), 2))));
}

#[test]
fn a_value_changed_twice_needs_a_choice() {
    let (ours, theirs) =
        (Wall { rating: Some(60), x: 2, storey: 1, ..WALL }, Wall { rating: Some(90), storey: 2, ..WALL });
    check_merge(
        Some(ours),
        Some(theirs),
        Some(Side::Theirs),
        &expect![[r#"
        conflict at "Container": "IfcBuildingStorey Level 1" or "IfcBuildingStorey Level 2"
        conflict at "Fire.FireRating.NominalValue": 60 or 90
        Container: "IfcBuildingStorey Level 0" -> "IfcBuildingStorey Level 2"
        Fire.FireRating: 30 -> 90
        ObjectPlacement.RelativePlacement.Location.Coordinates: [1.0,0.0,0.0] -> [2.0,0.0,0.0]
    "#]],
    );
}

#[test]
fn a_deleted_wall_that_the_other_side_changed_is_kept_whole() {
    check_merge(
        None,
        Some(Wall { rating: Some(90), ..WALL }),
        Some(Side::Ours),
        &expect![[r#"
        conflict at "": "deleted" or "changed"
        Fire.FireRating: 30 -> 90
    "#]],
    );
}

#[test]
fn noise_and_new_ids_are_folded_but_patched() {
    let text = |id, x| format!("#1=IFCCARTESIANPOINT(({x},0.));#2=IFCPROPERTYSET('{id}',$,'P',$,$);");
    let (old, new) = (fixture::model("IFC4", &text("a", "1.")), fixture::model("IFC4", &text("b", "1.0000000000001")));
    let found = diff(&old, &new);
    assert_eq!((found.is_empty(), found.folded.noise, found.folded.regenerated_ids), (true, 1, 1));
    assert_eq!(spelled_out(&applied(&patch(&old, &new), &old, false).unwrap()), spelled_out(&new));
}

#[test]
fn a_patch_is_refused_where_it_does_not_fit() {
    let with = |rating| one_wall(Some(Wall { rating, ..WALL }), 1);
    let (change, insertion) = (patch(&with(Some(30)), &with(Some(60))), patch(&with(None), &with(Some(30))));
    let refusals = [(&change, None), (&change, Some(90)), (&insertion, Some(30))];
    expect![[r#"
        set0_0/HasProperties{44577923f3133929~0}:IfcPropertySingleValue is missing or has other values
        set0_0/HasProperties{44577923f3133929~0}:IfcPropertySingleValue is missing or has other values
        the model is its new version already
    "#]]
    .assert_eq(&refusals.map(|(text, rating)| applied(text, &with(rating), false).unwrap_err() + "\n").concat());
}

#[test]
fn a_patch_that_only_adds_members_does_not_apply_twice() {
    let with = |walls: &str, properties: &str, more: &str| {
        let data = format!(
            "#1=IFCWALL('a',$,$,$,$,$,$,$,$);#2=IFCWALL('b',$,$,$,$,$,$,$,$);#3=IFCPROPERTYSINGLEVALUE('P',$,$,$);{more}\
             #5=IFCPROPERTYSET('set',$,'S',$,({properties}));#6=IFCRELDEFINESBYPROPERTIES('has',$,$,$,({walls}),#5);"
        );
        fixture::model("IFC4", &data)
    };
    let old = with("#1", "#3", "");
    for new in [with("#1,#2", "#3", ""), with("#1", "#3,#4", "#4=IFCPROPERTYSINGLEVALUE('Q',$,$,$);")] {
        let text = patch(&old, &new);
        let once = applied(&text, &old, false).unwrap();
        assert!(applied(&text, &once, false).unwrap_err().contains("already"));
    }
    let repeating = with("#1,#1", "#3", "");
    assert_eq!(spelled_out(&applied(&patch(&old, &repeating), &old, false).unwrap()), spelled_out(&repeating));
}

#[test]
fn a_patch_may_be_saved_in_utf16() {
    let text = patch(&one_wall(None, 1), &one_wall(Some(WALL), 1));
    let bytes: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(serde_json::to_string(&Patch::read(&bytes).unwrap()).unwrap(), text);
    assert!(Patch::read(b"{\n\"format\": \"\xfc\"}").unwrap_err().starts_with("line 2 is neither UTF-8"));
}

#[test]
fn openings_and_parts_are_among_the_causes_of_their_element() {
    let with = |more: &str| fixture::model("IFC4", &format!("#1=IFCWALL('w',$,$,$,$,$,$,$,$);{more}"));
    let opening = |tag| {
        with(&format!("#2=IFCOPENINGELEMENT('o',$,'Hole',$,$,$,$,'{tag}',$);#3=IFCRELVOIDSELEMENT('v',$,$,$,#1,#2);"))
    };
    let part = with("#2=IFCMEMBER('m',$,'Stud',$,$,$,$,$,$);#3=IFCRELAGGREGATES('g',$,$,$,#1,(#2));");
    let causes = [(&with(""), &opening(1)), (&opening(1), &opening(2)), (&part, &with(""))].map(|(old, new)| {
        let changes = diff(old, new).causes(new)(fixture::instance(new, 1));
        changes.iter().map(|Change { path, old, new }| format!("{path}: {old} -> {new}\n")).collect::<String>()
    });
    expect![[r#"
        Openings: null -> "IfcOpeningElement Hole"
        Openings.Hole.Tag: "1" -> "2"
        Parts: "IfcMember Stud" -> null
    "#]]
    .assert_eq(&causes.concat());
}

#[test]
fn a_key_may_be_a_real_number_in_a_set_whose_name_has_a_dot() {
    let [a, b] = [("a", "IFCREAL(12.)"), ("b", "IFCLABEL('12')")].map(|(id, value)| {
        let data = format!(
            "#1=IFCBEAM('{id}',$,$,$,$,$,$,$,$);#2=IFCPROPERTYSINGLEVALUE('No.',$,{value},$);\
             #3=IFCPROPERTYSET('s',$,'2.1 Marks',$,(#2));#4=IFCRELDEFINESBYPROPERTIES('r',$,$,$,(#1),#3);"
        );
        fixture::model("IFC4", &data)
    });
    let found = cross_links::by_key([&a, &b], ["2.1 Marks.No."; 2]);
    assert_eq!(found.iter().map(|link| link.objects.concat()).collect::<Vec<_>>(), ["ab"]);
}

#[test]
fn long_chains_and_cycles_cost_no_stack() {
    let chain = |end: &str| {
        let chain: String = (2..20_000).map(|id| format!("#{id}=IFCLOCALPLACEMENT(#{},$);", id + 1)).collect();
        fixture::model("IFC4", &format!("#1=IFCWALL('a',$,$,$,$,#2,$,$,$);{chain}#20000=IFCLOCALPLACEMENT({end},$);"))
    };
    let (open, closed) = (chain("$"), chain("#2"));
    assert_eq!(diff(&open, &closed).changed.len(), 1);
    assert!(diff(&applied(&patch(&open, &closed), &open, false).unwrap(), &closed).is_empty());
}

#[test]
fn a_key_pairs_objects_whose_ids_were_regenerated() {
    let [old, new] = ["'a',$,'Old'", "'b',$,'New'"]
        .map(|head| fixture::model("IFC4", &format!("#1=IFCWALL({head},$,$,$,$,'7',$);")));
    assert!(diff(&old, &new).pairs_few());
    let [old, new] = [&old, &new].map(|model| Graph::new(model, Some("Tag")).unwrap());
    assert_eq!(lines(&Diff::new(&old, &new, &Matching::new(&old, &new))), "Name: \"Old\" -> \"New\"\n");
}
