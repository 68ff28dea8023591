//! A merge or a patch never gives a wrong model without saying so.

use expect_test::expect;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::editing::Step::{self, *};
use super::editing::{after, faults};
use super::*;

fn step() -> impl Strategy<Value = Step> {
    (0..16_usize, 0..3_usize, any::<bool>(), 0..2_u8).prop_map(|(kind, wall, which, value)| {
        [
            Metres,
            Load(wall, which),
            AddWall(which),
            Move(wall, value),
            Reassign(wall),
            Raise(which),
            Rehost(wall),
            Fill(which),
            Style(wall, which),
            Layer(wall, which),
            ToSlab(wall),
            Type(wall),
            Rate(wall, value),
            Georeference(value + 1),
            Delete(wall),
            ChangeShared,
        ][kind]
    })
}

#[test]
fn what_ends_without_a_conflict_is_sound() {
    let mut runner = TestRunner::new(Config {
        cases: 256,
        rng_seed: RngSeed::Fixed(22),
        failure_persistence: None,
        ..<_>::default()
    });
    let (base, steps, clean) = (after(&[]), || prop::collection::vec(step(), 1..4), std::cell::Cell::new([0; 2]));
    let choice = prop::sample::select(&[None, Some(Side::Ours), Some(Side::Theirs)][..]);
    let outcome = runner.run(&(steps(), steps(), choice), |(a, b, choice)| {
        let (ours, theirs) = (after(&a), after(&b));
        let moves_all = a.iter().chain(&b).any(|step| matches!(step, Raise(true)));
        let (result, conflicts) = merged([&base, &ours, &theirs], choice);
        let is_merged = conflicts.iter().all(|conflict| conflict.chosen.is_some());
        prop_assert_eq!(faults(&result, [&ours, &theirs], moves_all), [""; 0]);

        let text = patch(&base, &ours);
        let patched = applied(&text, &theirs, false).ok();
        if let Some(patched) = &patched {
            prop_assert_eq!(faults(patched, [&ours, &theirs], moves_all), [""; 0]);
            prop_assert!(diff(&base, &ours).is_empty() || applied(&text, patched, false).is_err());
        }
        clean.set([clean.get()[0] + usize::from(is_merged), clean.get()[1] + usize::from(patched.is_some())]);
        Ok(())
    });
    outcome.unwrap();
    assert!(clean.get().iter().all(|&count| count > 100), "refusing is no merging: {:?}", clean.get());
}

