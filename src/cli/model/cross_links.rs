//! `ids-lsp model links` and `model impact`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::diff::{CHANGES_SHOWN, pretty};
use crate::cli::output::{self, Output};
use crate::cli::{Ending, TextOrJson, warn};
use crate::history::cross_links::{self, Shaped};
use crate::jobs::cross_links::CrossLinksFile;
use crate::project::Error;
use crate::project::models::Version;
use crate::project::output::{Content, Target};
use crate::report::history::write_impact;
use crate::report::terminal::{BAD, Plain};
use crate::report::{versioned, write_json};
use crate::text::words;

/// The keys that are tried where none is given: exporters put an element's number in its Tag or at the end of its Name.
const USUAL_KEYS: [[&str; 2]; 3] = [["Tag", "Tag"], ["Name", "Tag"], ["Tag", "Name"]];

#[derive(clap::Subcommand)]
pub(in crate::cli) enum Command {
    /// Pair the elements of two models; an existing output file keeps its links
    Suggest(Suggestion),
    /// See that every linked object exists
    Check {
        /// Links files
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
}

#[derive(clap::Args)]
pub(in crate::cli) struct Suggestion {
    /// One discipline's model
    first: PathBuf,
    /// Another's
    second: PathBuf,
    /// Pair by an attribute or Set.Property, or by one for each model, such as Name=Tag [default: Tag, and Name=Tag]
    #[arg(long, value_name = "KEY[=KEY]")]
    key: Option<String>,
    /// Pair elements whose boxes have this share of their joint volume in common [default: 0.5]
    #[arg(long, value_name = "SHARE", num_args = 0..=1, require_equals = true, default_missing_value = "0.5", value_parser = share)]
    boxes: Option<f64>,
    /// Pair elements with the rooms and elements that they touch, or miss by at most so many metres [default: 0.05]
    #[arg(long, value_name = "METRES", num_args = 0..=1, require_equals = true, default_missing_value = "0.05", value_parser = gap)]
    touching: Option<f64>,
    /// Pair elements and rooms with the room that they are in
    #[arg(long)]
    rooms: bool,
    /// Pair storeys by their names, or else by their heights
    #[arg(long)]
    storeys: bool,
    #[command(flatten)]
    output: Output,
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&share| share > 0.0 && share <= 1.0).ok_or("expected a share above 0 and up to 1")
}

fn gap(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|metres| (0.0..=1.0).contains(metres)).ok_or("expected metres from 0 to 1, such as 0.05")
}

pub(super) fn run(command: &Command) -> Result<Ending, Error> {
    match command {
        Command::Suggest(suggestion) => suggest(suggestion),
        Command::Check { files } => files.iter().try_fold(Ending::Clean, |worst, file| Ok(worst.max(check(file)?))),
    }
}

fn suggest(suggestion: &Suggestion) -> Result<Ending, Error> {
    let Suggestion { first, second, key, boxes, touching, rooms, storeys, output } = suggestion;
    let paths = [first.as_path(), second.as_path()];
    let sink = output.sink(Content::CROSS_LINKS, paths)?;
    let kept = sink.target().filter(|target| !target.is_stream()).map(Target::path);
    let mut file = CrossLinksFile::between(paths, kept)?;
    let (a, b) = Version::read_both(first, second)?;
    let models = [&a.model, &b.model];
    let needs_shapes = boxes.is_some() || touching.is_some() || *rooms;
    let keys = match key.as_deref() {
        Some(key) => vec![key.split_once('=').map_or([key, key], Into::into)],
        None if needs_shapes || *storeys => Vec::new(),
        None => USUAL_KEYS.to_vec(),
    };
    let mut links: Vec<_> = keys.into_iter().flat_map(|keys| cross_links::by_key(models, keys)).collect();
    let warn_of = |notes: [Vec<String>; 2]| {
        paths.iter().zip(notes).for_each(|(path, notes)| notes.iter().for_each(|note| warn(path, note)));
    };
    if *storeys {
        let (found, notes) = cross_links::by_storey(models);
        links.extend(found);
        warn_of(notes);
    }
    if needs_shapes {
        let shaped = models.map(|model| Shaped::of(model, touching.is_some() || *rooms));
        warn_of(shaped.each_ref().map(Shaped::notes));
        links.extend(boxes.iter().flat_map(|&least| cross_links::by_boxes(&shaped, least)));
        links.extend(rooms.then(|| cross_links::by_room(&shaped)).into_iter().flatten());
        links.extend(touching.iter().flat_map(|&gap| cross_links::by_touch(&shaped, gap)));
    }
    let added = file.links.add(links);
    if file.links.links.is_empty() {
        let way_out = match touching.is_some() || *rooms || *storeys {
            true => "see that the two models have the same origin, and that there are rooms or storeys to link",
            false => "try another --key, or --boxes with a lower share",
        };
        anstream::eprintln!("no elements pair; {way_out}");
        return Ok(Ending::Findings);
    }
    let text = pretty(&file.links, first)?;
    sink.exact(|out| std::io::Write::write_all(out, &text))?;
    anstream::eprintln!("{}, {added} of them new", words::count(file.links.links.len(), "link"));
    Ok(Ending::Clean)
}

fn check(path: &Path) -> Result<Ending, Error> {
    let file = CrossLinksFile::read(path)?;
    let (broken, path, models) = (file.broken()?, Plain(path.display()), &file.links.models);
    for &(side, link) in &broken {
        let (id, partner) = (&link.objects[side], &link.objects[1 - side]);
        let message =
            format!("{} has no object {id}, to which {partner} of {} is linked", models[side], models[1 - side]);
        output::print(&format!("{path}: {BAD}error{BAD:#}: {}\n", Plain(message)))?;
    }
    let (all, missing) = (words::count(file.links.links.len(), "link"), words::count(broken.len(), "missing object"));
    output::print(&format!("{path}: {all}, {missing}\n"))?;
    Ok(Ending::clean_if(broken.is_empty()))
}

#[derive(clap::Args)]
pub(in crate::cli) struct ImpactArguments {
    /// The earlier version of a linked model: a file, or REV:path in git
    old: PathBuf,
    /// The later version
    new: PathBuf,
    /// The links file
    #[arg(long, value_name = "FILE")]
    links: PathBuf,
    /// The form of the result [default: by the extension of --output, else text]
    #[arg(long, value_enum)]
    format: Option<TextOrJson>,
    #[command(flatten)]
    output: Output,
}

pub(super) fn impact(ImpactArguments { old, new, links, format, output }: &ImpactArguments) -> Result<Ending, Error> {
    let (format, sink) = output.for_report(*format, [old, new, links].map(PathBuf::as_path))?;
    let (file, (old, new)) = (CrossLinksFile::read(links)?, Version::read_both(old, new)?);
    let (model, impact) = file.impact(&old, &new)?;
    match format {
        TextOrJson::Text => sink.styled(|out| write_impact(model, &impact, CHANGES_SHOWN, out))?,
        TextOrJson::Json => {
            sink.exact(|out| write_json(&versioned(json!({ "model": model, "impact": impact })), out))?
        }
    }
    Ok(Ending::clean_if(impact.iter().all(|one| !one.deleted)))
}
