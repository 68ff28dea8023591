//! Attributes that the class lacks, that are in the wrong case, or that IDS cannot check.

use super::{RuleInput, spelling};
use crate::ids::scope::{ClassMember, Classes, MemberKind, Site};
use crate::ids::{Attribute, Facet, FacetKind, Literal};
use crate::text::{Diagnostic, words};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in context.sites.iter().filter(|site| !site.subject.is_empty()) {
        let FacetKind::Attribute(attribute) = &site.facet.kind else { continue };
        found.extend(attribute.name.values().filter_map(|name| check_name(name, attribute, site)));
        if let Some((span, wording)) = spelling::sound_patterns(&attribute.name)
            && !site.subject.members_named(&attribute.name, site.listed).any(|member| is_usable(member, attribute))
        {
            found.push(Diagnostic::error(
                "unknown-attribute",
                span,
                format!("{} whose name is {wording}", lacks(site)),
            ));
        }
    }
}

fn check_name(name: &Literal, attribute: &Attribute, site: &Site) -> Option<Diagnostic> {
    let members = || site.subject.members(site.listed);
    let namesakes = || members().filter(|member| member.name.eq_ignore_ascii_case(&name.value));
    if let Some(member) = namesakes().find(|&member| is_usable(member, attribute)) {
        return (member.name != name.value).then(|| spelling::wrong_case(name, member.name));
    }
    let Some(member) = namesakes().next() else {
        let usable: std::collections::BTreeSet<_> =
            members().filter(|&member| is_usable(member, attribute)).map(|member| member.name).collect();
        let fault = format!("{} {}", lacks(site), spelling::shown(&name.value));
        return Some(spelling::misspelt("unknown-attribute", name, fault, words::closest(name.value.trim(), usable)));
    };
    let reason = match member.kind {
        MemberKind::Derived => "is derived, so a model does not store it; check what it is derived from",
        MemberKind::Inverse(_) => "is an inverse attribute; use partOf, or follow it with nested facets",
        MemberKind::Explicit(_) => "refers to no instance that nested facets could be about; use <value>",
    };
    Some(Diagnostic::error("uncheckable-attribute", name.span, format!("{} {reason}", member.name)))
}

fn is_usable(member: ClassMember, attribute: &Attribute) -> bool {
    if attribute.nested.iter().any(Facet::is_readable) {
        member.referenced_classes().next().is_some()
    } else {
        matches!(member.kind, MemberKind::Explicit(_))
    }
}

/// "IfcWall has no attribute".
fn lacks(site: &Site) -> String {
    match site.subject {
        Classes::Any => format!("no class of {} has an attribute", spelling::versions(site.listed.iter(), "or")),
        Classes::Only(_) => format!("{} has no attribute", site.subject.wording(site.listed)),
    }
}
