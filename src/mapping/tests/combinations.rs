use std::collections::BTreeSet;

use expect_test::expect;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{IFC, catalog, mistakes};
use crate::mapping::Catalog;
use crate::mapping::combinations::{Combinations, Counts, ProfileFile, Question};

fn answer(catalog: &Catalog, entity: &str, profile: &str, listed: usize) -> Result<Combinations, String> {
    let profile = &ProfileFile::parse(profile).unwrap().resolve(catalog).unwrap();
    Question { catalog, entity: catalog.entity(entity).unwrap(), profile, work_limit: 100_000, listed }.answer()
}

/// Free and restricted, before the rules and after each.
fn counts(catalog: &Catalog, entity: &str, profile: &str) -> Vec<[u64; 2]> {
    let result = answer(catalog, entity, profile, 0).unwrap();
    let numbers =
        |Counts { free, restricted }: &Counts| [free, restricted].map(|n| n.as_ref().unwrap().parse().unwrap());
    std::iter::once(&result.counts).chain(result.rules.iter().map(|rule| &rule.counts)).map(numbers).collect()
}

#[test]
fn a_rectangle() {
    assert_eq!(counts(&IFC[0], "IfcRectangleProfileDef", "version = 1"), [[5, 2]]);
}

#[test]
fn a_column_rule_by_rule() {
    let profile = include_str!("../../../examples/schemas/column.profile.toml");
    let counts = counts(&IFC[0], "IfcColumn", profile);
    assert_eq!(counts[0][0], 159_165);
    assert_eq!(
        Vec::from_iter(counts.iter().map(|pair| pair[1])),
        [7085, 6528, 1632, 1088, 544, 288, 176, 88, 44, 26, 17, 9, 3]
    );
    assert_eq!(answer(&IFC[0], "IfcColumn", profile, 1000).unwrap().structures.len(), 3);
}

#[test]
fn a_material_association() {
    let profile = "version = 1
        active = ['IfcRelAssociatesMaterial', 'IfcRelAssociates', 'IfcMaterial', 'IfcMaterialList', 'IfcMaterialLayer',
            'IfcMaterialLayerSet', 'IfcMaterialLayerSetUsage', 'IfcBuildingElement+']
        inactive = 'IfcBuildingElementComponent+'";
    assert_eq!(counts(&IFC[0], "IfcRelAssociatesMaterial", profile), [[312, 176]]);
}

#[test]
fn what_is_past_the_work_limit_can_still_be_listed() {
    assert!(answer(&IFC[1], "IfcWall", "version = 1", 0).unwrap_err().contains("work limit"));
    assert_eq!(answer(&IFC[1], "IfcWall", "version = 1", 3).unwrap().structures.len(), 3);
}

#[test]
fn long_chains_give_big_numbers_or_name_their_limit() {
    let chain = |length: usize, attributes: &str| {
        let level = |n: usize| format!("ENTITY e{n}; {attributes} : OPTIONAL e{}; END_ENTITY;", n + 1);
        let catalog = catalog(&format!("{} ENTITY e{length}; END_ENTITY;", (0..length).map(level).collect::<String>()));
        answer(&catalog, "e0", "version = 1", 0)
    };
    // n(k + 1) = (1 + n(k))², from 1.
    assert_eq!(chain(7, "a, b").unwrap().counts.free.unwrap(), "1947270476915296449559703445493848930452791204");
    assert!(chain(60, "a, b").unwrap_err().contains("work limit"));
    assert!(chain(300, "a").unwrap_err().contains("nesting limit"));
}

#[test]
fn tiers_apply_in_order_wherever_they_are_written() {
    let catalog = catalog("ENTITY a; x : OPTIONAL b; y : OPTIONAL b; END_ENTITY; ENTITY b; END_ENTITY;");
    let profile = "version = 1\n[[local]]\nforbid = 'a.x'\n[[standard]]\nforbid = 'a.y'\n[[project]]\nrequire = 'a.x'";
    assert_eq!(counts(&catalog, "a", profile), [[4, 4], [2, 2], [1, 1], [0, 0]]);
}

