//! Specifications that select nothing or fail everywhere, and what is said of them.

use expect_test::expect;

use super::*;

fn walls() -> Model {
    let properties = [single("FireRating", "IFCLABEL('REI120')"), single("Width", "IFCLENGTHMEASURE(0.24)")];
    let rest = "#1=IFCWALLSTANDARDCASE('a',$,'North wall',$,'Dry wall',$,$,$,.USERDEFINED.);
        #2=IFCMATERIAL('Concrete C30',$,$);#3=IFCRELASSOCIATESMATERIAL($,$,$,$,(#1),#2);
        #4=IFCCLASSIFICATION($,$,$,'Uniclass 2015',$,$,$);#5=IFCCLASSIFICATIONREFERENCE($,'EF_25',$,#4,$,$);
        #6=IFCRELASSOCIATESCLASSIFICATION($,$,$,$,(#1),#5);";
    model("IFC4", &(set(10, 1, "Office data", &[&properties[0], &properties[1]]) + rest))
}

/// A line for each pair of applicability and requirements, with the replacements in brackets.
fn check(cases: &[(&str, &str)], expected: Expect) {
    let (model, mut report) = (walls(), String::new());
    for (applicability, requirements) in cases {
        let text = fixture::specification(applicability, requirements);
        let specification = read(&text);
        let diagnosis = diagnose(&model, &specification, &outcome(&model, &specification));
        write!(report, "-{}", diagnosis.funnel.map(|funnel| format!(" {funnel};")).unwrap_or_default()).unwrap();
        for miss in diagnosis.near_misses {
            write!(report, " {}", miss.message).unwrap();
            for (span, replacement) in miss.culprits(&specification) {
                write!(report, " [{} > {}]", &text[span.range()], replacement.unwrap_or("?")).unwrap();
            }
        }
        report.push('\n');
    }
    expected.assert_eq(&report);
}

#[test]
fn an_empty_selection_names_the_facet_that_empties_it() {
    let wall = entity("IFCWALLSTANDARDCASE");
    check(
        &[
            (&entity("IFCWALL"), ""),
            (&entity("IFCDOOR"), ""),
            (&wall.replace("</name>", "</name><predefinedType>{DRYWALL}</predefinedType>"), ""),
            (&(wall.clone() + "<material><value>{concrete C30}</value></material>"), ""),
            (&(wall.clone() + "<classification><system>{Uniclass2015}</system></classification>"), ""),
            (&(wall.clone() + &attribute("", "Name", "South wall") + "<material/>"), ""),
        ],
        expect![[r#"
            - the model has no IFCWALL, but 1 IFCWALLSTANDARDCASE [IFCWALL > IFCWALLSTANDARDCASE]
            -
            - the model writes "Dry wall", the rule "DRYWALL" [DRYWALL > Dry wall]
            - 1 object has the class asked for, but none has the material asked for; the model writes "Concrete C30", the rule "concrete C30" [concrete C30 > Concrete C30]
            - 1 object has the class asked for, but none has the classification asked for; the model writes "Uniclass 2015", the rule "Uniclass2015" [Uniclass2015 > Uniclass 2015]
            - 1 object has the class asked for, but none has the attribute Name as asked for;
        "#]],
    );
}

#[test]
fn a_requirement_that_fails_everywhere_gets_its_near_miss() {
    let wall = entity("IFCWALLSTANDARDCASE");
    let requirements = [
        property("", "Pset_WallCommon", "FireRating", ""),
        property("", "OfficeData", "FireRating", ""),
        property("", "Office data", "Fire rating", ""),
        property("", "Other", "Fire rating", ""),
        property("", "pattern=Pset.*", "FireRating", ""),
        property("", "Office data", "FireRating", "REI 120"),
        property("", "Office data", "Width", "minInclusive=200 maxInclusive=300"),
        attribute("", "Name", "north wall"),
        "<classification><value>{EF-25}</value><system>{Uniclass 2015}</system></classification>".to_owned(),
        property("", "Office data", "FireRating", "REI 90"),
        property("", "Office data", "Width", "minInclusive=0.3"),
        property(PROHIBITED, "Office data", "FireRating", ""),
    ];
    check(
        &Vec::from_iter(requirements.iter().map(|requirement| (&*wall, &**requirement))),
        expect![[r#"
        - the model has FireRating in the set "Office data" [Pset_WallCommon > Office data]
        - the model writes "Office data", the rule "OfficeData" [OfficeData > Office data]
        - the model writes "FireRating", the rule "Fire rating" [Fire rating > FireRating]
        - the model writes "FireRating", the rule "Fire rating"; it is in the set "Office data" [Other > Office data] [Fire rating > FireRating]
        - the model has FireRating in the set "Office data" [FireRating > ?]
        - the model writes "REI120", the rule "REI 120" [REI 120 > REI120]
        - IDS lengths are in metres: the model has 0.24 m, the rule says 200 [200 > 0.2] [300 > 0.3]
        - the model writes "North wall", the rule "north wall" [north wall > North wall]
        - the model writes "EF_25", the rule "EF-25" [EF-25 > EF_25]
        -
        -
        -
    "#]],
    );
}
