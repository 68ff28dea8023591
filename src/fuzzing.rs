//! What the fuzzers in `fuzz/` run. Each function takes any bytes, and panics only where it has found a fault.

use std::sync::Arc;

use crate::building::boundaries::Boundaries;
use crate::building::fixture::Site;
use crate::building::routes::Routes;
use crate::building::{Layout, measures};
use crate::control::Control;
use crate::documents::{OpenText, View, Workspace};
use crate::project::Language;
use crate::text::{ColumnUnit, Position, Span, apply_edits, decode};
use crate::{check, express, ids, ifc, sheet, table, xml};

/// Reads a model, lints it, and checks the example's rules on it.
pub fn step(bytes: &[u8]) {
    static RULES: std::sync::LazyLock<ids::Analysis> =
        std::sync::LazyLock::new(|| analyze(include_str!("../examples/house.ids")));
    if let Ok(model) = ifc::Model::read(bytes.to_vec(), &ifc::Schemas::default()) {
        model.lint();
        run(&model, &RULES.ids);
    }
}

/// The same for ifcXML, in which whatever cannot be read must have its cause, on a line of the file.
pub fn ifc_xml(bytes: &[u8]) {
    step(bytes);
    let Ok(file) = ifc::Model::read_file(bytes.to_vec(), &ifc::Schemas::default()) else { return };
    let lines = 1..=1 + bytes.iter().filter(|byte| matches!(byte, b'\n' | b'\r')).count();
    assert!(file.slips().iter().all(|slip| lines.contains(&slip.line)));
    for instance in file.all().filter(|_| file.is_transcribed()) {
        let mut flaws = file.flawed_fields(instance).1.into_iter().enumerate();
        assert!(flaws.all(|(position, flaw)| flaw.is_none() || file.slip_at(instance, position).is_some()));
        assert!(lines.contains(&file.line(instance)));
    }
}

/// Builds a model of boxes, each from a class and six lengths, and works out all that follows from its shapes.
pub fn shapes(bytes: &[u8]) {
    const CLASSES: [&str; 8] =
        ["IFCSPACE", "IFCSPACE", "IFCWALL", "IFCDOOR", "IFCWINDOW", "IFCSTAIR", "IFCSLAB", "IFCCOLUMN"];
    let (mut site, mut wall) = (Site::default(), None);
    site.degrees = bytes.len() as f64 % 7.0 * 15.0;
    for (number, &[class, ref lengths @ ..]) in bytes.as_chunks::<7>().0.iter().take(24).enumerate() {
        let (name, block) = (format!("P{number}"), lengths.map(|length| f64::from(length % 64) / 10.0));
        match (CLASSES[usize::from(class % 8)], wall.as_deref().filter(|_| class >= 128)) {
            (class @ ("IFCDOOR" | "IFCWINDOW"), Some(wall)) => site.filling(class, &name, wall, block),
            (class @ "IFCSTAIR", Some(_)) => site.stair(class, &name, [block[0], block[1], block[2]], block[3]),
            (class, _) => site.block(class, &name, block),
        };
        wall = (class % 8 == 2).then_some(name).or(wall);
    }
    let (model, control) = (site.model(), &Control::default());
    let layout = Layout::of(&model, None, control).expect("nothing cancels it");
    assert!(layout.access.iter().all(|&([a, b], _)| a < b && !layout.rooms()[a].is_zone && !layout.rooms()[b].is_zone));
    Boundaries::of(&model, ifc::Derivation::Allowed, control).expect("nothing cancels it").notes(&model);
    let routes = Routes::to(&model, &model.instances_of("IfcWindow"), &[], control).expect("nothing cancels it");
    for product in model.instances_of("IfcProduct") {
        assert!(routes.from(product).ok().flatten().is_none_or(|walk| walk.length.is_finite() && walk.length >= 0.0));
        for measure in ifc::Measure::ALL {
            assert!(measures::of(&model, product, measure).ok().flatten().is_none_or(|size| size.value >= 0.0));
        }
    }
    crate::report::rooms::RoomsReport::new("a.ifc".as_ref(), &model, &layout, &layout.access);
    crate::report::rooms::draw(&model, &layout, &layout.access, &[]);
}

/// Reads a spreadsheet, and writes what it asks for as IDS and as a table again.
pub fn table(bytes: &[u8]) {
    let (Ok(sheets), schemas) = (sheet::read(bytes, 1 << 20), &ifc::Schemas::default()) else { return };
    let Ok(mut imported) = table::import(&sheets, &table::Selection::default(), schemas) else { return };
    let analysis = analyze(&imported.sketch.write(schemas).text);
    assert!(!analysis.unusable);
    let mut pairs = imported.sketch.specifications.iter().zip(&analysis.ids.specifications);
    assert!(pairs.all(|(sketch, typed)| sketch.flaws.is_empty() || typed.invalid), "a flaw never passes");
    table::export(&mut imported.sketch, schemas);
}

/// Analyses an IDS file, applies each fix, upgrades and formats it, and checks the example's model with it.
pub fn ids(bytes: &[u8]) {
    static MODEL: std::sync::LazyLock<ifc::Model> = std::sync::LazyLock::new(|| {
        ifc::Model::read(include_bytes!("../examples/house.ifc").into(), &ifc::Schemas::default())
            .expect("the example is sound")
    });
    let (document, options) = (xml::Document::parse(xml::decode(bytes).text.into()), ids::Options::default());
    let analysis = ids::analyze(&document, &options);
    let fixes = analysis.diagnostics.iter().flat_map(|found| &found.fixes).take(8).map(|fix| fix.edits.clone());
    for edits in fixes.chain(ids::upgrade(&document, &analysis, &options).map(|upgrade| upgrade.edits)) {
        apply_edits(document.text(), &edits);
    }
    if let Some(edits) = xml::format(&document) {
        let formatted = xml::Document::parse(apply_edits(document.text(), &edits).into());
        assert_eq!(xml::format(&formatted), Some(Vec::new()), "formatting is idempotent");
    }
    run(&MODEL, &analysis.ids);
}

