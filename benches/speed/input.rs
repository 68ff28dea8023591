//! Large models, rules and schemas, made from the examples.

const BUILDING: &str = include_str!("../../examples/building/building.ifc");
const HOUSE: &str = include_str!("../../examples/house.ifcxml");
const RULES: &str = include_str!("../../examples/building/fire-resistance.ids");

/// One project with copies of the example building, each of 70 KB and about 1,000 instances.
pub fn buildings(copies: usize) -> String {
    let (head, rest) = BUILDING.split_once("DATA;\n").unwrap();
    let (data, tail) = rest.split_once("ENDSEC;").unwrap();
    let names = regex::Regex::new(r"#(\d+)|\('[\w$]{22}'").unwrap();
    // All but the origin, which is written as `0.`.
    let places = regex::Regex::new(r"IFCCARTESIANPOINT\(\((-?\d+\.\d+),(-?\d+\.\d+),").unwrap();
    let mut global_ids = 0..;
    let mut copy = |number: usize| {
        let rename = |found: &regex::Captures<'_>| match found.get(1) {
            Some(id) => format!("#{}", id.as_str().parse::<usize>().unwrap() + number * 2000),
            None => format!("('{:022}'", global_ids.next().unwrap()),
        };
        // They stand in rows of 16, each 40 m from the next.
        let moved = |found: &regex::Captures<'_>| {
            let [x, y] = [(1, number % 16), (2, number / 16)]
                .map(|(axis, steps)| found[axis].parse::<f64>().unwrap() + 40.0 * steps as f64);
            format!("IFCCARTESIANPOINT(({x:.2},{y:.2},")
        };
        names
            .replace_all(&places.replace_all(data, moved), rename)
            .replace("IFCPROJECT(", if number == 0 { "IFCPROJECT(" } else { "IFCPROJECTLIBRARY(" })
    };
    format!("{head}DATA;\n{}ENDSEC;{tail}", (0..copies).map(&mut copy).collect::<String>())
}

/// One project with copies of the example house in ifcXML, each of 5 KB and 25 instances.
pub fn houses_in_xml(copies: usize) -> String {
    let (head, rest) = HOUSE.split_once("</header>").unwrap();
    let (data, tail) = rest.split_at(rest.rfind("</ifcXML>").unwrap());
    let copy = |number: usize| {
        let renamed = data
            .replace("=\"i", &format!("=\"i{}00", 100_000 + number))
            .replace("1HouseExample", &format!("1{number:012}"));
        renamed.replace("IfcProject", if number == 0 { "IfcProject" } else { "IfcProjectLibrary" })
    };
    format!("{head}</header>{}{tail}", (0..copies).map(copy).collect::<String>())
}

/// The example's 14 extended specifications, repeated. Each copy has other patterns, so none can share a result.
pub fn rules(copies: usize) -> String {
    let (head, rest) = RULES.split_once("<specifications>").unwrap();
    let (specifications, tail) = rest.split_once("</specifications>").unwrap();
    let copy = |number: usize| specifications.replace("|180)", &format!("|180|{})", 1000 + number));
    format!("{head}<specifications>{}</specifications>{tail}", (0..copies).map(copy).collect::<String>())
}

/// A schema of about 430 bytes for each entity, with a function for every fourth.
pub fn schema(entities: usize) -> String {
    let entity = |n: usize| {
        let (parent, function) = (n / 4, n / 4 * 4);
        let body = format!(
            "FUNCTION depth_{n}(item : item_{n}) : REAL;\n  IF EXISTS(item.next_{n}) THEN\n    RETURN (1 + depth_{n}(item));\n  \
             END_IF;\n  RETURN (item.size_{n});\nEND_FUNCTION;\n"
        );
        format!(
            "ENTITY item_{n}\n  SUBTYPE OF (item_{parent});\n  size_{n} : REAL;\n  next_{n} : OPTIONAL item_{parent};\n  \
             parts_{n} : SET [1:?] OF item_{n};\nWHERE\n  wr1 : SIZEOF(QUERY(p <* parts_{n} | p.size_{n} > SELF\\item_0.size_0)) = 0;\n  \
             wr2 : ('LARGE.ITEM_{parent}' IN TYPEOF(next_{n})) OR (depth_{function}(SELF) < 9);\nEND_ENTITY;\n{}\n",
            if n == function { &body } else { "" }
        )
    };
    let root =
        "ENTITY item_0; size_0 : REAL; END_ENTITY;\nFUNCTION depth_0(item : item_0) : REAL; RETURN (0); END_FUNCTION;";
    format!("SCHEMA large;\n{root}\n{}END_SCHEMA;\n", (1..entities).map(entity).collect::<String>())
}
