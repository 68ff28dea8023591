//! Input past the limits, each under a cap on memory, and a client that misbehaves.

use std::io::{Cursor, Write};

use serde_json::json;

use crate::support::{Editor, Folder, MODEL, RULES, codes};

/// The exit code and all output of a command that may use 512 MB.
fn capped(folder: &Folder, arguments: &str) -> (i32, String) {
    let mut command = folder.command();
    if cfg!(target_os = "linux") {
        command = std::process::Command::new("sh");
        command.args(["-c", r#"ulimit -d 524288 && exec "$0" "$@""#, env!("CARGO_BIN_EXE_ids-lsp")]);
    }
    let output =
        command.current_dir(folder.root()).env("RAYON_NUM_THREADS", "2").args(arguments.split(' ')).output().unwrap();
    (output.status.code().unwrap_or(-1), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[track_caller]
fn ends(folder: &Folder, arguments: &str, code: i32, words: &str) {
    let (found, output) = capped(folder, arguments);
    assert!(found == code && output.contains(words), "{arguments}: exit {found}: {output:.2000}");
}

#[test]
fn deep_nesting_is_refused_in_every_language() {
    let (folder, n) = (Folder::with_example(), 100_000);
    let nested = format!("{}1{}", "(".repeat(n), ")".repeat(n));
    folder.write("deep.ids", RULES.replace("<material/>", &("<partOf>".repeat(n) + &"</partOf>".repeat(n))));
    folder.write("deep.ifc", MODEL.replace("'North'", &nested));
    folder.write("deep.exp", format!("SCHEMA s; ENTITY e; WHERE {nested}; END_ENTITY; END_SCHEMA;"));
    for (arguments, code) in
        [("check deep.ids", 2), ("check house.ids deep.ifc", 2), ("lint deep.ifc", 1), ("lint deep.exp", 1)]
    {
        ends(&folder, arguments, code, "256");
    }
}

#[test]
fn the_deepest_rule_that_is_allowed_runs() {
    let open = "<partOf direction='both'><entity><name><xs:restriction><xs:pattern value='IFC.*'/></xs:restriction></name></entity>";
    let folder = Folder::with_example();
    folder.write(
        "house.ids",
        RULES.replace(
            "<material/>",
            &(open.repeat(245)
                + "<classification><system><simpleValue>x</simpleValue></system></classification>"
                + &"</partOf>".repeat(245)),
        ),
    );
    ends(&folder, "check house.ids", 1, "a material and a storey: 5 of 5 failed");
}

#[test]
fn a_zip_cannot_expand_past_the_limit_whatever_size_it_claims() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("a.ifc", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(&vec![b' '; 3 << 20]).unwrap();
    let honest = zip.finish().unwrap().into_inner();
    let mut lying = honest.clone();
    for (signature, size_at) in [(b"PK\x03\x04", 22), (b"PK\x01\x02", 24)] {
        let at = honest.windows(4).position(|window| window == signature).unwrap() + size_at;
        lying[at..at + 4].copy_from_slice(&100_u32.to_le_bytes());
    }
    let folder = Folder::with_example();
    folder.write("ids-lsp.toml", "[limits]\nmodel-mb = 1").write("honest.ifczip", honest).write("lying.ifczip", lying);
    ends(&folder, "check house.ids honest.ifczip", 2, "limits.model-mb");
    ends(&folder, "check house.ids lying.ifczip", 2, "unzipped: ");
}

#[test]
fn a_file_past_its_limit_is_not_read() {
    let folder = Folder::with_example();
    for (name, megabytes) in [("large.ids", 65), ("large.exp", 65), ("large.ifc", 4097), ("heavy.ifc", 1000)] {
        std::fs::File::create(folder.path(name)).unwrap().set_len(megabytes << 20).unwrap();
    }
    ends(&folder, "check large.ids", 2, "limits.source-mb");
    ends(&folder, "lint large.exp", 2, "limits.source-mb");
    ends(&folder, "check house.ids large.ifc", 2, "limits.model-mb");
    ends(
        &folder,
        "check house.ids heavy.ifc",
        2,
        if cfg!(target_os = "linux") { "not enough memory" } else { "not a STEP file" },
    );
}

#[test]
fn entity_declarations_are_not_read() {
    let doubling: String = (1..40).map(|n| format!("<!ENTITY e{n} '&e{0};&e{0};'>", n - 1)).collect();
    let rules = RULES.replace("<ids ", &format!("<!DOCTYPE ids [<!ENTITY e0 SYSTEM 'secret.txt'>{doubling}]>\n<ids "));
    let folder = Folder::with_example();
    folder.write("house.ids", rules.replace("Handover", "&e39;&e0;")).write("secret.txt", "swordfish");
    ends(&folder, "check house.ids", 2, "DTD");
    assert!(!capped(&folder, "lint house.ids").1.contains("swordfish"));
}

#[test]
fn a_huge_pattern_makes_its_specification_invalid() {
    let folder = Folder::with_example();
    folder.write("house.ids", RULES.replace("R?EI (30|60|90)", r"((\w{1000}){1000}){1000}"));
    ends(&folder, "check house.ids", 1, "limits.pattern-mb");
    assert_eq!(folder.json("check house.ids")["models"][0]["specifications"][0]["status"], "invalid");
}

#[test]
fn cyclic_relations_end() {
    let cycles = "#40=IFCRELAGGREGATES('a',$,$,$,#10,(#11,#10));#41=IFCRELAGGREGATES('b',$,$,$,#11,(#10));\n#30=";
    let folder = Folder::with_example();
    folder.write("house.ifc", MODEL.replace("#30=", cycles).replace("(#10,#11,#12,#13,#14", "(#12,#13,#14"));
    ends(&folder, "check house.ids", 1, "a material and a storey: 2 of 5 failed");
    ends(&folder, "check house.ids", 1, "is part of itself");
    ends(&folder, "lint house.ifc", 1, "is part of itself");
}

#[test]
fn the_server_answers_malformed_messages_and_goes_on() {
    let mut editor = Editor::new(Folder::with_example());
    let framed = |body: &[u8]| [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
    for (body, code) in [
        (&b"{not json"[..], -32700),
        (b"\xff\xfe", -32700),
        (b"", -32700),
        (b"[1]", -32600),
        (br#"{"id": 77}"#, -32600),
    ] {
        editor.send_raw(&framed(body));
        assert_eq!(editor.until(|message| message["error"].is_object())["error"]["code"], code);
    }
    editor.send_raw(b"no header\r\n\r\nContent-Length: many\r\n\r\n");
    assert_eq!(editor.request("textDocument/hover", json!({"position": 3}))["error"]["code"], -32602);
    assert_eq!(editor.request("no/such", json!({}))["error"]["code"], -32601);

    let open = json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument":
        {"uri": "untitled:1", "languageId": "ids", "version": 1, "text": "<HALF/>"}}});
    editor.send_raw(&framed(open.to_string().replace("HALF", r"a b='\ud83e'").as_bytes()));
    editor.until(|message| message["params"]["uri"] == "untitled:1");
}

#[test]
fn positions_outside_the_text_do_no_harm() {
    let mut editor = Editor::new(Folder::with_example());
    let far = json!({"line": 4_000_000_000_u32, "character": 4_000_000_000_u32});
    let backwards = json!({"start": far, "end": {"line": 0, "character": 9999}});
    for name in ["untitled:a.ids", "untitled:a.exp", "untitled:a.ifc", "never-opened.ids"] {
        if name.starts_with("untitled") {
            editor.open(name, "ü\nsecond line");
        }
        editor.change(name, json!([{"range": backwards, "text": "<"}]));
        let methods = [
            "completion",
            "hover",
            "definition",
            "references",
            "signatureHelp",
            "codeAction",
            "inlayHint",
            "semanticTokens/range",
        ];
        for method in methods {
            let context =
                json!({"includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false});
            editor.ask(method, name, json!({"position": far, "range": backwards, "context": context}));
        }
    }
    assert_eq!(editor.diagnostics("untitled:a.exp", |_| true)[0]["range"]["end"], json!({"line": 0, "character": 1}));
}

#[test]
fn a_burst_of_edits_and_saves_ends_in_the_right_result() {
    let mut editor = Editor::new(Folder::with_example());
    editor.open("house.ids", RULES);
    let mut text = RULES.to_owned();
    for round in 0..1000 {
        let (old, new) = if round % 2 == 0 { ("\"0.8\"", "\"0.9\"") } else { ("\"0.9\"", "\"0.8\"") };
        text = editor.replace("house.ids", &text, old, if round == 999 { "\"0.5\"" } else { new });
        editor.save("house.ids");
    }
    editor.request(
        "workspace/executeCommand",
        json!({"command": "ids-lsp.check", "arguments": [editor.uri("house.ids")]}),
    );
    editor.diagnostics("house.ids", |found| codes(found) == ["property-missing"]);
    assert_eq!(
        editor.ask("codeLens", "house.ids", json!({}))[1]["command"]["title"],
        "✓ 2 applicable, 2 passed, 0 failed"
    );
}
