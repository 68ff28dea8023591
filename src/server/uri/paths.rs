//! Conversion between `file:` URIs and paths, for Windows and for other systems.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use tower_lsp_server::ls_types::Uri;

use crate::project::files::System;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');

/// None for a URI of another scheme, such as an unsaved buffer's.
pub(in crate::server) fn to_path(uri: &Uri) -> Option<PathBuf> {
    path_text(uri.as_str(), System::HOST).map(PathBuf::from)
}

pub(in crate::server) fn from_path(path: &Path) -> Option<Uri> {
    uri_text(path.to_str().filter(|_| path.is_absolute())?, System::HOST).parse().ok()
}

fn path_text(uri: &str, system: System) -> Option<String> {
    let (_, rest) = uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let rest = percent_decode_str(rest.split(['?', '#']).next()?).decode_utf8().ok()?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", &*rest),
    };
    let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost");
    if system == System::Unix {
        return is_local.then(|| path.to_owned());
    }
    let on_drive =
        if is_local { path.strip_prefix('/').and_then(on_drive) } else { on_drive(&format!("{host}{path}")) };
    let path = on_drive.unwrap_or_else(|| match host {
        "" if path.starts_with("//") => format!("//{}", path.trim_start_matches('/')),
        "" => path.to_owned(),
        _ => format!("//{host}{path}"),
    });
    Some(path.replace('/', "\\"))
}

/// One spelling for a path that starts with a drive. A bare `C:` would mean the current folder there.
fn on_drive(path: &str) -> Option<String> {
    let [drive @ (b'a'..=b'z' | b'A'..=b'Z'), b':' | b'|', ..] = path.as_bytes() else { return None };
    Some(format!("{}:/{}", char::from(drive.to_ascii_uppercase()), path[2..].trim_start_matches('/')))
}

fn uri_text(path: &str, system: System) -> String {
    let escape = |text: &str| utf8_percent_encode(text, ESCAPED).to_string();
    if system == System::Unix {
        return format!("file://{}", escape(path));
    }
    let path = path.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/");
    match path.as_bytes() {
        [_, b':', ..] => format!("file:///{}{}", &path[..2], escape(&path[2..])),
        [b'/', b'/', ..] => format!("file:{}", escape(&path)),
        _ => format!("file://{}", escape(&path)),
    }
}

#[cfg(test)]
mod tests {
    use super::System::{Unix, Windows};
    use super::*;

    #[test]
    fn paths_and_uris_convert_both_ways() {
        for (system, path, uri) in [
            (Unix, "/home/Tür #1/50%.ids", "file:///home/T%C3%BCr%20%231/50%25.ids"),
            (Windows, r"C:\Büro 2\a.ids", "file:///C:/B%C3%BCro%202/a.ids"),
            (Windows, r"\\server\share\a.ifc", "file://server/share/a.ifc"),
        ] {
            assert_eq!(uri_text(path, system), uri);
            assert_eq!(path_text(uri, system).as_deref(), Some(path));
        }
    }

    #[test]
    fn editors_spell_a_drive_in_several_ways() {
        for uri in [
            "file:///c%3A/a.ids",
            "file:///C:/a.ids",
            "file:/c:/a.ids",
            "FILE://localhost/c%3a/a.ids",
            "file://c:/a.ids",
            "file:///c%7C/a.ids",
        ] {
            assert_eq!(path_text(uri, Windows).as_deref(), Some(r"C:\a.ids"), "{uri}");
        }
        assert_eq!(uri_text(r"\\?\D:\a.ifc", Windows), "file:///D:/a.ifc");
    }

    #[test]
    fn the_root_of_a_drive_is_not_its_current_folder() {
        assert_eq!(path_text("file:///p%3A", Windows).as_deref(), Some(r"P:\"));
    }

    #[test]
    fn editors_spell_a_share_in_several_ways() {
        for uri in ["file://nas/bim/a.ids", "file:////nas/bim/a.ids", "file://///nas/bim/a.ids"] {
            assert_eq!(path_text(uri, Windows).as_deref(), Some(r"\\nas\bim\a.ids"), "{uri}");
        }
        assert_eq!(path_text("file://localhost/c%24/a.ids", Windows).as_deref(), Some(r"\\localhost\c$\a.ids"));
        assert_eq!(uri_text(r"\\?\UNC\nas\bim\a.ifc", Windows), "file://nas/bim/a.ifc");
    }

    #[test]
    fn other_schemes_have_no_path() {
        assert_eq!(path_text("untitled:Untitled-1", Unix), None);
        assert_eq!(path_text("git:/a.ids?ref", Windows), None);
    }
}
