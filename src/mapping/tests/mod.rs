mod combinations;
mod compare;

use std::sync::LazyLock;

use expect_test::expect;

use super::{Catalog, Portrait};
use crate::express::World;
use crate::ifc::{IfcVersion, Schemas};
use crate::text::Diagnostic;

static IFC: LazyLock<[Catalog; 3]> =
    LazyLock::new(|| IfcVersion::ALL.map(|version| Catalog::of_ifc(Schemas::default().get(version))));

fn read(declarations: &str) -> Option<Catalog> {
    let world = World::new(crate::express::tests::files(&format!("SCHEMA s; {declarations} END_SCHEMA;")));
    Catalog::of(&world, &Vec::from_iter(world.schemas())).ok()
}

fn catalog(declarations: &str) -> Catalog {
    read(declarations).unwrap()
}

fn mistakes(text: &str, found: Vec<Diagnostic>) -> String {
    found.iter().map(|one| format!("{} `{}`: {}\n", one.code, &text[one.span.range()], one.message)).collect()
}

#[test]
fn a_portrait_follows_redeclarations_selects_and_several_supertypes() {
    let catalog = catalog(
        "TYPE owner = SELECT (person, firm); END_TYPE;
        ENTITY person; boss : OPTIONAL person; END_ENTITY; ENTITY firm; staff : SET [1:?] OF person; END_ENTITY;
        ENTITY thing; held_by : OPTIONAL owner; size : REAL; END_ENTITY;
        SUBTYPE_CONSTRAINT c FOR thing; ABSTRACT SUPERTYPE; END_SUBTYPE_CONSTRAINT;
        ENTITY boat SUBTYPE OF (thing); sails : INTEGER; DERIVE SELF\\thing.size : REAL := 1.; END_ENTITY;
        ENTITY car SUBTYPE OF (thing); SELF\\thing.held_by RENAMED keeper : owner; END_ENTITY;
        ENTITY duck SUBTYPE OF (boat, car); name : STRING; END_ENTITY;",
    );
    let portrait = Portrait::of(&catalog, catalog.entity("DUCK").unwrap(), 3);
    let mut text = Vec::new();
    crate::report::schema::portrait::write(&portrait, &mut text).unwrap();
    expect![[r#"
        duck in s

        Supertypes
          thing (abstract), boat, car

        Attributes
          1  keeper  owner    from thing, redeclared in car
          3  sails   INTEGER  from boat
          4  name    STRING   from duck

        Derived attributes
          2  size  REAL  from thing, redeclared in boat

        References, to depth 3
          └─ keeper: owner
             ├─ as firm
             │  └─ staff: SET [1:?] OF person
             │     └─ boss: OPTIONAL person (recursive)
             └─ as person
                └─ boss: OPTIONAL person (recursive)
    "#]]
    .assert_eq(&anstream::adapter::strip_str(str::from_utf8(&text).unwrap()).to_string());
}

#[test]
fn only_mistakes_in_the_structure_are_refused() {
    assert!(read("ENTITY a; x : REAL; WHERE w : nothing > 0; END_ENTITY;").is_some());
    for broken in [
        "ENTITY a; x : nothing; END_ENTITY;",
        "ENTITY a SUBTYPE OF (a); END_ENTITY;",
        "ENTITY a; x REAL; END_ENTITY;",
        "TYPE t = SELECT (nothing); END_TYPE;",
        "USE FROM elsewhere;",
    ] {
        assert!(read(broken).is_none(), "{broken}");
    }
}

#[test]
fn a_tree_that_would_be_huge_is_made_shallower() {
    let level = |n: usize| format!("ENTITY e{n}; a, b, c : e{}; END_ENTITY;", n + 1);
    let catalog = catalog(&((0..30).map(level).collect::<String>() + "ENTITY e30; END_ENTITY;"));
    assert_eq!(Portrait::of(&catalog, catalog.entity("e0").unwrap(), 30).depth, 8);
}
