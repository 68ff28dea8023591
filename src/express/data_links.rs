//! The remarks at the head of a file that link data to it: `--ids-lsp model="sample.stp"`.

use super::syntax::{TokenKind, tokens};
use crate::text::Span;

pub(crate) struct DataLink {
    pub span: Span,
    /// None if the remark is not in the right form.
    pub path: Option<String>,
}

pub(crate) fn data_links(text: &str) -> Vec<DataLink> {
    let remarks = tokens(text).take_while(|token| token.kind == TokenKind::Remark);
    let link = |token: super::syntax::Token<'_>| {
        let rest = token.text.strip_prefix("--")?.trim().strip_prefix("ids-lsp ")?;
        Some(DataLink { span: token.span(), path: quoted_path(rest).map(String::from) })
    };
    remarks.filter_map(link).collect()
}

fn quoted_path(setting: &str) -> Option<&str> {
    let value = setting.trim().strip_prefix("model")?.trim().strip_prefix('=')?.trim();
    ['"', '\'']
        .into_iter()
        .find_map(|quote| value.strip_prefix(quote)?.strip_suffix(quote))
        .filter(|path| !path.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_remarks_before_the_schema_link() {
        let text = "(* a *)\n--ids-lsp model=\"a b.stp\"\r\n-- ids-lsp model = 'c'\n--ids-lsp model=d\n-- e\nSCHEMA s; --ids-lsp model='f'";
        let paths: Vec<_> = data_links(text).into_iter().map(|link| link.path).collect();
        assert_eq!(paths, [Some("a b.stp".into()), Some("c".into()), None]);
    }
}
