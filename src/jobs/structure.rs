//! `model structure`: a model as the mesh of a structural solver.

use std::path::Path;

use crate::project::{Error, Project, models};
use crate::structural::account::Account;
use crate::structural::{Conversion, Discretised};

pub(crate) fn convert(path: &Path, conversion: &Conversion) -> Result<(Discretised, Account), Error> {
    conversion.run(&models::file::load(path, &Project::of(path)?)?).map_err(|cause| Error::new(path, cause))
}
