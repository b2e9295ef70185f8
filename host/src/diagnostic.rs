//! Errors and warnings in words, and how they reach the user.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use bas_core::Span;
use serde_json::json;

use crate::cli::MessageFormat;
use crate::messages::Wording;
use crate::text::{printable, shown};

/// How many errors, and how many warnings, are shown for one source or one link.
pub const MOST_SHOWN: usize = 100;

/// How many bytes of a line are kept on each side of a mark, so that errors in a huge line stay quick.
const MOST_CONTEXT: usize = 1000;

pub type Result<T = ()> = std::result::Result<T, Failure>;

pub struct Diagnostic {
    pub is_warning: bool,
    pub wording: Wording,
    pub excerpt: Option<Excerpt>,
}

/// A source line with a part of it marked.
pub struct Excerpt {
    file: String,
    line: u32,
    /// How many characters of the line come before `text`.
    skipped: usize,
    text: String,
    mark: Range<usize>,
}

/// Why a command stopped.
#[derive(Default)]
pub struct Failure {
    pub diagnostics: Vec<Diagnostic>,
    /// The fault is in the command line, and not in a file.
    pub is_wrong_call: bool,
}

impl Diagnostic {
    pub fn error(wording: Wording) -> Self {
        Self { is_warning: false, wording, excerpt: None }
    }

    pub fn warning(wording: Wording) -> Self {
        Self { is_warning: true, wording, excerpt: None }
    }
}

impl Excerpt {
    pub fn new(file: &Path, span: Span, line: &[u8]) -> Self {
        let Range { start, end } = marked(span, line);
        let starts_character = |byte: &&u8| **byte & 0xC0 != 0x80;
        let from = start.saturating_sub(MOST_CONTEXT);
        let from = from + line[from..start].iter().take_while(|byte| from > 0 && !starts_character(byte)).count();
        let skipped = line[..from].iter().filter(starts_character).count();
        let after = &line[end..line.len().min(end + MOST_CONTEXT)];
        let [before, mark, after] = [&line[from..start], &line[start..end], after].map(printable);
        let range = before.len()..before.len() + mark.len();
        Self { file: shown(file), line: span.line, skipped, text: before + &mark + &after, mark: range }
    }

    /// The column of a byte of the text, in characters from 1.
    fn column(&self, offset: usize) -> usize {
        self.skipped + self.text[..offset].chars().count() + 1
    }
}

/// The bytes of `line` that a span covers, widened to the end of a character.
pub fn marked(span: Span, line: &[u8]) -> Range<usize> {
    let start = (span.column.saturating_sub(1) as usize).min(line.len());
    let end = (start + usize::from(span.length.max(1))).min(line.len());
    start..end + line[end..].iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count()
}

impl Failure {
    pub fn wrong_call(wording: Wording) -> Self {
        Self { is_wrong_call: true, ..wording.into() }
    }

    /// A file that could not be read or written. `verb` says which.
    pub fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        // The reader has had enough, as `head` does, so only the exit status need say that the rest was dropped.
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self::default();
        }
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
        Wording::new(format!("cannot {verb} `{}`: {reason}", path.display())).into()
    }

    /// All the values, or else all the failures as one.
    pub fn gather<T>(results: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
        let (mut values, mut failures) = (Vec::new(), None::<Self>);
        for result in results {
            match result {
                Ok(value) => values.push(value),
                Err(failure) => {
                    let all = failures.get_or_insert_default();
                    all.diagnostics.extend(failure.diagnostics);
                    all.is_wrong_call |= failure.is_wrong_call;
                }
            }
        }
        failures.map_or(Ok(values), Err)
    }
}

impl From<Wording> for Failure {
    fn from(wording: Wording) -> Self {
        vec![Diagnostic::error(wording)].into()
    }
}

impl From<Vec<Diagnostic>> for Failure {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics, is_wrong_call: false }
    }
}

/// Standard error.
#[derive(Clone, Copy)]
pub struct Console(MessageFormat);

impl Console {
    pub fn new(format: MessageFormat) -> Self {
        Self(format)
    }

    /// Whether a person reads it, and not a program.
    pub fn is_human(self) -> bool {
        matches!(self.0, MessageFormat::Human)
    }

    pub fn show(self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            // If standard error is gone there is nobody to tell, and the exit status still says what happened.
            let _ = match self.0 {
                MessageFormat::Human => anstream::stderr().write_all(human(diagnostic).as_bytes()),
                MessageFormat::Json => io::stderr().write_all(json(diagnostic).as_bytes()),
            };
        }
    }

    /// Shows a failure, and gives its exit status.
    pub fn fail(self, failure: &Failure) -> ExitCode {
        self.show(&failure.diagnostics);
        ExitCode::from(if failure.is_wrong_call { 2 } else { 1 })
    }
}

/// A wording may have several lines, but nothing else in it may steer the terminal.
fn safe(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

fn human(Diagnostic { is_warning, wording, excerpt }: &Diagnostic) -> String {
    let level = if *is_warning { Level::WARNING } else { Level::ERROR };
    let mut group = Group::with_title(level.primary_title(safe(&wording.cause)));
    if let Some(excerpt @ Excerpt { file, line, skipped, text, mark }) = excerpt {
        let annotation = AnnotationKind::Primary.span(mark.clone());
        let snippet = Snippet::source(format!("{text}\n")).line_start(*line as usize).annotation(annotation);
        group = if *skipped == 0 {
            group.element(snippet.path(file))
        } else {
            let origin = Origin::path(file).line(*line as usize).char_column(excerpt.column(mark.start));
            group.element(origin).element(snippet)
        };
    }
    let group = group.elements(wording.fix.as_deref().map(|fix| Level::HELP.message(safe(fix))));
    Renderer::styled().render(&[group]) + if excerpt.is_some() { "\n\n" } else { "\n" }
}

fn json(Diagnostic { is_warning, wording, excerpt }: &Diagnostic) -> String {
    let excerpt = excerpt.as_ref();
    let object = json!({
        "severity": if *is_warning { "warning" } else { "error" },
        "message": safe(&wording.cause),
        "help": wording.fix.as_deref().map(safe),
        "file": excerpt.map(|excerpt| &excerpt.file),
        "line": excerpt.map(|excerpt| excerpt.line),
        "column": excerpt.map(|excerpt| excerpt.column(excerpt.mark.start)),
        "end_column": excerpt.map(|excerpt| excerpt.column(excerpt.mark.end)),
    });
    format!("{object}\n")
}
