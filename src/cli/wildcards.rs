//! Gives a command the files that the wildcards in its arguments match, as a shell does on other systems.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{ArgMatches, Command};

use crate::project::{Error, files};

/// Only inputs are expanded: not a query, and not the value of an option such as `--output`.
pub(super) fn expanded(command: Command, arguments: Vec<OsString>) -> Result<Vec<OsString>, Error> {
    let mut lenient = command.ignore_errors(true);
    let Ok(matches) = lenient.try_get_matches_from_mut(&arguments) else { return Ok(arguments) };
    let inputs = inputs(&lenient, &matches);
    let mut expanded = Vec::new();
    for argument in arguments {
        let path = Path::new(&argument);
        match if inputs.contains(path) { files::expand(path)? } else { None } {
            Some(paths) => expanded.extend(paths.into_iter().map(unlike_an_option)),
            None => expanded.push(argument),
        }
    }
    Ok(expanded)
}

fn inputs<'a>(command: &Command, matches: &'a ArgMatches) -> rustc_hash::FxHashSet<&'a Path> {
    if let Some((inner, matches)) =
        matches.subcommand().and_then(|(name, own)| Some((command.find_subcommand(name)?, own)))
    {
        return inputs(inner, matches);
    }
    let paths = |argument: &clap::Arg| matches.try_get_many::<PathBuf>(argument.get_id().as_str()).ok().flatten();
    command.get_positionals().filter_map(paths).flatten().map(PathBuf::as_path).collect()
}

fn unlike_an_option(path: PathBuf) -> OsString {
    if path.as_os_str().as_encoded_bytes().starts_with(b"-") { Path::new(".").join(path) } else { path }.into()
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    /// Tests run in the package's folder.
    fn line(typed: &str) -> String {
        let arguments = expanded(crate::cli::Arguments::command(), typed.split(' ').map(OsString::from).collect());
        arguments.unwrap().join(" ".as_ref()).to_string_lossy().replace('\\', "/")
    }

    #[test]
    fn inputs_are_expanded_and_nothing_else() {
        assert_eq!(
            line("ids-lsp check examples/h*.ids examples/house.if* -o *.md"),
            "ids-lsp check examples/house.ids examples/house.ifc examples/house.ifcxml -o *.md"
        );
        assert_eq!(line("ids-lsp model query * examples/h*.ifc"), "ids-lsp model query * examples/house.ifc");
        assert_eq!(line("ids-lsp check --help"), "ids-lsp check --help");
    }

    #[test]
    fn one_pattern_may_stand_for_several_arguments() {
        assert_eq!(
            line("ids-lsp model diff examples/house.if*"),
            "ids-lsp model diff examples/house.ifc examples/house.ifcxml"
        );
    }
}
