//! The results of the `schema` commands, as text, JSON and a picture.

pub(crate) mod combinations;
pub(crate) mod comparison;
pub(crate) mod express_g;
pub(crate) mod portrait;

/// Rows whose columns line up, indented. The columns in `right` are set flush right.
fn table<const N: usize>(rows: &[[String; N]], right: &[usize]) -> String {
    // One long cell must not push all others aside.
    const WIDEST: usize = 64;
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count().min(WIDEST)).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(width);
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).enumerate().map(|(column, (cell, width))| match right.contains(&column) {
            true => format!("  {cell:>width$}"),
            false => format!("  {cell:width$}"),
        });
        format!("{}\n", cells.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}

/// Names with commas between them, in indented lines.
fn paragraph(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for name in names {
        match lines.last_mut().filter(|line| line.len() + name.as_ref().len() < 110) {
            Some(line) => *line += &format!(", {}", name.as_ref()),
            None => lines.push(format!("  {}", name.as_ref())),
        }
    }
    lines.join(",\n") + "\n"
}