/// Compiles the first line as an XSD pattern, and matches the rest.
pub fn pattern(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (pattern, subject) = text.split_once('\n').unwrap_or((&text, ""));
    let _ = xml::Pattern::new(pattern).map(|pattern| pattern.is_match(subject));
}

/// Checks and formats an EXPRESS file.
pub fn express(bytes: &[u8]) {
    let file = Arc::new(express::File::new("a.exp".into(), decode(bytes, None).text.into()));
    let mut analysis = express::Analysis::default();
    analysis.update(vec![Arc::clone(&file)]);
    analysis.diagnostics(0);
    if let Some(edits) = express::format(&file) {
        let formatted = express::File::new("a.exp".into(), apply_edits(file.text(), &edits).into());
        assert_eq!(express::format(&formatted), Some(Vec::new()), "formatting is idempotent");
    }
}

/// Runs the schema before `DATA;` on the instances after it.
pub fn evaluation(bytes: &[u8]) {
    use crate::evaluation::fixture::{compiled, exchange_file, findings};
    let text = String::from_utf8_lossy(bytes);
    let (schema, instances) = text.split_once("DATA;").unwrap_or((&text, ""));
    if let Some(((program, _), file)) = compiled(schema).zip(exchange_file(instances)) {
        findings(&program, &file);
    }
}

/// The first byte picks an example. After it come edits, separated by 0xFF: a line, a column, a length, and the new text.
pub fn edits(bytes: &[u8]) {
    let examples = [
        (Language::Ids, include_str!("../examples/building/safe-use.ids")),
        (Language::Express, include_str!("../examples/workshop.exp")),
        (Language::Ifc, include_str!("../examples/house.ifc")),
    ];
    let Some((choice, script)) = bytes.split_first() else { return };
    let (language, text) = examples[usize::from(*choice) % examples.len()];
    let open = |text: &str| Workspace::default().open(language, None, OpenText::new(text, 0)).document;
    let document = open(text);
    for (version, edit) in (1..8).zip(script.split(|&byte| byte == 0xff)) {
        let &[line, column, length, ref new @ ..] = edit else { continue };
        let start = Position { line: line.into(), column: column.into() };
        let end =
            Position { line: start.line + usize::from(length / 64), column: start.column + usize::from(length % 64) };
        document.text().edit(
            version,
            ColumnUnit::Utf16,
            [(Some((start, end)), &*String::from_utf8_lossy(new))].into_iter(),
        );
        let view = document.view();
        every_feature(
            &*view,
            view.lines().offset(Position { column: start.column + new.len(), ..start }, ColumnUnit::Utf16),
        );
    }
    let view = document.view();
    let diagnostics = |view: &dyn View| view.markers().into_iter().map(|found| found.diagnostic).collect::<Vec<_>>();
    assert_eq!(diagnostics(&*view), diagnostics(&*open(view.lines().text()).view()), "edits equal a fresh open");
}

fn every_feature(view: &dyn View, offset: usize) {
    let _ = (view.complete(offset), view.hover(offset), view.signature(offset), view.selections(offset));
    let _ = (
        view.linked_spans(offset),
        view.highlights(offset),
        view.rename(offset, "x"),
        view.actions(Span::at(offset), false),
    );
    let _ = (
        view.symbols(),
        view.folds(),
        view.inlay_hints(Span::new(0, offset)),
        view.colours(Span::at(offset)),
        view.format(),
    );
}

fn analyze(text: &str) -> ids::Analysis {
    ids::analyze(&xml::Document::parse(text.into()), &ids::Options::default())
}

fn run(model: &ifc::Model, ids: &ids::Ids) {
    let specifications: Vec<_> = ids.specifications.iter().collect();
    let outcomes = check::run(model, &specifications, &Control::default()).expect("nothing cancels it");
    for (specification, outcome) in specifications.into_iter().zip(outcomes) {
        crate::ide::ids::Verdict::new(model, specification, outcome.into());
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(17), failure_persistence: None, ..<_>::default() })]

        #[test]
        fn any_heap_of_boxes_is_a_building(bytes in prop::collection::vec(any::<u8>(), 0..120)) {
            super::shapes(&bytes);
        }

        #[test]
        fn any_shuffle_of_ifc_xml_is_read_or_refused(moves in prop::collection::vec(any::<[prop::sample::Index; 2]>(), 1..6)) {
            let mut lines = Vec::from_iter(include_str!("../tests/seeds/ifc_xml/forms").lines());
            for [from, to] in moves {
                lines.insert(2 + to.index(lines.len() - 2), *from.get(&lines));
            }
            super::ifc_xml(lines.join("\n").as_bytes());
        }
    }

    /// Replays the seeds of each fuzzer, among which are all inputs that once found a fault.
    #[test]
    fn the_seeds_find_nothing() {
        type Target = fn(&[u8]);
        let targets: [(&str, Target); 9] = [
            ("step", super::step),
            ("ifc_xml", super::ifc_xml),
            ("shapes", super::shapes),
            ("ids", super::ids),
            ("pattern", super::pattern),
            ("express", super::express),
            ("evaluation", super::evaluation),
            ("edits", super::edits),
            ("table", super::table),
        ];
        for (name, target) in targets {
            let seeds = std::fs::read_dir(format!("{}/tests/seeds/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
            seeds.for_each(|seed| target(&std::fs::read(seed.unwrap().path()).unwrap()));
        }
    }
}
