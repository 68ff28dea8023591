//! The `ids-lsp` binary.

fn main() {}
