//! The built-in simple types of XSD.

use crate::xml::chars;

/// A built-in type, or a group of them that is checked alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    String,
    /// Text whose blank space is collapsed.
    Token,
    Name,
    Boolean,
    Decimal,
    Double,
    Integer {
        min: i128,
        max: i128,
    },
    Date,
    Time,
    DateTime,
    Duration,
    Year,
}

const fn integer(min: i128, max: i128) -> Builtin {
    Builtin::Integer { min, max }
}

const NAMES: &[(&str, Builtin)] = &[
    ("string", Builtin::String),
    ("double", Builtin::Double),
    ("integer", Builtin::INTEGER),
    ("boolean", Builtin::Boolean),
    ("date", Builtin::Date),
    ("dateTime", Builtin::DateTime),
    ("time", Builtin::Time),
    ("duration", Builtin::Duration),
    ("decimal", Builtin::Decimal),
    ("float", Builtin::Double),
    ("gYear", Builtin::Year),
    ("anySimpleType", Builtin::String),
    ("normalizedString", Builtin::String),
    ("token", Builtin::Token),
    ("anyURI", Builtin::Token),
    ("language", Builtin::Name),
    ("NMTOKEN", Builtin::Token),
    ("Name", Builtin::Name),
    ("NCName", Builtin::Name),
    ("QName", Builtin::Name),
    ("ID", Builtin::Name),
    ("IDREF", Builtin::Name),
    ("nonNegativeInteger", integer(0, i128::MAX)),
    ("positiveInteger", integer(1, i128::MAX)),
    ("nonPositiveInteger", integer(i128::MIN, 0)),
    ("negativeInteger", integer(i128::MIN, -1)),
    ("long", integer(i64::MIN as i128, i64::MAX as i128)),
    ("int", integer(i32::MIN as i128, i32::MAX as i128)),
    ("short", integer(i16::MIN as i128, i16::MAX as i128)),
    ("byte", integer(i8::MIN as i128, i8::MAX as i128)),
    ("unsignedLong", integer(0, u64::MAX as i128)),
    ("unsignedInt", integer(0, u32::MAX as i128)),
    ("unsignedShort", integer(0, u16::MAX as i128)),
    ("unsignedByte", integer(0, u8::MAX as i128)),
];

impl Builtin {
    pub const INTEGER: Self = integer(i128::MIN, i128::MAX);

    /// A type by its local name, such as `double`.
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|(known, _)| *known == name).map(|(_, builtin)| *builtin)
    }

    /// The local names, the most used first.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|(name, _)| *name)
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Decimal | Self::Double | Self::Integer { .. })
    }

    /// Whether a value without blank space round it is of this type.
    pub fn accepts(self, value: &str) -> bool {
        match self {
            Self::String | Self::Token => true,
            Self::Name => !value.is_empty() && chars::name_length(value) == value.len(),
            Self::Boolean => matches!(value, "true" | "false" | "1" | "0"),
            Self::Decimal => !value.contains(char::is_alphabetic) && value.parse::<f64>().is_ok(),
            Self::Double if matches!(value, "INF" | "+INF" | "-INF" | "NaN") => true,
            Self::Double => value.contains(|c: char| c.is_ascii_digit()) && value.parse::<f64>().is_ok(),
            Self::Integer { min, max } => value.parse().is_ok_and(|number: i128| (min..=max).contains(&number)),
            Self::Date => is_date(without_zone(value)),
            Self::Time => is_time(without_zone(value)),
            Self::DateTime => without_zone(value).split_once('T').is_some_and(|(d, t)| is_date(d) && is_time(t)),
            Self::Duration => is_duration(value),
            Self::Year => fields(without_zone(value), '-', [4]).is_some(),
        }
    }

    /// What its values are, to follow "expected".
    pub fn description(self) -> String {
        match self {
            Self::String | Self::Token => "text".into(),
            Self::Name => "a name without spaces".into(),
            Self::Boolean => "true or false".into(),
            Self::Decimal | Self::Double => "a number such as 1.5".into(),
            Self::Integer { min: i128::MIN, max: i128::MAX } => "a whole number".into(),
            Self::Integer { min, max: i128::MAX } => format!("a whole number of at least {min}"),
            Self::Integer { min: i128::MIN, max } => format!("a whole number of at most {max}"),
            Self::Integer { min, max } => format!("a whole number from {min} to {max}"),
            Self::Date => "a date such as 2024-06-30".into(),
            Self::Time => "a time such as 14:30:00".into(),
            Self::DateTime => "a date and time such as 2024-06-30T14:30:00".into(),
            Self::Duration => "a duration such as P1DT12H".into(),
            Self::Year => "a year such as 2024".into(),
        }
    }
}

/// Numbers with the given counts of digits, if `text` is just those.
fn fields<const N: usize>(text: &str, separator: char, widths: [usize; N]) -> Option<[u32; N]> {
    let mut parts = text.split(separator);
    let mut numbers = [0; N];
    for (number, width) in numbers.iter_mut().zip(widths) {
        *number = parts.next().filter(|part| part.len() == width && !part.starts_with('+'))?.parse().ok()?;
    }
    parts.next().is_none().then_some(numbers)
}

fn without_zone(value: &str) -> &str {
    let is_offset = |zone: &str| matches!(fields(zone, ':', [2, 2]), Some([..=14, ..=59]));
    let before_offset = value.rsplit_once(['+', '-']).filter(|(_, zone)| is_offset(zone)).map(|(rest, _)| rest);
    value.strip_suffix('Z').or(before_offset).unwrap_or(value)
}

fn is_date(value: &str) -> bool {
    let Some([year, month @ 1..=12, day @ 1..=31]) = fields(value, '-', [4, 2, 2]) else { return false };
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    day <= match month {
        2 => 28 + u32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

fn is_time(value: &str) -> bool {
    let (whole, fraction) = value.split_once('.').unwrap_or((value, "0"));
    matches!(fields(whole, ':', [2, 2, 2]), Some([..=23, ..=59, ..=59] | [24, 0, 0]))
        && !fraction.is_empty()
        && fraction.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_duration(value: &str) -> bool {
    let Some(amounts) = value.strip_prefix('-').unwrap_or(value).strip_prefix('P') else { return false };
    let consists_of = |text: &str, units: [char; 3]| {
        let is_amount = |amount: &str| amount.starts_with(char::is_numeric) && Builtin::Decimal.accepts(amount);
        let after =
            |rest, unit| str::split_once(rest, unit).filter(|part| is_amount(part.0)).map_or(rest, |part| part.1);
        units.into_iter().fold(text, after).is_empty()
    };
    let (days, time) = amounts.split_once('T').unwrap_or((amounts, ""));
    !value.ends_with(['P', 'T']) && consists_of(days, ['Y', 'M', 'D']) && consists_of(time, ['H', 'M', 'S'])
}
