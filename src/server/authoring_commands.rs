//! The commands that make new files, help with typing, and draw plans. They need no open IDS file, or any open file.

use std::path::PathBuf;
use std::sync::Arc;

use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types as lsp;

use super::commands::{argument, failure};
use super::session::{Session, blocking};
use super::uri;
use crate::control::Control;
use crate::project::output::{Content, Target};
use crate::project::{self, Language};
use crate::{draft, ide, jobs, table};

pub(super) fn path_argument(arguments: &[Value], index: usize, wanted: &str) -> Result<PathBuf> {
    path_of(&argument(arguments, index, wanted)?)
}

fn path_of(file: &lsp::Uri) -> Result<PathBuf> {
    uri::to_path(file).ok_or_else(|| Error::invalid_params(format!("{} is no file", file.as_str())))
}

/// For the file that the first argument names, and the model that the second names. Both may be absent.
pub(super) async fn template(session: &Session, arguments: &[Value]) -> Result<Value> {
    let path = |index| argument::<Option<_>>(arguments, index, "a file's URI")?.as_ref().map(path_of).transpose();
    match (path(0)?, path(1)?) {
        (Some(file), _) if Language::of_path(&file) == Some(Language::Rooms) => Ok(ide::rooms::template().into()),
        (Some(file), Some(path)) => {
            let surroundings = Arc::clone(&session.workspace.surroundings);
            work(move || surroundings.starter(&file, &path).map(Value::from)).await
        }
        _ => Ok(ide::ids::template().into()),
    }
}

/// The file need not exist yet.
pub(super) async fn models(session: &Session, arguments: &[Value]) -> Result<Value> {
    let file = uri::to_path(&argument(arguments, 0, "the URI of an IDS file")?);
    let surroundings = Arc::clone(&session.workspace.surroundings);
    blocking(move || json!(file.map(|file| surroundings.models_near(&file)).unwrap_or_default())).await
}

pub(super) async fn draft(arguments: &[Value]) -> Result<Value> {
    let file = path_argument(arguments, 0, "the URI of the file to write")?;
    let models: Vec<lsp::Uri> = argument(arguments, 1, "a list of models' URIs")?;
    let models: Vec<_> = models.iter().map(path_of).collect::<Result<_>>()?;
    work(move || {
        let target = Target::in_editor(&file, "the draft", Content::IDS, models.iter().map(PathBuf::as_path))?;
        let (text, _) = jobs::draft::draft(&models, Some(&file), &draft::Wishes::default(), &Control::default())?;
        target.write(text.as_bytes()).map(|()| Value::Null)
    })
    .await
}

/// The answer lists the errors and what was left out or changed, each with its cell.
pub(super) async fn import_table(arguments: &[Value]) -> Result<Value> {
    let file = path_argument(arguments, 0, "the URI of the file to write")?;
    let table = path_argument(arguments, 1, "the URI of a table")?;
    work(move || {
        let target = Target::in_editor(&file, "the IDS file", Content::IDS, [table.as_path()])?;
        let imported = jobs::table::import(&table, &table::Selection::default())?;
        target.write(&imported.bytes)?;
        let findings = imported.report.diagnostics.iter();
        let grave = findings.filter(|one| one.severity == crate::Severity::Error || one.code == "table-meaning");
        Ok(grave.map(|finding| finding.message.as_str()).collect())
    })
    .await
}

async fn work(job: impl FnOnce() -> std::result::Result<Value, project::Error> + Send + 'static) -> Result<Value> {
    blocking(job).await?.map_err(failure)
}

pub(super) fn position_arguments(arguments: &[Value]) -> Result<lsp::TextDocumentPositionParams> {
    let text_document = lsp::TextDocumentIdentifier { uri: argument(arguments, 0, "the URI of an open file")? };
    Ok(lsp::TextDocumentPositionParams { text_document, position: argument(arguments, 1, "a position")? })
}

pub(super) async fn closing_tag(session: &Session, arguments: &[Value]) -> Result<Value> {
    Ok(json!(session.answer_at(position_arguments(arguments)?, |view, offset, _| view.closing_tag(offset)).await?))
}

pub(super) async fn next_slot(session: &Session, arguments: &[Value]) -> Result<Value> {
    let place = position_arguments(arguments)?;
    Ok(json!(session.answer_at(place, |view, offset, to| Some(to.position(view.next_slot(offset)?))).await?))
}

pub(super) async fn plans(session: &Session, arguments: &[Value]) -> Result<Value> {
    let uri = argument(arguments, 0, "the URI of open room rules")?;
    if let Some(checker) = session.get(&uri).and_then(|served| served.checker) {
        checker.settled().await;
    }
    let plans = session.answer(uri, |view, _| Some(view.plans())).await?.unwrap_or_default();
    plans.into_iter().map(|plan| plan.map(Value::from).map_err(failure)).collect()
}
