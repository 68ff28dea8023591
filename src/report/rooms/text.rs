//! `model rooms` for people: each room with its neighbours, then the answers to the rules.

use std::io::{self, Write};

use super::{Pair, RoomsReport};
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
        let size = room.area.zip(room.height).map(|(area, height)| format!("{area:.2} m², {height:.2} m high"));
        let unknown =
            || format!("{DOUBTFUL}unknown{DOUBTFUL:#}: it {}", Plain(room.unknown.as_deref().unwrap_or_default()));
        let storey = room.storey.as_ref().map(|storey| format!(" ({})", Plain(storey))).unwrap_or_default();
        writeln!(out, "{STRONG}{}{STRONG:#}{storey}: {}{relations}", Plain(names), size.unwrap_or_else(unknown))?;
    }
    let Some(results) = &report.results else {
        let [next_to, above, intersects, access] =
            [&report.next_to, &report.above, &report.intersects, &report.access].map(Vec::len);
        return writeln!(
            out,
            "\nPairs: {next_to} next to, {above} above, {intersects} intersecting, {access} with access"
        );
    };
    check::text::write_room_results(results, &report.diagnostics, out)
}
