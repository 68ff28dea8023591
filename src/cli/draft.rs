//! `ids-lsp draft`.

use std::path::PathBuf;

use super::output::Output;
use super::{Ending, progress};
use crate::draft::Wishes;
use crate::jobs;
use crate::project::Error;
use crate::project::output::Content;
use crate::text::words;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Models that are known to be good
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,
    /// Only this class and its subtypes, such as IfcWall; may be repeated
    #[arg(long = "class", value_name = "CLASS")]
    classes: Vec<String>,
    /// Ask for what this part of a class's objects have, such as 0.9 or 90%
    #[arg(long, value_name = "SHARE", default_value = "1", value_parser = share)]
    share: f64,
    /// Also keep exporters' own sets and ids, and list names and sizes
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    output: Output,
}

fn share(text: &str) -> Result<f64, &'static str> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |percent| (percent, 100.0));
    let share = number.trim().replace(',', ".").parse::<f64>().ok().map(|number| number / whole);
    share
        .filter(|share| *share > 0.0 && *share <= 1.0)
        .ok_or("expected a share above 0 and up to 1, such as 0.9 or 90%")
}

pub(super) fn run(Arguments { models, classes, share, all, output }: &Arguments) -> Result<Ending, Error> {
    let sink = output.sink(Content::IDS, models.iter().map(PathBuf::as_path))?;
    let wishes = Wishes { classes: classes.clone(), share: *share, with_noise: *all };
    let file = sink.target().filter(|target| !target.is_stream()).map(|target| target.path());
    let (text, sketch) =
        progress::showing(|progress| jobs::draft::draft(models, file, &wishes, progress.watch(&models[0])))?;
    sink.exact(|out| std::io::Write::write_all(out, text.as_bytes()))?;
    if let Some(target) = sink.target() {
        let requirements =
            words::count(sketch.specifications.iter().map(|one| one.requirements.len()).sum(), "requirement");
        super::announce(
            target,
            &format!("{} with {requirements}", words::count(sketch.specifications.len(), "specification")),
        );
    }
    Ok(Ending::Clean)
}
