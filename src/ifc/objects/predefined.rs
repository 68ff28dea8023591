//! An object's predefined type.

use std::borrow::Cow;

use crate::ifc::{InstanceId, Model};

/// The attributes in which the kinds of object name a user-defined type.
const USER_TEXTS: [&str; 4] = ["ObjectType", "ElementType", "ProcessType", "ResourceType"];

#[derive(Debug)]
pub(crate) struct PredefinedType<'a> {
    pub item: &'a str,
    /// What USERDEFINED stands for.
    pub text: Option<Cow<'a, str>>,
}

impl Model {
    /// That of the object's type; if that is absent or NOTDEFINED, its own; if that is absent too, the type's stands.
    pub fn predefined_type(&self, object: InstanceId) -> Option<PredefinedType<'_>> {
        let stated = |owner| Some((owner, self.value(owner, "PredefinedType").enumeration()?));
        let (owner, item) = match self.type_of(object).and_then(stated) {
            inherited @ (None | Some((_, "NOTDEFINED"))) => stated(object).or(inherited),
            inherited => inherited,
        }?;
        let user_text = |owner| USER_TEXTS.into_iter().find_map(|attribute| self.text(owner, attribute));
        let text = (item == "USERDEFINED").then(|| user_text(owner).or_else(|| user_text(object))).flatten();
        Some(PredefinedType { item, text })
    }
}
