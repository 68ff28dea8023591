//! The commands of `workspace/executeCommand`, through which an editor's own interface reaches the logic.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types as lsp;

use super::checker::Checker;
use super::session::{Served, Session, blocking};
use super::to_lsp::Converter;
use super::turns::Turns;
use super::{authoring_commands, entity_commands, uri};
use crate::control::Control;
use crate::documents::{Document, IdsDocument, IdsView, View};
use crate::ids;
use crate::report::{Detail, Format};
use crate::text::Edit;

pub(super) const CHECK: &str = "ids-lsp.check";
const RESULTS: &str = "ids-lsp.results";
const EXPORT: &str = "ids-lsp.export";
const MODELS: &str = "ids-lsp.models";
const LINK: &str = "ids-lsp.link";
const UPGRADE: &str = "ids-lsp.upgrade";
const TEMPLATE: &str = "ids-lsp.template";
const PORT: &str = "ids-lsp.port";
const SHOW_ENTITY: &str = "ids-lsp.showEntity";
const COMBINATIONS: &str = "ids-lsp.combinations";
const VIEW: &str = "ids-lsp.view";
const SCENE: &str = "ids-lsp.scene";
const CARD: &str = "ids-lsp.card";
pub(super) const SHOW: &str = "ids-lsp.show";
const DRAFT: &str = "ids-lsp.draft";
const IMPORT_TABLE: &str = "ids-lsp.importTable";
const EXPORT_TABLE: &str = "ids-lsp.exportTable";
const LINKS: &str = "ids-lsp.links";
const SET_LINKS: &str = "ids-lsp.setLinks";
const FORM: &str = "ids-lsp.form";
const FORM_EDIT: &str = "ids-lsp.formEdit";
const FORM_CHOICES: &str = "ids-lsp.formChoices";
const CLOSING_TAG: &str = "ids-lsp.closingTag";
const NEXT_SLOT: &str = "ids-lsp.nextSlot";
const PLANS: &str = "ids-lsp.plans";

#[rustfmt::skip]
pub(super) const ALL: [&str; 25] = [
    CHECK, RESULTS, EXPORT, MODELS, LINK, UPGRADE, TEMPLATE, PORT, SHOW_ENTITY, COMBINATIONS, VIEW, SCENE, CARD, SHOW,
    DRAFT, IMPORT_TABLE, EXPORT_TABLE, LINKS, SET_LINKS, FORM, FORM_EDIT, FORM_CHOICES, CLOSING_TAG, NEXT_SLOT, PLANS,
];

/// How many failures of each specification `ids-lsp.results` lists unless it is told.
const FAILURES_LISTED: usize = 1000;
const MODEL_POSITION: &str = "the position of a model in the results";
/// The protocol's `RequestFailed`.
const REQUEST_FAILED: i64 = -32803;

