//! `ids-lsp table`.

use std::path::{Path, PathBuf};

use super::Ending;
use crate::jobs::table::{self, Converted};
use crate::project::Error;
use crate::project::output::{Content, Target};
use crate::report;
use crate::table::Selection;
use crate::text::{Severity, words};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Write a spreadsheet of requirements as an IDS file
    Import {
        /// An .xlsx, .xls, .ods, .csv or .tsv file, in the layout of IDS4ALL or Excel2IDS
        table: PathBuf,
        /// The IDS file to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        #[command(flatten)]
        part: TablePart,
    },
    /// Write an IDS file as a spreadsheet, in the layout of IDS4ALL
    Export {
        /// The IDS file
        rules: PathBuf,
        /// The .xlsx file to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
}

#[derive(clap::Args)]
pub(super) struct TablePart {
    /// Of a table, take only the rows for this phase, and those that name none
    #[arg(long)]
    phase: Option<String>,
    /// The same for a role
    #[arg(long)]
    role: Option<String>,
    /// The same for a purpose or use case
    #[arg(long)]
    purpose: Option<String>,
}

impl TablePart {
    pub fn selection(&self) -> Selection {
        Selection { phase: self.phase.clone(), role: self.role.clone(), purpose: self.purpose.clone() }
    }
}

pub(super) fn run(command: &Command) -> Result<Ending, Error> {
    let target = |output: &Path, content, input: &Path| Target::new(output, "--output", content, [input]);
    let (target, Converted { bytes, specifications, mut report }) = match command {
        Command::Import { table, output, part } => {
            (target(output, Content::IDS, table)?, table::import(table, &part.selection())?)
        }
        Command::Export { rules, output } => (target(output, Content::TABLE, rules)?, table::export_file(rules)?),
    };
    target.write(&bytes)?;
    report.diagnostics.retain(|finding| finding.severity <= Severity::Warning);
    if !report.diagnostics.is_empty() {
        let mut text = Vec::new();
        report::lint::text::write(&report, &mut text).map_err(|error| Error::new(target.path(), error))?;
        // The result itself may be on its way to standard output.
        match (String::from_utf8_lossy(&text), target.is_stream()) {
            (text, true) => anstream::eprint!("{text}"),
            (text, false) => super::output::print(&text)?,
        }
    }
    super::announce(&target, &words::count(specifications, "specification"));
    Ok(Ending::clean_if(!report.has_errors()))
}
