//! `ids-lsp model structure`.

use std::path::PathBuf;

use super::diff::pretty;
use crate::cli::Ending;
use crate::cli::output::{self, Output};
use crate::jobs;
use crate::project::output::{Content, Target};
use crate::project::{Error, files};
use crate::report::structure::write_account;
use crate::report::versioned;
use crate::structural::account::Remark;
use crate::structural::{Basis, Constants, Conversion, decks};

/// How many elements the summary names for each cause.
const NAMED: usize = 3;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The .ifc, .ifcxml or .ifczip file
    model: PathBuf,
    /// The solver [default: calculix for an --output that ends in .inp, else apdl]
    #[arg(long, value_enum)]
    format: Option<Solver>,
    /// What the members are made from [default: the analysis model, if there is one]
    #[arg(long, value_enum)]
    from: Option<Members>,
    /// The load case or combination [default: the first case that has loads]
    #[arg(long, value_name = "NAME")]
    case: Option<String>,
    /// Leave out the members' own weight
    #[arg(long)]
    no_self_weight: bool,
    /// Into how many elements each side is divided
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = clap::value_parser!(u8).range(1..=100))]
    divisions: u8,
    /// A material's modulus in Pa, Poisson's ratio and density in kg/m³; may be repeated
    #[arg(long, value_name = "NAME=E,NU,DENSITY", value_parser = material)]
    material: Vec<(String, Constants)>,
    /// Hold the lowest nodes in every direction
    #[arg(long)]
    clamp_base: bool,
    /// Write the whole account to this file, as JSON if its name ends in .json
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Solver {
    Apdl,
    Calculix,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Members {
    Solids,
    Analysis,
}

fn material(text: &str) -> Result<(String, Constants), &'static str> {
    let read = || {
        let (name, numbers) = text.rsplit_once('=')?;
        let numbers = numbers.split(',').map(|number| number.trim().parse().ok().filter(|one: &f64| one.is_finite()));
        let [modulus, poisson, density] = numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?;
        let is_possible = modulus > 0.0 && (0.0..0.5).contains(&poisson) && density >= 0.0;
        is_possible.then(|| (name.to_owned(), Constants { modulus, poisson, density }))
    };
    read().ok_or(
        "expected a name, a modulus above 0, a ratio from 0 to below 0.5 and a density, such as S235=210e9,0.3,7850",
    )
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    let Arguments { model, format, output, .. } = arguments;
    let sink = output.sink(Content::report(&["inp", "cdb", "dat", "mac", "apdl"]), [model.as_path()])?;
    let target = |path: &PathBuf| Target::new(path, "--report", Content::report(&["json", "txt"]), [model.as_path()]);
    let report = arguments.report.as_ref().map(target).transpose()?;
    if let Some((deck, report)) = sink.target().zip(report.as_ref()) {
        report.spare_result(deck, "the solver's input")?;
    }
    let conversion = Conversion {
        basis: arguments.from.map(|from| if from == Members::Solids { Basis::Solids } else { Basis::Analysis }),
        case: arguments.case.clone(),
        self_weight: !arguments.no_self_weight,
        divisions: arguments.divisions.into(),
        materials: arguments.material.clone(),
        clamp_base: arguments.clamp_base,
    };
    let (mesh, mut account) = jobs::structure::convert(model, &conversion)?;
    let is_inp = output.file().is_some_and(|path| files::has_extension(path, &["inp"]));
    match format.unwrap_or(if is_inp { Solver::Calculix } else { Solver::Apdl }) {
        Solver::Apdl => sink.exact(|out| decks::write_apdl(&mesh, out))?,
        Solver::Calculix => {
            let caveat = decks::calculix_caveat(&mesh).map(|message| Remark { subject: None, message: message.into() });
            account.remarks.extend(caveat);
            sink.exact(|out| decks::write_calculix(&mesh, out))?;
        }
    }
    let text = |most| {
        let mut text = Vec::new();
        write_account(&account, most, &mut text).map_err(|error| Error::new(model, error))?;
        Ok::<_, Error>(String::from_utf8_lossy(&text).into_owned())
    };
    match report {
        Some(report) if files::has_extension(report.path(), &["json"]) => {
            report.write(&pretty(&versioned(&account), report.path())?)?
        }
        Some(report) => report.write(anstream::adapter::strip_str(&text(None)?).to_string().as_bytes())?,
        None => {}
    }
    match output.file() {
        Some(_) => output::print(&text(Some(NAMED))?)?,
        None => anstream::eprint!("{}", text(Some(NAMED))?),
    }
    Ok(Ending::clean_if(account.is_complete()))
}
