//! Collects what the assembler reports. Only when there is something to show are the sources read again.

use std::cell::OnceCell;

use bas_core::dialect::bas;
use bas_core::{Dialect, Error, Fault, Observer, Placement};

use super::requests::Refusal;
use crate::diagnostic::{Diagnostic, Excerpt, MOST_SHOWN, marked};
use crate::messages::{self, Context, Wording};
use crate::source::Source;
use crate::text::{abridged, shown};

#[derive(Default)]
pub struct Notes {
    /// The first errors and the first warnings, each with its subject.
    reports: Vec<(Error, Vec<u8>)>,
    errors: usize,
    warnings: usize,
    pub placements: Vec<Placement>,
    pub documentation: Vec<(Vec<u8>, Vec<u8>)>,
    /// The comment that has no name yet, if comments are wanted.
    comment: Option<Vec<u8>>,
}

impl Observer for Notes {
    fn report(&mut self, error: &Error, subject: &[u8]) {
        let count = if error.fault.is_warning() { &mut self.warnings } else { &mut self.errors };
        *count += 1;
        if *count <= MOST_SHOWN || matches!(error.fault, Fault::Full(_)) {
            self.reports.push((*error, subject.to_vec()));
        }
    }

    fn placed(&mut self, placement: Placement) {
        self.placements.push(placement);
    }

    fn documentation(&mut self, text: &[u8]) {
        self.comment.iter_mut().for_each(|comment| comment.extend(text));
    }

    fn documented(&mut self, name: &[u8]) {
        if let Some(comment) = self.comment.as_mut().filter(|comment| !comment.is_empty()) {
            self.documentation.push((name.to_vec(), std::mem::take(comment)));
        }
    }
}

impl Notes {
    pub fn new(documentation: bool) -> Self {
        Self { comment: documentation.then(Vec::new), ..Self::default() }
    }

    pub fn has(&self, wanted: impl Fn(&Fault) -> bool) -> bool {
        self.reports.iter().any(|(error, _)| wanted(&error.fault))
    }

    /// Puts the reports in the order of the source, less those that only follow from an operand lost to a comment: any
    /// on its line, and a mnemonic on the next that was taken for that operand.
    fn sort(&mut self) {
        let is_cause = |error: &Error| error.fault == Fault::Bas(bas::Fault::HashComment);
        self.reports.sort_by_key(|(error, _)| (error.span.file, error.span.line, !is_cause(error)));
        self.reports.dedup_by(|(later, _), (first, _)| {
            let reach = u32::from(matches!(later.fault, Fault::UnknownWord(_)));
            is_cause(first) && later.span.file == first.span.file && later.span.line - first.span.line <= reach
        });
    }

    /// The reports in words, in the order of the source.
    pub fn diagnostics(&mut self, dialect: Dialect, files: &[Source], mut refusals: Vec<Refusal>) -> Vec<Diagnostic> {
        self.sort();
        let texts: Vec<_> = files.iter().map(|_| OnceCell::new()).collect();
        let mut diagnostics = Vec::new();
        for (error, subject) in &self.reports {
            let span = error.span;
            let number = usize::from(span.file).min(files.len() - 1);
            let lines = texts[number].get_or_init(|| files[number].lines());
            let line = lines.get(span.line);
            let mark = marked(span, line);
            let it = abridged(if subject.is_empty() { &line[mark.clone()] } else { subject });
            let refused = refusals.iter().position(|refusal| refusal.span == span && error.fault == Fault::NoFile);
            let wording = match refused.map(|index| refusals.remove(index)) {
                Some(Refusal { wording, causes, .. }) => {
                    diagnostics.extend(causes);
                    wording
                }
                None => messages::word(error, &Context { dialect, it: &it, line, mark, source: lines.text() }),
            };
            let excerpt = (span.line > 0).then(|| Excerpt::new(&files[number].path, span, line));
            diagnostics.push(Diagnostic { is_warning: error.fault.is_warning(), wording, excerpt });
        }
        for (count, is_warning, noun) in [(self.errors, false, "errors"), (self.warnings, true, "warnings")] {
            if count > MOST_SHOWN {
                let cause = format!("`{}` has {count} {noun}; only {MOST_SHOWN} are shown", shown(&files[0].path));
                diagnostics.push(Diagnostic { is_warning, wording: Wording::new(cause), excerpt: None });
            }
        }
        diagnostics
    }
}
