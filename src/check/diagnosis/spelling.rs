//! Whether two texts are ways to write the same thing.

/// Shorter words that differ in a letter, such as EI and REI, are different words.
const SHORTEST_WITH_A_TYPO: usize = 6;

/// They may differ in case, spaces and punctuation, and in one letter if they are long. Never in a number.
pub(super) fn are_alike(a: &str, b: &str) -> bool {
    let (letters_of_a, letters_of_b) = (letters(a), letters(b));
    // One mistake loses at most one letter, and moves the others by at most one place.
    let start = |letter: &char| letters_of_b.clone().take(5).any(|other| other == *letter);
    if letters_of_a.clone().take(4).filter(|letter| !start(letter)).count() > 1 {
        return false;
    }
    let (length, other_length) = (letters_of_a.clone().count(), letters_of_b.clone().count());
    if length.abs_diff(other_length) > 1 || length == 0 || !numbers(a).eq(numbers(b)) {
        return false;
    }
    let (a, b): (String, String) = (letters_of_a.collect(), letters_of_b.collect());
    // A last letter often tells kinds apart, as in "Class A" and "Class B".
    let is_other_kind = length == other_length && a.chars().take(length - 1).eq(b.chars().take(length - 1));
    a == b || (length.min(other_length) >= SHORTEST_WITH_A_TYPO && !is_other_kind && strsim::osa_distance(&a, &b) == 1)
}

fn letters(text: &str) -> impl Iterator<Item = char> + Clone {
    text.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase)
}

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty())
}

#[cfg(test)]
mod tests {
    use super::are_alike;

    #[test]
    fn another_number_or_kind_is_no_spelling() {
        for (a, b) in [("REI 120", "REI120"), ("FireRating", "fire_rating"), ("Concrete", "Concret")] {
            assert!(are_alike(a, b), "{a}");
        }
        for (a, b) in [("REI 90", "REI 60"), ("EI 30", "REI 30"), ("-1", "1"), ("Class A", "Class B"), ("", "-")] {
            assert!(!are_alike(a, b), "{a}");
        }
    }
}
