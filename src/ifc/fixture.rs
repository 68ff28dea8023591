//! Small models for tests.

use super::{InstanceId, Model, Schemas};

/// Instances may leave out their last attributes, which are filled in as `$`. The data starts on line 2.
pub(crate) fn model(schema: &str, data: &str) -> Model {
    let short = as_written(schema, data);
    let file = short.file();
    let mut text = String::from_utf8_lossy(file.bytes()).into_owned();
    let mut instances: Vec<_> = file.all().collect();
    instances.sort_by_key(|&instance| std::cmp::Reverse(file.offset(instance)));
    for instance in instances {
        let written = file.values(instance).count();
        let rest = ",$".repeat(short.declared(instance).len().saturating_sub(written));
        text.insert_str(file.statement(instance).end - ");".len(), &rest[usize::from(written == 0).min(rest.len())..]);
    }
    Model::read(text.into_bytes(), &Schemas::default()).unwrap()
}

/// The data starts on line 2.
pub(crate) fn as_written(schema: &str, data: &str) -> Model {
    let header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');";
    let text = format!("ISO-10303-21;HEADER;{header}FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{}\nENDSEC;", data.trim());
    Model::read(text.into_bytes(), &Schemas::default()).unwrap()
}

pub(crate) fn instance(model: &Model, id: u64) -> InstanceId {
    model.file.find(id).unwrap()
}
