use expect_test::{Expect, expect};

use crate::building::Layout;
use crate::building::boundaries::DERIVED;
use crate::building::fixture::Site;
use crate::control::Control;
use crate::ifc::Derivation;
use crate::topology::rules::{Rules, assess};

const START: &str = "@prefix r: <urn:ids-lsp:room#> . @prefix : <urn:test#> . :Water a r:PhysicalResource .
:w a r:Space ; r:identifiedBy 'W' . :e a r:Space ; r:identifiedBy 'E' . :k a r:Space ; r:identifiedBy '0000000000000000000003' .\n";

#[track_caller]
fn check(rules: &str, expected: Expect) {
    check_on(&Site::default().with_row(0.0), rules, expected);
}

/// With a room whose shape cannot be read.
#[track_caller]
fn check_with_ball(rules: &str, expected: Expect) {
    check_on(Site::default().with_row(0.0).shaped("Ball", "#@0=IFCBALL(#5,1.);"), rules, expected);
}

#[track_caller]
fn check_on(site: &Site, rules: &str, expected: Expect) {
    let (text, model) = (format!("{START}{rules}"), site.model());
    let rules = Rules::read(&text);
    let assessment =
        assess(&rules, &model, Layout::of(&model, None, &Control::default()).unwrap(), Derivation::Allowed, &|_| None);
    let errors = rules.diagnostics.iter().chain(&assessment.errors);
    let mut lines: String =
        errors.map(|found| format!("{} `{}`: {}\n", found.code, &text[found.span.range()], found.message)).collect();
    for answer in &assessment.answers {
        lines += &format!("`{}` {}: {}\n", &text[answer.span.range()], answer.title, answer.summary());
        lines.extend(answer.notes.iter().filter(|note| *note != DERIVED).map(|note| format!("  note: {note}\n")));
        lines.extend(
            answer
                .failures
                .iter()
                .map(|failure| format!("  {}: {}\n", model.name(failure.instance).unwrap(), failure.message)),
        );
    }
    expected.assert_eq(&lines);
}

