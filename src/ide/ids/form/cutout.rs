//! The file with only one of its specifications, on which edits can be tried at little cost.

use super::{Context, GONE, Item, Side, typed};
use crate::ids::{self, Analysis};
use crate::text::{Diagnostic, Edit, Span, apply_edits};
use crate::xml::{Document, Element};

pub(super) struct Cutout<'a> {
    file: Context<'a>,
    /// Of the specification in the file.
    span: Span,
    /// How much text is before it and after it here.
    margins: (usize, usize),
    document: Document,
    analysis: Analysis,
    /// How often it broke the XSD at first.
    breaches: usize,
}

impl<'a> Cutout<'a> {
    pub fn new(file: Context<'a>, specification: usize) -> Result<Self, String> {
        let (span, text) = (typed(file, specification)?.span, file.document.text());
        let element = Item { specification, facet: None }.element(file)?;
        let outer = element.ancestors().skip(1).collect::<Vec<_>>();
        // The first specification tells the file's indent, and the blanks before this one its own.
        let first = outer.first().and_then(|list| list.children().next()).ok_or(GONE)?;
        let before = format!("{}{}", text[..first.span().start].trim_end(), element.line_start());
        let after: String = outer.iter().map(|outer| format!("</{}>", outer.tag())).collect();
        let document = Document::parse([&before, &text[span.range()], &after].concat().into());
        let analysis = ids::analyze(&document, file.options);
        let mut cutout = Self { file, span, margins: (before.len(), after.len()), document, analysis, breaches: 0 };
        cutout.breaches = cutout.breaches().len();
        Ok(cutout)
    }

    pub fn context(&self) -> Context<'_> {
        Context { document: &self.document, analysis: &self.analysis, ..self.file }
    }

    pub fn element(&self, facet: Option<(Side, usize)>) -> Result<Element<'_>, String> {
        Item { specification: 0, facet }.element(self.context())
    }

    pub fn apply(&mut self, edits: &[Edit]) {
        self.document = Document::parse(apply_edits(self.document.text(), edits).into());
        self.analysis = ids::analyze(&self.document, self.file.options);
    }

    /// For edits whose places are those of the file.
    pub fn apply_from_file(&mut self, edits: &[Edit]) -> Result<(), String> {
        let here = |offset: usize| offset - self.span.start + self.margins.0;
        let moved = |Edit { span, text }: &Edit| {
            self.span.contains(*span).then(|| Edit::replace(Span::new(here(span.start), here(span.end)), text))
        };
        let edits: Option<Vec<_>> = edits.iter().map(moved).collect();
        self.apply(&edits.ok_or("this reaches beyond the specification; do it in the text")?);
        Ok(())
    }

    /// All that was applied, as the smallest edit of the file.
    pub fn into_edit(self) -> Result<Edit, String> {
        if let Some(breach) = self.breaches().get(self.breaches..).and_then(<[_]>::last) {
            return Err(breach.message.clone());
        }
        let text = self.document.text();
        let (old, new) = (self.file.document.slice(self.span), &text[self.margins.0..text.len() - self.margins.1]);
        let common = |pairs: &mut dyn Iterator<Item = (char, char)>| {
            // An editor cannot put its cursor inside a CRLF.
            let same: Vec<char> = pairs.take_while(|(a, b)| a == b).map(|(a, _)| a).collect();
            String::from_iter(same).trim_end_matches(['\r', '\n']).len()
        };
        let start = common(&mut old.chars().zip(new.chars()));
        let tail = common(&mut old[start..].chars().rev().zip(new[start..].chars().rev()));
        Ok(Edit::replace(Span::new(start, old.len() - tail).shifted(self.span.start), &new[start..new.len() - tail]))
    }

    fn breaches(&self) -> Vec<Diagnostic> {
        let mut all = self.file.options.xsd_for(self.file.analysis.dialect).validate(&self.document);
        all.extend_from_slice(self.document.diagnostics());
        all.retain(Diagnostic::is_error);
        all
    }
}
