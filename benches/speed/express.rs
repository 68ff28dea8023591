//! `lint` of a large schema, and a keystroke in its middle.

use serde_json::json;

use crate::support::{Editor, Folder, position_of};
use crate::time;

/// A schema of about 430 bytes for each entity, with a function for every fourth.
pub fn generated(entities: usize) -> String {
    let entity = |n: usize| {
        let (parent, function) = (n / 4, n / 4 * 4);
        let body = format!(
            "FUNCTION depth_{n}(item : item_{n}) : REAL;\n  IF EXISTS(item.next_{n}) THEN\n    RETURN (1 + depth_{n}(item));\n  \
             END_IF;\n  RETURN (item.size_{n});\nEND_FUNCTION;\n"
        );
        format!(
            "ENTITY item_{n}\n  SUBTYPE OF (item_{parent});\n  size_{n} : REAL;\n  next_{n} : OPTIONAL item_{parent};\n  \
             parts_{n} : SET [1:?] OF item_{n};\nWHERE\n  wr1 : SIZEOF(QUERY(p <* parts_{n} | p.size_{n} > SELF\\item_0.size_0)) = 0;\n  \
             wr2 : ('LARGE.ITEM_{parent}' IN TYPEOF(next_{n})) OR (depth_{function}(SELF) < 9);\nEND_ENTITY;\n{}\n",
            if n == function { &body } else { "" }
        )
    };
    let root =
        "ENTITY item_0; size_0 : REAL; END_ENTITY;\nFUNCTION depth_0(item : item_0) : REAL; RETURN (0); END_FUNCTION;";
    format!("SCHEMA large;\n{root}\n{}END_SCHEMA;\n", (1..entities).map(entity).collect::<String>())
}

pub fn measure(name: &str, text: &str) {
    println!("EXPRESS: {name}, {} KB", text.len() / 1000);
    let folder = Folder::new();
    folder.write("a.exp", text);
    time("lint, whole process", 7, || assert_eq!(folder.run("lint a.exp").code, 0));

    let mut editor = Editor::new(folder);
    editor.open("a.exp", text);
    editor.diagnostics("a.exp", |_| true);
    let middle = text.ceil_char_boundary(text.len() / 2);
    let clause = middle + text[middle..].find("SUBTYPE OF").expect("the second half has no subtype");
    let at = position_of(text, clause + text[clause..].find(|c: char| c.is_lowercase()).unwrap_or_default());
    time("keystroke in a supertype's name to diagnostics", 15, || {
        editor.change("a.exp", json!([{"range": {"start": at, "end": at}, "text": "x"}]));
        editor.diagnostics("a.exp", |found| found.iter().any(|one| one["severity"] == 1));
    });
}
