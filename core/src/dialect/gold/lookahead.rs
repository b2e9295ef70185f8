//! Questions that the parked tokens answer without being parsed.

use super::code::Exposure;
use super::queue::{Queue, Reader};
use super::scopes::Scopes;
use super::token::{Kind, Token};
use crate::memory::{Index, NONE};

/// A statement of a function is compiled once this many tokens have arrived from its start on, or the function's end.
/// It is a constant so that the code does not depend on how much memory was lent.
pub const LOOKAHEAD: usize = 256;

/// Finds the parentheses that start calls. When in doubt, one does.
struct Calls {
    previous: Kind,
    /// How much of `mem . name` has just passed. What that starts is no call.
    built_in: u8,
}

impl Calls {
    const START: Self = Self { previous: Kind::Stop, built_in: 0 };

    fn starts_at(&mut self, token: &Token, scopes: &Scopes<'_>) -> bool {
        let follows_value = (Kind::Name..=Kind::CloseBracket).contains(&self.previous);
        let starts = token.kind == Kind::OpenParen && follows_value && self.built_in != 3;
        self.built_in = match (token.kind, self.built_in) {
            (Kind::Dot, 1) | (Kind::Name, 2) => self.built_in + 1,
            (Kind::Name, _) if self.previous != Kind::Dot && scopes.text(token.name()) == b"mem" => 1,
            _ => 0,
        };
        self.previous = token.kind;
        starts
    }
}

impl Queue<'_> {
    /// The first name that the statement at `start` uses and that is not `defined`.
    pub fn first_missing(&self, start: Index, defined: &dyn Fn(Index) -> bool) -> Option<Index> {
        let (mut reader, mut previous) = (self.read(start), Kind::Stop);
        while reader.token.kind != Kind::Stop {
            let token = reader.token;
            self.advance(&mut reader);
            let introduced = matches!(previous, Kind::Dot | Kind::Fun | Kind::Isr | Kind::Use);
            if token.kind == Kind::Name && !introduced && reader.token.kind != Kind::Colon && !defined(token.name()) {
                return Some(token.name());
            }
            previous = token.kind;
        }
        None
    }

    /// Where the parenthesis of the statement's last call ends, or 0 if it has none.
    pub fn last_call(&self, mut reader: Reader, scopes: &Scopes<'_>) -> Index {
        let (mut calls, mut last) = (Calls::START, 0);
        while reader.token.kind != Kind::Stop {
            if calls.starts_at(&reader.token, scopes) {
                last = reader.end;
            }
            self.advance(&mut reader);
        }
        last
    }

    /// What can happen to a variable that the statement at `start` binds, from the token that ends at `from` to the
    /// end of the block. `name` is `NONE` for a variable that the source cannot mention.
    pub fn exposure(&self, start: Index, from: Index, name: Index, scopes: &Scopes<'_>) -> Exposure {
        let (mut reader, mut calls, mut exposure) = (self.read(start), Calls::START, Exposure::None);
        let (mut depth, mut after_ampersand) = (0u32, false);
        for _ in 0..LOOKAHEAD {
            let token = reader.token;
            match token.kind {
                _ if reader.end < from => {}
                Kind::Endfun | Kind::Endisr => return exposure,
                Kind::End | Kind::Else | Kind::Elseif if depth == 0 => return exposure,
                Kind::End => depth -= 1,
                Kind::If | Kind::While | Kind::For => depth += 1,
                Kind::Name if after_ampersand && token.name() == name => break,
                _ => {}
            }
            if reader.end >= from && calls.starts_at(&token, scopes) {
                exposure = Exposure::Calls;
            }
            after_ampersand = token.kind == Kind::Ampersand || (after_ampersand && token.kind == Kind::OpenParen);
            self.advance(&mut reader);
        }
        if name == NONE { Exposure::Calls } else { Exposure::Pointers }
    }
}
