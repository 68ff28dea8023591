//! Makes a half-typed declaration parse, so that the checker can say what belongs at the cursor.

use crate::express::syntax::{code_tokens, parses};

/// Stands in for the name that is being typed.
const PLACEHOLDER: &str = "name_being_typed";

/// What may have to follow a name before the text after it can go on.
const SEQUELS: [&str; 7] = ["", ";", " THEN END_IF;", " : INTEGER;", ".a : INTEGER;", " FOR a;", " | TRUE);"];

/// A text that parses and has a name at the end of `before`. If need be, `after` is given up.
pub(super) fn repaired(before: &str, after: &str) -> Option<String> {
    let (brackets, blocks) = closers(before);
    let endings = [after, &blocks];
    let attempts = endings.into_iter().flat_map(|ending| {
        ["", brackets.as_str()]
            .into_iter()
            .flat_map(move |closing| SEQUELS.map(|sequel| format!("{before}{PLACEHOLDER}{closing}{sequel}{ending}")))
    });
    attempts.into_iter().find(|attempt| parses(attempt))
}

/// What closes the brackets that are open at the end of a text, and what closes its open blocks.
fn closers(text: &str) -> (String, String) {
    let (mut brackets, mut blocks) = (Vec::new(), Vec::new());
    for token in code_tokens(text) {
        match token.text.to_ascii_uppercase().as_str() {
            "(" => brackets.push(')'),
            "[" => brackets.push(']'),
            "{" => brackets.push('}'),
            ")" | "]" | "}" => drop(brackets.pop()),
            "BEGIN" => blocks.push(" END;".to_owned()),
            "THEN" => blocks.push(" END_IF;".to_owned()),
            word @ ("ENTITY" | "TYPE" | "FUNCTION" | "PROCEDURE" | "RULE" | "CONSTANT" | "SUBTYPE_CONSTRAINT"
            | "LOCAL" | "ALIAS" | "CASE" | "REPEAT") => {
                blocks.push(format!(" END_{word};"));
            }
            word if word == "END" || word.starts_with("END_") => drop(blocks.pop()),
            _ => {}
        }
    }
    (brackets.into_iter().rev().collect(), blocks.into_iter().rev().collect())
}
