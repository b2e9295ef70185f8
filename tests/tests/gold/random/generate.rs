//! Makes well-typed programs that stay within their arrays and never divide by zero.

use bas_tests::property::{below, pick};
use quickcheck::Gen;

use super::tree::Expression::{self, Call, Convert, Infix, Literal, Prefix, Read, Reference};
use super::tree::{Block, Function, Place, Program, Shape, Statement, Type, Variable};

const U8: Type = Type::unsigned(1);
const U16: Type = Type::unsigned(2);

/// Every array has at least this many elements, so any slice does.
const SHORTEST: usize = 4;

struct Generator<'r> {
    random: &'r mut Gen,
    /// A few types for each program, so that its variables often fit one another.
    types: Vec<Type>,
    visible: Vec<Variable>,
    functions: Vec<Function>,
    variables: usize,
    /// Calls decide where locals live, so some functions make none.
    makes_calls: bool,
    result: Type,
}

pub fn program(random: &mut Gen) -> Program {
    let types =
        (0..3).map(|_| Type { bytes: pick(random, &[1, 1, 2, 2, 3, 4]), signed: below(random, 2) == 0 }).collect();
    let (visible, functions) = (Vec::new(), Vec::new());
    let mut generator = Generator { random, types, visible, functions, variables: 0, makes_calls: false, result: U8 };
    let mut globals = vec![generator.global(Type::unsigned(4), Shape::Scalar)];
    for ty in generator.types.clone() {
        let array = generator.array(&[SHORTEST, 8, 64, 130]);
        globals.extend([Shape::Scalar, Shape::Scalar, array].map(|shape| generator.global(ty, shape)));
    }
    (0..4).for_each(|number| generator.function(number == 3));
    Program { globals, rotation: generator.below(100), functions: generator.functions }
}

fn infix(ty: Type, left: Expression, operator: &'static str, right: Expression) -> Expression {
    Infix(ty, left.into(), operator, right.into())
}

