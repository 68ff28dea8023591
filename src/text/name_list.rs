//! A list in a settings file, which may be written as its only item.

use std::fmt;
use std::ops::Deref;

use serde::de::{Deserialize, Deserializer, SeqAccess, Visitor};

use super::{Span, Spanned};

/// `"a"` or `["a", "b"]` in TOML, each name with its place.
#[derive(Clone, Debug, Default)]
pub(crate) struct NameList {
    pub span: Span,
    names: Vec<Spanned<String>>,
}

impl Deref for NameList {
    type Target = [Spanned<String>];

    fn deref(&self) -> &Self::Target {
        &self.names
    }
}

impl From<toml::Spanned<String>> for Spanned<String> {
    fn from(name: toml::Spanned<String>) -> Self {
        Self { span: name.span().into(), value: name.into_inner() }
    }
}

impl<'de> Deserialize<'de> for NameList {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = toml::Spanned::<OneOrMany>::deserialize(deserializer)?;
        let span = written.span().into();
        let names = match written.into_inner() {
            OneOrMany::One(value) => vec![Spanned { value, span }],
            OneOrMany::Many(names) => names,
        };
        Ok(Self { span, names })
    }
}

/// An untagged enum would lose the places.
enum OneOrMany {
    One(String),
    Many(Vec<Spanned<String>>),
}

impl<'de> Deserialize<'de> for OneOrMany {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(WrittenVisitor)
    }
}

struct WrittenVisitor;

impl<'de> Visitor<'de> for WrittenVisitor {
    type Value = OneOrMany;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a name or a list of names")
    }

    fn visit_str<E>(self, name: &str) -> Result<OneOrMany, E> {
        Ok(OneOrMany::One(name.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<OneOrMany, A::Error> {
        let names = std::iter::from_fn(|| list.next_element::<toml::Spanned<String>>().transpose());
        names.map(|name| name.map(Spanned::from)).collect::<Result<_, _>>().map(OneOrMany::Many)
    }
}
