//! The statements of a function, and the blocks that they open and close.

use super::Compiler;
use super::item::{Access, Value};
use super::loops::Counter;
use crate::dialect::gold::Fault;
use crate::dialect::gold::code::{Label, Level};
use crate::dialect::gold::token::Kind;
use crate::dialect::gold::types::Type;
use crate::emit::Result;
use crate::error::Span;
use crate::memory::Index;

#[derive(Clone, Copy)]
pub struct Block {
    /// `If`, `Else`, `While` or `For`.
    kind: Kind,
    pub span: Span,
    /// How many locals there were before it, and how full the pool was.
    locals: Index,
    level: Level,
    /// The jumps from this index on are taken when its condition fails.
    jumps: Index,
    pub exit: Label,
    /// Where a round of a loop starts.
    pub head: Label,
    /// Where `continue` leads in a `for`.
    next: Label,
    pub counter: Option<Counter>,
}

impl Compiler<'_, '_, '_> {
    /// Compiles a piece of a function. Unless a header `is_sound`, its function is passed over.
    #[inline(never)]
    pub fn body(&mut self, is_sound: bool) {
        self.unit.opened.clear();
        let mut compiled = Ok(());
        if matches!(self.peek(), Kind::Fun | Kind::Isr) {
            self.close_function(Kind::Stop);
            if is_sound && !self.unit.too_large {
                compiled = self.open_function();
            }
        }
        while compiled.is_ok() && self.unit.function.is_some() && self.peek() != Kind::Stop {
            compiled = self.check_size().and_then(|()| self.statement());
            self.coder.end_statement();
            self.coder.catch_up();
        }
        if self.check_size().is_err() {
            self.unit.function = None;
        }
    }

    /// statement = binding | return | assignment | call | "break" | "continue" | part of an if, a while or a for
    fn statement(&mut self) -> Result {
        match self.peek() {
            Kind::Constant | Kind::Let => self.binding().and_then(|()| self.expect_stop()),
            Kind::Return => self.return_statement(),
            Kind::If | Kind::While | Kind::For => self.open_block(),
            Kind::Elseif | Kind::Else => self.alternative(),
            Kind::End => self.close_block(),
            Kind::Break | Kind::Continue => self.leave_round(),
            Kind::Use => Err(self.unexpected(Fault::InsideFunction, &[])),
            Kind::Endfun | Kind::Endisr => {
                let found = self.next().kind;
                self.close_function(found);
                Ok(())
            }
            _ => self.assignment(),
        }
    }

    /// Any statement after a binding starts with a token that has ended this one in the queue.
    fn expect_stop(&mut self) -> Result {
        if self.peek() == Kind::Stop { Ok(()) } else { Err(self.unexpected(Fault::Unused, &[])) }
    }

    /// assignment = expression ("=" | "+=" | "-=") expression
    #[inline(never)]
    fn assignment(&mut self) -> Result {
        let target = self.expression(Type::VOID)?;
        let operator = match self.peek() {
            Kind::Assign => None,
            Kind::AddAssign => Some(Kind::Plus),
            Kind::SubtractAssign => Some(Kind::Minus),
            _ if target.access == Access::Returned => return Ok(()),
            _ => return Err(self.error(target.span, Fault::Unused)),
        };
        let place = match target.value {
            Value::Stored(place) if self.is_writable(&target) && self.unit.types.is_storable(target.ty) => place,
            _ => return Err(self.error(target.span, Fault::Immutable)),
        };
        self.next();
        let mut item = target;
        if let Some(operator) = operator {
            self.hold(&mut item);
            let right = self.expression(target.ty)?;
            item = self.binary(operator, &item, &right, self.since(target.span))?;
            self.coerce(&mut item, target.ty)?;
        } else {
            item = self.expression_of(target.ty)?;
        }
        self.store(&item, place);
        Ok(())
    }

    /// "if" expression "then" | "while" expression "do" | for
    #[inline(never)]
    fn open_block(&mut self) -> Result {
        let (token, none) = (self.next(), Label::default());
        let pushed = self.unit.blocks.push(Block {
            kind: token.kind,
            span: self.locate(token.span),
            locals: self.unit.scopes.depth(),
            level: self.coder.code.storage.level(),
            jumps: self.unit.jumps.end(),
            exit: none,
            head: if token.kind == Kind::While { self.coder.head() } else { none },
            next: none,
            counter: None,
        });
        self.stored(pushed)?;
        match token.kind {
            Kind::For => self.for_loop(),
            Kind::While => self.guard(Kind::Do),
            _ => self.guard(Kind::Then),
        }
    }

    /// A condition and the keyword after it.
    fn guard(&mut self, keyword: Kind) -> Result {
        let condition = self.expression(Type::BOOL)?;
        self.expect(keyword)?;
        self.require(&condition).map(drop)
    }

    fn leave_scope(&mut self, block: &Block) {
        // Stores to the block's variables must not be taken for those to temporaries, which will have their room.
        self.coder.end_statement();
        self.unit.scopes.leave(block.locals);
        self.coder.code.storage.return_to(block.level);
    }

    /// "elseif" expression "then" | "else"
    fn alternative(&mut self) -> Result {
        let Some(open) = self.unit.blocks.last_mut().filter(|block| block.kind == Kind::If) else {
            return Err(self.unexpected(Fault::Unopened, &[]));
        };
        self.coder.jump(&mut open.exit);
        if self.reader.token.kind == Kind::Else {
            open.kind = Kind::Else;
        }
        let block = *open;
        self.leave_scope(&block);
        self.land(block.jumps);
        if self.next().kind == Kind::Elseif { self.guard(Kind::Then) } else { Ok(()) }
    }

    /// "end"
    #[inline(never)]
    fn close_block(&mut self) -> Result {
        let mut block = self.unit.blocks.pop().ok_or_else(|| self.unexpected(Fault::Unopened, &[]))?;
        self.next();
        self.coder.place(block.next);
        match block.counter {
            Some(counter) => self.count(&counter, &mut block.head),
            None if block.kind == Kind::While => self.coder.jump(&mut block.head),
            None => {}
        }
        self.land(block.jumps);
        self.coder.place(block.exit);
        self.coder.forget(block.head);
        self.leave_scope(&block);
        Ok(())
    }

    /// "break" | "continue"
    fn leave_round(&mut self) -> Result {
        let token = self.next();
        let Some(block) = self.unit.blocks.iter_mut().rfind(|block| matches!(block.kind, Kind::While | Kind::For))
        else {
            return Err(self.error(token.span, Fault::OutsideLoop));
        };
        self.coder.jump(match (token.kind, block.kind) {
            (Kind::Break, _) => &mut block.exit,
            (_, Kind::While) => &mut block.head,
            _ => &mut block.next,
        });
        Ok(())
    }
}