#[test]
fn changes_that_make_no_sense_together() {
    let cases: [(&[Step], &[Step]); 16] = [
        (&[Georeference(1), Raise(true)], &[Reassign(1)]),
        (&[Reassign(1), Raise(false)], &[Move(2, 0)]),
        (&[Metres], &[AddWall(true)]),
        (&[Metres], &[Rate(0, 1)]),
        (&[Load(0, false)], &[Load(1, true)]),
        (&[Move(1, 0)], &[Reassign(1)]),
        (&[Raise(false)], &[AddWall(true)]),
        (&[Raise(true)], &[AddWall(true)]),
        (&[Rehost(1)], &[Rehost(2)]),
        (&[Fill(true)], &[Fill(false)]),
        (&[Style(1, true)], &[Style(1, false)]),
        (&[Layer(1, true)], &[Layer(1, false)]),
        (&[ToSlab(1)], &[Type(1)]),
        (&[Rate(1, 0)], &[Rate(1, 1)]),
        (&[Georeference(1)], &[Georeference(2)]),
        (&[Delete(1)], &[ChangeShared]),
    ];
    let (base, mut text) = (after(&[]), String::new());
    for (a, b) in cases {
        let (ours, theirs) = (after(a), after(b));
        text += &format!("{a:?} {b:?}\n");
        for Conflict { blocked, element, path, note, ours, theirs, .. } in merged([&base, &ours, &theirs], None).1 {
            let word = if blocked { "blocked".into() } else { format!("choose {ours} or {theirs} for") };
            text +=
                &format!("  {word} {} {path}: {}\n", element.name.unwrap_or(element.class), note.unwrap_or_default());
        }
        text +=
            &format!("  patch: {}\n", applied(&patch(&base, &theirs), &ours, false).err().unwrap_or("applies".into()));
    }
    expect![[r#"
        [Georeference(1), Raise(true)] [Reassign(1)]
          blocked W1 ObjectPlacement: ours moves the model's origin on the map, and this would not follow
          patch: it places something, and this model is elsewhere on the map
        [Reassign(1), Raise(false)] [Move(2, 0)]
          choose [20000.0,0.0,-250.0] or [20500.0,0.0,0.0] for W2 ObjectPlacement.RelativePlacement.Location.Coordinates: 
          patch: 000000000300/ObjectPlacement:IfcLocalPlacement/RelativePlacement:IfcAxis2Placement3D/Location:IfcCartesianPoint/Coordinates is (20000.,0.,-250.), but (20000.,0.,0.) is expected
        [Metres] [AddWall(true)]
          blocked W4 ObjectPlacement.RelativePlacement.Location: ours changes the LENGTHUNIT, which would give 2 values of theirs another meaning
          patch: its values are in another LENGTHUNIT than the model has
        [Metres] [Rate(0, 1)]
          patch: applies
        [Load(0, false)] [Load(1, true)]
          choose ["KILO"] or ["MEGA"] for P UnitsInContext.Units: 
          blocked W1 Set.Load: ours changes the FORCEUNIT, which would give 1 value of theirs another meaning
          patch: its values are in another FORCEUNIT than the model has
        [Move(1, 0)] [Reassign(1)]
          choose ["IfcLocalPlacement",[10500.0,0.0,0.0]] or ["IfcLocalPlacement",[10000.0,0.0,-3000.0]] for W1 ObjectPlacement: 
          patch: 000000000200/ObjectPlacement:IfcLocalPlacement/RelativePlacement:IfcAxis2Placement3D/Location:IfcCartesianPoint/Coordinates is (10500.,0.,0.), but (10000.,0.,0.) is expected
        [Raise(false)] [AddWall(true)]
          blocked W4 ObjectPlacement: ours moves the origin that this is placed by, and keeps the rest in place
          patch: it places something by an origin that is elsewhere in this model, or has other things on it
        [Raise(true)] [AddWall(true)]
          patch: it places something by an origin that is elsewhere in this model, or has other things on it
        [Rehost(1)] [Rehost(2)]
          choose "IfcWall W1" or "IfcWall W2" for Opening VoidsElements: with both changes, the IfcOpeningElement has 2 IfcRelVoidsElement as its VoidsElements; expected exactly 1
          patch: 000000009000 is missing or has other values
        [Fill(true)] [Fill(false)]
          blocked Opening door or window: with both changes, the IfcOpeningElement has more than one door or window
          patch: with it, the IfcOpeningElement "Opening" has more than one door or window
        [Style(1, true)] [Style(1, false)]
          choose "IfcSurfaceStyle Red 1" or "IfcSurfaceStyle Red 0" for W1 Representation.Representations.Items.style: with both changes, the IfcSphere has more than one style
          patch: with it, the IfcSphere has more than one style
        [Layer(1, true)] [Layer(1, false)]
          choose "Layer 0" or "Layer 1" for Layer 0 Name: 
          patch: applies
        [ToSlab(1)] [Type(1)]
          blocked W1 type of its class: with both changes, the IfcSlab has an IfcWallType as its type
          patch: with it, the IfcSlab "W1" has an IfcWallType as its type
        [Rate(1, 0)] [Rate(1, 1)]
          choose 0 or 1 for W1 Set.Rating: 
          patch: with it, the IfcPropertySet "Set" has more than one property Rating
        [Georeference(1)] [Georeference(2)]
          choose "IfcProjectedCRS EPSG:1" or "IfcProjectedCRS EPSG:2" for P RepresentationContexts.map conversion: with both changes, the IfcGeometricRepresentationContext has more than one map conversion
          patch: with it, the IfcGeometricRepresentationContext has more than one map conversion
        [Delete(1)] [ChangeShared]
          blocked W1 : 
          patch: applies
    "#]].assert_eq(&text.replace(" (--force applies it all the same)", "").replace("0000000000", ""));
}

#[test]
fn a_patch_that_does_not_know_its_versions_applies_once() {
    let (base, styled) = (after(&[]), after(&[Layer(0, true), Georeference(1)]));
    let mut json: serde_json::Value = serde_json::from_str(&patch(&base, &styled)).unwrap();
    json.as_object_mut().unwrap().remove("models").unwrap();
    let once = applied(&json.to_string(), &base, false).unwrap();
    assert!(applied(&json.to_string(), &once, false).is_err_and(|cause| cause.contains("has it already")));
}
