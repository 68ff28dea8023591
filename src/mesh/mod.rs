//! Triangle meshes, and the making of them from STEP text. It knows nothing of how we read a model.

mod contact;
mod kernel;
mod triangles;
pub(crate) mod wire;

pub(crate) use contact::IndexedMesh;
pub(crate) use kernel::InProcess;
pub(crate) use triangles::{Bounds, Mesh, Triangle, section_of};

use crate::control::Control;

/// A small IFC file, and the ids of the products in it that are to be meshed.
pub(crate) struct Extract {
    pub text: Vec<u8>,
    pub products: Vec<u32>,
}

/// What came of one product.
pub(crate) type Meshed = Result<Mesh, ShapeFault>;

/// Why a product has no mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum ShapeFault {
    NoBody,
    UnknownUnit,
    Cyclic,
    TooLarge,
    /// A part of it is of a kind that cannot be meshed, or is not valid.
    Unsupported,
    Empty,
    TooSlow,
    Crashed,
    /// Too many others were too slow.
    NotTried,
    /// It has a mesh, but one that does not give a size.
    Rough,
    PartWithoutBody,
    Open,
    /// A stair lacks a flight.
    Interrupted,
    /// A zone has floor that is in none of its rooms.
    PartlyFilled,
    Flat,
    NoOpening,
    /// A room has too many corners to find routes in it.
    TooIntricate,
}

/// Why a whole extract gave nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Interruption {
    Cancelled,
    TooSlow,
    Crashed,
}

pub(crate) trait Mesher: Send {
    /// One result for each of the extract's products, in their order.
    fn mesh(&mut self, extract: Extract, control: &Control) -> Result<Vec<Meshed>, Interruption>;

    /// Says that no extract will follow soon.
    fn rest(&mut self) {}
}

impl ShapeFault {
    /// In words that follow the product's name.
    pub fn words(self) -> &'static str {
        match self {
            Self::NoBody => "has no body",
            Self::UnknownUnit => "has a shape whose unit of length is not known",
            Self::Cyclic => "has a shape or placement that refers to itself",
            Self::TooLarge => "has a shape that is too large or too deeply nested",
            Self::Unsupported => "has a shape with a part that is not valid, or of a kind that cannot be read",
            Self::Empty => "has a body without extent",
            Self::TooSlow => "has a shape that takes longer to read than shape-seconds in ids-lsp.toml allows",
            Self::Crashed => "has a shape on which the reading broke down",
            Self::NotTried => "has a shape that was not read, since too many others took too long",
            Self::Rough => "has a shape in which an opening or a cut could not be made exactly",
            Self::PartWithoutBody => "has a part without a body",
            Self::Interrupted => "has a gap between two treads that nobody can climb",
            Self::PartlyFilled => {
                "is taken for a zone, since it encloses other rooms, but has floor that is in none of them"
            }
            Self::NoOpening => "has no opening of its own, and lacks OverallWidth or OverallHeight",
            Self::TooIntricate => "has too many corners to find routes in it",
            Self::Flat => "has a shape without height",
            Self::Open => "has a shape that is not closed, and so has no volume",
        }
    }
}
