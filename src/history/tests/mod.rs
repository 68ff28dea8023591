//! Models are exported from small plans, in any numbering, order and spelling.

mod cases;
mod editing;
mod export;
mod laws;
mod merges;
mod sense;

use super::*;
use crate::ifc::{Model, Schemas};

fn model(text: impl Into<Vec<u8>>) -> Model {
    Model::read(text.into(), &Schemas::default()).unwrap()
}

fn graph(model: &Model) -> Graph<'_> {
    Graph::new(model, None).unwrap()
}

fn diff(old: &Model, new: &Model) -> Diff {
    let (old, new) = (graph(old), graph(new));
    Diff::new(&old, &new, &Matching::new(&old, &new))
}

fn patch(old: &Model, new: &Model) -> String {
    serde_json::to_string(&Patch::new(&graph(old), &graph(new))).unwrap()
}

fn applied(patch: &str, to: &Model, reverse: bool) -> Result<Model, String> {
    let patch = Patch::read(patch.as_bytes())?;
    if reverse { patch.reversed() } else { patch }.apply(&graph(to), false).map(model)
}

fn merged([base, ours, theirs]: [&Model; 3], rest: Option<Side>) -> (Model, Vec<Conflict>) {
    let merged = merge(&graph(base), &graph(ours), &graph(theirs), &Choices { rest, ..Choices::default() }).unwrap();
    (model(merged.text), merged.conflicts)
}

/// Every instance with all below it written out. It uses nothing of the matcher, and panics on a dangling reference.
fn spelled_out(model: &Model) -> Vec<String> {
    use crate::step::Value;
    fn value(model: &Model, found: Value<'_>, is_set: bool) -> String {
        match found {
            Value::Reference(id) => instance(model, model.file().find(id).expect("a dangling reference")),
            Value::List(members) | Value::Typed(_, members) => {
                let mut members: Vec<_> = members.map(|member| value(model, member, false)).collect();
                if is_set {
                    members.sort();
                }
                format!("({})", members.join(","))
            }
            Value::String(text) => text.decode().into_owned(),
            other => format!("{other:?}"),
        }
    }
    fn instance(model: &Model, one: crate::ifc::InstanceId) -> String {
        let values = model.file().values(one).zip(model.declared(one));
        let values: Vec<_> =
            values.map(|(found, declared)| value(model, found, declared.ty.to_string().starts_with("SET"))).collect();
        format!("{}({})", model.class_name(one), values.join(","))
    }
    let mut all: Vec<_> = model.file().all().map(|one| instance(model, one)).collect();
    all.sort();
    all
}
