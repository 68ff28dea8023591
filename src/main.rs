//! The `ids-lsp` binary.

fn main() -> std::process::ExitCode {
    ids_lsp::main()
}
