//! What a value must be, in plain English.

use crate::ids::{Constraint, Limit, Restriction};
use crate::text::words;

/// How many values of an enumeration are spelt out.
const SHOWN: usize = 8;

/// What a value must be: `"REI 60" or "REI 90"`, `at least 0.2`.
pub(crate) fn constraint(constraint: &Constraint) -> String {
    match constraint {
        Constraint::Simple(literal) => words::quoted(&literal.value),
        _ => constraint.restrictions().iter().map(restriction).collect::<Vec<_>>().join(", or "),
    }
}

fn restriction(restriction: &Restriction) -> String {
    let values = words::list(restriction.enumeration.iter().map(|value| words::quoted(&value.value)), "or", SHOWN);
    let patterns = words::list(restriction.patterns.iter().map(|pattern| words::quoted(&pattern.value)), "or", SHOWN);
    let mut parts = Vec::new();
    parts.extend((!values.is_empty()).then_some(values));
    parts.extend((!patterns.is_empty()).then(|| format!("text that matches {patterns}")));
    parts.extend(restriction.limits.iter().map(|(kind, number)| limit(*kind, number.value.trim())));
    if parts.is_empty() { "any value".into() } else { parts.join(" and ") }
}

fn limit(limit: Limit, number: &str) -> String {
    let counted = |noun| format!("{number} {noun}{}", if number == "1" { "" } else { "s" });
    match limit {
        Limit::MinInclusive => format!("at least {number}"),
        Limit::MinExclusive => format!("more than {number}"),
        Limit::MaxInclusive => format!("at most {number}"),
        Limit::MaxExclusive => format!("less than {number}"),
        Limit::Length => format!("exactly {}", counted("character")),
        Limit::MinLength => format!("at least {}", counted("character")),
        Limit::MaxLength => format!("at most {}", counted("character")),
        Limit::TotalDigits => format!("at most {}", counted("digit")),
        Limit::FractionDigits => format!("at most {}", counted("decimal")),
    }
}

#[cfg(test)]
mod tests {
    use crate::ids::FacetKind;
    use crate::ids::fixture::analyze_specification;

    fn words_for(parts: &str) -> String {
        let facet = format!("<material><value><xs:restriction>{parts}</xs:restriction></value></material>");
        let analysis = analyze_specification(&facet, "");
        let FacetKind::Material(material) = &analysis.ids.specifications[0].applicability[0].kind else { panic!() };
        super::constraint(material.value.as_ref().unwrap())
    }

    #[test]
    fn restrictions_read_as_english() {
        assert_eq!(words_for("<xs:enumeration value='A'/><xs:enumeration value='B'/>"), r#""A" or "B""#);
        assert_eq!(
            words_for("<xs:minInclusive value='0.2'/><xs:maxExclusive value='1'/>"),
            "at least 0.2 and less than 1"
        );
        assert_eq!(
            words_for(r"<xs:pattern value='\d+'/><xs:length value='1'/>"),
            r#"text that matches "\d+" and exactly 1 character"#
        );
    }
}
