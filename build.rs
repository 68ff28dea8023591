//! Compiles the generated parser of the EXPRESS grammar.

fn main() {
    let source = std::path::Path::new("grammars/tree-sitter-express/src");
    println!("cargo::rerun-if-changed={}", source.display());
    let files = ["parser.c", "scanner.c"].map(|name| source.join(name));
    cc::Build::new().std("c11").include(source).files(files).warnings(false).compile("tree-sitter-express");
}
