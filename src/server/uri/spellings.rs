//! Some editors leave characters in a URI that RFC 3986 wants escaped, as Helix does with brackets.
//! The server works with the escaped form, and the editor gets its own back.

use std::sync::LazyLock;

use dashmap::DashMap;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use regex::{Regex, bytes};
use tower_lsp_server::ls_types::Uri;

/// From the escaped form to the editor's, both as JSON strings.
#[derive(Default)]
pub(in crate::server) struct Spellings(DashMap<Vec<u8>, Vec<u8>>);

impl Spellings {
    /// Escapes a URI that needs it.
    pub fn mend(&self, uri: &mut String) {
        static ILLEGAL: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"%[[:xdigit:]]{2}|([^[:alnum:]._~:/?#@!$&'()*+,;=-])").expect("the pattern is sound")
        });
        if uri.parse::<Uri>().is_ok() {
            return;
        }
        let escape = |found: &regex::Captures<'_>| match found.get(1) {
            Some(raw) => utf8_percent_encode(raw.as_str(), NON_ALPHANUMERIC).to_string(),
            None => found[0].to_owned(),
        };
        let escaped = ILLEGAL.replace_all(uri, escape).into_owned();
        let json = |text: &str| serde_json::Value::from(text).to_string().into_bytes();
        self.0.insert(json(&escaped), json(uri));
        *uri = escaped;
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A message with the editor's own spellings.
    pub fn restored(&self, json: &[u8]) -> Vec<u8> {
        static STRING: LazyLock<bytes::Regex> =
            LazyLock::new(|| bytes::Regex::new(r#"(?-u)"(?:[^"\\]|\\.)*""#).expect("the pattern is sound"));
        let own =
            |found: &bytes::Captures<'_>| self.0.get(&found[0]).map_or_else(|| found[0].to_vec(), |own| own.clone());
        STRING.replace_all(json, own).into_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_illegal_is_escaped_and_the_editor_gets_it_back() {
        let (spellings, raw) = (Spellings::default(), "file:///C:/[WIP] 50%/a%20b|ü.ids");
        let mut uri = raw.to_owned();
        spellings.mend(&mut uri);
        assert_eq!(uri, "file:///C:/%5BWIP%5D%2050%25/a%20b%7C%C3%BC.ids");
        let message = |own: &str| serde_json::json!({own: [own], "newText": format!("\"{uri}\"")}).to_string();
        assert_eq!(String::from_utf8(spellings.restored(message(&uri).as_bytes())).unwrap(), message(raw));
    }
}
