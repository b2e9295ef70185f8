//! Runs a tree by the rules of the language, on numbers too wide to overflow.

use std::collections::HashMap;

use super::tree::{Block, Expression, Place, Program, Shape, Statement, Variable};

/// A longer run would make the test slow.
const MOST_STEPS: u32 = 6000;

/// Variables lie this far apart in `cells`. A pointer or a slice holds the number of a cell.
const SPACING: usize = 1000;

/// Why a block ends early.
enum Exit {
    Break,
    Continue,
    Return(i128),
    TooLong,
}

type Result<T = ()> = std::result::Result<T, Exit>;

struct Evaluator<'p> {
    program: &'p Program,
    cells: HashMap<usize, i128>,
    /// Of each array, by its first cell.
    lengths: HashMap<usize, usize>,
    steps: u32,
}

/// The bytes of the globals at the end, unless that takes too long.
pub fn run(program: &Program) -> Option<Vec<u8>> {
    let mut evaluator = Evaluator { program, cells: HashMap::new(), lengths: HashMap::new(), steps: 0 };
    program.globals.iter().try_for_each(|global| evaluator.statement(global)).ok()?;
    evaluator.call(program.functions.len() - 1, &[]).ok()?;
    let bytes = |variable: Variable| {
        evaluator.elements(variable).flat_map(move |cell| (0..variable.ty.bytes).map(move |n| (cell, n)))
    };
    Some(
        program.global_variables().flat_map(bytes).map(|(cell, n)| (evaluator.cells[&cell] >> (8 * n)) as u8).collect(),
    )
}

impl Evaluator<'_> {
    fn elements(&self, variable: Variable) -> std::ops::Range<usize> {
        let own = variable.id * SPACING;
        let first =
            if matches!(variable.shape, Shape::Pointer | Shape::Slice) { self.cells[&own] as usize } else { own };
        first..first + self.lengths.get(&first).unwrap_or(&1)
    }

    fn cell(&mut self, Place(variable, index): &Place) -> Result<usize> {
        let first = self.elements(*variable).start;
        let Some(index) = index else { return Ok(first) };
        let start = if let Shape::Array { start, .. } = variable.shape { start } else { 0 };
        Ok(first + self.value(index)? as usize - start)
    }

    fn bind(&mut self, variable: &Variable, values: &[i128]) {
        self.lengths.insert(variable.id * SPACING, values.len());
        self.cells.extend((variable.id * SPACING..).zip(values.iter().copied()));
    }

    fn values(&mut self, expressions: &[Expression]) -> Result<Vec<i128>> {
        expressions.iter().map(|expression| self.value(expression)).collect()
    }

    fn call(&mut self, function: usize, arguments: &[Expression]) -> Result<i128> {
        let function = &self.program.functions[function];
        for (parameter, value) in function.parameters.iter().zip(self.values(arguments)?) {
            self.bind(parameter, &[value]);
        }
        match self.block(&function.body) {
            Err(Exit::Return(value)) => Ok(value),
            _ => Err(Exit::TooLong),
        }
    }

    fn value(&mut self, expression: &Expression) -> Result<i128> {
        self.steps += 1;
        Ok(match expression {
            _ if self.steps > MOST_STEPS => return Err(Exit::TooLong),
            Expression::Literal(number) => *number,
            Expression::Read(place) => self.cell(place).map(|cell| self.cells[&cell])?,
            Expression::Reference(place) => self.cell(place)? as i128,
            Expression::Call { function, arguments, .. } => self.call(*function, arguments)?,
            Expression::Convert(ty, operand) => ty.wrap(self.value(operand)?),
            Expression::Prefix(ty, "-", operand) => ty.wrap(-self.value(operand)?),
            Expression::Prefix(ty, "bitnot", operand) => ty.wrap(!self.value(operand)?),
            Expression::Prefix(_, _, operand) => 1 - self.value(operand)?,
            Expression::Infix(ty, left, operator, right) => match (self.value(left)?, *operator) {
                (decided @ 0, "and") | (decided @ 1, "or") => decided,
                (left, operator) => ty.wrap(apply(left, operator, self.value(right)?)),
            },
        })
    }

    fn block(&mut self, block: &Block) -> Result {
        block.0.iter().try_for_each(|statement| self.statement(statement))
    }

    /// Runs the body of a loop, and tells whether the loop goes on.
    fn round(&mut self, body: &Block) -> Result<bool> {
        match self.block(body) {
            Ok(()) | Err(Exit::Continue) => Ok(true),
            Err(Exit::Break) => Ok(false),
            Err(exit) => Err(exit),
        }
    }

    fn statement(&mut self, statement: &Statement) -> Result {
        match statement {
            Statement::Let(variable, values) => self.values(values).map(|values| self.bind(variable, &values))?,
            Statement::Assign(place, operator, value) => {
                let cell = self.cell(place)?;
                let new = apply(self.cells[&cell], &operator[..1], self.value(value)?);
                self.cells.insert(cell, place.0.ty.wrap(new));
            }
            Statement::If(branches, otherwise) => {
                for (condition, body) in branches {
                    if self.value(condition)? == 1 {
                        return self.block(body);
                    }
                }
                self.block(otherwise)?;
            }
            Statement::While(condition, body) => while self.value(condition)? == 1 && self.round(body)? {},
            Statement::Range(each, start, end, body) => {
                for value in self.value(start)?..self.value(end)?.min(each.ty.values().end) {
                    self.bind(each, &[value]);
                    if !self.round(body)? {
                        break;
                    }
                }
            }
            Statement::Elements(each, all, body) => {
                for cell in self.elements(*all) {
                    self.bind(each, &[self.cells[&cell]]);
                    if !self.round(body)? {
                        break;
                    }
                }
            }
            Statement::Break => return Err(Exit::Break),
            Statement::Continue => return Err(Exit::Continue),
            Statement::Return(value) => return Err(Exit::Return(self.value(value)?)),
        }
        Ok(())
    }
}

fn apply(left: i128, operator: &str, right: i128) -> i128 {
    match operator {
        "=" | "and" | "or" => right,
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => left / right,
        "<<" => left << right,
        ">>" => left >> right,
        "bitand" => left & right,
        "bitor" => left | right,
        "bitxor" => left ^ right,
        "==" => (left == right).into(),
        "!=" => (left != right).into(),
        "<" => (left < right).into(),
        "<=" => (left <= right).into(),
        ">" => (left > right).into(),
        ">=" => (left >= right).into(),
        _ => unreachable!("no operator `{operator}`"),
    }
}
