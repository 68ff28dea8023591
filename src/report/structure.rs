//! The account of a structural conversion, for people.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::terminal::{BAD, DOUBTFUL, Plain, STRONG};
use crate::structural::Basis;
use crate::structural::account::{Account, Remark, Subject};
use crate::text::words;

/// With `most`, at most so many are listed under each cause, and the members' own qualities are left out.
pub(crate) fn write_account(account: &Account, most: Option<usize>, out: &mut impl Write) -> io::Result<()> {
    let limit = most.unwrap_or(usize::MAX);
    write_remarks(&format!("{BAD}LEFT OUT{BAD:#}"), &account.left_out, limit, out)?;
    write_remarks(&format!("{DOUBTFUL}ASSUMED{DOUBTFUL:#} "), &account.assumed, limit, out)?;
    write_remarks("NOTE    ", &account.remarks, limit, out)?;
    for part in account.unsupported.iter().take(limit) {
        writeln!(
            out,
            "{BAD}LOOSE{BAD:#}     a part of {} hangs on no support, or on too few",
            words::count(part.len(), "member")
        )?;
        write_subjects(&Vec::from_iter(part), limit, out)?;
    }
    for member in account.members.iter().filter(|_| most.is_none()) {
        let (quality, subject) = (member.quality, called(&member.subject));
        writeln!(
            out,
            "{:<8}  {:.3}  {:.3}  {}",
            member.kind,
            quality.by_parameters,
            quality.by_section,
            Plain(subject)
        )?;
    }
    let (from, quality) =
        (if account.from == Basis::Solids { "solids" } else { "the analysis model" }, account.quality);
    let [members, elements, nodes, parts] = [
        (account.members.len(), "member"),
        (account.finite_elements, "finite element"),
        (account.nodes, "node"),
        (account.unsupported.len(), "loose part"),
    ]
    .map(|(count, noun)| words::count(count, noun));
    writeln!(
        out,
        "{STRONG}{members} from {from}{STRONG:#}: {elements} on {nodes}, of which {} are held",
        account.supported_nodes
    )?;
    let case = account.case.as_ref().map(|name| format!(" of {}", Plain(words::quoted(name)))).unwrap_or_default();
    let [x, y, z] = account.resultant.map(|force| (force.round() + 0.0) / 1000.0);
    let weight = match glam::DVec3::from(account.self_weight).length() {
        0.0 => "without self-weight".into(),
        factor => format!("with {factor:.2} times the self-weight"),
    };
    writeln!(out, "The loads{case}, {weight}, add up to {x:.3}, {y:.3} and {z:.3} kN along X, Y and Z")?;
    writeln!(out, "Quality {:.5} by parameters and {:.5} by section", quality.by_parameters, quality.by_section)?;
    writeln!(out, "{} left out, {} assumed, {parts}", account.left_out.len(), account.assumed.len())
}

fn write_remarks(label: &str, remarks: &[Remark], limit: usize, out: &mut impl Write) -> io::Result<()> {
    let mut by_cause = BTreeMap::<_, Vec<_>>::new();
    remarks.iter().for_each(|remark| by_cause.entry(&remark.message).or_default().extend(&remark.subject));
    let mut causes = Vec::from_iter(by_cause);
    causes.sort_by_key(|(_, subjects)| std::cmp::Reverse(subjects.len()));
    let shown = limit.saturating_mul(4);
    for (cause, subjects) in causes.iter().take(shown) {
        writeln!(out, "{label}  {}", Plain(cause))?;
        write_subjects(subjects, limit, out)?;
    }
    let rest = causes.len().saturating_sub(shown);
    if rest > 0 {
        writeln!(out, "{label}  and {}, which --report lists", words::count(rest, "other cause"))
    } else {
        Ok(())
    }
}

fn write_subjects(subjects: &[&Subject], limit: usize, out: &mut impl Write) -> io::Result<()> {
    subjects.iter().take(limit).try_for_each(|subject| writeln!(out, "{:10}{}", "", Plain(called(subject))))?;
    let rest = subjects.len().saturating_sub(limit);
    if rest > 0 { writeln!(out, "{:10}and {rest} more, which --report lists", "") } else { Ok(()) }
}

fn called(Subject { id, class, name, storey, .. }: &Subject) -> String {
    let name = name.as_ref().map(|name| format!(" {}", words::quoted(name))).unwrap_or_default();
    format!("#{id} {class}{name}{}", storey.as_ref().map(|storey| format!(" ({storey})")).unwrap_or_default())
}
