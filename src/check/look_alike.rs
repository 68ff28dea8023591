//! Texts that differ although they look the same.

use unicode_security::confusable_detection::skeleton;

/// Equal for texts that a reader cannot tell apart.
pub(super) fn looks(text: &str) -> String {
    let visible: String = text.chars().filter(|&c| !is_invisible(c)).collect();
    skeleton(&visible.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// Where a text of the model first differs from the rule's, if they look the same.
pub(super) fn difference(found: &str, wanted: &str) -> Option<String> {
    // Among ASCII and the accented letters of Latin-1, only blanks and a few letters look like others, such as `l` and `I`.
    let is_western = |text: &str| text.chars().all(|c| c.is_ascii() || ('À'..='ÿ').contains(&c) && !"Ææ×".contains(c));
    let is_plain = |byte: &u8| byte.is_ascii_alphabetic() && !b"lIOmrn".contains(byte);
    let differs_plainly = !found.bytes().filter(is_plain).eq(wanted.bytes().filter(is_plain));
    if found == wanted || differs_plainly && is_western(found) && is_western(wanted) || looks(found) != looks(wanted) {
        return None;
    }
    let same = found.chars().zip(wanted.chars()).take_while(|(a, b)| a == b).count();
    let [found_there, wanted_there] =
        [found, wanted].map(|text| text.chars().nth(same).map_or("nothing".into(), named));
    Some(format!("character {} is {found_there} in the model and {wanted_there} in the rule", same + 1))
}

fn is_invisible(c: char) -> bool {
    let is_formatting =
        matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}');
    is_formatting || c.is_control() && !c.is_whitespace()
}

/// `U+00A0 (a no-break space)`
fn named(c: char) -> String {
    let name = match c {
        ' ' => "a space".to_owned(),
        '\u{a0}' | '\u{202f}' => "a no-break space".to_owned(),
        '\t' => "a tab".to_owned(),
        '\n' | '\r' => "a line break".to_owned(),
        '\u{300}'..='\u{36f}' => "a separate accent".to_owned(),
        _ if c.is_whitespace() => "a special space".to_owned(),
        _ if is_invisible(c) => "invisible".to_owned(),
        _ => format!("\"{c}\""),
    };
    format!("U+{:04X} ({name})", u32::from(c))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    #[test]
    fn the_first_difference_of_look_alikes_is_named() {
        let found =
            ["EI\u{a0}30", "\u{415}I 30", "El 30", "EI 3O", "EI\u{200b} 30", "EI 30 ", "EI  30", "EI 60", "EI 30"];
        let others = [("Tu\u{308}r", "Tür"), ("F\u{2013}30", "F-30")];
        let pairs = found.map(|found| (found, "EI 30")).into_iter().chain(others);
        let lines = pairs.map(|(found, wanted)| super::difference(found, wanted).unwrap_or("-".into()) + "\n");
        expect![[r#"
            character 3 is U+00A0 (a no-break space) in the model and U+0020 (a space) in the rule
            character 1 is U+0415 ("Е") in the model and U+0045 ("E") in the rule
            character 2 is U+006C ("l") in the model and U+0049 ("I") in the rule
            character 5 is U+004F ("O") in the model and U+0030 ("0") in the rule
            character 3 is U+200B (invisible) in the model and U+0020 (a space) in the rule
            character 6 is U+0020 (a space) in the model and nothing in the rule
            character 4 is U+0020 (a space) in the model and U+0033 ("3") in the rule
            -
            -
            character 2 is U+0075 ("u") in the model and U+00FC ("ü") in the rule
            character 2 is U+2013 ("–") in the model and U+002D ("-") in the rule
        "#]]
        .assert_eq(&lines.collect::<String>());
    }
}
