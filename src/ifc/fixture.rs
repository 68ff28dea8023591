//! Small models for tests.

use super::{InstanceId, Model, Schemas};

/// A model of these instances, the first of which is on line 2.
pub(crate) fn model(schema: &str, data: &str) -> Model {
    let text = format!("ISO-10303-21;HEADER;FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{}\nENDSEC;", data.trim());
    Model::read(text.into_bytes(), &Schemas::default()).unwrap()
}

pub(crate) fn instance(model: &Model, id: u64) -> InstanceId {
    model.file.find(id).unwrap()
}
