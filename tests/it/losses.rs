//! No result takes the place of a user's work, and a rewrite changes nothing but the content.

use std::io::Write;

use crate::support::{Folder, MODEL, RULES};

/// Each command that writes a report, up to the name of its file.
const REPORTS: [&str; 11] = [
    "check house.ids -o",
    "lint house.ids -o",
    "schema show a.exp a -o",
    "schema combinations a.exp a -o",
    "schema compare a.exp a.exp -o",
    "model diff house.ifc house.ifc -o",
    "model diff house.ifc house.ifc --patch",
    "model merge house.ifc house.ifc house.ifc -o merged.ifc --conflicts",
    "model graph house.ifc -o",
    "model query zones house.ifc -o",
    "model rooms house.ifc -o",
];
const SCHEMA: &str = "SCHEMA a; ENTITY a; END_ENTITY; END_SCHEMA;";

fn project() -> Folder {
    let folder = Folder::with_example();
    folder.write("a.exp", SCHEMA);
    folder
}

fn zipped_model() -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("a.ifc", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(MODEL.as_bytes()).unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn no_report_replaces_work_that_is_known_by_its_name_or_by_its_content() {
    let folder = project();
    let utf16: Vec<u8> = RULES.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (name, content, cause) in [
        ("empty.IFC", Vec::new(), "a name for a model"),
        ("other/ids-lsp.toml", Vec::new(), "a name for a project's settings"),
        ("model.bak", MODEL.into(), "holds a model"),
        ("model.old", zipped_model(), "holds a model"),
        ("rules.txt", utf16, "holds an IDS file"),
        ("draft", SCHEMA.into(), "holds an EXPRESS schema"),
    ] {
        folder.write(name, &content);
        for command in REPORTS {
            let refusal = folder.refusal(&format!("{command} {name}"));
            assert!(refusal.contains(cause), "{command} {name}: {refusal}");
        }
        assert_eq!(std::fs::read(folder.path(name)).unwrap(), content);
    }
}

#[test]
fn a_report_replaces_an_earlier_one() {
    let folder = project();
    for (index, command) in REPORTS.iter().enumerate() {
        let codes = [(); 2].map(|()| folder.run(&format!("{command} {index}.log")).code);
        assert!(codes[0] < 2 && codes[0] == codes[1], "{command}: {codes:?}");
    }
}

#[test]
fn a_command_may_replace_only_a_file_of_its_own_kind() {
    let folder = project();
    folder.write("b.ifc", MODEL).write("b.ids", RULES).run("model diff house.ifc b.ifc --patch p.json");
    for (command, own, other) in [
        ("model merge house.ifc house.ifc house.ifc -o", "b.ifc", "b.ids"),
        ("model apply p.json house.ifc -o", "house.ifc", "b.ids"),
        ("upgrade house.ids -o", "b.ids", "b.ifc"),
        ("model links suggest house.ifc b.ifc --key Name -o", "links.json", "p.json"),
    ] {
        assert_eq!([(); 2].map(|()| folder.run(&format!("{command} {own}")).code), [0, 0], "{command}");
        assert!(folder.refusal(&format!("{command} {other}")).contains("would be overwritten"), "{command}");
    }
}

#[test]
fn an_extension_chooses_the_format_and_never_promises_another() {
    let folder = project();
    for command in REPORTS.into_iter().chain(["upgrade house.ids -o", "check house.ids --format html -o"]) {
        assert!(folder.refusal(&format!("{command} out.PDF")).contains("cannot be written as .pdf"), "{command}");
    }
    assert!(folder.refusal("lint house.ids -o out.html").ends_with("name a .txt, .json or .sarif file\n"));
    for (command, name, start) in [
        ("lint house.ids", "a.SARIF", "{\"$schema\""),
        ("lint house.ids --format sarif", "a.json", "{\"$schema\""),
        ("schema show a.exp a", "a.svg", "<?xml"),
        ("model diff house.ifc house.ifc", "b.json", "{\"version\""),
        ("model query zones house.ifc", "a.csv", "zone,name"),
    ] {
        folder.run(&format!("{command} -o {name}"));
        assert!(folder.read(name).starts_with(start), "{name}: {}", folder.read(name));
    }
}

#[test]
fn a_read_only_file_stays_as_it_is() {
    let (folder, untidy) = (project(), RULES.replace("IFCWALL", "IfcWall").replace("\n  <", "\n<"));
    for name in ["a.ids", "report.txt"] {
        let mut permissions =
            folder.write(name, if name == "a.ids" { &untidy } else { "" }).path(name).metadata().unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(folder.path(name), permissions).unwrap();
    }
    for command in ["fmt a.ids", "lint --fix a.ids", "upgrade house.ids -o a.ids", "check house.ids -o report.txt"] {
        assert!(folder.refusal(command).contains("it is read-only"), "{command}");
    }
    assert_eq!(folder.read("a.ids"), untidy);
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, File};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

    use super::*;

    #[test]
    fn a_redirected_stream_is_added_to() {
        let folder = project();
        let mut log = File::create(folder.path("log")).unwrap();
        writeln!(log, "before").unwrap();
        let arguments = ["lint", "a.exp", "-o", "/dev/stdout"];
        folder.command().args(arguments).stdout(log.try_clone().unwrap()).status().unwrap();
        writeln!(log, "after").unwrap();
        assert_eq!(folder.read("log"), "before\nNo findings in 1 file\nafter\n");

        let script = r#""$0" lint a.exp -o /dev/fd/3 3>>log"#;
        let arguments = ["-c", script, env!("CARGO_BIN_EXE_ids-lsp")];
        std::process::Command::new("sh").args(arguments).current_dir(folder.root()).status().unwrap();
        assert!(folder.read("log").ends_with("after\nNo findings in 1 file\n"));
    }

    #[test]
    fn a_link_stays_a_link_and_hides_nothing() {
        let folder = project();
        symlink("new.txt", folder.path("report")).unwrap();
        folder.run("lint a.exp -o report");
        assert_eq!(folder.read("new.txt"), "No findings in 1 file\n");
        symlink("ids-lsp.toml", folder.path("other")).unwrap();
        assert!(folder.refusal("lint house.ids -o other").contains("a project's settings"));
    }

    #[test]
    fn a_rewrite_keeps_the_owner_the_group_and_the_mode() {
        let folder = Folder::new();
        let path = folder.write("a.ids", "<ids><a/></ids>").path("a.ids");
        fs::set_permissions(&path, fs::Permissions::from_mode(0o660)).unwrap();
        // Only root can give a file away. For others it stays their own.
        let _ = chown(&path, Some(1234), Some(4321));
        let rights = || path.metadata().map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
        let before = rights();
        assert_eq!((folder.run("fmt a.ids").out.as_str(), rights()), ("Formatted a.ids\n", before));
    }
}

#[test]
fn a_format_that_belies_the_extension_is_written_with_a_warning() {
    let folder = project();
    for (command, warns) in [
        ("check house.ids --format json -o r.html", true),
        ("lint house.ids --format text -o r.json", true),
        ("schema show a.exp a --format json -o r.svg", true),
        ("check house.ids --format junit -o r.xml", false),
        ("check house.ids --format json -o r.txt", false),
        ("check house.ids -o r.htm", false),
        ("lint house.ids --format sarif -o r.json", false),
    ] {
        let ran = folder.run(command);
        assert_eq!((ran.code < 2, ran.err.starts_with("warning: r.")), (true, warns), "{command}: {}", ran.err);
    }
    assert!(folder.read("r.html").starts_with('{'));
}
