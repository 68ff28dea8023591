//! CSV: a row for each reason of each failure, one for each specification without failures, and one for each
//! fault of a model.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{CheckReport, Failure};
use crate::report::terminal::severity_word;

const COLUMNS: [&str; 16] = [
    "model",
    "specification",
    "identifier",
    "status",
    "applicable",
    "failed",
    "id",
    "globalId",
    "class",
    "name",
    "line",
    "code",
    "message",
    "storey",
    "rooms",
    "type",
];

pub(super) fn write(report: &CheckReport, out: &mut impl Write) -> io::Result<()> {
    let mut table = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(out);
    table.write_record(COLUMNS)?;
    for (model, one) in report.models.iter().flat_map(|model| model.results().map(move |one| (model, one))) {
        let [applicable, failed] = [one.applicable, one.failed].map(|count| count.to_string());
        let head = [
            &*model.path,
            &one.name,
            one.identifier.as_deref().unwrap_or_default(),
            one.status.word(),
            &applicable,
            &failed,
        ];
        let mut row = |rest: [&str; 10]| table.write_record(head.iter().chain(&rest).map(|text| inert(text)));
        if one.failures.is_empty() {
            row(["", "", "", "", "", "", &one.summary, "", "", ""])?;
        }
        for (failure @ Failure { instance, .. }, reason) in
            one.failures.iter().flat_map(|f| f.reasons.iter().map(move |reason| (f, reason)))
        {
            let [global_id, name] =
                [&instance.global_id, &instance.name].map(|text| text.as_deref().unwrap_or_default());
            row([
                &instance.id.to_string(),
                global_id,
                &instance.class,
                name,
                &instance.line.to_string(),
                reason.code,
                &reason.message,
                failure.storey.as_deref().unwrap_or_default(),
                &failure.rooms.join(" | "),
                failure.type_name.as_deref().unwrap_or_default(),
            ])?;
        }
    }
    for (model, fault) in
        report.models.iter().flat_map(|model| report.faults(model).into_iter().map(move |one| (model, one)))
    {
        let (severity, line) = (severity_word(fault.severity), fault.line.to_string());
        let row =
            [&*model.path, "", "", severity, "", "", "", "", "", "", &line, fault.code, &fault.message, "", "", ""];
        table.write_record(row.map(inert))?;
    }
    table.flush()
}

/// An apostrophe keeps a spreadsheet from running a cell as a formula. Control characters could steer a terminal.
pub(in crate::report) fn inert(text: &str) -> Cow<'_, [u8]> {
    let is_formula = |cell: &str| cell.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
    // Where the list separator is a semicolon, a spreadsheet starts a new cell after each.
    if !text.split(';').any(is_formula) && !text.contains(char::is_control) {
        return text.as_bytes().into();
    }
    let spaced = text.replace(char::is_control, " ");
    let cells: Vec<String> =
        spaced.split(';').map(|cell| format!("{}{cell}", if is_formula(cell) { "'" } else { "" })).collect();
    cells.join(";").into_bytes().into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_cell_starts_a_formula() {
        let cells =
            ["=1+1", " @a", "\t-2", "a;=b", "a-b; c"].map(|text| String::from_utf8(super::inert(text).into()).unwrap());
        assert_eq!(cells, ["'=1+1", "' @a", "' -2", "a;'=b", "a-b; c"]);
    }
}
