//! Dates, times and durations as ISO 8601 writes them.

use std::cmp::Ordering;

const DAY: f64 = 86_400.0;
const MEAN_MONTH: f64 = 365.2425 / 12.0 * DAY;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Moment {
    kind: MomentKind,
    /// In UTC. One without a zone is taken as that.
    seconds: f64,
    /// Of a duration.
    months: f64,
    has_zone: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::ifc) enum MomentKind {
    Date,
    DateTime,
    Time,
    Duration,
}

impl MomentKind {
    pub fn of_data_type(name: &str) -> Option<Self> {
        let kinds =
            [("Date", Self::Date), ("DateTime", Self::DateTime), ("Time", Self::Time), ("Duration", Self::Duration)];
        kinds.into_iter().find(|(word, _)| name.strip_prefix("Ifc") == Some(word)).map(|(_, kind)| kind)
    }

    /// Exporters mix up dates with and without a time, which leaves the day clear.
    pub fn takes(self, moment: Moment) -> bool {
        let is_day = |kind| matches!(kind, Self::Date | Self::DateTime);
        self == moment.kind || is_day(self) && is_day(moment.kind)
    }
}

impl Moment {
    /// None also for a day or a time that does not exist.
    pub fn parse(text: &str) -> Option<Self> {
        if let Some((sign @ ("" | "+" | "-"), fields)) = text.split_once('P') {
            let [months, seconds] = duration(fields)?.map(|part| if sign == "-" { -part } else { part });
            return Some(Self { kind: MomentKind::Duration, seconds, months, has_zone: false });
        }
        let (text, zone) = split_zone(text)?;
        let (kind, local) = match text.split_once('T') {
            Some((day, time)) => (MomentKind::DateTime, date(day)? + clock(time)?),
            None if text.contains(':') => (MomentKind::Time, clock(text)?),
            None => (MomentKind::Date, date(text)?),
        };
        Some(Self { kind, seconds: local - zone.unwrap_or(0.0), months: 0.0, has_zone: zone.is_some() })
    }

    /// None for kinds that have no common scale. Months and years have their mean lengths.
    pub fn order(self, other: Self) -> Option<Ordering> {
        let [own, others] = [self, other].map(|moment| moment.seconds + moment.months * MEAN_MONTH);
        own.partial_cmp(&others).filter(|_| self.kind.takes(other))
    }
}

fn split_zone(text: &str) -> Option<(&str, Option<f64>)> {
    match text.as_bytes() {
        [.., sign @ (b'+' | b'-'), _, _, b':', _, _] => {
            let (rest, zone) = text.split_at(text.len() - 6);
            let offset = clock(&zone[1..]).filter(|&offset| offset <= 14.0 * 3600.0)?;
            Some((rest, Some(if *sign == b'-' { -offset } else { offset })))
        }
        _ => Some(text.strip_suffix('Z').map_or((text, None), |rest| (rest, Some(0.0)))),
    }
}

/// A number of exactly so many digits.
fn field(text: &str, digits: usize) -> Option<i32> {
    text.parse().ok().filter(|_| text.len() == digits && text.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Digits, with or without a fraction.
fn decimal(text: &str) -> Option<f64> {
    let is_plain = text.starts_with(|c: char| c.is_ascii_digit()) && text.bytes().all(|b| b"0123456789.,".contains(&b));
    text.replace(',', ".").parse().ok().filter(|number: &f64| is_plain && number.is_finite())
}

fn date(text: &str) -> Option<f64> {
    let mut fields = text.splitn(3, '-');
    let (year, month, day) = (field(fields.next()?, 4)?, field(fields.next()?, 2)?, field(fields.next()?, 2)?);
    let first_of = |month: i32| {
        // Years that start in March end with the leap day.
        let (year, month) = if month <= 2 { (year - 1, month + 9) } else { (year, month - 3) };
        year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5
    };
    let exists = (1..=12).contains(&month) && (1..=first_of(month + 1) - first_of(month)).contains(&day);
    exists.then(|| f64::from(first_of(month) + day) * DAY)
}

fn clock(text: &str) -> Option<f64> {
    let mut fields = text.splitn(3, ':');
    let (hours, minutes) = (field(fields.next()?, 2)?, field(fields.next()?, 2)?);
    let seconds = fields.next().map_or(Some(0.0), |text| field(text.get(..2)?, 2).and(decimal(text)))?;
    Some(f64::from(hours * 3600 + minutes * 60) + seconds).filter(|&all| minutes < 60 && seconds < 61.0 && all <= DAY)
}

/// Its months and its seconds.
fn duration(fields: &str) -> Option<[f64; 2]> {
    let (mut days, mut time) = fields.split_once('T').unwrap_or((fields, ""));
    let months = take(&mut days, &[('Y', 12.0), ('M', 1.0)])?;
    let seconds =
        take(&mut days, &[('W', 7.0 * DAY), ('D', DAY)])? + take(&mut time, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])?;
    (days.is_empty() && time.is_empty() && !fields.is_empty() && !fields.ends_with('T')).then_some([months, seconds])
}

/// Takes the numbers before some letters from the start of a text, and sums them in their units.
fn take(text: &mut &str, units: &[(char, f64)]) -> Option<f64> {
    let mut sum = 0.0;
    for (letter, unit) in units {
        if let Some((number, rest)) = text.split_once(*letter) {
            sum += decimal(number)? * unit;
            *text = rest;
        }
    }
    Some(sum)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn moments(texts: [&str; 2]) -> [Moment; 2] {
        texts.map(|text| Moment::parse(text).unwrap_or_else(|| panic!("{text}")))
    }

    #[test]
    fn one_moment_has_several_spellings() {
        let same = [
            ["2024-03-01T00:00Z", "2024-02-29T23:00:00-01:00"],
            ["2023-03-01T00:00:00", "2023-02-28T24:00:00"],
            ["12:30:00+02:00", "10:30:00.0Z"],
            ["P1Y1DT1M", "P12MT24H60S"],
        ];
        same.map(moments).iter().for_each(|[a, b]| assert_eq!(a, b));
        let different = [["P1M", "P30D"], ["2024-12-31", "2024-12-31Z"], ["2024-01-01", "2024-01-01T00:00:00"]];
        different.map(moments).iter().for_each(|[a, b]| assert_ne!(a, b));
    }

    #[test]
    fn only_like_kinds_have_an_order() {
        let pairs =
            [["P1M", "P30D"], ["2024-01-01", "2024-01-01T00:00:01"], ["10:00:00", "2024-01-01"], ["P1D", "10:00"]];
        assert_eq!(
            pairs.map(moments).map(|[a, b]| a.order(b)),
            [Some(Ordering::Greater), Some(Ordering::Less), None, None]
        );
    }

    #[test]
    fn what_is_malformed_or_does_not_exist_is_refused() {
        let dates = "31-12-2030 2030-31-12 2023-02-29 1900-02-29 2024-04-31 2024-1-1 24-01-01 2024-01-00 2024-01-01T";
        let others = " P PT P1DT P-1D PinfD P1H P1D1Y Plaster 12 25:00:00 10:60:00 10:00:1 10:00+15:00 é+01:00";
        for text in dates.split(' ').chain(others.split(' ')) {
            assert_eq!(Moment::parse(text), None, "{text}");
        }
    }
}
