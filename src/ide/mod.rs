//! Editor features as plain data: no protocol types, no files.
