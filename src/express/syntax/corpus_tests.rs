//! The grammar's corpus, run through the parser that is linked in, so that it needs no tree-sitter command.

use super::parse::LANGUAGE;

const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/tree-sitter-express");

#[test]
fn each_case_of_the_corpus_gives_its_tree() {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&LANGUAGE).unwrap();
    let (rule, field) = (regex::Regex::new("(?m)^={3,}\n").unwrap(), regex::Regex::new(r"\w+: ").unwrap());
    let shape = |tree: &str| field.replace_all(tree, "").split_whitespace().collect::<Vec<_>>().join(" ");
    for file in std::fs::read_dir(format!("{GRAMMAR}/test/corpus")).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let parts: Vec<&str> = rule.split(&text).skip(1).collect();
        assert!(!parts.is_empty());
        for case in parts.chunks(2) {
            let (title, (source, expected)) = (case[0], case[1].rsplit_once("\n---").unwrap());
            let tree = parser.parse(source, None).unwrap();
            if title.contains("\n:error") {
                assert!(tree.root_node().has_error(), "{title}");
            } else {
                assert_eq!(shape(&tree.root_node().to_sexp()), shape(expected), "{title}");
            }
        }
    }
}