pub(super) async fn execute(session: &Session, command: &str, arguments: &[Value]) -> Result<Value> {
    match command {
        TEMPLATE => return authoring_commands::template(session, arguments).await,
        MODELS => return authoring_commands::models(session, arguments).await,
        DRAFT => return authoring_commands::draft(arguments).await,
        IMPORT_TABLE => return authoring_commands::import_table(arguments).await,
        CLOSING_TAG => return authoring_commands::closing_tag(session, arguments).await,
        NEXT_SLOT => return authoring_commands::next_slot(session, arguments).await,
        PLANS => return authoring_commands::plans(session, arguments).await,
        SHOW_ENTITY => return entity_commands::show(session, arguments).await,
        COMBINATIONS => return entity_commands::combinations(session, arguments).await,
        _ => {}
    }
    let uri: lsp::Uri = argument(arguments, 0, "the URI of an open IDS file")?;
    let not_open = || Error::invalid_params("that is no open IDS file");
    let Served { checker, rules, turns, .. } = session.get(&uri).ok_or_else(not_open)?;
    let checker = checker.ok_or_else(not_open)?;
    if command == CHECK {
        drop(turns.to_read().await);
        checker.check_now(session).await;
        return Ok(Value::Null);
    }
    let addressee = Addressee { session, uri, turns, checker, document: rules.ok_or_else(not_open)? };
    match command {
        RESULTS => addressee.results(argument::<Option<_>>(arguments, 1, "a number")?.unwrap_or(FAILURES_LISTED)).await,
        EXPORT => addressee.export(arguments).await,
        VIEW => addressee.with_view(IdsView::view_data).await,
        SCENE => addressee.scene(argument(arguments, 1, MODEL_POSITION)?).await,
        CARD => {
            let (model, id) =
                (argument(arguments, 1, MODEL_POSITION)?, argument(arguments, 2, "the id of an instance")?);
            addressee.with_view(move |view| json!(view.card(model, id))).await
        }
        SHOW => addressee.show(argument(arguments, 1, "a line in a specification")?).await,
        LINK => {
            let path = model_path(argument(arguments, 1, "a model's URI or relative path")?);
            addressee.edit(move |view| Ok((view.link_to(&path), Vec::new()))).await
        }
        LINKS => addressee.with_view(|view| json!(view.written_links())).await,
        SET_LINKS => {
            let models: Vec<String> = argument(arguments, 1, "a list of models' URIs or relative paths")?;
            let paths = Vec::from_iter(models.into_iter().map(model_path));
            addressee.edit(move |view| Ok((view.link_to_all(&paths), Vec::new()))).await
        }
        EXPORT_TABLE => {
            let path = authoring_commands::path_argument(arguments, 1, "the URI of the file to write")?;
            addressee.with_view(move |view| view.export_table(&path)).await?.map(Value::from).map_err(failure)
        }
        FORM => addressee.form(arguments).await,
        FORM_EDIT => addressee.form_edit(arguments).await,
        FORM_CHOICES => {
            let (item, key) = (argument(arguments, 1, "a facet")?, argument(arguments, 2, "a field's key")?);
            let text: String = argument(arguments, 3, "the field's text")?;
            addressee.with_view(move |view| view.form_choices(item, key, &text)).await?.map_err(failure)
        }
        UPGRADE => addressee.edit(IdsView::upgrade).await,
        PORT => {
            let version =
                argument::<String>(arguments, 1, "an IFC version")?.parse().map_err(Error::invalid_params::<String>)?;
            addressee.edit(move |view| view.port(ids::Destination { version, widen: false })).await
        }
        _ => Err(Error::invalid_params(format!("there is no command {command}"))),
    }
}

fn model_path(given: String) -> std::path::PathBuf {
    given.parse().ok().as_ref().and_then(uri::to_path).unwrap_or_else(|| given.into())
}

pub(super) fn argument<T: DeserializeOwned>(arguments: &[Value], index: usize, wanted: &str) -> Result<T> {
    let given = arguments.get(index).cloned().unwrap_or_default();
    serde_json::from_value(given).map_err(|_| Error::invalid_params(format!("argument {} must be {wanted}", index + 1)))
}

pub(super) fn failure(cause: impl ToString) -> Error {
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: cause.to_string().into(), data: None }
}

/// The IDS document that a command is about.
struct Addressee<'a> {
    session: &'a Session,
    uri: lsp::Uri,
    turns: Turns,
    checker: Arc<Checker>,
    document: Arc<IdsDocument>,
}

