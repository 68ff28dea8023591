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

#[test]
fn a_type_has_what_its_bases_and_extensions_list_but_not_its_siblings() {
    let catalog = catalog(
        "ENTITY a; END_ENTITY; ENTITY b; END_ENTITY; TYPE text = STRING; END_TYPE;
        TYPE root = EXTENSIBLE SELECT; END_TYPE; TYPE plain = SELECT BASED_ON root WITH (text); END_TYPE;
        TYPE left = EXTENSIBLE SELECT BASED_ON root WITH (a); END_TYPE; TYPE leaf = SELECT BASED_ON left WITH (b); END_TYPE;
        TYPE hue = EXTENSIBLE ENUMERATION OF (red); END_TYPE;
        TYPE warm = ENUMERATION BASED_ON hue WITH (amber); END_TYPE; TYPE cold = ENUMERATION BASED_ON hue WITH (blue); END_TYPE;",
    );
    let holders = catalog.entity_holders();
    let lines = ["root", "plain", "left", "leaf", "hue", "warm"].map(|name| {
        let id = catalog.names[&crate::express::Key::of(name)];
        let choices = catalog.choices(id).0.into_iter().map(|choice| catalog.name_of(choice));
        let listed: Vec<_> = choices.chain(catalog.items(id).into_iter().cloned()).collect();
        format!("{name}: {}; admits entities: {}\n", listed.join(" "), holders.contains(&id))
    });
    expect![[r#"
        root: a b text; admits entities: true
        plain: text; admits entities: false
        left: a b; admits entities: true
        leaf: a b; admits entities: true
        hue: RED AMBER BLUE; admits entities: false
        warm: RED AMBER; admits entities: false
    "#]]
    .assert_eq(&lines.concat());
}

#[test]
fn a_portrait_of_long_chains_works_out_no_more_than_it_shows() {
    const LENGTH: usize = 2000;
    let each = |line: fn(usize, usize) -> String| (1..LENGTH).map(|n| line(n, n - 1)).collect::<String>();
    let catalog = catalog(&format!(
        "ENTITY e0; up : top; END_ENTITY; TYPE t0 = EXTENSIBLE SELECT (e0); END_TYPE; {} {} ENTITY top; any : t0; {} END_ENTITY;",
        each(|n, base| format!("ENTITY e{n} SUBTYPE OF (e{base}); x{n} : REAL; END_ENTITY;")),
        each(|n, base| format!("TYPE t{n} = EXTENSIBLE SELECT BASED_ON t{base} WITH (e{n}); END_TYPE;")),
        each(|n, _| format!("a{n} : e{n};")),
    ));
    let tree = Portrait::of(&catalog, catalog.entity("top").unwrap(), 2).tree;
    assert_eq!([tree.len(), tree[0].branches.len(), tree[LENGTH - 1].branches.len()], [LENGTH, LENGTH, 1]);
    assert_eq!(catalog.declarations.iter().filter(|one| one.lineage.get().is_some()).count(), 2);
}

#[test]
fn a_tree_that_takes_too_much_work_is_made_shallower() {
    let chain: String = (1..1000).map(|n| format!("TYPE t{n} = SELECT (t{}); END_TYPE;", n - 1)).collect();
    let attributes: String = (1..1000).map(|n| format!("a{n} : t{n};")).collect();
    let catalog = catalog(&format!("TYPE t0 = SELECT (top); END_TYPE; {chain} ENTITY top; {attributes} END_ENTITY;"));
    assert_eq!(Portrait::of(&catalog, catalog.entity("top").unwrap(), 2).depth, 1);
}
