//! The codes of P programs: products of prime powers, nested as the program is.
//!
//! The variable Xi has the code i + 1, and a macro is coded by its expansion.

use super::core::{self, Block, Statement, expand};
use super::listing::Listing;
use crate::error::Error;
use crate::models::p::syntax::{Dialect, LAST_VARIABLE, Source, Variable};
use crate::models::{LoadOptions, check_size};
use crate::source::{Diagnostic, Span, nesting};
use crate::targets::language::Module;
use crate::value::symbolic::DEFAULT_MAX_BITS;
use crate::value::{BadValue, Notation, Number, TooLarge};

/// The primes whose exponents are the parts of each construct.
const ZERO: [u64; 1] = [2];
const SUCCESSOR: [u64; 1] = [3];
const PREDECESSOR: [u64; 1] = [5];
const ASSIGNMENT: [u64; 2] = [2, 3];
const LOOP: [u64; 2] = [5, 7];
const SEQUENCE: [u64; 2] = [11, 13];
const PROGRAM: [u64; 3] = [2, 3, 5];

pub fn encode(source: &Source, module: Module) -> Result<String, Error> {
    let core = expand::program(source, module.context.options.max_program_size)
        .transpose()
        .unwrap_or_else(|| super::core_by_passes(module));
    let core = core.map_err(|fault| module.error(fault))?;
    let code = join(PROGRAM, [variable_code(core.input), block_code(&core.body), variable_code(core.result)]);
    let printed = Notation::NATURAL.print(&code.into(), &module.context.options.presentation());
    printed.map_err(|size| Error::unprintable("the code", size))
}

fn join<const N: usize>(primes: [u64; N], parts: [Number; N]) -> Number {
    Number::product(primes.into_iter().zip(parts))
}

fn variable_code(variable: Variable) -> Number {
    (variable + 1).into()
}

/// A sequence nests to the right.
fn block_code(block: &Block) -> Number {
    let codes = block.iter().rev().filter_map(|(statement, _)| statement_code(statement));
    codes.reduce(|rest, first| join(SEQUENCE, [first, rest])).expect("the core has no empty list")
}

fn statement_code(statement: &Statement) -> Option<Number> {
    let assignment = |target, value| join(ASSIGNMENT, [variable_code(target), value]);
    Some(match *statement {
        Statement::Zero(target) => assignment(target, join(ZERO, [1u8.into()])),
        Statement::Successor(target, source) => assignment(target, join(SUCCESSOR, [variable_code(source)])),
        Statement::Predecessor(target, source) => {
            assignment(target, join(PREDECESSOR, [variable_code(source)]))
        }
        Statement::While(tested, ref body) => join(LOOP, [variable_code(tested), block_code(body)]),
        Statement::Comment(_) => return None,
    })
}

/// A number that is the code of no program stands for the one that gives 0.
pub fn decode(code: &str, options: &LoadOptions) -> Result<String, Error> {
    let bad = |fault| Error::bad_value("code", code, fault);
    if code.trim().is_empty() {
        return Err(bad(BadValue::new(0, "expected a number, found nothing")));
    }
    let number = Notation::NATURAL.read(code, &options.presentation()).map_err(bad)?.number();
    let mut decoder = Decoder { size: 0, max_size: options.max_program_size, excess: None };
    let program = match (decoder.program(&number), decoder.excess) {
        (Err(Fault::NoCode), _) => {
            core::Program { input: 0, body: vec![(Statement::Zero(0), Span::NONE)], result: 0 }
        }
        (Err(Fault::Limit(limit)), _) | (Ok(_), Some(limit)) => return Err(Error::placeless(limit)),
        (Ok(program), None) => program,
    };
    let mut listing = Listing::new(Dialect::Notes);
    program.print(&mut listing);
    Ok(listing.finish().text)
}

enum Fault {
    NoCode,
    Limit(Diagnostic),
}

impl From<TooLarge> for Fault {
    fn from(size: TooLarge) -> Fault {
        Fault::Limit(Diagnostic::limit(
            Span::NONE,
            format!("cannot factor a part of the code: it has {size}"),
        ))
    }
}

/// The parts, if `code` is a product of just these primes, each at least once.
fn split<const N: usize>(primes: [u64; N], code: &Number) -> Result<Option<[Number; N]>, TooLarge> {
    let mut parts = [Number::ZERO; N];
    for (part, prime) in parts.iter_mut().zip(primes) {
        *part = code.exponent_of(prime, DEFAULT_MAX_BITS)?;
        if part.is_zero() {
            return Ok(None);
        }
    }
    Ok(join(primes, parts.clone()).equals(code, DEFAULT_MAX_BITS)?.then_some(parts))
}

struct Decoder {
    size: usize,
    max_size: usize,
    /// A limit that was exceeded. It is reported only if the whole number turns out to be the code of a
    /// program.
    excess: Option<Diagnostic>,
}

impl Decoder {
    fn program(&mut self, code: &Number) -> Result<core::Program, Fault> {
        let [input, body, result] = split(PROGRAM, code)?.ok_or(Fault::NoCode)?;
        Ok(core::Program {
            input: self.variable(&input),
            body: self.block(body, 0)?,
            result: self.variable(&result),
        })
    }

    fn variable(&mut self, code: &Number) -> Variable {
        let index = code.predecessor().as_written().and_then(|index| Variable::try_from(index).ok());
        let index = index.filter(|&index| index <= LAST_VARIABLE);
        if index.is_none() {
            self.excess = Some(Diagnostic::limit(
                Span::NONE,
                format!("the program has a variable past X{LAST_VARIABLE}"),
            ));
        }
        index.unwrap_or(0)
    }

    fn block(&mut self, mut code: Number, depth: usize) -> Result<Block, Fault> {
        nesting::check(depth, Span::NONE).map_err(Fault::Limit)?;
        let mut block = Vec::new();
        while let Some([first, rest]) = split(SEQUENCE, &code)? {
            block.push((self.statement(&first, depth)?, Span::NONE));
            code = rest;
        }
        block.push((self.statement(&code, depth)?, Span::NONE));
        Ok(block)
    }

    fn statement(&mut self, code: &Number, depth: usize) -> Result<Statement, Fault> {
        self.size += 1;
        check_size(self.size, self.max_size, Span::NONE).map_err(Fault::Limit)?;
        if let Some([tested, body]) = split(LOOP, code)? {
            return Ok(Statement::While(self.variable(&tested), self.block(body, depth + 1)?));
        }
        let [target, value] = split(ASSIGNMENT, code)?.ok_or(Fault::NoCode)?;
        let target = self.variable(&target);
        if value.equals(&join(ZERO, [1u8.into()]), DEFAULT_MAX_BITS)? {
            Ok(Statement::Zero(target))
        } else if let Some([source]) = split(SUCCESSOR, &value)? {
            Ok(Statement::Successor(target, self.variable(&source)))
        } else {
            let [source] = split(PREDECESSOR, &value)?.ok_or(Fault::NoCode)?;
            Ok(Statement::Predecessor(target, self.variable(&source)))
        }
    }
}
