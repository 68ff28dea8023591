//! Translation from the XSD dialect to that of the `regex` crate.

use std::fmt::Write;

use super::{PatternError, blocks};

/// Stays below the nesting that `regex` accepts, where a group with a quantifier counts several times.
const MAX_DEPTH: usize = 50;
/// Generous estimates of the compiled size of one character, and of a Unicode category.
const CHAR_SIZE: usize = 1 << 10;
const CATEGORY_SIZE: usize = 128 << 10;

const NAME_START: &str = r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}";
const NAME_REST: &str = r"\-.0-9\xB7\x{300}-\x{36F}\x{203F}\x{2040}";
const CATEGORIES: &str =
    "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";

pub(super) struct Translation {
    pub regex: String,
    /// No less than the size of the compiled pattern.
    pub size_bound: usize,
}

pub(super) fn translate(source: &str) -> Result<Translation> {
    let mut translator = Translator { rest: source, out: String::from(r"\A(?:") };
    let size_bound = translator.alternatives(0)?;
    if !translator.rest.is_empty() {
        return fail(r"a ) has no (; write \) for the character");
    }
    Ok(Translation { regex: translator.out + r")\z", size_bound })
}

type Result<T> = std::result::Result<T, PatternError>;

fn fail<T>(message: impl Into<String>) -> Result<T> {
    Err(PatternError { message: message.into() })
}

/// What an escape or a plain character stands for.
enum Atom {
    Char(char),
    /// A class, with its brackets.
    Set(String),
}

/// Each method consumes one construct, writes its translation and returns its size bound.
struct Translator<'a> {
    rest: &'a str,
    out: String,
}