impl Addressee<'_> {
    async fn with_view<T: Send + 'static>(&self, work: impl FnOnce(&IdsView) -> T + Send + 'static) -> Result<T> {
        let (document, turn) = (Arc::clone(&self.document), self.turns.to_read().await);
        blocking(move || {
            let view = document.ids_view();
            drop(turn);
            work(&view)
        })
        .await
    }

    /// The JSON report of the last check, with each model's URI and the causes of those that could not be read.
    async fn results(&self, failures_listed: usize) -> Result<Value> {
        let (report, errors) =
            self.with_view(move |view| (view.report(Detail::plain(failures_listed)), view.obstacles())).await?;
        let mut answer = json!(report);
        for (index, model) in report.models.iter().enumerate() {
            answer["models"][index]["uri"] = json!(uri::from_path(model.path.as_ref()));
        }
        answer["errors"] = json!(errors);
        Ok(answer)
    }

    async fn export(&self, arguments: &[Value]) -> Result<Value> {
        let path = authoring_commands::path_argument(arguments, 1, "the URI of the file to write")?;
        let named: Option<String> = argument(arguments, 2, "the name of a format")?;
        let format = named.map_or_else(|| Format::of_file(&path), |name| Format::named(&name));
        let format =
            format.ok_or_else(|| Error::invalid_params(format!("the formats are {}", Format::NAMES.join(", "))))?;
        drop(self.turns.to_read().await);
        self.checker.check_now(self.session).await;
        self.with_view(move |view| view.export(format, &path)).await?.map_err(failure)?;
        Ok(Value::Null)
    }

    async fn form(&self, arguments: &[Value]) -> Result<Value> {
        let chosen = argument::<Option<_>>(arguments, 1, "the position of a specification")?.unwrap_or_default();
        let wants_counts = argument::<Option<_>>(arguments, 2, "true or false")?.unwrap_or_default();
        let form = self.with_view(move |view| view.form(chosen)).await?;
        if wants_counts {
            self.checker.request();
        }
        Ok(form)
    }

    async fn form_edit(&self, arguments: &[Value]) -> Result<Value> {
        let (version, intent) = (argument(arguments, 1, "the form's version")?, argument(arguments, 2, "an intent")?);
        let (uri, abilities) = (self.uri.clone(), self.session.abilities());
        let edits = move |view: &IdsView| {
            view.form_edits(version, &intent)
                .map(|edits| json!(Converter::new(&uri, view.lines(), abilities).edits(edits)))
        };
        self.with_view(edits).await?.map_err(failure)
    }

    async fn scene(&self, model: usize) -> Result<Value> {
        // A client that cancels the request drops this future.
        struct Canceller(Arc<Control>);
        impl Drop for Canceller {
            fn drop(&mut self) {
                self.0.cancel();
            }
        }
        let control = Arc::new(Control::default());
        let _canceller = Canceller(Arc::clone(&control));
        self.with_view(move |view| view.scene(model, &control).map(|scene| json!(scene))).await?.map_err(failure)
    }

    /// Has the client open the HTML report in a browser. The answer is its URI.
    async fn show(&self, line: Option<usize>) -> Result<Value> {
        drop(self.turns.to_read().await);
        self.checker.check_now(self.session).await;
        let path = self.with_view(move |view| view.write_page(line)).await?.map_err(failure)?;
        let (client, uri) =
            (self.session.client.clone(), uri::from_path(&path).ok_or_else(|| failure("the page has no URI"))?);
        let answer = json!(uri);
        // Helix takes this request without declaring it. A client may answer only when the browser has closed.
        tokio::spawn(async move {
            let request =
                lsp::ShowDocumentParams { uri, external: Some(true), take_focus: Some(true), selection: None };
            if client.show_document(request).await != Ok(true) {
                client.show_message(lsp::MessageType::INFO, format!("Open {} in a browser", path.display())).await;
            }
        });
        Ok(answer)
    }

    /// Has the client apply edits. The answer lists what the user should know of them.
    async fn edit(
        &self,
        make: impl FnOnce(&IdsView) -> std::result::Result<(Vec<Edit>, Vec<String>), String> + Send + 'static,
    ) -> Result<Value> {
        let (uri, abilities) = (self.uri.clone(), self.session.abilities());
        if !abilities.apply_edit {
            return Err(failure("this editor cannot apply edits; use the code action instead"));
        }
        let made = self.with_view(move |view| {
            let (edits, notes) = make(view)?;
            let versions = &[(uri.clone(), view.version())];
            let edit = Converter { versions, ..Converter::new(&uri, view.lines(), abilities) }.own_edit(edits);
            Ok((edit, view.version(), notes))
        });
        let (edit, version, notes) = made.await?.map_err(|cause: String| failure(cause))?;
        // Not every client can tell that an edit is for an earlier text.
        drop(self.turns.to_read().await);
        if self.document.text().version() != version {
            return Err(failure("the file was edited meanwhile; run the command again"));
        }
        let answer = self.session.client.apply_edit(edit).await?;
        if answer.applied {
            Ok(json!(notes))
        } else {
            Err(failure(answer.failure_reason.unwrap_or("the editor refused the edit".into())))
        }
    }
}

/// Sent after each check, to a client that declares `experimental.didCheck`.
pub(super) enum DidCheck {}

impl lsp::notification::Notification for DidCheck {
    type Params = lsp::TextDocumentIdentifier;
    const METHOD: &str = "ids-lsp/didCheck";
}
