//! What all JSON reports share.

/// The `version` of every JSON report.
pub(super) const FORMAT_VERSION: u32 = 1;

/// A result with the `version` that every JSON report has.
pub(crate) fn versioned<T: serde::Serialize>(result: T) -> impl serde::Serialize {
    #[derive(serde::Serialize)]
    struct Versioned<T> {
        version: u32,
        #[serde(flatten)]
        result: T,
    }
    Versioned { version: FORMAT_VERSION, result }
}

/// Writes a report as JSON on one line.
pub(crate) fn write_json(report: &impl serde::Serialize, out: &mut impl std::io::Write) -> std::io::Result<()> {
    serde_json::to_writer(&mut *out, report)?;
    writeln!(out)
}