impl Translator<'_> {
    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn alternatives(&mut self, depth: usize) -> Result<usize> {
        let mut size = 0usize;
        while !self.rest.starts_with(')')
            && let Some(c) = self.next()
        {
            if c == '|' {
                self.out.push('|');
            } else {
                let atom = self.atom(c, depth)?;
                size = size.saturating_add(atom.saturating_mul(self.quantifier()?));
            }
        }
        Ok(size.saturating_add(CHAR_SIZE))
    }

    fn atom(&mut self, c: char, depth: usize) -> Result<usize> {
        match c {
            '(' | '[' if depth == MAX_DEPTH => fail(format!("groups nest more than {MAX_DEPTH} deep")),
            '(' => self.group(depth + 1),
            '[' => self.class(depth + 1),
            ']' => fail(r"a ] has no [; write \] for the character"),
            '*' => fail(r"a * has nothing to repeat; write .* for any text, or \* for the character"),
            '?' | '+' | '{' => fail(format!(r"a {c} has nothing to repeat; write \{c} for the character")),
            '.' => {
                self.out.push_str(r"[^\n\r]");
                Ok(4 * CHAR_SIZE)
            }
            _ => self.item(c).map(|item| self.write(item)),
        }
    }

    fn group(&mut self, depth: usize) -> Result<usize> {
        if self.rest.starts_with('?') {
            return fail("XSD patterns have no (?...) groups, flags or look-around; use a plain ( ) group");
        }
        self.out.push_str("(?:");
        let size = self.alternatives(depth)?;
        self.out.push(')');
        if self.eat(")") { Ok(size) } else { fail(r"a ( is not closed; write \( for the character") }
    }

    /// Returns how many copies of the atom the quantifier compiles to.
    fn quantifier(&mut self) -> Result<usize> {
        let copies = match self.rest.chars().next() {
            Some('?' | '*' | '+') => {
                let sign = self.next();
                self.out.extend(sign);
                2
            }
            Some('{') => self.count()?,
            _ => return Ok(1),
        };
        if self.rest.starts_with(['?', '*', '+', '{']) {
            return fail("two quantifiers follow each other; XSD patterns have no lazy or possessive ones");
        }
        Ok(copies)
    }

    fn count(&mut self) -> Result<usize> {
        let number = |digits: &str| digits.parse::<u32>().ok().filter(|_| !digits.starts_with('+'));
        let parsed = self.rest[1..].split_once('}').and_then(|(inside, rest)| {
            let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
            Some((number(min)?, if max.is_empty() { None } else { Some(number(max)?) }, rest))
        });
        let Some((min, max, rest)) = parsed else {
            return fail(r"a count must look like {2}, {2,} or {2,5}; write \{ for the character");
        };
        let _ = match max {
            Some(max) if max < min => return fail(format!("the count {{{min},{max}}} has its larger number first")),
            Some(max) => write!(self.out, "{{{min},{max}}}"),
            None => write!(self.out, "{{{min},}}"),
        };
        self.rest = rest;
        Ok((max.unwrap_or(min) as usize).saturating_add(1))
    }

    fn class(&mut self, depth: usize) -> Result<usize> {
        // The inner brackets keep a negation from covering the subtraction.
        let opening = if self.eat("^") { "[[^" } else { "[[" };
        self.out.push_str(opening);
        let mut size = 0;
        while !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            size += self.class_member()?;
        }
        if size == 0 {
            return fail(r"a character class is empty; write \] for the character");
        }
        self.out.push(']');
        if self.eat("-[") {
            self.out.push_str("--");
            size += self.atom('[', depth)?;
        }
        self.out.push(']');
        if self.eat("]") { Ok(size + 4 * CHAR_SIZE) } else { fail("a subtraction must be last in its class") }
    }

    fn class_member(&mut self) -> Result<usize> {
        let first = self.class_item()?;
        let is_range = self.rest.strip_prefix('-').is_some_and(|rest| !rest.starts_with(['[', ']']));
        let (Atom::Char(low), true) = (&first, is_range && !self.rest.starts_with("--[")) else {
            return Ok(self.write(first));
        };
        self.next();
        match self.class_item()? {
            Atom::Char(high) if *low <= high => {
                self.write(first);
                self.out.push('-');
                Ok(4 * self.write(Atom::Char(high)))
            }
            Atom::Char(high) => fail(format!(r"the range {low}-{high} runs backwards; write \- for a hyphen")),
            Atom::Set(_) => fail(r"a range must end in one character; write \- for a hyphen"),
        }
    }

    fn class_item(&mut self) -> Result<Atom> {
        match self.next() {
            None => fail(r"a [ is not closed; write \[ for the character"),
            Some('[') => fail(r"a [ inside a class must be written \["),
            Some(c) => self.item(c),
        }
    }

    fn item(&mut self, c: char) -> Result<Atom> {
        if c != '\\' {
            return Ok(Atom::Char(c));
        }
        let Some(c) = self.next() else { return fail(r"it ends in a \; write \\ for the character") };
        let members = match c {
            'n' => return Ok(Atom::Char('\n')),
            'r' => return Ok(Atom::Char('\r')),
            't' => return Ok(Atom::Char('\t')),
            // XSD lets only its own signs be escaped, but `\/` has one reading and other checkers take it.
            _ if c.is_ascii_punctuation() || c == ' ' => return Ok(Atom::Char(c)),
            's' | 'S' => r"\x20\t\n\r".into(),
            'd' | 'D' => r"\p{Nd}".into(),
            'w' | 'W' => r"\p{L}\p{M}\p{N}\p{S}".into(),
            'i' | 'I' => NAME_START.into(),
            'c' | 'C' => format!("{NAME_START}{NAME_REST}"),
            'p' | 'P' => self.property()?,
            _ => return fail(format!(r"XSD patterns have no \{c}; write \\ for a backslash")),
        };
        Ok(Atom::Set(format!("[{}{members}]", if c.is_ascii_uppercase() { "^" } else { "" })))
    }

    fn property(&mut self) -> Result<String> {
        let Some((name, rest)) = self.rest.strip_prefix('{').and_then(|rest| rest.split_once('}')) else {
            return fail(r"\p needs a name in braces, such as \p{Lu}");
        };
        self.rest = rest;
        if CATEGORIES.split(' ').any(|category| category == name) {
            return Ok(format!(r"\p{{{name}}}"));
        }
        match name.strip_prefix("Is").and_then(blocks::members) {
            Some(members) => Ok(members),
            None => fail(format!("{name} is no Unicode category, such as Lu, and no block, such as IsBasicLatin")),
        }
    }

    fn write(&mut self, item: Atom) -> usize {
        match item {
            Atom::Char(c) => {
                regex_syntax::escape_into(c.encode_utf8(&mut [0; 4]), &mut self.out);
                CHAR_SIZE
            }
            Atom::Set(set) => {
                self.out.push_str(&set);
                CATEGORY_SIZE
            }
        }
    }
}
