//! `model rooms` for people: each room with its neighbours, then the answers to the rules.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::{Pair, RoomsReport, Unplaced};
use crate::report::check;
use crate::report::terminal::{DOUBTFUL, FAINT, Plain, STRONG};
use crate::text::words;

pub(crate) fn write(report: &RoomsReport, out: &mut impl Write) -> io::Result<()> {
    let rooms = words::count(report.rooms.len(), "room");
    writeln!(
        out,
        "{STRONG}{}{STRONG:#}: {rooms}; neighbours are at most {} m apart\n",
        Plain(&report.model),
        report.distance
    )?;
    let mut lines = vec![String::new(); report.rooms.len()];
    let relations: [(&str, &[Pair], &[usize]); 5] = [
        ("next to", &report.next_to, &[0, 1]),
        ("above", &report.above, &[0]),
        ("under", &report.above, &[1]),
        ("intersects", &report.intersects, &[0, 1]),
        ("access to", &report.access, &[0, 1]),
    ];
    // With rules, their answers are what the reader came for.
    for (label, pairs, sides) in relations.into_iter().filter(|_| report.results.is_none()) {
        let mut others = vec![Vec::new(); lines.len()];
        pairs
            .iter()
            .for_each(|pair| sides.iter().for_each(|&side| others[pair.rooms[side]].push(&*pair.names[1 - side])));
        for (line, others) in lines.iter_mut().zip(others).filter(|(_, others)| !others.is_empty()) {
            *line += &format!("\n    {FAINT}{label}{FAINT:#} {}", Plain(others.join(", ")));
        }
    }
    for (room, relations) in
        report.rooms.iter().zip(lines).filter(|(room, _)| report.results.is_none() || room.unknown.is_some())
    {
        let names = [&room.instance.name, &room.long_name].into_iter().flatten().cloned().collect::<Vec<_>>().join(" ");
        let height = room.height.map(|height| format!(", {height:.2} m high")).unwrap_or_default();
        let size = room.area.map(|area| format!("{}{area:.2} m²{height}", if room.zone { "a zone of " } else { "" }));
        let unknown =
            || format!("{DOUBTFUL}unknown{DOUBTFUL:#}: it {}", Plain(room.unknown.as_deref().unwrap_or_default()));
        let storey = room.storey.as_ref().map(|storey| format!(" ({})", Plain(storey))).unwrap_or_default();
        writeln!(out, "{STRONG}{}{STRONG:#}{storey}: {}{relations}", Plain(names), size.unwrap_or_else(unknown))?;
    }
    for Unplaced { instance, unknown } in &report.unplaced {
        let name = instance.name.as_ref().map(|name| format!(" {}", words::quoted(name))).unwrap_or_default();
        writeln!(
            out,
            "{STRONG}#{} {}{}{STRONG:#}: {DOUBTFUL}unknown{DOUBTFUL:#}: it {}",
            instance.id,
            instance.class,
            Plain(name),
            Plain(unknown)
        )?;
    }
    let Some(results) = &report.results else {
        let entered: BTreeSet<_> = report.entrances.iter().map(|entrance| &entrance.room).collect();
        let entered = if entered.is_empty() { "none".into() } else { words::list(entered, "and", usize::MAX) };
        writeln!(out, "\nRooms with an entrance: {}", Plain(entered))?;
        report.notes.iter().try_for_each(|note| writeln!(out, "{FAINT}note: {}{FAINT:#}", Plain(note)))?;
        let [next_to, above, intersects, access] =
            [&report.next_to, &report.above, &report.intersects, &report.access].map(Vec::len);
        return writeln!(
            out,
            "Pairs: {next_to} next to, {above} above, {intersects} intersecting, {access} with access"
        );
    };
    check::text::write_room_results(results, &report.diagnostics, out)
}
