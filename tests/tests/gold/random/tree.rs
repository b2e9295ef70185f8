//! The tree of a program, and its text.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, PartialEq)]
pub struct Type {
    pub bytes: u32,
    pub signed: bool,
}

impl Type {
    pub const fn unsigned(bytes: u32) -> Self {
        Self { bytes, signed: false }
    }

    pub fn values(self) -> std::ops::Range<i128> {
        let count = 1 << (8 * self.bytes);
        if self.signed { -count / 2..count / 2 } else { 0..count }
    }

    pub fn wrap(self, number: i128) -> i128 {
        let values = self.values();
        (number - values.start).rem_euclid(values.end - values.start) + values.start
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Scalar,
    Array { start: usize, length: usize },
    Pointer,
    Slice,
}

/// Each has a number of its own, so the tree needs no scopes.
#[derive(Clone, Copy)]
pub struct Variable {
    pub id: usize,
    pub ty: Type,
    pub shape: Shape,
    pub mutable: bool,
}

/// A scalar, an element or what a pointer points to.
pub struct Place(pub Variable, pub Option<Box<Expression>>);

pub enum Expression {
    /// It takes its type from what is beside it.
    Literal(i128),
    Read(Place),
    Convert(Type, Box<Expression>),
    Prefix(Type, &'static str, Box<Expression>),
    /// Comparisons and logic give 0 or 1.
    Infix(Type, Box<Expression>, &'static str, Box<Expression>),
    Call {
        function: usize,
        by_pointer: bool,
        arguments: Vec<Expression>,
    },
    /// `&place`, which is a slice for an array with no index.
    Reference(Place),
}

pub enum Statement {
    /// An array has a value for each element.
    Let(Variable, Vec<Expression>),
    Assign(Place, &'static str, Expression),
    If(Vec<(Expression, Block)>, Block),
    While(Expression, Block),
    Range(Variable, Expression, Expression, Block),
    Elements(Variable, Variable, Block),
    Break,
    Continue,
    Return(Expression),
}

pub struct Block(pub Vec<Statement>);

pub struct Function {
    pub parameters: Vec<Variable>,
    pub result: Type,
    pub body: Block,
}

/// `main` calls the last function, and then copies each global to $C000 and up.
pub struct Program {
    pub globals: Vec<Statement>,
    pub functions: Vec<Function>,
    /// How far the top-level statements are rotated, so that some come after their uses.
    pub rotation: usize,
}

impl Program {
    pub fn global_variables(&self) -> impl Iterator<Item = Variable> {
        self.globals
            .iter()
            .filter_map(|global| if let Statement::Let(variable, _) = global { Some(*variable) } else { None })
    }
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Variable {
    fn declaration(&self) -> String {
        let Self { id, ty, .. } = self;
        match self.shape {
            Shape::Scalar => format!("v{id}: {ty}"),
            Shape::Array { start, length } => format!("v{id}: [mut {ty}; {start} to {}]", start + length),
            Shape::Pointer => format!("v{id}: &{ty}"),
            Shape::Slice => format!("v{id}: &[{ty}]"),
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.signed { 'i' } else { 'u' }, 8 * self.bytes)
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self(variable, Some(index)) => write!(f, "v{}[{index}]", variable.id),
            Self(variable, None) => {
                write!(f, "{}v{}", if variable.shape == Shape::Pointer { "@" } else { "" }, variable.id)
            }
        }
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(number) => write!(f, "{number}"),
            Self::Read(place) => write!(f, "{place}"),
            Self::Convert(ty, operand) => write!(f, "{ty}({operand})"),
            Self::Prefix(_, operator, operand) => write!(f, "({operator} {operand})"),
            Self::Infix(_, left, operator, right) => write!(f, "({left} {operator} {right})"),
            Self::Call { function, by_pointer: true, arguments } => write!(f, "(&f{function})({})", list(arguments)),
            Self::Call { function, arguments, .. } => write!(f, "f{function}({})", list(arguments)),
            Self::Reference(place) => write!(f, "&{place}"),
        }
    }
}

impl Display for Statement {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Let(variable, values) => {
                write!(f, "let {}{} = ", if variable.mutable { "mut " } else { "" }, variable.declaration())?;
                if let [value] = &values[..] { write!(f, "{value}") } else { write!(f, "[{}]", list(values)) }
            }
            Self::Assign(place, operator, value) => write!(f, "{place} {operator} {value}"),
            Self::If(branches, otherwise) => {
                let branches: Vec<_> = branches.iter().map(|(test, body)| format!("if {test} then\n{body}")).collect();
                write!(
                    f,
                    "{}{}{otherwise}end",
                    branches.join("else"),
                    if otherwise.0.is_empty() { "" } else { "else\n" }
                )
            }
            Self::While(condition, body) => write!(f, "while {condition} do\n{body}end"),
            Self::Range(each, start, end, body) => {
                write!(f, "for {} in {start} to {end} do\n{body}end", each.declaration())
            }
            Self::Elements(each, all, body) => write!(f, "for {} in v{} do\n{body}end", each.declaration(), all.id),
            Self::Break => write!(f, "break"),
            Self::Continue => write!(f, "continue"),
            Self::Return(value) => write!(f, "return {value}"),
        }
    }
}

impl Display for Block {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|statement| writeln!(f, "{statement}"))
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut items: Vec<String> = self.globals.iter().map(Statement::to_string).collect();
        for (number, Function { parameters, result, body }) in self.functions.iter().enumerate() {
            let parameters = list(parameters.iter().map(Variable::declaration));
            items.push(format!("fun f{number}({parameters}) -> {result}\n{body}endfun"));
        }
        let (mut main, mut address) = (format!("fun main()\nf{}()\n", self.functions.len() - 1), 0xC000);
        for Variable { id, ty, shape, .. } in self.global_variables() {
            let (length, value) = match shape {
                Shape::Array { length, .. } => (length, format!("v{id}")),
                _ => (1, format!("[v{id}]")),
            };
            main +=
                &format!("constant out: [mut {ty}; {length}] = mem.as-constant-array({address:#x}) out = {value}\n");
            address += length * ty.bytes as usize;
        }
        items.extend([main + "endfun", "use mem".into()]);
        let rotation = self.rotation % items.len();
        items.rotate_left(rotation);
        writeln!(f, "{}", items.join("\n"))
    }
}
