//! Types along with the README, the tutorial and the guides. CONTRIBUTING.md says how a page is written for that.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::support::Folder;

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

/// The only commands that a page may show without their being run.
const NOT_RUN: [&str; 2] = [
    // It would start this test again.
    "cargo test",
    // It builds for minutes and writes to the home folder. `.ci/install-check` tries the installation.
    "cargo install --locked --path .",
];

#[test]
fn the_readme_shows_what_its_commands_print() {
    follow(&Path::new(CHECKOUT).join("README.md"));
}

#[test]
fn the_tutorial_shows_what_its_commands_print() {
    follow(&Path::new(CHECKOUT).join("docs/tutorial.md"));
}

#[test]
fn each_guide_is_in_the_index_and_shows_what_its_commands_print() {
    let (guides, index) = (files("docs/guides"), read(&Path::new(CHECKOUT).join("docs/README.md")));
    assert!(!guides.is_empty());
    for guide in guides {
        let link = format!("(guides/{})", guide.file_name().unwrap().display());
        assert!(index.contains(&link), "docs/README.md lacks the link {link}");
        if !needs_git(&guide) {
            follow(&guide);
        }
    }
}

#[test]
#[ignore = "needs git"]
fn each_guide_with_git_shows_what_its_commands_print() {
    files("docs/guides").into_iter().filter(|guide| needs_git(guide)).for_each(|guide| follow(&guide));
}

fn needs_git(page: &Path) -> bool {
    read(page).lines().any(|line| line.starts_with("git "))
}

#[test]
fn each_link_leads_to_a_file_and_a_heading() {
    let links = regex::Regex::new(r"\]\(([^):#]*)(?:#([^)]+))?\)").unwrap();
    let pages = ["README.md", "CONTRIBUTING.md", "docs", "schemas"].into_iter().flat_map(files);
    let mut broken = Vec::new();
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        for link in links.captures_iter(&read(&page)) {
            let target = if link[1].is_empty() { page.clone() } else { page.with_file_name(&link[1]) };
            if !target.exists() || link.get(2).is_some_and(|anchor| !has_anchor(&read(&target), anchor.as_str())) {
                broken.push(format!("{}: {}", page.display(), &link[0]));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}

#[test]
fn a_block_that_cannot_be_followed_is_refused() {
    let refusal = |page| replay(page).unwrap_err();
    assert_eq!(refusal("```bash\nids-lsp --version\n```\n"), "line 1: a `bash` block would not be tested");
    assert_eq!(refusal("Shown:\n```text\nPASS\n```\n"), "line 2: a `text` block would not be tested");
    assert_eq!(refusal("  ```sh\n  ids-lsp\n  ```\n"), "line 1: start a block with ``` at the margin");
    assert_eq!(refusal("Run:\n\n    ids-lsp\n"), "line 3: start a block with ``` at the margin");
    assert_eq!(refusal("```sh\ncargo build\n```\n"), "line 1: `cargo build` cannot be run, and is not in NOT_RUN");
    assert_eq!(refusal("```sh\ngit log | less\n```\n"), "line 1: `git log | less` needs a shell");
    assert_eq!(refusal("```sh\ncargo test\n```\n"), "no command is run");
    assert_eq!(refusal("```diff file=examples/house.ifc\n-#99\n```\n"), "line 1: the old lines occur 0 times");
}

#[test]
fn stale_or_missing_output_is_replaced() {
    let command = "```sh\nids-lsp check examples/house.ids -o a.html\n```\n";
    let current = replay(command).unwrap();
    assert!(current.ends_with("(exit code 1)\n```\n"), "{current}");
    assert_eq!(replay(&format!("{command}\n```text\nPASS\n```\n")).unwrap(), current);
}

/// Compares a page with its replay, or rewrites it under `UPDATE_EXPECT=1`.
fn follow(page: &Path) {
    let replayed = replay(&read(page)).unwrap_or_else(|error| panic!("{}: {error}", page.display()));
    expect_test::expect_file![page].assert_eq(&replayed);
}

/// The page, with the output that its commands give now.
fn replay(page: &str) -> Result<String, String> {
    let mut terminal = Terminal::new();
    let (mut replayed, mut copied) = (String::new(), 0);
    let mut blocks = blocks(page)?.into_iter().peekable();
    while let Some(block) = blocks.next() {
        let located = |error| format!("line {}: {error}", block.line);
        match block.info.split_once(" file=") {
            Some(("diff", name)) => terminal.edit(name, block.body).map_err(located)?,
            Some((_, name)) => terminal.save(name, block.body),
            None if block.info == "sh" => {
                let output = block.body.lines().map(|line| terminal.enter(line)).collect::<Result<String, _>>();
                let output = output.map_err(located)?;
                replayed += &page[copied..block.end];
                let shown = blocks.next_if(|next| next.info == "text" && page[block.end..next.start].trim().is_empty());
                copied = shown.map_or(block.end, |shown| shown.end);
                if !output.is_empty() {
                    replayed += &format!("\n```text\n{output}```\n");
                }
            }
            None => return Err(located(format!("a `{}` block would not be tested", block.info))),
        }
    }
    if terminal.has_run { Ok(replayed + &page[copied..]) } else { Err("no command is run".to_owned()) }
}

/// A fenced block. `start..end` includes the fences.
struct Block<'a> {
    line: usize,
    start: usize,
    end: usize,
    info: &'a str,
    body: &'a str,
}

fn blocks(page: &str) -> Result<Vec<Block<'_>>, String> {
    let (mut blocks, mut offset) = (Vec::new(), 0);
    let mut lines = (1..).zip(page.split_inclusive('\n')).map(|(number, text)| {
        offset += text.len();
        (number, offset - text.len(), text)
    });
    while let Some((line, start, text)) = lines.next() {
        if let Some(info) = text.strip_prefix("```") {
            let closing = lines.find(|(_, _, text)| text.trim_end() == "```");
            let (_, body_end, fence) = closing.ok_or(format!("line {line}: the block is not closed"))?;
            let (body, end) = (&page[start + text.len()..body_end], body_end + fence.len());
            blocks.push(Block { line, start, end, info: info.trim(), body });
        } else if text.contains("```") || ["~~~", "    ", "\t"].iter().any(|opening| text.starts_with(opening)) {
            return Err(format!("line {line}: start a block with ``` at the margin"));
        }
    }
    Ok(blocks)
}

