//! The verdict on a specification.

use serde::Serialize;

/// The verdict on a specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The model meets it.
    Pass,
    /// The model does not meet it.
    Fail,
    /// It has an error, or rests on a part of the model that cannot be read. It was run as far as possible.
    Invalid,
}

impl Status {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Invalid => "invalid",
        }
    }
}
