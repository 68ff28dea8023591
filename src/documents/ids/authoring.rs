//! Writing an IDS document without XML: through the form, by choosing its models, and as a table.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::IdsView;
use crate::documents::View;
use crate::ide::ids::form::{self, FieldKey, Intent, Item};
use crate::project::output::{Content, Target};
use crate::project::{Error, files};
use crate::text::Edit;
use crate::{ide, jobs};

impl IdsView {
    pub fn form(&self, chosen: usize) -> Value {
        let mut form = json!(form::display(self.context(), self.lines(), &self.markers(), &self.lenses(), chosen));
        form["version"] = self.version().into();
        form["models"] = json!(Vec::from_iter(self.links().iter().filter_map(|link| link.path.file_name()?.to_str())));
        form
    }

    /// `version` is that of the text whose form the user saw.
    pub fn form_edits(&self, version: i32, intent: &Intent) -> Result<Vec<Edit>, String> {
        if version != self.version() {
            return Err("the file was edited meanwhile; try again".into());
        }
        form::edits(self.context(), &self.markers(), intent)
    }

    pub fn form_choices(&self, item: Item, key: FieldKey, text: &str) -> Result<Value, String> {
        form::choices(self.context(), item, key, text).map(|offer| json!(offer))
    }

    /// The models that the text itself names.
    pub fn written_links(&self) -> Vec<String> {
        self.context().analysis.ids.links.iter().map(|link| link.value.clone()).collect()
    }

    /// Each model is absolute, or relative to the document.
    pub fn link_to_all(&self, models: &[PathBuf]) -> Vec<Edit> {
        ide::ids::relink(self.context(), &Vec::from_iter(models.iter().map(|model| self.link_text(model))))
    }

    /// `model` is absolute, or relative to the document.
    pub fn link_to(&self, model: &Path) -> Vec<Edit> {
        ide::ids::link_action(self.context(), &self.link_text(model)).edits
    }

    fn link_text(&self, model: &Path) -> String {
        let folder = self.path.as_deref().map(files::folder_of).filter(|_| model.is_absolute());
        folder.map_or_else(|| model.display().to_string(), |folder| files::relative(model, folder))
    }

    /// Gives what the table cannot hold.
    pub fn export_table(&self, path: &Path) -> Result<Vec<String>, Error> {
        let target = Target::in_editor(path, "the table", Content::TABLE, self.path.as_deref())?;
        let own = self.path.as_deref().unwrap_or(Path::new("untitled"));
        let table = jobs::table::export(own, self.lines().text(), &self.snapshot.settings.project)?;
        target.write(&table.bytes)?;
        Ok(table.report.diagnostics.iter().map(|loss| format!("line {}: {}", loss.line, loss.message)).collect())
    }
}
