//! Keeps a path that is written in somebody's file from leading to another computer.
//!
//! Any look at `\\host\share` has Windows log in to that host as the user. So the text is judged before it becomes a path.

use std::path::{Path, PathBuf};

use super::{System, absolute};

/// Not a setting in `ids-lsp.toml`, which comes with the files that it would vouch for.
const TRUSTED_HOSTS: &str = "IDS_LSP_TRUSTED_HOSTS";

/// The path that a file in `folder` means by `written`, or why it is not followed.
pub(crate) fn linked(folder: &Path, written: &str) -> Result<PathBuf, String> {
    let trusted = std::env::var(TRUSTED_HOSTS).unwrap_or_default();
    admit(written, &absolute(&folder.join(".")).to_string_lossy(), &trusted, System::HOST)?;
    Ok(folder.join(written.replace('\\', "/")))
}

fn admit(written: &str, folder: &str, trusted: &str, system: System) -> Result<(), String> {
    let Some(host) = host_of(written).filter(|_| system == System::Windows) else { return Ok(()) };
    // These lead to devices, and by several ways to the network.
    if matches!(host.as_str(), "" | "." | "?" | "??") {
        return Err(format!("{written} is a device path, which is not followed; write it as a plain path"));
    }
    let own = host_of(&folder.replace(r"\\?\UNC\", r"\\"));
    let mut known = trusted.split([',', ';']).map(str::trim).chain(own.as_deref());
    if known.any(|known| known.eq_ignore_ascii_case(&host)) {
        return Ok(());
    }
    Err(format!(
        "{written} is on another computer, which was not contacted; \
         if you trust {host}, add it to the environment variable {TRUSTED_HOSTS}"
    ))
}

/// What stands in the place of the host. Windows takes either slash.
fn host_of(path: &str) -> Option<String> {
    let path = path.replace('\\', "/");
    let rest = path.strip_prefix("//").or(path.starts_with("/??/").then_some("??"))?;
    rest.split('/').next().map(str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::System::{Unix, Windows};
    use super::*;

    #[test]
    fn no_spelling_of_another_computer_is_followed() {
        for written in [
            r"\\other\share\a.ifc",
            "//other/share/a.ifc",
            r"/\other/share\a.ifc",
            r"\\other@SSL@443\share\a.ifc",
            r"\\office.other\share\a.ifc",
            r"\\office@80\share\a.ifc",
            r"\\\other\share\a.ifc",
            r"\\?\UNC\other\share\a.ifc",
            r"\\.\UNC\other\share\a.ifc",
            r"\??\UNC\other\share\a.ifc",
            r"\\?\GLOBALROOT\Device\Mup\other\share\a.ifc",
            "//?/C:/../UNC/other/share/a.ifc",
        ] {
            for folder in [r"C:\Project", r"\\?\C:\Project", r"\\office\projects"] {
                assert!(admit(written, folder, "office,,?", Windows).is_err(), "{written} from {folder}");
            }
        }
    }

    #[test]
    fn the_refusal_names_the_way_out() {
        expect_test::expect![[r"\\nas\bim\a.ifc is on another computer, which was not contacted; if you trust nas, add it to the environment variable IDS_LSP_TRUSTED_HOSTS"]]
            .assert_eq(&admit(r"\\nas\bim\a.ifc", r"C:\Project", "", Windows).unwrap_err());
    }

    #[test]
    fn drives_the_own_host_and_trusted_hosts_are_followed() {
        for (written, folder, trusted) in [
            (r"..\exports\a.ifc", r"C:\Project", ""),
            (r"P:\exports\a.ifc", r"C:\Project", ""),
            (r"\exports\a.ifc", r"\\office\projects", ""),
            (r"\\OFFICE\models\a.ifc", r"\\office\projects", ""),
            (r"\\office\models\a.ifc", r"\\?\UNC\office\projects", ""),
            ("//nas/models/a.ifc", r"C:\Project", "office; NAS"),
        ] {
            assert_eq!(admit(written, folder, trusted, Windows), Ok(()), "{written}");
        }
        assert_eq!(admit("//srv/a.ifc", "/home", "", Unix), Ok(()));
    }
}
