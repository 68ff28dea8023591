//! Whether a value is of the kind that an attribute takes, and so which values of an instance with too few or too many
//! still stand under their right names.

use crate::ifc::schema::{Base, Simple, Type};
use crate::ifc::{InstanceId, Model};
use crate::step::{Fields, Flaw, Value};

impl Model {
    /// How many attributes, from the first, can be read.
    ///
    /// Nothing says where a value was left out or added. But one that would not fit wherever that could have moved it
    /// from is in its place, and so are all before it.
    pub(super) fn aligned_values(&self, owner: InstanceId, fields: &Fields<'_>, flaws: &[Option<Flaw>]) -> usize {
        let declared = self.declared(owner);
        let values: Vec<_> = (0..fields.len().min(declared.len() + 1)).filter_map(|at| fields.get(at)).collect();
        let shared = values.len().min(declared.len());
        let fits = |from: usize, at: usize| self.may_hold(&declared[at].ty, &values[from]);
        let fitting = (0..shared).take_while(|&at| flaws[at].is_none() && fits(at, at)).count();
        if !self.has_exact_schema && fitting == shared && flaws.iter().all(Option::is_none) {
            // Editions differ in their last attributes.
            return declared.len();
        }
        let (lacking, surplus) =
            (declared.len().saturating_sub(fields.len()), fields.len().saturating_sub(declared.len()));
        // A decimal comma or an apostrophe makes two values of one.
        let may_be_split = |at: usize| match &values[at..] {
            [Value::String(_), Value::String(_), ..] => surplus > 0,
            [Value::Integer(_), next, ..] => surplus > 0 && next.number().is_some(),
            _ => false,
        };
        let is_anchor = |&at: &usize| {
            let mut elsewhere = (at.saturating_sub(surplus)..=at + lacking).filter(|&other| other != at);
            !matches!(values[at], Value::Null) && !may_be_split(at) && !elsewhere.any(|other| fits(at, other))
        };
        (0..fitting).rfind(is_anchor).map_or(0, |at| at + 1)
    }

    fn may_hold(&self, ty: &Type, value: &Value<'_>) -> bool {
        let schema = self.schema();
        match (schema.base(ty), value) {
            (Base::Unknown, _) | (_, Value::Null | Value::Derived) => true,
            (Base::Select(members), Value::Typed(..)) => members.iter().any(|member| schema.class(member).is_none()),
            (Base::Class(_) | Base::Select(_), &Value::Reference(id)) => {
                let target = self.file.find(id).and_then(|target| self.class(target));
                target.is_none_or(|class| schema.referenced_classes(ty).iter().any(|&one| schema.is_a(class, one)))
            }
            (Base::Aggregate(member), Value::List(members)) => {
                members.clone().next().is_none_or(|first| self.may_hold(member, &first))
            }
            (Base::Enumeration(_), Value::Enumeration(_)) => true,
            (Base::Simple(simple), _) => simple.takes(value),
            _ => false,
        }
    }
}

impl Simple {
    /// Exporters mix up integers and reals, which leaves the meaning clear.
    pub(in crate::ifc) fn takes(self, value: &Value<'_>) -> bool {
        matches!(
            (self, value),
            (Self::String | Self::Binary, Value::String(_))
                | (Self::Binary, Value::Binary(_))
                | (Self::Integer | Self::Number | Self::Real, Value::Integer(_) | Value::Real(_))
                | (Self::Boolean | Self::Logical, Value::Enumeration(_))
        )
    }
}
