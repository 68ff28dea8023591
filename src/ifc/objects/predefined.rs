//! An object's predefined type.

use std::borrow::Cow;

use crate::ifc::{InstanceId, Model, Read};

/// The attributes in which the kinds of object name a user-defined type.
const USER_TEXTS: [&str; 4] = ["ObjectType", "ElementType", "ProcessType", "ResourceType"];

#[derive(Debug, PartialEq)]
pub(crate) struct PredefinedType<'a> {
    pub item: Cow<'a, str>,
    /// What USERDEFINED stands for.
    pub text: Read<Option<Cow<'a, str>>>,
}

impl Model {
    /// That of the object's type; if that is absent or NOTDEFINED, its own; if that is absent too, the type's stands.
    pub fn predefined_type(&self, object: InstanceId) -> Read<Option<PredefinedType<'_>>> {
        self.with_type(object, |owner| self.predefined_type_with(object, owner))
    }

    /// What a roof, stair or ramp has in IFC2X3 in place of a predefined type. IDS does not count it as one.
    pub fn shape_type(&self, object: InstanceId) -> Read<Option<Cow<'_, str>>> {
        self.record_with(object, &["ShapeType"])?.map_or(Ok(None), |record| record.item("ShapeType"))
    }

    fn predefined_type_with(&self, object: InstanceId, owner: Option<InstanceId>) -> Read<Option<PredefinedType<'_>>> {
        let stated = |owner| {
            let Some(record) = self.record_with(owner, &["PredefinedType"])? else { return Ok(None) };
            Ok(record.item("PredefinedType")?.map(|item| (owner, item)))
        };
        let found = match owner.map(stated).transpose()?.flatten() {
            Some((owner, item)) if item != "NOTDEFINED" => Some((owner, item)),
            inherited => stated(object)?.or(inherited),
        };
        let user_text = |owner| self.record(owner).and_then(|record| record.first_text(&USER_TEXTS)).transpose();
        Ok(found.map(|(owner, item)| {
            let text = (item == "USERDEFINED").then(|| user_text(owner).or_else(|| user_text(object)));
            PredefinedType { item, text: text.flatten().transpose() }
        }))
    }
}
