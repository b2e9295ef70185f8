//! Generates a program like a compiler's output, in our syntax and in the peers', from a file in `mixes/`.
//!
//! A row of a mix is `KEY | OURS | THEIRS`. A number as the key is the weight of an instruction. The rows of any other
//! key are written together: `head`, `function`, `enter`, `label` and `leave`. `comment` has the comment marks.
//!
//! `NAME = A B…` and `NAME = FROM..TO/STEP` define what `<NAME>` draws from. Both syntaxes of a row get the same draw,
//! and `<NAME2>` is another one. `<this>` is the function or label being defined, `<function>` is any function, and
//! `<back>` and `<ahead>` are labels near enough for a short branch.

use std::collections::HashMap;

use fastrand::Rng;

const LINES_PER_FUNCTION: usize = 48;
const WORDS: [&str; 12] =
    ["read", "buffer", "next", "table", "flush", "entry", "count", "parse", "state", "find", "length", "node"];

/// Ours, then theirs.
pub type Pair<T> = [T; 2];

#[derive(Default)]
struct Mix<'a> {
    classes: HashMap<&'a str, Vec<String>>,
    /// Each as often as its weight.
    instructions: Vec<Pair<&'a str>>,
    parts: HashMap<&'a str, Vec<Pair<&'a str>>>,
}

impl<'a> Mix<'a> {
    fn parse(text: &'a str) -> Self {
        let mut mix = Self::default();
        for line in text.lines().filter(|line| !line.is_empty()) {
            if let [key, ours, theirs] = *line.split(" | ").map(str::trim).collect::<Vec<_>>() {
                match key.parse() {
                    Ok(weight) => mix.instructions.extend(std::iter::repeat_n([ours, theirs], weight)),
                    Err(_) => mix.parts.entry(key).or_default().push([ours, theirs]),
                }
            } else {
                let (name, choices) = line.split_once(" = ").expect("a row or a class");
                mix.classes.insert(name, range(choices).unwrap_or(choices.split(' ').map(Into::into).collect()));
            }
        }
        mix
    }
}

/// `FROM..TO/STEP`
fn range(text: &str) -> Option<Vec<String>> {
    let (from, (to, step)) = text.split_once("..").and_then(|(from, rest)| Some((from, rest.split_once('/')?)))?;
    Some((from.parse::<u32>().ok()?..to.parse().ok()?).step_by(step.parse().ok()?).map(|it| it.to_string()).collect())
}

struct Generator<'a> {
    mix: &'a Mix<'a>,
    random: Rng,
    texts: Pair<String>,
    functions: usize,
    /// The number of the latest label.
    label: usize,
    this: String,
}

/// A program of about this many lines. It is for assembling, not for running.
pub fn generate(mix: &str, lines: usize) -> Pair<String> {
    let (mix, functions) = (&Mix::parse(mix), lines / LINES_PER_FUNCTION);
    let mut it =
        Generator { mix, random: Rng::with_seed(1), texts: <_>::default(), functions, label: 0, this: "".into() };
    it.part("head", "");
    (0..functions).for_each(|number| it.function(number));
    it.texts
}

fn function_name(number: usize) -> String {
    format!("{}_{}_{number}", WORDS[number % 11], WORDS[number % 12])
}

impl<'a> Generator<'a> {
    fn function(&mut self, number: usize) {
        self.this = function_name(number);
        self.part("function", "");
        self.part("enter", "    ");
        for _ in 0..self.random.usize(1..10) {
            self.next_label();
            for _ in 0..self.random.usize(2..14) {
                let instruction = self.random.choice(&self.mix.instructions).expect("an instruction");
                self.row(*instruction, "    ");
                self.end_line();
            }
        }
        self.next_label();
        self.part("leave", "    ");
    }

    fn next_label(&mut self) {
        self.label += 1;
        self.this = self.label.to_string();
        self.part("label", "");
    }

    /// A fifth of the instructions have a comment.
    fn end_line(&mut self) {
        let words = (self.random.u8(..5) == 0).then(|| [(); 3].map(|()| WORDS[self.random.usize(..12)]).join(" "));
        for (text, mark) in self.texts.iter_mut().zip(self.mix.parts["comment"][0]) {
            text.extend(words.iter().flat_map(|words| ["    ", mark, " ", words]).chain(["\n"]));
        }
    }

    fn part(&mut self, key: &str, indent: &str) {
        for &row in &self.mix.parts[key] {
            self.row(row, indent);
            self.texts.iter_mut().for_each(|text| text.push('\n'));
        }
    }

    fn row(&mut self, row: Pair<&'a str>, indent: &str) {
        let mut drawn: Vec<(&str, String)> = Vec::new();
        for (syntax, mut rest) in row.into_iter().enumerate() {
            self.texts[syntax] += indent;
            while let Some((before, name, after)) = placeholder(rest) {
                let index = drawn.iter().position(|(other, _)| *other == name).unwrap_or_else(|| {
                    drawn.push((name, self.draw(name)));
                    drawn.len() - 1
                });
                self.texts[syntax].extend([before, &drawn[index].1]);
                rest = after;
            }
            self.texts[syntax] += rest;
        }
    }

    fn draw(&mut self, name: &str) -> String {
        match name {
            "this" => self.this.clone(),
            "function" => function_name(self.random.usize(..self.functions)),
            "back" => (self.label - self.random.usize(..2)).max(1).to_string(),
            "ahead" => (self.label + 1).to_string(),
            _ => self
                .random
                .choice(&self.mix.classes[name.trim_end_matches(char::is_numeric)])
                .expect("a choice")
                .clone(),
        }
    }
}

/// `BEFORE < NAME > AFTER`
fn placeholder(text: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = text.split_once('<')?;
    rest.split_once('>').map(|(name, after)| (before, name, after))
}
