use crate::support::{Folder, LINK, MODEL, RULES};

/// The file names of the models that `check rules/a.ids` runs on.
fn linked(folder: &Folder) -> Vec<String> {
    let report = folder.json("check rules/a.ids");
    let paths = report["models"].as_array().unwrap().iter().map(|model| model["path"].as_str().unwrap());
    paths.map(|path| path.rsplit(['/', '\\']).next().unwrap().to_owned()).collect()
}

#[test]
fn the_first_source_of_links_that_applies_wins() {
    let folder = Folder::new();
    folder.write("rules/a.ids", RULES.replace(LINK, "")).write("out/x.ifc", MODEL).write("out/new/y.IFC", MODEL);
    assert!(folder.refusal("check rules/a.ids").contains("no model is linked"));

    folder.write("rules/a.IFC", MODEL);
    assert_eq!(linked(&folder), ["a.IFC"]);

    folder.write("ids-lsp.toml", "[[link]]\nids = '*.ids'\nmodels = ['out/x.ifc']");
    assert_eq!(linked(&folder), ["a.IFC"], "a star stays inside its folder");

    folder.write("ids-lsp.toml", "[[link]]\nids = 'rules/*.ids'\nmodels = ['out/**/*.ifc', 'out/x.ifc']");
    assert_eq!(linked(&folder), ["y.IFC", "x.ifc"]);

    folder.write("rules/a.ids", RULES.replace(LINK, r#"<?ids-lsp model="..\out\x.ifc"?><?ids-lsp model='a.IFC'?>"#));
    assert_eq!(linked(&folder), ["x.ifc", "a.IFC"]);
}

#[test]
fn a_pattern_that_matches_no_model_is_an_error_and_not_a_pass() {
    let folder = Folder::new();
    folder.write("a.ids", RULES.replace(LINK, "")).write("ids-lsp.toml", "[[link]]\nids = '*'\nmodels = ['out/*.ifc']");
    assert!(folder.refusal("check a.ids").contains("out/*.ifc: no such file"));
}

#[test]
fn a_broken_configuration_stops_a_check_and_is_a_finding_of_lint() {
    let folder = Folder::with_example();
    folder.write("ids-lsp.toml", "\n[[links]]\n");
    assert!(folder.refusal("check house.ids").contains("ids-lsp.toml:2: unknown field `links`"));
    assert_eq!(folder.json("lint house.ids")["diagnostics"][0]["code"], "config-invalid");
}
