//! What a rule found, in words.

use super::code::RuleKind;
use super::run::Breach;
use super::{Population, SchemaRule, Score};
use crate::text::words;

/// The most characters of a rule that a message shows.
const RULE_LENGTH: usize = 240;

impl SchemaRule {
    /// Of a diagnostic that says it is broken.
    pub fn code(&self) -> &'static str {
        if matches!(self.kind, RuleKind::Unique(_)) { "unique-rule" } else { "where-rule" }
    }

    /// "IfcQuantityLength #7 breaks IfcQuantityLength.WR22, LengthValue >= 0.; LengthValue is -1.0"
    pub fn broken(&self, population: &Population<'_>, breach: &Breach) -> String {
        let mut text: String = self.text.chars().take(RULE_LENGTH).collect();
        text.extend((text.len() < self.text.len()).then_some('…'));
        let unique = if matches!(self.kind, RuleKind::Unique(_)) { "UNIQUE " } else { "" };
        let details = if breach.details.is_empty() { String::new() } else { format!("; {}", breach.details) };
        format!("{} breaks {}: {unique}{text}{details}", breach.culprit(population), self.name)
    }

    /// None if it has a result on everything.
    pub fn not_checked(&self, population: &Population<'_>, score: &Score) -> Option<String> {
        let first = score.obstacle.as_ref()?;
        let others = if score.unchecked > 1 {
            format!(" and {}", words::count(score.unchecked - 1, "other"))
        } else {
            String::new()
        };
        Some(format!(
            "{} is not checked on {}{others}, because {}",
            self.name,
            first.culprit(population),
            first.details
        ))
    }
}

impl Breach {
    fn culprit(&self, population: &Population<'_>) -> String {
        self.instance.map_or_else(|| "the file".into(), |instance| population.called(instance))
    }

    /// A global rule is broken where the header names the schema.
    pub fn line(&self, population: &Population<'_>) -> usize {
        self.instance.map_or_else(|| population.file.schema_line(), |instance| population.file.line(instance))
    }
}
