//! The commands about the entity under the cursor, in an EXPRESS or IDS document.

use std::io;

use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types as lsp;

use super::commands::{argument, failure};
use super::session::{Session, blocking};
use super::uri;
use crate::jobs::schema::Subject;
use crate::mapping::Portrait;
use crate::mapping::combinations::WORK_LIMIT;
use crate::report::{self, schema};

pub(super) async fn show(session: &Session, arguments: &[Value]) -> Result<Value> {
    let format: Option<String> = argument(arguments, 2, "text, json or svg")?;
    let portrait = with_subject(session, arguments, |subject| Ok(subject.portrait(Portrait::DEPTH))).await?;
    match format.as_deref().unwrap_or("text") {
        "text" => written(|out| schema::portrait::write(&portrait, out)),
        "svg" => written(|out| schema::express_g::write(&portrait, out)),
        "json" => Ok(json!(report::versioned(&portrait))),
        _ => Err(Error::invalid_params("the formats are text, json and svg")),
    }
}

pub(super) async fn combinations(session: &Session, arguments: &[Value]) -> Result<Value> {
    let profile: Option<lsp::Uri> = argument(arguments, 2, "the URI of a profile")?;
    let profile =
        profile.map(|file| uri::to_path(&file).ok_or_else(|| Error::invalid_params("a profile must be a file")));
    let profile = profile.transpose()?;
    let count = move |subject: Subject| subject.combinations(profile.as_deref(), WORK_LIMIT, 0).map_err(failure);
    let result = with_subject(session, arguments, count).await?;
    written(|out| schema::combinations::write(&result, out))
}

async fn with_subject<T: Send + 'static>(
    session: &Session,
    arguments: &[Value],
    work: impl FnOnce(Subject) -> Result<T> + Send + 'static,
) -> Result<T> {
    let place = super::authoring_commands::position_arguments(arguments)?;
    let subject = session.answer_at(place, |view, offset, _| view.entity_at(offset)).await?;
    let subject = subject
        .ok_or_else(|| failure("put the cursor on an entity in an EXPRESS file, or on a class in an IDS file"))?;
    blocking(move || work(subject.map_err(failure)?)).await?
}

/// What the command line prints, without its colours.
fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<Value> {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(failure)?;
    Ok(anstream::adapter::strip_str(&String::from_utf8_lossy(&bytes)).to_string().into())
}
