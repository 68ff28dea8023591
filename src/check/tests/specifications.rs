//! Whole specifications: occurrence, order, cancellation and the funnel.

use super::*;

fn walls() -> Model {
    model("IFC4", "#3=IFCWALL($,$,'A');#1=IFCWALL($,$,'B','text');#2=IFCWALL();#4=IFCSLAB($,$,'A');")
}

fn occurring(occurs: &str, class: &str) -> Specification {
    let applicability = format!("<applicability {occurs}>{}</applicability>", entity(class));
    read(&fixture::file(&format!("<specification name='S' ifcVersion='IFC2X3'>{applicability}</specification>")))
}

#[test]
fn occurrence_decides_and_the_version_does_not() {
    let statuses = |occurs| ["IFCWALL", "IFCDOOR"].map(|class| outcome(&walls(), &occurring(occurs, class)).status);
    assert_eq!(statuses(""), [Status::Pass, Status::Fail]);
    assert_eq!(statuses("minOccurs='0' maxOccurs='unbounded'"), [Status::Pass, Status::Pass]);
    assert_eq!(statuses("minOccurs='0' maxOccurs='0'"), [Status::Fail, Status::Pass]);
}

#[test]
fn a_prohibited_specification_lists_its_matches() {
    let (model, specification) = (walls(), occurring("minOccurs='0' maxOccurs='0'", "IFCSLAB"));
    let reasons = Explainer::new(&model, &specification).reasons(&outcome(&model, &specification).failures[0]);
    assert_eq!((reasons.len(), reasons[0].requirement, reasons[0].code), (1, None, "prohibited-match"));
}

#[test]
fn failures_are_in_id_order_with_each_failed_requirement() {
    let requirements = attribute("", "Name", "A") + &attribute("", "Description", "");
    let model = walls();
    let failures = outcome(&model, &read(&fixture::specification(&entity("IFCWALL"), &requirements))).failures;
    let found: Vec<_> =
        failures.iter().map(|failure| (model.id(failure.instance), &failure.requirements[..])).collect();
    assert_eq!(found, [(1, &[0][..]), (2, &[0, 1]), (3, &[1])]);
}

#[test]
fn an_invalid_specification_is_run_but_cannot_pass() {
    let found = outcome(&walls(), &occurring("", "IfcWall"));
    assert_eq!((found.status, found.applicable.len()), (Status::Invalid, 3));
    for options in ["", OPTIONAL, PROHIBITED] {
        assert!(passing(&walls(), "IFCWALL", &format!("<property {options}/>")).is_empty());
    }
}

#[test]
fn control_counts_and_cancels() {
    let (model, specification, control) = (walls(), occurring("", "IFCWALL"), Control::default());
    assert_eq!(run(&model, &[&specification; 3], &control).map(|outcomes| outcomes.len()), Ok(3));
    control.cancel();
    assert_eq!((run(&model, &[&specification], &control), control.done()), (Err(Cancelled), 3));
}

#[test]
fn the_funnel_counts_what_each_facet_leaves() {
    let funnel = |facets: &[&str]| funnel(&walls(), &read(&fixture::specification(&facets.concat(), "")));
    let (wall, named) = (entity("IFCWALL"), attribute("", "Name", ""));
    assert_eq!(funnel(&[&wall, &named, "<material/>"]), [3, 2, 0]);
    assert_eq!(funnel(&[&named, &wall]), [3, 2]);
    assert!(funnel(&[]).is_empty());
}
