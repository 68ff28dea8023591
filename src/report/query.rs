//! The answer to a SPARQL query as a table or as CSV.

use std::io::{self, Write};

use super::check::csv::inert;
use super::terminal::{Plain, STRONG};
use crate::text::words;
use crate::topology::graph::{Answer, Cell};

pub(crate) fn write_table(answer: &Answer, out: &mut impl Write) -> io::Result<()> {
    let Answer::Rows(rows) = answer else { return write_other(answer, out) };
    let head: Vec<String> = rows.columns().map(str::to_owned).collect();
    let body: Vec<Vec<String>> =
        rows.cells().iter().map(|row| row.iter().map(|cell| Plain(&cell.short).to_string()).collect()).collect();
    let width =
        |column: usize| body.iter().chain([&head]).map(|row| row[column].chars().count()).max().unwrap_or(0).min(60);
    let widths: Vec<usize> = (0..head.len()).map(width).collect();
    let line =
        |row: &[String]| row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  ")).collect::<String>();
    writeln!(out, "{STRONG}{}{STRONG:#}", line(&head).trim_end())?;
    body.iter().try_for_each(|row| writeln!(out, "{}", line(row).trim_end()))?;
    writeln!(out, "{}", words::count(body.len(), "row"))
}

/// The W3C's format, but that no text can be a formula.
pub(crate) fn write_csv(answer: &Answer, out: &mut impl Write) -> io::Result<()> {
    let Answer::Rows(rows) = answer else { return write_other(answer, out) };
    let mut table = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(out);
    table.write_record(rows.columns())?;
    let field =
        |cell: &Cell| if cell.is_number { cell.full.clone().into_bytes() } else { inert(&cell.full).into_owned() };
    rows.cells().iter().try_for_each(|row| table.write_record(row.iter().map(field)))?;
    table.flush()
}

fn write_other(answer: &Answer, out: &mut impl Write) -> io::Result<()> {
    match answer {
        Answer::Turtle(text) => out.write_all(text),
        _ => writeln!(out, "{}", matches!(answer, Answer::Truth(true))),
    }
}