#[test]
fn a_rule_holds_for_an_attribute_without_active_alternatives() {
    let catalog = catalog("ENTITY a; x : OPTIONAL b; y : c; END_ENTITY; ENTITY b; END_ENTITY; ENTITY c; END_ENTITY;");
    for (rule, left) in [("require = 'a.y'", 0), ("both-or-neither = ['a.x', 'a.y']", 1), ("forbid = 'a.y'", 2)] {
        let profile = format!("version = 1\ninactive = 'c'\n[[local]]\n{rule}");
        assert_eq!(counts(&catalog, "a", &profile), [[2, 2], [left, left]], "{rule}");
        assert_eq!(answer(&catalog, "a", &profile, 9).unwrap().structures.len() as u64, left, "{rule}");
    }
}

#[test]
fn mistakes_are_reported_where_they_are() {
    let text = "version = 1
        active = ['IfcColum', 'Wall', 'IfcElement', 'IfcLabel']
        standard = [
            { require = ['IfcColumn.ObjectPlacment', 'IfcColumn.Name', 'IfcColumn'] },
            { narrow = 'IfcColumn.Representation' },
            { narrow = 'IfcColumn.Representation', to = 'IfcWall' },
            { both-or-neither = 'IfcColumn.Representation' },
            { forbid = 'IfcColumn.Representation', via = 'IfcColumn.OwnerHistory' },
        ]";
    let mut found = mistakes(text, ProfileFile::parse(text).unwrap().resolve(&IFC[0]).unwrap_err());
    for text in ["", "version = 2\nnew = 1", "version = 1\n[[local]]\nrequires = 'a.b'", "version = 1\nactive = 3"] {
        found += &mistakes(text, vec![ProfileFile::parse(text).unwrap_err()]);
    }
    expect![[r#"
        unknown-entity `'IfcColum'`: IFC2X3 has no entity IfcColum; did you mean IfcColumn?
        unknown-entity `'Wall'`: IFC2X3 has no entity Wall; did you mean IfcWall?
        invalid-rule `'IfcElement'`: IfcElement is abstract; write "IfcElement+" for its subtypes
        unknown-entity `'IfcLabel'`: IfcLabel is a type of IFC2X3, not an entity
        unknown-attribute `'IfcColumn.ObjectPlacment'`: IfcColumn has no explicit attribute ObjectPlacment in IFC2X3; did you mean ObjectPlacement?
        invalid-rule `'IfcColumn.Name'`: IfcColumn.Name refers to no entity, so it is not counted
        invalid-rule `'IfcColumn'`: write IfcColumn as Entity.Attribute
        invalid-rule `{ narrow = 'IfcColumn.Representation' }`: a rule has exactly one of require, forbid, both-or-neither, and narrow with to
        invalid-rule `'IfcColumn.Representation'`: Representation is of type IfcProductRepresentation, which admits nothing in to
        invalid-rule `'IfcColumn.Representation'`: both-or-neither takes two or more attributes of one entity
        invalid-rule `'IfcColumn.Representation'`: no attribute in via can refer to IfcColumn
        toml-version ``: start the file with version = 1
        toml-version `2`: this ids-lsp reads format version 1, not 2
        toml-invalid `requires`: there is no key requires; did you mean require?
        toml-invalid `3`: invalid type: integer `3`, expected a name or a list of names
    "#]].assert_eq(&found);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(9), failure_persistence: None, ..<_>::default() })]

    /// The list is built without the count's memory of earlier results, so each checks the other.
    #[test]
    fn the_count_is_the_number_of_distinct_structures(
        entities in prop::collection::vec((0..4usize, 0..4usize, any::<bool>(), any::<bool>()), 4),
        rule in prop::sample::select(&["require = 'e1.a1'", "forbid = 'e1.b1'", "both-or-neither = ['e1.a1', 'e1.b1']"][..]),
    ) {
        let declare = |(n, &(a, b, optional, inherits)): (usize, &(usize, usize, bool, bool))| {
            let (optional, above) = (if optional { "OPTIONAL" } else { "" }, if inherits && n == 3 { "SUBTYPE OF (e2)" } else { "" });
            format!("ENTITY e{n} {above}; a{n} : OPTIONAL e{a}; b{n} : {optional} e{b}; END_ENTITY;")
        };
        let catalog = catalog(&entities.iter().enumerate().map(declare).collect::<String>());
        let result = answer(&catalog, "e0", &format!("version = 1\n[[local]]\n{rule}"), 500).unwrap();
        let count: u128 = result.rules[0].counts.restricted.as_ref().unwrap().parse().unwrap();
        prop_assert_eq!(BTreeSet::from_iter(&result.structures).len() as u128, count.min(500));
    }
}
