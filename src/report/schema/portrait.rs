//! `schema show` as text.

use std::io::{self, Write};

use super::{paragraph, table};
use crate::mapping::{AttributeKind, Branch, Portrait, PortraitMember, Relative};
use crate::report::terminal::STRONG;

pub(crate) fn write(portrait: &Portrait, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{STRONG}{}{STRONG:#} in {}", name(&portrait.entity), portrait.schema)?;
    let mut section = |title: &str, body: String| match body.trim() {
        "" => Ok(()),
        _ => write!(out, "\n{STRONG}{title}{STRONG:#}\n{body}"),
    };
    section("Supertypes", paragraph(portrait.supertypes.iter().map(name)))?;
    section("Subtypes", paragraph(portrait.subtypes.iter().map(name)))?;
    for (kind, title) in [
        (AttributeKind::Explicit, "Attributes"),
        (AttributeKind::Derived, "Derived attributes"),
        (AttributeKind::Inverse, "Inverse attributes"),
    ] {
        let rows: Vec<_> = portrait.attributes.iter().filter(|member| member.kind == kind).map(row).collect();
        section(title, table(&rows, &[0]))?;
    }
    section(&format!("References, to depth {}", portrait.depth), tree(&portrait.tree, "  "))
}

fn name(relative: &Relative) -> String {
    format!("{}{}", relative.name, if relative.is_abstract { " (abstract)" } else { "" })
}

fn typed(optional: bool, type_text: &str) -> String {
    format!("{}{type_text}", if optional { "OPTIONAL " } else { "" })
}

fn row(member: &PortraitMember) -> [String; 4] {
    let redeclared = member.redeclared_in.as_ref().map(|entity| format!(", redeclared in {entity}"));
    [
        member.position.map(|position| position.to_string()).unwrap_or_default(),
        member.name.clone(),
        typed(member.optional, &member.type_text),
        format!("from {}{}", member.origin, redeclared.unwrap_or_default()),
    ]
}

fn tree(branches: &[Branch], indent: &str) -> String {
    let lines = branches.iter().enumerate().map(|(index, branch)| {
        let (fork, below) = if index + 1 == branches.len() { ("└─", "   ") } else { ("├─", "│  ") };
        let attribute = branch.attribute.as_ref().map_or("as".into(), |name| format!("{name}:"));
        let (ty, again) =
            (typed(branch.optional, &branch.type_text), if branch.recursive { " (recursive)" } else { "" });
        format!("{indent}{fork} {attribute} {ty}{again}\n{}", tree(&branch.branches, &format!("{indent}{below}")))
    });
    lines.collect()
}
