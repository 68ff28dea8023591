//! `ids-lsp check`.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::output::Output;
use super::{Ending, progress};
use crate::jobs;
use crate::jobs::check::CheckRequest;
use crate::project::Error;
use crate::project::output::Content;
use crate::report::{Detail, Format, Status};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The IDS file, or a table of requirements
    rules: PathBuf,
    /// The .ifc, .ifcxml or .ifczip files; without any, the models that the IDS file links
    #[arg(value_name = "MODEL")]
    models: Vec<PathBuf>,
    /// Compare with an earlier version, and fail only on what got worse: a file, a folder, a git revision or REV:path
    #[arg(long, value_name = "OLD|REV")]
    since: Option<String>,
    /// The form of the report [default: by the extension of --output, else text]
    #[arg(long, value_parser = Format::NAMES)]
    format: Option<String>,
    /// How many failures the text lists under each specification and room rule; other formats list all
    #[arg(long, value_name = "N", default_value_t = 5)]
    max_failures: usize,
    /// Leave the 3D view and the pictures out of an HTML or BCF report, which is then quicker and smaller
    #[arg(long)]
    no_shapes: bool,
    #[command(flatten)]
    part: super::table::TablePart,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    let Arguments { rules, models, since, format, max_failures, no_shapes, part, output } = arguments;
    let format =
        format.as_deref().and_then(Format::named).or_else(|| Format::of_file(output.file()?)).unwrap_or(Format::Text);
    let inputs = models.iter().chain([rules]).map(PathBuf::as_path);
    let sink = output.sink(Content::report(&format.admitted_extensions()), inputs)?;
    sink.warn_of_other_promise(format.name(), &format.own_extensions());
    if matches!(format, Format::Bcf | Format::Xlsx) && sink.is_terminal() {
        let flag = format!("--format {}", format.name());
        return Err(Error::new(Path::new(&flag), "this is a zip archive; name a file for it with --output"));
    }
    let mut detail = if format == Format::Text { Detail::plain(*max_failures) } else { Detail::of(format) };
    detail.with_shapes &= !no_shapes;
    let selection = &part.selection();
    let report = progress::showing(|progress| {
        jobs::check::check(&CheckRequest { rules, models, since: since.as_deref(), selection, detail, progress })
    })?;
    let now = SystemTime::now();
    match (sink.target(), format) {
        (Some(target), _) => {
            let read = report.models.iter().flat_map(|model| model.baseline.iter().chain([&model.path]));
            target.spare(read.map(Path::new))?;
            sink.exact(|out| format.file_content(&report, now).map(|content| *out = content))?;
        }
        (None, Format::Text) => sink.styled(|out| format.write(&report, now, out))?,
        (None, _) => sink.exact(|out| format.write(&report, now, out))?,
    }
    Ok(Ending::clean_if(match since {
        Some(_) => !report.has_regressed(),
        None => report.status == Status::Pass,
    }))
}
