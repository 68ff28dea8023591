//! The language server: protocol conversion and scheduling, and no logic of any language.

mod abilities;
mod actions;
mod authoring_commands;
mod backend;
mod checker;
mod code;
mod commands;
mod entity_commands;
mod from_lsp;
mod input;
mod navigation;
mod output;
mod progress;
mod publisher;
mod quirks;
mod session;
mod settings;
mod symbols;
mod to_lsp;
mod turns;
mod uri;
mod watching;

use std::process::ExitCode;
use std::sync::Arc;
use tower::ServiceExt;

use tower_lsp_server::{LspService, Server};

use backend::Backend;

/// Requests under way at once. Edits must not queue behind slow requests.
const CONCURRENCY: usize = 64;

/// Serves on standard input and output until `exit`, or until the input ends.
pub(crate) fn run() -> ExitCode {
    let runtime = match tokio::runtime::Builder::new_current_thread().enable_time().build() {
        Ok(runtime) => runtime,
        Err(error) => {
            eprintln!("error: the server cannot start: {error}");
            return ExitCode::from(2);
        }
    };
    let (service, socket) = LspService::build(Backend::new)
        .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
        .custom_method(output::COMPLETION, Backend::complete)
        .custom_method(input::MALFORMED, Backend::malformed)
        .finish();
    let session = Arc::clone(&service.inner().session);
    let spellings = Arc::<uri::Spellings>::default();
    let (output, writer) = output::Output::to_stdout(Arc::clone(&spellings));
    let server =
        Server::new(input::from_stdin(runtime.handle()), output.clone(), socket).concurrency_level(CONCURRENCY);
    let shortcut = output.clone();
    let finish = move |answer: Option<_>| shortcut.send_if_written(abilities::with_type_hierarchy(answer?));
    let prepare = move |request| output::redirect(quirks::mended(request, &spellings));
    runtime.block_on(server.serve(service.map_request(prepare).map_response(finish)));
    output.close();
    // A client that has stopped reading cannot be told so.
    let _ = writer.join();
    // A check that is still reading its model is not waited for.
    runtime.shutdown_background();
    // The protocol asks for 1 after an exit without a shutdown.
    ExitCode::from(u8::from(!session.is_shut_down()))
}