impl Generator<'_> {
    fn below(&mut self, limit: usize) -> usize {
        below(self.random, limit as u64) as usize
    }

    fn ty(&mut self) -> Type {
        pick(self.random, &self.types)
    }

    /// A type that widens to `ty`.
    fn narrower(&mut self, ty: Type) -> Type {
        let bytes = pick(self.random, &[1, 2, 4, 4]).min(ty.bytes);
        Type { bytes, signed: ty.signed && (bytes == ty.bytes || self.below(2) == 0) }
    }

    fn number(&mut self, ty: Type) -> i128 {
        let (values, bit) = (ty.values(), 1 << self.below(8 * ty.bytes as usize));
        let (small, any) = (self.below(12) as i128, self.below(1 << 31) as i128 * 3);
        ty.wrap(pick(
            self.random,
            &[0, 1, -1, small, small, any, any, bit, bit - 1, bit + 2, values.start, values.end - 1],
        ))
    }

    fn array(&mut self, lengths: &[usize]) -> Shape {
        Shape::Array { start: pick(self.random, &[0, 0, 3, 120, 1000]), length: pick(self.random, lengths) }
    }

    fn variable(&mut self, ty: Type, shape: Shape, mutable: bool) -> Variable {
        self.variables += 1;
        let variable = Variable { id: self.variables, ty, shape, mutable };
        self.visible.push(variable);
        variable
    }

    fn global(&mut self, ty: Type, shape: Shape) -> Statement {
        let length = if let Shape::Array { length, .. } = shape { length } else { 1 };
        Statement::Let(self.variable(ty, shape, true), (0..length).map(|_| Literal(self.number(ty))).collect())
    }

    /// A visible variable, more often a recent one. The globals have one of each type and shape that is asked for.
    fn find(&mut self, wanted: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let found: Vec<_> = self.visible.iter().copied().filter(wanted).collect();
        let index = self.below(found.len().max(1)).max(self.below(found.len().max(1)));
        found.get(index).copied()
    }

    fn place(&mut self, variable: Variable, depth: u32) -> Place {
        let (start, length) = match variable.shape {
            Shape::Array { start, length } => (start as i128, length),
            Shape::Slice => (0, SHORTEST),
            _ => return Place(variable, None),
        };
        if depth == 0 || self.below(4) == 0 {
            return Place(variable, Some(Literal(start + self.below(length) as i128).into()));
        }
        let ty = if start < 125 { pick(self.random, &[U8, U16]) } else { U16 };
        let offset = infix(ty, self.typed(ty, depth - 1), "bitand", Literal((1 << length.ilog2()) - 1));
        Place(variable, Some(infix(ty, offset, "+", Literal(start)).into()))
    }

    /// The value of a parameter or local of any shape but an array.
    fn initial(&mut self, ty: Type, shape: Shape) -> Expression {
        let is_array = |variable: &Variable| matches!(variable.shape, Shape::Array { .. });
        match (shape, self.find(|it| it.ty == ty && it.mutable && (shape != Shape::Slice || is_array(it)))) {
            (Shape::Pointer, Some(target)) => Reference(self.place(target, 1)),
            (Shape::Slice, Some(target)) => Reference(Place(target, None)),
            _ => self.fitting(ty, 2),
        }
    }

    /// An expression that may stand where a `ty` is needed.
    fn fitting(&mut self, ty: Type, depth: u32) -> Expression {
        let narrower = self.narrower(ty);
        if self.below(4) == 0 { Literal(self.number(ty)) } else { self.typed(narrower, depth) }
    }

    /// Two operands whose common type is `ty`.
    fn operands(&mut self, ty: Type, depth: u32) -> (Expression, Expression) {
        let (typed, other) = (self.typed(ty, depth), self.fitting(ty, depth));
        if self.below(3) == 0 { (other, typed) } else { (typed, other) }
    }

    /// An expression of exactly the type `ty`.
    fn typed(&mut self, ty: Type, depth: u32) -> Expression {
        let (less, other) = (depth.saturating_sub(1), self.ty());
        match self.below(if depth == 0 { 4 } else { 17 }) {
            0..4 => match self.find(|variable| variable.ty == ty) {
                Some(variable) => Read(self.place(variable, depth)),
                None => Convert(ty, self.typed(other, less).into()),
            },
            4..8 => {
                let (left, right) = self.operands(ty, less);
                infix(ty, left, pick(self.random, &["+", "+", "-", "-", "*"]), right)
            }
            8 => {
                let (narrower, number) = (self.narrower(ty), self.number(ty));
                let unsigned = Type::unsigned(narrower.bytes);
                let odd = Convert(narrower, infix(unsigned, self.typed(unsigned, less), "bitor", Literal(1)).into());
                let divisor = if number != 0 && self.below(2) == 0 { Literal(number) } else { odd };
                infix(ty, self.typed(ty, less), "/", divisor)
            }
            9 | 10 => {
                let count = self.below(8 * ty.bytes as usize + 2) as i128;
                let count = Literal(pick(self.random, &[1, count, count, count & !7]));
                infix(ty, self.typed(ty, less), pick(self.random, &["<<", ">>"]), count)
            }
            11 | 12 if !ty.signed => {
                let right = if self.below(2) == 0 { Literal(self.number(ty)) } else { self.typed(ty, less) };
                infix(ty, self.typed(ty, less), pick(self.random, &["bitand", "bitor", "bitxor"]), right)
            }
            13 => Prefix(ty, if ty.signed || self.below(2) == 0 { "-" } else { "bitnot" }, self.typed(ty, less).into()),
            14 | 15 if self.makes_calls && !self.functions.is_empty() => {
                let function = self.below(self.functions.len());
                let parameters = self.functions[function].parameters.clone();
                let makes_calls = std::mem::replace(&mut self.makes_calls, depth > 1);
                let arguments = parameters.iter().map(|it| self.initial(it.ty, it.shape)).collect();
                self.makes_calls = makes_calls;
                Convert(ty, Call { function, by_pointer: self.below(5) == 0, arguments }.into())
            }
            16 if self.below(2) == 0 => Convert(ty, self.condition(less).into()),
            16 => Convert(ty, Literal(self.number(other)).into()),
            _ => Convert(ty, self.typed(other, less).into()),
        }
    }

    fn condition(&mut self, depth: u32) -> Expression {
        match self.below(if depth == 0 { 1 } else { 8 }) {
            0..4 => {
                let ty = self.ty();
                let (left, right) = self.operands(ty, depth);
                infix(U8, left, pick(self.random, &["==", "!=", "<", "<=", ">", ">="]), right)
            }
            4 => Prefix(U8, "not", self.condition(depth - 1).into()),
            _ => {
                let operator = pick(self.random, &["and", "or", "and", "or", "=="]);
                infix(U8, self.condition(depth - 1), operator, self.condition(depth - 1))
            }
        }
    }

    fn function(&mut self, is_last: bool) {
        let visible = self.visible.len();
        (self.result, self.makes_calls) = (self.ty(), is_last || self.below(3) == 0);
        let mut parameters = Vec::new();
        for _ in 0..if is_last { 0 } else { self.below(4) } {
            let (ty, shape) =
                (self.ty(), pick(self.random, &[Shape::Scalar, Shape::Scalar, Shape::Pointer, Shape::Slice]));
            parameters.push(self.variable(ty, shape, false));
        }
        let mut body = Block((0..if is_last { 6 } else { 3 }).map(|_| self.statement(2, false)).collect());
        if is_last {
            // Every function is called at least once.
            for function in 0..self.functions.len() {
                let parameters = self.functions[function].parameters.clone();
                let arguments = parameters.iter().map(|it| self.initial(it.ty, it.shape)).collect();
                body.0.push(self.note(Call { function, by_pointer: false, arguments }));
            }
        }
        body.0.push(Statement::Return(self.fitting(self.result, 2)));
        self.visible.truncate(visible);
        self.functions.push(Function { parameters, result: self.result, body });
    }

    /// Adds a value to the first global, so that it shows in the end.
    fn note(&self, value: Expression) -> Statement {
        Statement::Assign(Place(self.visible[0], None), "+=", Convert(self.visible[0].ty, value.into()))
    }

    fn block(&mut self, depth: u32, in_loop: bool) -> Block {
        let visible = self.visible.len();
        let mut statements: Vec<_> = (0..self.below(4)).map(|_| self.statement(depth, in_loop)).collect();
        match self.below(12) {
            0 if in_loop => statements.push(Statement::Break),
            1 if in_loop => statements.push(Statement::Continue),
            2 if self.functions.len() < 3 => statements.push(Statement::Return(self.fitting(self.result, 1))),
            _ => {}
        }
        self.visible.truncate(visible);
        Block(statements)
    }

    /// The variable and the body of a `for`.
    fn for_body(&mut self, ty: Type, depth: u32) -> (Variable, Block) {
        let each = self.variable(ty, Shape::Scalar, false);
        let mut body = self.block(depth - 1, true);
        body.0.insert(0, self.note(Read(Place(each, None))));
        self.visible.pop();
        (each, body)
    }

    fn statement(&mut self, depth: u32, in_loop: bool) -> Statement {
        let ty = self.ty();
        let target = self.find(|it| it.ty == ty && (it.mutable || it.shape != Shape::Scalar)).expect("a global");
        match self.below(if depth == 0 { 9 } else { 14 }) {
            0..3 => {
                let array = self.array(&[SHORTEST]);
                let shape = pick(
                    self.random,
                    &[array, Shape::Pointer, Shape::Slice, Shape::Scalar, Shape::Scalar, Shape::Scalar],
                );
                let values = (0..if shape == array { SHORTEST } else { 1 }).map(|_| self.initial(ty, shape)).collect();
                Statement::Let(self.variable(ty, shape, shape == array || shape == Shape::Scalar), values)
            }
            3 if target.shape == Shape::Scalar => {
                let (count, own) = (Literal(pick(self.random, &[1, 1, 2, 8, 9])), Read(Place(target, None)));
                let value = infix(ty, own, pick(self.random, &["<<", ">>", "+", "-", "*"]), count);
                Statement::Assign(Place(target, None), "=", value)
            }
            3..7 => Statement::Assign(
                self.place(target, 2),
                pick(self.random, &["=", "=", "+=", "-="]),
                self.fitting(ty, 2),
            ),
            7 | 8 => {
                let value = self.typed(ty, 3);
                self.note(value)
            }
            9 | 10 => {
                let branches =
                    (0..=self.below(2)).map(|_| (self.condition(2), self.block(depth - 1, in_loop))).collect();
                Statement::If(branches, self.block(depth - 1, in_loop))
            }
            11 => {
                // The counter is out of the body's sight, and steps first so that `continue` cannot skip it.
                let counter = self.variable(U8, Shape::Scalar, true);
                self.visible.pop();
                let bounded = infix(U8, Read(Place(counter, None)), "<", Literal(3));
                let (condition, mut body) = (infix(U8, bounded, "and", self.condition(1)), self.block(depth - 1, true));
                body.0.insert(0, Statement::Assign(Place(counter, None), "+=", Literal(1)));
                let both = vec![Statement::Let(counter, vec![Literal(0)]), Statement::While(condition, body)];
                Statement::If(vec![(infix(U8, Literal(1), "<", Literal(2)), Block(both))], Block(Vec::new()))
            }
            12 => {
                let wider = if ty.bytes < 4 && self.below(2) == 0 { Type { bytes: 4, signed: true } } else { ty };
                let first = self.number(ty).min(ty.values().end - 4);
                let mut near = |ty| match self.below(2) {
                    0 => Literal(first + self.below(4) as i128),
                    _ => infix(
                        ty,
                        Convert(ty, infix(U8, self.typed(U8, 1), "bitand", Literal(3)).into()),
                        "+",
                        Literal(first),
                    ),
                };
                let (start, end) = (near(ty), near(wider));
                let (each, body) = self.for_body(ty, depth);
                Statement::Range(each, start, end, body)
            }
            _ => {
                let all = self.find(|it| it.ty == ty && matches!(it.shape, Shape::Array { .. } | Shape::Slice));
                let (each, body) = self.for_body(ty, depth);
                Statement::Elements(each, all.expect("a global"), body)
            }
        }
    }
}
