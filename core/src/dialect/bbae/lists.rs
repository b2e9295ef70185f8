//! The parts of a line that may be of any length, and so are dealt with a token at a time: the arguments of jumps and
//! calls, the parts of a `build`, bytes, and inline code with its registers.

use super::compiler::Compiler;
use super::generate::Register;
use super::keywords::{Command, Keyword, Operation};
use super::literal::Literal;
use super::node::{Condition, Op};
use super::types::Type;
use super::values::{Argument, Binding, Term};
use super::{Expected, Fault, Kind};
use crate::emit::{Blame, Emitter, Result};
use crate::error::Span;
use crate::memory::Index;
use crate::names::Scope;

/// The number of `xmm0` in a list of registers.
const FIRST_SSE: u32 = 12800;

impl Compiler<'_> {
    /// One of a list of values.
    pub fn item(&mut self, token: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        if token == b"else" && self.line.is(Command::If) && self.names.find(Scope::ONLY, token).is_none() {
            // What follows is a `goto` in all but name.
            let goto = Keyword::Command(Command::Goto);
            self.terminate();
            self.jump(out)?;
            (self.line.keyword, self.line.expected, self.line.introduces) = (Some(goto), goto.grammar(), false);
            return Ok(());
        }
        let argument = self.argument(token, span, out)?;
        match self.line.keyword {
            Some(Keyword::Command(Command::Goto | Command::If)) => self.pass(argument, out),
            Some(Keyword::Operation(Operation::Build)) => self.build(argument, out),
            _ => self.settle(argument, Type::VOID, out).map(|value| self.window.stage(value)),
        }
    }

    /// An argument of a jump. The first jump to a block that is still to come says what its parameters are.
    fn pass(&mut self, argument: Argument, out: &mut Emitter<'_>) -> Result {
        let wanted = self.parameter(self.line.target, self.window.staged().len() as Index);
        let value = self.settle(argument, wanted.unwrap_or(Type::VOID), out)?;
        self.window.stage(value);
        match wanted {
            Some(ty) if ty != value.ty => Err(self.refuse(argument.span, Fault::Mismatch, &[ty, value.ty], out)),
            None if self.line.introduces => self.add_parameter(self.line.target, value.ty, out),
            _ => Ok(()),
        }
    }

    /// jump = ("if" value)? "goto" LABEL value*
    pub fn jump(&mut self, out: &mut Emitter<'_>) -> Result {
        let target = self.line.target;
        if let Some(block) = self.window.blocks.get(target)
            && block.count as usize != self.window.staged().len()
            && !block.is_faulty
            && self.window.full.is_none()
        {
            return Err(out.error(self.line.span, Fault::Arity { expected: block.count.into(), line: block.span.line }));
        }
        if self.line.is(Command::If) {
            let condition = self.of_kind(0, Kind::Integer, Type::I64, out)?;
            let test = self.window.test_zero(Condition::UNEQUAL, condition);
            self.window.push(Op::Branch(test.condition), Type::VOID, target as i32, &test.operands);
        } else {
            self.window.push(Op::Jump, Type::VOID, target as i32, &[]);
        }
        Ok(())
    }

    /// Puts the next part into the aggregate so far, which is kept as the line's argument.
    fn build(&mut self, part: Argument, out: &mut Emitter<'_>) -> Result {
        let (ty, offset) = (self.line.ty, self.line.count);
        let value = self.settle(part, Type::VOID, out)?;
        let aggregate = match self.arguments.pop() {
            Some(Argument { term: Term::Value(aggregate), .. }) => aggregate,
            _ => self.window.push(Op::Blank, ty, 0, &[]),
        };
        let term = Term::Value(self.window.push(Op::Inject, ty, offset as i32, &[aggregate, value]));
        self.arguments.try_push(Argument { term, ..part }).ok();
        self.line.count = offset.saturating_add(self.types.size(value.ty));
        Ok(())
    }

    /// A byte of a `static`, or of inline code.
    pub fn byte(&mut self, token: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        let literal = Literal::parse(token).blame(span, out)?;
        self.line.count = self.line.count.saturating_add(1);
        if self.line.is(Command::Static) {
            let byte = literal.count(u8::MAX.into()).blame(span, out)?;
            return out.bytes(&[byte as u8], span);
        }
        let ty = literal.ty(Type::I64);
        self.check_kind(ty, Kind::Integer, span, out)?;
        let bits = literal.bits(ty).ok_or_else(|| self.refuse(span, Fault::LiteralRange, &[ty], out))?;
        self.window.text.push(bits as u8).map(drop).blame(span, out)
    }

    /// Keeps the BAS at the start of `text`, and gives its length. It is indented so that its columns stay right.
    pub fn code(&mut self, text: &[u8], span: Span, out: &mut Emitter<'_>) -> Result<usize> {
        let length = match self.line.is(Command::Asm) {
            true => Some(text.len()),
            false => text.array_windows().rposition(|pair| pair == b"<-"),
        };
        let length = length.ok_or(Fault::Missing(Expected::Code)).blame(span, out)?;
        let kept = &mut self.window.text;
        let start = kept.len();
        let indented = (1..span.column).try_for_each(|_| kept.push(b' ').map(drop));
        let code = text.get(..length).unwrap_or_default();
        indented.and_then(|()| kept.extend(code)).and_then(|()| kept.extend(b"\n")).blame(span, out)?;
        self.line.count = (kept.len() - start) as u32;
        if self.line.is(Command::Asm) {
            return Ok(length);
        }
        self.line.expected = &[Expected::Inputs];
        Ok(length + b"<-".len())
    }

    /// A value for inline code.
    pub fn input(&mut self, token: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        let argument = self.argument(token, span, out)?;
        let value = self.settle(argument, Type::VOID, out)?;
        self.window.stage(value);
        self.check_kind(value.ty, Kind::Scalar, span, out)
    }

    /// The register of the output or input before it.
    pub fn register(&mut self, token: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        let register = match Literal::parse(token).blame(span, out)?.count(FIRST_SSE + 15) {
            Ok(number @ ..16) => Register(number as u8),
            Ok(number @ FIRST_SSE..) => Register::sse((number - FIRST_SSE) as u8),
            _ => return Err(out.error(span, Fault::Register)),
        };
        let is_input = matches!(self.line.expected, [Expected::Inputs]);
        let listed = if is_input { &mut self.line.inputs } else { &mut self.line.outputs };
        if core::mem::replace(listed, *listed | register.bit()) & register.bit() != 0 {
            return Err(out.error(span, Fault::RegisterTwice));
        }
        if is_input && register == Register::RSP {
            return Err(out.error(span, Fault::StackPointer));
        }
        if is_input {
            let number = self.window.constant(Type::I8, register.0.into());
            self.window.stage(number);
        } else if let Some(name) = self.outputs.get_mut(usize::from(register.0)) {
            *name = self.line.name;
        }
        Ok(())
    }

    /// Adds the code, whose inputs are staged, and then its outputs.
    pub fn inline(&mut self) {
        let end = self.window.text.len() as u32;
        let is_text = self.line.is(Command::Asm) || self.line.is(Command::AsmClobber);
        let code = self.window.push(Op::Inline { is_text }, Type::VOID, end.wrapping_sub(self.line.count) as i32, &[]);
        self.window.edit(code.node, |code| code.home = end);
        for register in Register::each(self.line.outputs) {
            let ty = if register.is_sse() { Type::F64 } else { Type::I64 };
            let value = self.window.push(Op::Output, ty, register.0.into(), &[]);
            if let Some(&name) = self.outputs.get(usize::from(register.0)) {
                self.bind(name, Binding::Value(value));
            }
        }
    }
}
