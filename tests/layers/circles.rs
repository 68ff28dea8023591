//! No file of the outer layers imports, directly or through others, a file that imports it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use regex::Regex;

const MODULES: [&str; 3] = ["project", "jobs", "documents"];

static TOKEN: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\w+|[{},]").unwrap());
static IMPORT: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"(?m)^(?:pub\S* )?use ([^;]+);").unwrap());
static INLINE_PATH: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\b[a-z_]+(::\w+)+").unwrap());

type Segments = Vec<String>;

/// Each path of a use tree: `a::{b, c::d}` gives `a::b` and `a::c::d`.
fn flatten(tree: &str) -> Vec<Segments> {
    let (mut paths, mut prefixes, mut path) = (Vec::new(), vec![Vec::new()], Vec::new());
    for token in TOKEN.find_iter(&format!("{tree},")).map(|token| token.as_str()) {
        match token {
            "{" => prefixes.push(path.clone()),
            "," | "}" => {
                paths.extend((path != *prefixes.last().unwrap()).then(|| path.clone()));
                prefixes.truncate(prefixes.len() - usize::from(token == "}"));
                path = prefixes.last().unwrap().clone();
            }
            name => path.push(name.to_owned()),
        }
    }
    paths
}

/// The code of each module, by its path from the crate's root.
struct Tree(BTreeMap<Segments, String>);

impl Tree {
    fn of(files: impl IntoIterator<Item = (String, String)>) -> Self {
        let segments = |path: &str| path.replace("/mod.rs", "").replace(".rs", "").split('/').map(Into::into).collect();
        Self(files.into_iter().map(|(path, code)| (segments(&path), code)).collect())
    }

    fn imports(&self, module: &Segments) -> Vec<Segments> {
        IMPORT.captures_iter(&self.0[module]).flat_map(|found| flatten(&found[1])).collect()
    }

    /// The module that declares what `path` means in `module`, through imports and re-exports.
    fn resolve(&self, module: &Segments, path: &[String]) -> Option<Segments> {
        let Some((head, rest)) = path.split_first() else { return Some(module.clone()) };
        let child = [module.as_slice(), std::slice::from_ref(head)].concat();
        match head.as_str() {
            "crate" => self.resolve(&Vec::new(), rest),
            "self" => self.resolve(module, rest),
            "super" => self.resolve(&module[..module.len() - 1].to_vec(), rest),
            _ if self.0.contains_key(&child) => self.resolve(&child, rest),
            _ if module.is_empty() => None,
            _ => match self.imports(module).into_iter().find(|import| import.len() > 1 && name_of(import) == head) {
                Some(import) => self.resolve(module, &[import.as_slice(), rest].concat()),
                None => Some(module.clone()),
            },
        }
    }

    /// The other files whose items a file uses. A `mod.rs` only hands items on.
    fn used_by(&self, module: &Segments) -> BTreeSet<Segments> {
        let code = IMPORT.replace_all(&self.0[module], "");
        let paths = INLINE_PATH.find_iter(&code).flat_map(|path| flatten(path.as_str())).chain(self.imports(module));
        let is_leaf = |used: &Segments| !self.0.keys().any(|other| other.len() > used.len() && other.starts_with(used));
        paths.filter_map(|path| self.resolve(module, &path)).filter(|used| used != module && is_leaf(used)).collect()
    }

    /// What is left when files that use no remaining file, or that none uses, are taken away.
    fn files_in_circles(&self) -> Vec<String> {
        let mut left: BTreeMap<_, _> = self.0.keys().map(|module| (module.clone(), self.used_by(module))).collect();
        loop {
            let all = left.clone();
            left.retain(|module, used| {
                used.iter().any(|other| all.contains_key(other)) && all.values().any(|used| used.contains(module))
            });
            if left.len() == all.len() {
                return left.keys().map(|module| module.join("::")).collect();
            }
        }
    }
}

fn name_of(import: &[String]) -> &String {
    import.iter().rfind(|segment| *segment != "self").unwrap()
}

#[test]
fn a_circle_through_a_re_export_is_seen() {
    let files = [
        ("m/mod.rs", "pub(crate) use a::{A, f};"),
        ("m/a.rs", "use super::{b, c::C};\nfn f() { b::g() }"),
        ("m/b.rs", "use crate::m;\nfn g() { m::f() }"),
        ("m/c.rs", "struct C;"),
    ];
    assert_eq!(Tree::of(files.map(|(path, code)| (path.into(), code.into()))).files_in_circles(), ["m::a", "m::b"]);
}

#[test]
fn the_outer_layers_have_no_circle() {
    let sources = super::sources().into_iter().filter(|(_, module, _)| MODULES.contains(&module.as_str()));
    assert_eq!(Tree::of(sources.map(|(path, _, code)| (path, code))).files_in_circles(), [""; 0]);
}
