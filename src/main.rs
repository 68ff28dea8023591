//! The `ids-lsp` binary.

mod allocator;

#[global_allocator]
static ALLOCATOR: allocator::BySize = allocator::BySize;

fn main() -> std::process::ExitCode {
    allocator::prepare();
    ids_lsp::main()
}
