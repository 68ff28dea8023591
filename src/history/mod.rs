//! Versions of a model as graphs: what changed between two, exact patches, three-way merges, and cross-links between models.

mod address;
pub(crate) mod cross_links;
mod delta;
mod diff;
mod edit;
mod graph;
mod hash;
mod matching;
mod merge;
mod patch;
mod scan;
mod shift;
mod soundness;
mod term;
#[cfg(test)]
mod tests;
mod world;

pub(crate) use diff::{Change, Diff, Element, Resource};
pub(crate) use graph::Graph;
pub(crate) use matching::Matching;
pub(crate) use merge::{Choices, Conflict, Merged, Side, merge};
pub(crate) use patch::Patch;
pub(crate) use scan::Unfollowable;
pub(crate) use shift::{Shift, Standing};

/// Reads one of our JSON files, after making sure of its `format` and `version`.
fn read_json<T: serde::de::DeserializeOwned>(bytes: &[u8], format: &str, version: u32) -> Result<T, String> {
    #[derive(serde::Deserialize)]
    struct Head {
        format: String,
        version: u32,
    }
    let decoded = crate::text::decode(bytes, None);
    if let Some(at) = decoded.first_misfit {
        let line = decoded.text[..at].matches('\n').count() + 1;
        return Err(format!("line {line} is neither UTF-8 nor UTF-16; save the file as UTF-8"));
    }
    let refusal = |error| format!("this is no {format} file: {error}");
    let head: Head = serde_json::from_str(&decoded.text).map_err(refusal)?;
    if head.format != format {
        return Err(format!("its format is {}, but {format} is needed here", head.format));
    }
    if head.version != version {
        return Err(format!("it has format version {}, but this ids-lsp reads version {version}", head.version));
    }
    serde_json::from_str(&decoded.text).map_err(refusal)
}
