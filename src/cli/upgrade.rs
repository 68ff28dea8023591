//! `ids-lsp upgrade`.

use std::io::Write;
use std::path::PathBuf;

use super::Ending;
use super::output::Sink;
use crate::ids::Destination;
use crate::ifc::IfcVersion;
use crate::jobs;
use crate::jobs::upgrade::UpgradeRequest;
use crate::project::Error;
use crate::project::output::{Content, Target};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// IDS files, and folders to search
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write the one upgraded file here, and leave the original as it is
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also port the specifications to IFC2X3, IFC4 or IFC4X3_ADD2
    #[arg(long, value_name = "VERSION")]
    ifc: Option<IfcVersion>,
    /// Replace a class by one that it was merged into, and add the classes that took some of its objects
    #[arg(long, requires = "ifc")]
    widen: bool,
    /// Report what would happen, and write no file
    #[arg(long, conflicts_with = "output")]
    dry_run: bool,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: super::TextOrJson,
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    let Arguments { paths, output, ifc, widen, dry_run, format } = arguments;
    let output = output.as_ref().map(|path| Target::new(path, "--output", Content::IDS, [])).transpose()?;
    let destination = ifc.map(|version| Destination { version, widen: *widen });
    let (mut ending, mut files) = (Ending::Clean, Vec::new());
    let (outcomes, outsiders) =
        jobs::upgrade::upgrade(&UpgradeRequest { paths, output: output.as_ref(), destination, dry_run: *dry_run })?;
    super::warn_of_outsiders(&outsiders);
    for outcome in outcomes {
        match outcome {
            Ok(report) => {
                ending = ending.max(Ending::clean_if(report.open_points().next().is_none()));
                files.push(report);
            }
            Err(error) => ending = super::refuse(&error),
        }
    }
    Sink::default().report(*format, &serde_json::json!({ "files": files }), |out| {
        files.iter().try_for_each(|file| file.write(out))?;
        if *dry_run { writeln!(out, "This was a dry run: nothing was written") } else { Ok(()) }
    })?;
    Ok(ending)
}
