//! Compiles the generated parser of the EXPRESS grammar, and sizes the stack on Windows.

use std::env::var;

fn main() {
    let source = std::path::Path::new("grammars/tree-sitter-express/src");
    println!("cargo::rerun-if-changed={}", source.display());
    let files = ["parser.c", "scanner.c"].map(|name| source.join(name));
    cc::Build::new().std("c11").include(source).files(files).warnings(false).compile("tree-sitter-express");

    // The limits on nesting assume the 8 MB of stack that the main thread has elsewhere. Windows gives it 1 MB.
    match (var("CARGO_CFG_TARGET_OS").as_deref(), var("CARGO_CFG_TARGET_ENV").as_deref()) {
        (Ok("windows"), Ok("msvc")) => println!("cargo::rustc-link-arg-bins=/STACK:{}", 8 << 20),
        (Ok("windows"), _) => println!("cargo::rustc-link-arg-bins=-Wl,--stack,{}", 8 << 20),
        _ => {}
    }
}
