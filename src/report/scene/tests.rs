use super::*;
use crate::building::fixture::Site;

/// The door `#490` stands in the south wall of the room `#190`, which has a roof. `#590` has no shape that can be read.
fn site() -> Site {
    let mut site = Site::default();
    site.offset = 2_600_000.0;
    site.space("Room", [0.0, 0.0, 0.0, 6.0, 4.0, 3.0]).wall("Wall", [0.0, -0.2, 0.0, 6.0, 0.2, 3.0]);
    site.block("IFCSLAB", "Roof", [-9.0, -9.0, 3.0, 24.0, 24.0, 0.2]).block(
        "IFCDOOR",
        "Door",
        [2.0, -0.25, 0.0, 1.0, 0.3, 2.0],
    );
    site.product("IFCCOLUMN", "Ball", "#@0=IFCBALL(#5,1.);")
        .with("#@00=IFCZONE('',$,'Zone');#@01=IFCRELASSIGNSTOGROUP('',$,$,$,(<Room>),$,#@00);");
    site
}

fn scene(budget: Budget, failing: &[u64]) -> Scene {
    let model = site().model();
    let failing: Vec<_> = failing.iter().map(|&id| model.file().find(id).unwrap()).collect();
    Scene::within(budget, &model, &failing, &Control::default()).unwrap()
}

/// The colour in the middle of a picture.
fn middle(scene: &Scene, motif: &Motif<'_>) -> &'static str {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(scene.picture(motif, [160, 100]).png));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut pixels = vec![0; 160 * 100 * 3];
    decoder.read_info().unwrap().next_frame(&mut pixels).unwrap();
    match [0, 1, 2].map(|part| i32::from(pixels[(50 * 160 + 80) * 3 + part])) {
        [red, green, _] if red > green + 60 => "red",
        [red, _, blue] if blue > red + 60 => "blue",
        [red, green, _] if green > red + 60 => "green",
        [255, ..] => "white",
        _ => "grey",
    }
}

#[test]
fn a_picture_looks_at_its_motif_through_the_roof() {
    let scene = scene(BUDGET, &[490, 600]);
    let line = [[1.0, 2.0], [5.0, 2.0]].map(|[x, y]| glam::DVec3::new(2_600_000.0 + x, 2_600_000.0 + y, 1.5));
    let motifs = [
        Motif { failing: vec![490], ..Motif::default() },
        Motif { passing: &[490], ..Motif::default() },
        Motif { failing: vec![600], ..Motif::default() },
        Motif { routes: vec![&line], ..Motif::default() },
        Motif { failing: vec![590], ..Motif::default() },
    ];
    assert_eq!(motifs.map(|motif| middle(&scene, &motif)), ["red", "green", "red", "blue", "grey"]);
    assert_eq!(middle(&Scene::default(), &Motif::default()), "white");
}

#[test]
fn past_the_budget_the_failing_elements_stay_and_the_rest_is_named() {
    let describe = |scene: Scene| format!("{:?} {:#?}\n", scene.objects().collect::<Vec<_>>(), scene.notes);
    let scenes = [
        scene(BUDGET, &[490]),
        scene(Budget { with_context: 24, failing: 99 }, &[490]),
        scene(Budget { with_context: 0, failing: 12 }, &[290, 490]),
    ];
    expect_test::expect![[r#"
        [490, 390, 290, 190] [
            "Not drawn, since the shape cannot be read: #590 IfcColumn \"Ball\".",
        ]
        [490, 390] [
            "The model is large, so the view leaves out 3 elements without a failure.",
        ]
        [290, 490] [
            "The model is large, so the view leaves out 3 elements without a failure.",
            "The model is large, so the view has only a box for 1 failing element.",
        ]
    "#]]
    .assert_eq(&scenes.map(describe).concat());
}
