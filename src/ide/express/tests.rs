use expect_test::expect;

use super::Context;
use crate::express::World;
use crate::express::tests::{WORKSHOP, files};
use crate::text::apply_edits;

const STORE: &str = "SCHEMA store; USE FROM workshop (part AS article, bolt);
ENTITY nut SUBTYPE OF (article); SELF\\article.width : REAL; fits : bolt; WHERE 'WORKSHOP.PA' + 'RT.WIDTH' = fits.width; END_ENTITY;
END_SCHEMA;";

/// Runs a feature where `¦` stands in the example or in the schema that imports it, after replacing `old` by `marked`.
fn at<T>(old: &str, marked: &str, feature: impl FnOnce(Context<'_>, usize) -> T) -> T {
    let fixture = format!("{WORKSHOP}==={STORE}").replacen(old, marked, 1);
    let (file, offset) =
        fixture.split("===").enumerate().find_map(|(file, text)| Some((file, text.find('¦')?))).unwrap();
    feature(Context { world: &World::new(files(&fixture.replace('¦', ""))), file }, offset)
}

#[track_caller]
fn offers(old: &str, marked: &str, wanted: &str, unwanted: &str) {
    let labels: Vec<String> = at(old, marked, super::complete).into_iter().map(|item| item.label).collect();
    let is_offered = |word: &str| labels.iter().any(|label| label == word);
    assert!(wanted.split_whitespace().all(is_offered) && !unwanted.split(' ').any(is_offered), "{marked}: {labels:?}");
}

#[test]
fn completion_follows_the_place() {
    offers("OPTIONAL thread;", "¦", "thread part STRING OPTIONAL", "widest pitch END_ENTITY");
    offers("SUBTYPE OF (part);", "SUBTYPE OF (pa¦", "part", "thread REAL");
    offers("part.width > pitch;", "part.¦", "width code", "pitch SELF");
    offers("SELF\\part.width > pitch;", "SELF\\¦", "part", "thread width");
    offers("thread.fine)", "thread.¦)", "coarse fine", "pitch");
    offers("'WORKSHOP.BOLT' IN TYPEOF(p))) > 0;", "p.used_in[1].¦", "parts width", "code");
    offers("parts[i].width > most THEN", "m¦ THEN", "most i parts SIZEOF widest fine NOT", "INSERT code");
    offers("most := parts[i].width;", "¦", "most IF RETURN END_IF", "ENTITY");
    offers("FOR parts;", "FOR ¦;", "parts", "code");
    offers("ENTITY washer", "¦\nENTITY washer", "ENTITY FUNCTION", "part");
    offers("workshop (part AS article, bolt);", "¦", "workshop", "store part");
    offers("article, bolt);", "article, ¦);", "washer thread", "widest nut");
    offers("fits : bolt", "fits : ¦", "article bolt", "part washer");
    offers("in stock", "in ¦", "", "part ENTITY");
}

#[test]
fn hover_shows_inherited_attributes_and_tagged_remarks() {
    let places = [
        ("ENTITY nut", "ENTITY n¦ut"),
        ("OF (part)", "OF (¦part)"),
        ("> pitch", "> ¦pitch"),
        ("widest(", "¦widest("),
        ("SIZEOF", "SI¦ZEOF"),
    ];
    let hovers = places.map(|(old, marked)| at(old, marked, super::hover).unwrap().markdown);
    expect![[r#"
        ```express
        ENTITY nut SUBTYPE OF (article);
          code : STRING; -- part
          width : REAL; -- part
          fits : bolt;
        INVERSE
          used_in : SET [0:?] OF assembly; -- part
        ```

        Entity of store
        =====
        ```express
        ENTITY part ABSTRACT SUPERTYPE OF (ONEOF (bolt, washer));
          code : STRING;
          width : length_measure;
        INVERSE
          used_in : SET [0:?] OF assembly;
        ```

        Entity of workshop

        Subtypes: bolt, washer and nut

        Anything that is kept in stock.
        =====
        ```express
        pitch : length_measure
        ```

        Attribute of bolt

        The distance from one turn to the next.
        =====
        ```express
        FUNCTION widest(parts : LIST OF part) : REAL
        ```

        Function of workshop
        =====
        ```express
        SIZEOF(v : AGGREGATE OF GENERIC) : INTEGER
        ```

        How many members it has."#]]
    .assert_eq(&hovers.join("\n=====\n"));
}

/// The changed lines, or the reason for the refusal.
fn renamed(old: &str, marked: &str, name: &str) -> String {
    let changed = |file: crate::ide::FileEdits| {
        let (before, after) = (file.lines.text(), apply_edits(file.lines.text(), &file.edits));
        before
            .lines()
            .zip(after.lines())
            .filter(|(old, new)| old != new)
            .map(|(_, new)| format!("{}\n", new.trim()))
            .collect::<String>()
    };
    at(old, marked, |context, offset| super::rename(context, offset, name))
        .map_or_else(|why| why + "\n", |files| files.into_iter().map(changed).collect())
}

#[test]
fn rename_reaches_other_files_redeclarations_and_strings() {
    let all = [
        renamed("  width : l", "  ¦width : l", "breadth"),
        renamed("ENTITY part", "ENTITY ¦part", "piece"),
        renamed("OF (article)", "OF (¦article)", "item"),
    ];
    expect![[r#"
        breadth : length_measure;
        fits : SELF\part.breadth > pitch;
        IF parts[i].breadth > most THEN
        most := parts[i].breadth;
        ENTITY nut SUBTYPE OF (article); SELF\article.breadth : REAL; fits : bolt; WHERE 'WORKSHOP.PA' + 'RT.BREADTH' = fits.breadth; END_ENTITY;
        --
        ENTITY piece
        SUBTYPE OF (piece);
        fits : SELF\piece.width > pitch;
        SUBTYPE OF (piece);
        parts : LIST [1:?] OF piece;
        FUNCTION widest(parts : LIST OF piece) : REAL;
        SCHEMA store; USE FROM workshop (piece AS article, bolt);
        ENTITY nut SUBTYPE OF (article); SELF\article.width : REAL; fits : bolt; WHERE 'WORKSHOP.PIECE' + '.WIDTH' = fits.width; END_ENTITY;
        --
        SCHEMA store; USE FROM workshop (part AS item, bolt);
        ENTITY nut SUBTYPE OF (item); SELF\item.width : REAL; fits : bolt; WHERE 'WORKSHOP.PA' + 'RT.WIDTH' = fits.width; END_ENTITY;
    "#]].assert_eq(&all.join("--\n"));
}

#[test]
fn rename_refuses_what_would_change_a_meaning() {
    let refusals = [
        renamed("ENTITY washer", "ENTITY ¦washer", "Bolt"),
        renamed("ENTITY bolt", "ENTITY ¦bolt", "nut"),
        renamed("  pitch :", "  ¦pitch :", "code"),
        renamed("REPEAT i", "REPEAT ¦i", "most"),
        renamed("REPEAT i", "REPEAT ¦i", "Value"),
        renamed("REPEAT i", "REPEAT ¦i", "a b"),
        renamed("FUNCTION widest", "ENTITY e; widest END_ENTITY; FUNCTION ¦widest", "f"),
        renamed("> pitch;", "> SELF.¦width + USEDIN(SELF, '')[1].width;", "w"),
    ];
    expect![[r#"
        Bolt would clash: Bolt is declared twice in this schema
        nut would clash: nut already means something else in this schema; rename it with AS
        code would clash: code is inherited from part already; to narrow it, write SELF\part.code
        most would clash: it would hide, or be hidden by, another declaration of that name
        Value is reserved in EXPRESS
        a name starts with a letter, and goes on with letters, digits and _
        mend the syntax error at 0.exp:43 first; the name is used near it
        at 0.exp:27 the name may mean another declaration as well
    "#]]
    .assert_eq(&refusals.concat());
}

#[test]
fn signature_help_counts_the_commas_of_its_own_call() {
    let help = |marked| {
        at("widest(parts);", marked, super::signature).map(|found| (found.name, found.parameters.len(), found.active))
    };
    assert_eq!(help("NVL(widest([1, 2]), ¦"), Some(("NVL".into(), 2, 1)));
    assert_eq!(help("widest([1, ¦"), Some(("widest".into(), 1, 0)));
    assert_eq!(help("bolt(1, ¦"), Some(("bolt".into(), 2, 1)));
    assert_eq!(help("widest(parts)¦"), None);
}