/// A reader's terminal and text editor, in a folder that has a copy of the examples.
struct Terminal {
    home: Folder,
    current: PathBuf,
    has_run: bool,
}

impl Terminal {
    fn new() -> Self {
        let home = Folder::new();
        home.write(".gitconfig", "[user]\nname = Reader\nemail = reader@example.invalid\n");
        for file in files("examples") {
            home.write(file.strip_prefix(CHECKOUT).unwrap().to_str().unwrap(), std::fs::read(&file).unwrap());
        }
        Self { current: home.root().to_owned(), home, has_run: false }
    }

    fn save(&self, name: &str, text: &str) {
        let path = self.current.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    /// Applies one hunk, which has no header.
    fn edit(&self, name: &str, hunk: &str) -> Result<(), String> {
        let without = |sign| -> String {
            let lines = hunk.lines().filter(|line| !line.starts_with(sign));
            lines.flat_map(|line| [line.get(1..).unwrap_or(""), "\n"]).collect()
        };
        let (text, old) = (read(&self.current.join(name)), without('+'));
        match text.matches(&old).count() {
            1 => self.save(name, &text.replace(&old, &without('-'))),
            count => return Err(format!("the old lines occur {count} times")),
        }
        Ok(())
    }

    /// What a command line prints. It must mean the same in PowerShell and in a POSIX shell.
    fn enter(&mut self, line: &str) -> Result<String, String> {
        let failed = |error: std::io::Error| format!("`{line}`: {error}");
        match words(line)?[..] {
            _ if NOT_RUN.contains(&line) => {}
            ["ids-lsp", ref arguments @ ..] | ["cargo", "run", "--", ref arguments @ ..] => {
                return self.run(env!("CARGO_BIN_EXE_ids-lsp"), arguments).map_err(failed);
            }
            ["git", ref arguments @ ..] => return self.run("git", arguments).map_err(failed),
            ["cd", folder] => self.current.push(folder),
            ["mkdir", folder] => std::fs::create_dir(self.current.join(folder)).map_err(failed)?,
            ["cp", from, to] => {
                let (from, mut to) = (self.current.join(from), self.current.join(to));
                if to.is_dir() {
                    to.push(from.file_name().unwrap());
                }
                std::fs::copy(from, to).map_err(failed)?;
            }
            _ => return Err(format!("`{line}` cannot be run, and is not in NOT_RUN")),
        }
        Ok(String::new())
    }

    /// Both streams in the order of a screen, and then any exit code but 0.
    fn run(&mut self, program: &str, arguments: &[&str]) -> std::io::Result<String> {
        self.has_run = true;
        let binaries = Path::new(env!("CARGO_BIN_EXE_ids-lsp")).parent().unwrap().to_owned();
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let path = std::env::join_paths([binaries].into_iter().chain(std::env::split_paths(&inherited))).unwrap();
        let (mut screen, writer) = std::io::pipe()?;
        // The command is a temporary, so that its ends of the pipe are closed before the reading starts.
        let mut child = Command::new(program)
            .args(arguments)
            .current_dir(&self.current)
            .env_clear()
            .envs(std::env::vars_os().filter(|(name, _)| name.eq_ignore_ascii_case("SystemRoot")))
            .envs([("PATH", path), ("HOME", self.home.root().into()), ("GIT_CONFIG_NOSYSTEM", "1".into())])
            .stdin(Stdio::null())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            .spawn()?;
        let mut output = String::new();
        screen.read_to_string(&mut output)?;
        // Pages show paths with slashes.
        let mut output = output.replace(std::path::MAIN_SEPARATOR, "/");
        match child.wait()?.code().expect("the command was not killed") {
            0 => {}
            code => output += &format!("(exit code {code})\n"),
        }
        Ok(output)
    }
}

/// Splits at spaces outside double quotes.
fn words(line: &str) -> Result<Vec<&str>, String> {
    let mut words = Vec::new();
    for (index, part) in line.split('"').enumerate() {
        let is_quoted = index % 2 == 1;
        let special = if is_quoted { "$`\\!" } else { "$`\\!|&;<>*?'#(){}@" };
        if part.contains(|character| special.contains(character)) {
            return Err(format!("`{line}` needs a shell"));
        }
        if is_quoted { words.push(part) } else { words.extend(part.split_whitespace()) }
    }
    Ok(words)
}

fn has_anchor(page: &str, anchor: &str) -> bool {
    let headings = page.lines().filter_map(|line| Some(line.strip_prefix('#')?.trim_start_matches('#').trim()));
    let is_dropped = |character: char| !character.is_alphanumeric() && !"-_".contains(character);
    headings.map(|heading| heading.to_lowercase().replace(' ', "-").replace(is_dropped, "")).any(|slug| slug == anchor)
}

/// The files at or below a path of the checkout.
fn files(path: &str) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(Path::new(CHECKOUT).join(path)).sort_by_file_name().into_iter();
    entries.map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file()).collect()
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
