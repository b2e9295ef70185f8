//! Runs a program: Whitespace 0.3, with 64-bit cells and truncating division.

use std::io::{Read, Write};
use std::mem;

use super::console::Console;
use super::fault::Fault;
use super::heap::Heap;
use super::program::{Program, Step};
use super::stack::Stack;

/// Runs the Whitespace program `text`. What it wrote before a fault is kept, and the fault names its instruction.
pub fn run(text: &[u8], input: &mut dyn Read, output: &mut dyn Write) -> Result<(), String> {
    let program = Program::read(text);
    let mut console = Console::new(input, output);
    let ended = execute(&program.steps, &mut console);
    let flushed = console.flush();
    let Err((at, fault)) = ended else { return flushed.map_err(|error| format!("cannot write the output: {error}")) };
    Err(match program.origins.get(at) {
        None => fault.to_string(),
        Some(origin) if origin.mnemonic.is_empty() => format!("instruction {}: {fault}", origin.number),
        Some(origin) => format!("instruction {}, `{}`: {fault}", origin.number, origin.mnemonic),
    })
}

/// A fault comes with the index of its step.
fn execute(steps: &[Step], console: &mut Console<'_>) -> Result<(), (usize, Fault)> {
    let (stack, calls) = (Stack::default(), Stack::default());
    let (mut heap, mut machine) = (Heap::default(), Machine { at: 0, stack, calls });
    machine.run(steps, &mut heap, console).map_err(|fault| (machine.at, fault))
}

struct Machine {
    /// The step being run.
    at: usize,
    stack: Stack<i64>,
    calls: Stack<usize>,
}

impl Machine {
    #[inline(always)]
    fn run(&mut self, steps: &[Step], heap: &mut Heap, console: &mut Console<'_>) -> Result<(), Fault> {
        let Self { at, stack, calls } = self;
        loop {
            let mut jump = None;
            match *steps.get(*at).ok_or(Fault::RanOff)? {
                Step::Push(number) => stack.push(number)?,
                Step::Dup => stack.copy(0)?,
                Step::Copy(depth) => stack.copy(usize::try_from(depth).map_err(|_| Fault::Underflow)?)?,
                Step::Swap => {
                    let top = stack.pop()?;
                    let under = mem::replace(stack.top()?, top);
                    stack.push(under)?;
                }
                Step::Drop => drop(stack.pop()?),
                Step::Slide(count) => stack.slide(usize::try_from(count).unwrap_or(0))?,
                Step::Add => stack.combine(add)?,
                Step::Sub => stack.combine(subtract)?,
                Step::Mul => stack.combine(multiply)?,
                Step::Div => stack.combine(divide)?,
                Step::Mod => stack.combine(remainder)?,
                Step::Store => {
                    let value = stack.pop()?;
                    store(heap, stack.pop()?, value)?;
                }
                Step::Fetch => stack.top().map(|top| *top = heap.fetch(*top))?,
                Step::Call(target) => jump = calls.push(*at).map(|()| Some(target))?,
                Step::Jmp(target) => jump = Some(target),
                Step::Jz(target) => jump = (stack.pop()? == 0).then_some(target),
                Step::Jn(target) => jump = (stack.pop()? < 0).then_some(target),
                Step::Ret => *at = calls.pop().map_err(|_| Fault::NoCall)?,
                Step::End => return Ok(()),
                Step::PrintC => console.print_character(stack.pop()?)?,
                Step::PrintI => console.print_number(stack.pop()?)?,
                Step::ReadC => store(heap, stack.pop()?, console.read_character()?)?,
                Step::ReadI => store(heap, stack.pop()?, console.read_number()?)?,
                Step::PushAdd(number) => second(at, || stack.apply(add, number))?,
                Step::PushSub(number) => second(at, || stack.apply(subtract, number))?,
                Step::PushMul(number) => second(at, || stack.apply(multiply, number))?,
                Step::PushDiv(number) => second(at, || stack.apply(divide, number))?,
                Step::PushMod(number) => second(at, || stack.apply(remainder, number))?,
                Step::PushFetch(address) => second(at, || stack.push(heap.fetch(address)))?,
                Step::DupJz(target) => (jump, *at) = ((*stack.top()? == 0).then_some(target), *at + 1),
                Step::DupJn(target) => (jump, *at) = ((*stack.top()? < 0).then_some(target), *at + 1),
                Step::SubJz(target) => (jump, *at) = ((difference(stack)? == 0).then_some(target), *at + 1),
                Step::SubJn(target) => (jump, *at) = ((difference(stack)? < 0).then_some(target), *at + 1),
                Step::Flaw(flaw) => return Err(Fault::Flaw(flaw)),
            }
            match jump {
                None => *at += 1,
                Some(Program::UNDEFINED) => return Err(Fault::NoLabel),
                Some(target) => *at = target,
            }
        }
    }
}

/// Moves on to the second step of a pair before doing its work, so that a fault names that one.
#[inline(always)]
fn second<T>(at: &mut usize, work: impl FnOnce() -> T) -> T {
    *at += 1;
    work()
}

#[inline(always)]
fn store(heap: &mut Heap, address: i64, value: i64) -> Result<(), Fault> {
    if heap.store(address, value) { Ok(()) } else { Err(Fault::HeapFull) }
}

#[inline(always)]
fn difference(stack: &mut Stack<i64>) -> Result<i64, Fault> {
    let right = stack.pop()?;
    subtract(stack.pop()?, right)
}

fn add(left: i64, right: i64) -> Result<i64, Fault> {
    left.checked_add(right).ok_or(Fault::Overflow)
}

fn subtract(left: i64, right: i64) -> Result<i64, Fault> {
    left.checked_sub(right).ok_or(Fault::Overflow)
}

fn multiply(left: i64, right: i64) -> Result<i64, Fault> {
    left.checked_mul(right).ok_or(Fault::Overflow)
}

fn divide(left: i64, right: i64) -> Result<i64, Fault> {
    if right == 0 { Err(Fault::DivisionByZero) } else { left.checked_div(right).ok_or(Fault::Overflow) }
}

fn remainder(left: i64, right: i64) -> Result<i64, Fault> {
    if right == 0 { Err(Fault::DivisionByZero) } else { Ok(left.wrapping_rem(right)) }
}