#[test]
fn water_goes_round_a_room_that_bars_it_until_no_way_is_left() {
    let barred = ":w r:provides :Water . :e r:barsPassingOf :Water . :k r:needs :Water .";
    check(
        barred,
        expect![[r#"
        `r:needs` k is supplied with Water: 1 of 1 passed
        `r:needs` Layout score: 4.00 steps from provider to consumer, as the mean of 1 route
    "#]],
    );
    check(
        &format!("{barred} :u a r:Space ; r:identifiedBy 'U2' ; r:allowsPassingOf r:Nothing ."),
        expect![[r#"
        `r:needs` k is supplied with Water: 1 of 1 failed
          K: Water cannot pass E and U2
    "#]],
    );
}

#[test]
fn an_abstract_resource_follows_access_and_a_group_needs_rooms_that_admit_it() {
    check_with_ball(
        ":Help a r:AbstractResource . :Staff a r:Group . :Guests a r:Group .
         :w r:isEntrance true ; r:provides :Help ; r:hasAccessTo :e . :e r:hasAccessTo :k ; r:accessibleFor :Staff .
         :k r:accessibleFor :Guests, :Staff ; r:needs :Help .
         :Closed a r:Function ; r:matchesName 'U.|Ball' ; r:accessibleFor r:Nobody .",
        expect![[r#"
            `r:isEntrance` Every room can be reached from an entrance: 1 of 4 failed
              Shed: no door, opening or stair leads to it from an entrance
            `r:accessibleFor` e can be reached by Staff: 1 of 1 passed
            `r:accessibleFor` k can be reached by Guests: 1 of 1 failed
              K: every route passes E, which does not admit Guests
            `r:accessibleFor` k can be reached by Staff: 1 of 1 passed
            `r:needs` k is supplied with Help: 1 of 1 passed
            `r:needs` Layout score: 2.00 steps from provider to consumer, as the mean of 1 route
        "#]],
    );
}

#[test]
fn a_shape_that_cannot_be_read_never_passes() {
    check_with_ball(
        ":Odd a r:RoomType ; r:matchesName 'Ball|K' ; r:needs :Water ; r:isNextTo r:AnyRoom ; r:hasProperty [ r:size r:Volume ; r:maximum 48 ] .
         :w r:provides :Water .",
        expect![[r#"
            `:Odd` The model has a room of the type Odd: 2 rooms
            `r:needs` Every Odd is supplied with Water: 1 of 2 failed
              Ball: unknown: it has a shape that cannot be read, because on line 10 IFCBALL #800 is of a class that IFC4 does not have
            `r:isNextTo` Every Odd is next to a room: 1 of 2 failed
              Ball: unknown: it has a shape that cannot be read, because on line 10 IFCBALL #800 is of a class that IFC4 does not have
            `r:hasProperty` Every Odd: volume is at most 48 m³: 1 of 2 failed
              Ball: unknown: its volume cannot be had: it has a shape that cannot be read, because on line 10 IFCBALL #800 is of a class that IFC4 does not have
            `r:needs` Layout score: 2.00 steps from provider to consumer, as the mean of 1 route
        "#]],
    );
}

#[test]
fn a_failure_is_unknown_where_a_room_without_a_shape_could_remove_it() {
    let rules = ":Round a r:Function ; r:matchesName 'Ball' . :w r:isEntrance true . :Staff a r:Group .
        :Far a r:Function ; r:matchesName 'Shed' ; r:isNextTo :Round, :w ; r:needs :Water ; r:accessibleFor :Staff .
        :Rest a r:Function ; r:matchesName 'E|K|U.' ; r:accessibleFor r:Nobody .";
    check_with_ball(
        &format!("{rules} :Round r:provides :Water ."),
        expect![[r#"
            `r:isEntrance` Every room can be reached from an entrance: 2 of 3 failed
              Ball: unknown: it has a shape that cannot be read, because on line 10 IFCBALL #800 is of a class that IFC4 does not have
              Shed: unknown: the shape of Ball cannot be read; as far as is known, no door, opening or stair leads to it from an entrance
            `r:isNextTo` Every Far is next to a Round: 1 of 1 failed
              Shed: unknown: the shape of Ball cannot be read; as far as is known, it is next to no room
            `r:isNextTo` Every Far is next to a w: 1 of 1 failed
              Shed: it is next to no room
            `r:needs` Every Far is supplied with Water: 1 of 1 failed
              Shed: unknown: the shape of Ball cannot be read; as far as is known, no route leads to it from a room that provides Water
            `r:accessibleFor` Every Far can be reached by Staff: 1 of 1 failed
              Shed: unknown: the shape of Ball cannot be read; as far as is known, no door, opening or stair leads to it from an entrance
        "#]],
    );
    let closed = ":w r:provides :Water . :Round r:barsPassingOf :Water ; r:accessibleFor r:Nobody .";
    check_with_ball(
        &format!("{rules} {closed}"),
        expect![[r#"
        `r:isEntrance` Every room can be reached from an entrance: 1 of 2 failed
          Shed: no door, opening or stair leads to it from an entrance
        `r:isNextTo` Every Far is next to a Round: 1 of 1 failed
          Shed: unknown: the shape of Ball cannot be read; as far as is known, it is next to no room
        `r:isNextTo` Every Far is next to a w: 1 of 1 failed
          Shed: it is next to no room
        `r:needs` Every Far is supplied with Water: 1 of 1 failed
          Shed: no route leads to it from a room that provides Water
        `r:accessibleFor` Every Far can be reached by Staff: 1 of 1 failed
          Shed: no door, opening or stair leads to it from an entrance
    "#]],
    );
}

#[test]
fn a_door_that_cannot_be_read_makes_a_failure_unknown_and_a_zone_is_no_room() {
    let mut site = Site::default().with_row(0.0);
    site.product("IFCDOOR", "Lost", "#@0=IFCBALL(#5,1.);").block(
        "IFCSPACE $,$,.GFA.",
        "Gross",
        [0.0, 0.0, 0.0, 50.0, 4.0, 3.0],
    );
    check_on(
        &site,
        ":w r:isEntrance true . :Rest a r:Function ; r:matchesName 'K|U.|Shed' ; r:accessibleFor r:Nobody .",
        expect![[r#"
        `r:isEntrance` Every room can be reached from an entrance: 1 of 2 failed
          note: #890 IfcDoor "Lost" cannot be placed; #890 has a shape that cannot be read, because on line 10 IFCBALL #800 is of a class that IFC4 does not have
          E: unknown: #890 IfcDoor "Lost" cannot be placed; as far as is known, no door, opening or stair leads to it from an entrance
    "#]],
    );
}

#[test]
fn a_height_is_the_clear_one_whatever_the_quantity_says() {
    let mut site = Site::default().with_row(0.0);
    let attic = site.upright(&[[0.0, 7.0], [8.0, 7.0], [4.0, 11.0]], 0.0, 4.0);
    site.shaped("Attic", &attic).shaped("Drawn", "").quantity("Attic", "Height", 4.0).quantity("Drawn", "Height", 2.6);
    site.quantity("W", "FinishCeilingHeight", 2.2).quantity("E", "FinishCeilingHeight", 3.4);
    check_on(
        &site,
        "r:AnyRoom r:hasProperty [ r:size r:Height ; r:minimum 2.5 ] .",
        expect![[r#"
        `r:hasProperty` Every room: height is at least 2.5 m: 2 of 9 failed
          note: quantity and shape disagree in 1 room, such as Attic: its quantity Height says 4 m, and its shape 1 m
          Attic: its height is 1 m; expected at least 2.5 m (its quantity Height says 4 m, and its shape 1 m)
          W: its height is 2.2 m; expected at least 2.5 m
    "#]],
    );
}

#[test]
fn nothing_wins_over_everything() {
    check(
        ":w r:provides :Water . :k r:needs :Water . r:AnyRoom r:allowsPassingOf r:Everything .
         :Middle a r:Function ; r:matchesName 'E|U2' ; r:allowsPassingOf r:Nothing .",
        expect![[r#"
            `r:needs` k is supplied with Water: 1 of 1 failed
              K: Water cannot pass E and U2
        "#]],
    );
}

#[test]
fn a_fact_holds_for_its_own_set() {
    check(
        ":k a :Cook ; r:hasProperty [ r:set 'A' ; r:property 'Hobs' ; r:value 4 ], [ r:set 'B' ; r:property 'Hobs' ; r:value 2 ] .
         :Cook a r:Function ; r:hasProperty [ r:set 'B' ; r:property 'Hobs' ; r:value 2 ], [ r:set 'C' ; r:property 'Hobs' ],
           [ r:property 'Hobs' ] .",
        expect![[r#"
            `r:hasProperty` Every Cook: Hobs is 2: 1 of 1 passed
            `r:hasProperty` Every Cook: Hobs is any value: 1 of 1 failed
              K: it has no Hobs; expected any value
            `r:hasProperty` Every Cook: Hobs is any value: 1 of 1 passed
        "#]],
    );
}

#[test]
fn a_statement_that_would_be_dropped_is_an_error() {
    check(
        ":Cook a r:Function ; r:hasProperty [ r:size r:Area, r:Height ; r:minimum 5, 9 ; r:set 'A' ] .
         :w r:identifiedBy 'W', 'U1' ; r:hasProperty [ r:size r:Area ; r:value 1, 2 ; r:maximum 3 ], [ r:size r:Area ; r:value 4 ] .
         :Staff a r:Group . :e r:accessibleFor r:Nobody, :Staff ; r:allowsPassingOf :Water, r:Nothing ; r:barsPassingOf :Water .",
        expect![[r#"
            room-misused-term `r:Height`: r:size takes one value here, and has r:Area already
            room-misused-term `9`: r:minimum takes one value here, and has 5 already
            room-misused-term `r:set`: r:set goes with room:property; a size has no set
            room-misused-term `'U1'`: r:identifiedBy takes one value here, and has 'W' already
            room-misused-term `2`: r:value takes one value here, and has 1 already
            room-misused-term `r:maximum`: what is said of a space is a fact, which has no r:maximum; require it of a room type
            room-misused-term `[`: :w has a fact about this already; keep one of them
            room-misused-term `:Staff`: :Staff contradicts r:Nobody; keep one of them
            room-misused-term `r:Nothing`: r:Nothing contradicts :Water; keep one of them
            room-misused-term `:Water`: :e both allows and bars :Water; keep one of them
            `r:hasProperty` Every Cook: area is at least 5 m²: matched nothing
        "#]],
    );
}

#[test]
fn sizes_grouping_and_counts() {
    check_with_ball(
        ":Upper a r:RoomType ; r:matchesName 'U[12]' ; r:isAbove :Low ; r:hasCount [ r:minimum 1 ; r:perArea 50 ], [ r:maximum 2 ] .
         :Low a r:Function ; r:hasProperty [ r:size r:Area ; r:minimum 17 ] ; r:isUnder :None . :None a r:RoomType .
         :w a :Low ; r:hasProperty [ r:size r:Area ; r:value 20 ] . :k r:hasFunction :Low .
         :ball a r:Space ; r:identifiedBy 'Ball' ; r:hasProperty [ r:size r:Area ; r:value 3 ] .",
        expect![[r#"
            `:Upper` The model has a room of the type Upper: 2 rooms
            `r:isAbove` Every Upper is above a Low: 1 of 2 failed
              U2: it is above E, but no Low
            `r:hasCount` Rooms of the type Upper: at least 1 for each 50 m²: found 2 for 119 m²; expected at least 3
            `r:hasCount` Rooms of the type Upper: at most 2: 2 rooms
            `r:hasProperty` Every Low: area is at least 17 m²: 1 of 2 failed
              K: its area is 16 m²; expected at least 17 m²
            `r:isUnder` Every Low is under a None: 2 of 2 failed
              K: the model has no None
              W: the model has no None
            `:None` The model has a room of the type None: no room is of this type
        "#]],
    );
}

#[test]
fn a_mistake_is_an_error_at_its_place() {
    check(
        ":Bath a r:RomType ; r:neds :Water ; r:needs :Watr, :e ; r:matchesName '(' ; r:hasProperty [ r:minimum 'tall' ] ;
           r:matchesSpecification 'Gone' .
         :x a r:Space . :y a r:Space ; r:identifiedBy 'Shet' ; r:isNextTo :Bath ; :needs :Water .",
        expect![[r#"
            room-unknown-term `r:RomType`: the room vocabulary has no term RomType; did you mean r:RoomType?
            room-unknown-term `r:neds`: the room vocabulary has no term neds; did you mean r:needs?
            room-unknown-term `:Watr`: :Watr is not declared, as in `:Watr a room:RoomType .`; did you mean :Water?
            room-misused-term `:e`: r:needs takes a PhysicalResource or AbstractResource, but :e is a Space
            room-misused-term `'('`: a ( is not closed; write \( for the character
            room-misused-term `[`: a condition needs either room:size or room:property
            room-misused-term `'tall'`: r:minimum takes a decimal, but 'tall' is a string
            room-misused-term `:x`: :x needs room:identifiedBy, with the Name or GlobalId of its IfcSpace
            room-misused-term `:Bath`: a fact about a space names another space, but :Bath is a RoomType
            room-unknown-term `:needs`: :needs is not in the room vocabulary, <urn:ids-lsp:room#>
            room-not-in-model `'Shet'`: the model has no space Shet; did you mean Shed?
            room-not-in-model `'Gone'`: the IDS beside this file has no sound specification 'Gone'
        "#]],
    );
    check(
        ":w r:needs :Water\n:k r:needs :Water .",
        expect![[r#"
        room-syntax `:k`: A dot is expected at the end of statements
        `r:needs` w is supplied with Water: 1 of 1 failed
          W: no room provides Water
    "#]],
    );
}

/// Doors lead from outside into W, and on through E into K.
fn row_with_doors() -> Site {
    let mut site = Site::default().with_row(0.0);
    for (name, x) in [("Front", -0.2), ("First", 4.0), ("Second", 8.2)] {
        site.block("IFCDOOR", name, [x, 1.5, 0.0, 0.2, 1.0, 2.0]);
    }
    site
}

#[test]
fn distances_separation_and_counts_for_an_area() {
    check_on(
        &row_with_doors(),
        ":Low a r:RoomType ; r:matchesName 'W|E|K|Shed' ; r:isWithin [ r:maximum 10 ; r:of r:Exit ], [ r:maximum 5 ; r:of :e ] .
         :Loud a r:Function ; r:matchesName 'W|Shed' ; r:isNotNextTo :e ; r:hasProperty [ r:size r:Width ; r:minimum 5 ] .
         :Toilet a r:Function ; r:matchesName 'U1' ; r:hasCount [ r:minimum 1 ; r:perArea 32 ; r:of :Loud ], [ r:minimum 1 ; r:perArea 32 ; r:of :Low ] .",
        expect![[r#"
            `:Low` The model has a room of the type Low: 4 rooms
            `r:isWithin` Every Low is within 10 m of an exit: 2 of 4 failed
              K: the route from its worst point is 12.96 m, through K, E and W
              Shed: no doors, openings or stairs lead from all of it to an exit
            `r:isWithin` Every Low is within 5 m of an e: 1 of 4 failed
              Shed: no doors, openings or stairs lead from all of it to an e
            `r:isNotNextTo` Every Loud is next to no e: 1 of 2 failed
              W: it is next to E
            `r:hasProperty` Every Loud: width is at least 5 m: 2 of 2 failed
              Shed: its width is 4 m; expected at least 5 m
              W: its width is 4 m; expected at least 5 m
            `r:hasCount` Rooms of the type Toilet: at least 1 for each 32 m² of Loud: 1 room
            `r:hasCount` Rooms of the type Toilet: at least 1 for each 32 m² of Low: found 1 for 64 m² of Low; expected at least 2
        "#]],
    );
}

#[test]
fn a_group_goes_where_the_groups_that_it_belongs_to_go() {
    check_on(
        &row_with_doors(),
        ":All a r:Group . :Staff a r:Group ; r:belongsTo :All . :Janitor a r:Group ; r:belongsTo :Staff . :Guest a r:Group .
         :e r:accessibleFor :All . :k r:accessibleFor :Janitor, :Guest .",
        expect![[r#"
            `r:accessibleFor` e can be reached by All: 1 of 1 passed
            `r:accessibleFor` k can be reached by Janitor: 1 of 1 passed
            `r:accessibleFor` k can be reached by Guest: 1 of 1 failed
              K: every route passes E, which does not admit Guest
        "#]],
    );
}

#[test]
fn a_space_that_is_taken_for_a_zone_is_named() {
    check_on(
        Site::default().with_row(0.0).space("Flat", [0.0, 0.0, 0.0, 12.4, 4.0, 3.0]),
        "r:AnyRoom r:hasProperty [ r:size r:FloorArea ; r:maximum 16 ] .",
        expect![[r#"
            `r:hasProperty` Every room: floor area is at most 16 m²: 7 of 7 passed
              note: left out as a zone that only encloses other rooms: Flat
        "#]],
    );
}

#[test]
fn distances_follow_the_declared_entrances_and_avoid_closed_rooms() {
    let mut site = row_with_doors();
    site.block("IFCDOOR", "Yard", [12.4, 1.5, 0.0, 0.2, 1.0, 2.0]);
    let rule = ":k a :Far . :Far a r:Function ; r:isWithin [ r:maximum 5 ; r:of r:Exit ] .";
    check_on(
        &site,
        &format!("{rule} :k r:isEntrance false ."),
        expect![[r#"
        `r:isWithin` Every Far is within 5 m of an exit: 1 of 1 failed
          K: the route from its worst point is 12.96 m, through K, E and W
    "#]],
    );
    check_on(
        &site,
        &format!("{rule} :w r:isEntrance true . :e r:accessibleFor r:Nobody ."),
        expect![[r#"
        `r:isWithin` Every Far is within 5 m of an exit: 1 of 1 failed
          K: no doors, openings or stairs lead from all of it to an exit
        `r:isEntrance` Every room can be reached from an entrance: 5 of 6 failed
          K: every route passes E, which does not admit anyone
          Shed: no door, opening or stair leads to it from an entrance
          U1: no door, opening or stair leads to it from an entrance
          U2: no door, opening or stair leads to it from an entrance
          U3: no door, opening or stair leads to it from an entrance
    "#]],
    );
}

#[test]
fn separation_is_unknown_beside_a_zone_or_where_a_wall_is_lost() {
    let mut site = Site::default().with_row(0.0);
    site.space("Near", [-5.0, 0.0, 0.0, 4.0, 4.0, 3.0]);
    let rule = ":Loud a r:Function ; r:matchesName 'Near|Shed' ; r:isNotNextTo :w .";
    check_on(
        site.clone().product("IFCWALL", "Lost", ""),
        rule,
        expect![[r#"
        `r:isNotNextTo` Every Loud is next to no w: 1 of 2 failed
          Near: unknown: on line 11 IfcWall #990 has no body, so it may be next to W
    "#]],
    );
    check_on(
        site.space("Boiler", [-4.9, 0.1, 0.0, 3.5, 3.8, 3.0]),
        rule,
        expect![[r#"
        `r:isNotNextTo` Every Loud is next to no w: 1 of 2 failed
          Near: unknown: Near is a zone, so it may be next to W
    "#]],
    );
}
