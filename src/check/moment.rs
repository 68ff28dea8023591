//! Puts dates, times and durations in order, for ranges over them.

const DAY: f64 = 86_400.0;
const YEAR: f64 = 365.2425 * DAY;

/// An ISO 8601 date, time, both or duration, in seconds. One without a zone is taken as UTC.
pub(super) fn moment(text: &str) -> Option<f64> {
    if let Some((sign @ ("" | "+" | "-"), fields)) = text.split_once('P') {
        return duration(fields).map(|seconds| if sign == "-" { -seconds } else { seconds });
    }
    let (text, zone) = split_zone(text)?;
    let local = match text.split_once('T') {
        Some((day, time)) => date(day)? + clock(time)?,
        None => clock(text).or_else(|| date(text))?,
    };
    Some(local - zone)
}

fn split_zone(text: &str) -> Option<(&str, f64)> {
    match text.as_bytes() {
        [.., sign @ (b'+' | b'-'), _, _, b':', _, _] => {
            let (rest, zone) = text.split_at(text.len() - 6);
            Some((rest, clock(&zone[1..])? * if *sign == b'-' { -1.0 } else { 1.0 }))
        }
        _ => Some((text.strip_suffix('Z').unwrap_or(text), 0.0)),
    }
}

fn date(text: &str) -> Option<f64> {
    let mut fields = text.splitn(3, '-').map(|field| field.parse::<u16>().ok().map(i64::from));
    let (year, month, day) = (fields.next()??, fields.next()??, fields.next()??);
    // Years that start in March end with the leap day.
    let (year, month) = if month <= 2 { (year - 1, month + 9) } else { (year, month - 3) };
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
    Some(days as f64 * DAY)
}

fn clock(text: &str) -> Option<f64> {
    let fields = text.splitn(3, ':').zip([3600.0, 60.0, 1.0]);
    fields
        .map(|(field, unit)| Some(field.parse::<f64>().ok()? * unit))
        .sum::<Option<f64>>()
        .filter(|_| text.contains(':'))
}

/// Months and years have their mean lengths.
fn duration(fields: &str) -> Option<f64> {
    let (days, time) = fields.split_once('T').unwrap_or((fields, ""));
    let days = sum(days, &[('Y', YEAR), ('M', YEAR / 12.0), ('W', 7.0 * DAY), ('D', DAY)])?;
    Some(days + sum(time, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])?).filter(|_| !fields.is_empty())
}

fn sum(mut text: &str, units: &[(char, f64)]) -> Option<f64> {
    let mut seconds = 0.0;
    for (letter, unit) in units {
        if let Some((number, rest)) = text.split_once(*letter) {
            seconds += number.parse::<f64>().ok()? * unit;
            text = rest;
        }
    }
    text.is_empty().then_some(seconds)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_moments_have_several_spellings() {
        let pairs = [
            ("2024-03-01", "2024-02-29T23:00:00-01:00"),
            ("2023-03-01T00:00:00Z", "2023-02-28T24:00:00"),
            ("12:30:00+02:00", "10:30:00"),
            ("P1DT1M", "PT24H60S"),
        ];
        for (a, b) in pairs {
            assert_eq!(moment(a).unwrap(), moment(b).unwrap(), "{a}");
        }
        assert_eq!(["", "P", "Plaster", "12", "a-b-c", "é+01:00"].map(moment), [None; 6]);
    }
}
