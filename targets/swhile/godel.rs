//! The codes of string while programs: a bijection between the words and the core programs of an alphabet.
//!
//! The book composes two programs at a time, and the text `P Q R` does not say which two. It is read as
//! `P (Q R)`, and comments mark any other grouping, so that every word has a text of its own.

use super::lines::Lines;
use crate::error::Error;
use crate::models::swhile::alphabet::{
    Symbols, alphabet_line, comment_in, comment_text, for_each_gap, read_alphabet,
};
use crate::models::swhile::coding::Operation;
use crate::models::swhile::syntax::{
    Body, Constant, Expression, ExpressionKind, Letter, Statement, StatementKind, Unary, variable_index,
};
use crate::models::swhile::{Parsed, parser};
use crate::models::{LoadOptions, Model, check_size};
use crate::source::{Diagnostic, FileId, Span};
use crate::targets::Request;
use crate::targets::language::{Module, route_and_emit};
use crate::value::symbolic::DEFAULT_MAX_BITS;
use crate::value::{Alphabet, Nat, Notation, Number, Presentation, Symbol, TooLarge, Value};

/// A longer code is printed as an expression. In full it might not fit a command line, and would be slow to split.
const SHORT_BITS: usize = 1 << 16;

const BEGIN_GROUP: &str = "begin group";
const END_GROUP: &str = "end group";

pub fn encode(parsed: &Parsed, module: Module) -> Result<String, Error> {
    let failed = |fault| module.error(fault);
    let symbols = parsed.symbols();
    symbols.require_order("a program's code", Span::NONE).map_err(failed)?;
    let marks = marks(&module.context.sources.text(FileId::MAIN));
    let mut encoder = Encoder { symbols, marks, stray: None };
    let code = match (encoder.body(&parsed.main().body), encoder.stray) {
        (Some(_), Some(stray)) => return Err(failed(stray)),
        (Some(code), None) => code,
        (None, _) => code_of_expansion(module)?,
    };
    let how = Presentation { show: None, ..module.context.options.presentation() };
    print(code, &symbols.alphabet, &how).map_err(|size| {
        if symbols.alphabet.len() == 1 && !how.numbers {
            Error::placeless(
                Diagnostic::limit(Span::NONE, format!("the code is too large to print: it has {size}"))
                    .hint("`--numbers` prints its ordinal"),
            )
        } else {
            Error::unprintable("the code", size)
        }
    })
}

fn print(code: Number, alphabet: &Alphabet, how: &Presentation) -> Result<String, TooLarge> {
    // Where a bracket is a symbol, an expression might be read back as a word.
    let is_unambiguous = how.numbers || alphabet.find("(").is_none();
    match code {
        Number::Symbolic(code) if is_unambiguous && code.fit(SHORT_BITS).is_err() => {
            code.expression(how.max_len)
        }
        _ if how.numbers => Notation::NATURAL.print(&code.into(), how),
        _ => Notation::Word(alphabet.clone()).print(&Value::word_at(code, alphabet.len())?, how),
    }
}

/// Always that of the passes, whatever `--core` prints, so that a code stays what it was when it was stored.
/// The expansion may rename the symbols, but keeps their positions.
fn code_of_expansion(module: Module) -> Result<Number, Error> {
    let context = module.context;
    let request = Request { core: true, ..Request::plain(Model::Swhile, &context.sources, &context.options) };
    let (expansion, _) =
        route_and_emit(module.loaded.program.clone(), &request, None).map_err(|fault| module.error(fault))?;
    let source = parser::parse(FileId::BUILT_IN, &expansion.text).map_err(Error::placeless)?;
    let line = alphabet_line(FileId::BUILT_IN, &expansion.text).map_err(Error::placeless)?;
    let symbols =
        Symbols { alphabet: line.expect("an expansion names its alphabet").alphabet, is_named: true };
    let code = Encoder { symbols: &symbols, marks: Vec::new(), stray: None }.body(&source.body);
    Ok(code.expect("an expansion has no macros"))
}

/// A comment that begins or ends a group.
struct Mark {
    begins: bool,
    span: Span,
}

/// From the last to the first.
fn marks(text: &str) -> Vec<Mark> {
    let mut marks = Vec::new();
    for_each_gap(text, |_, gap| {
        for comment in gap.lines().map(comment_in) {
            if let words @ (BEGIN_GROUP | END_GROUP) = comment_text(comment).trim() {
                let start = comment.as_ptr().addr() - text.as_ptr().addr();
                let span = Span::new(FileId::MAIN, start..start + comment.len());
                marks.push(Mark { begins: words == BEGIN_GROUP, span });
            }
        }
    });
    marks.reverse();
    marks
}

/// Its methods give `None` for a macro.
struct Encoder<'s> {
    symbols: &'s Symbols,
    marks: Vec<Mark>,
    /// The first mark that is out of place, which matters only in a program without macros.
    stray: Option<Diagnostic>,
}

impl Encoder<'_> {
    fn body(&mut self, body: &Body) -> Option<Number> {
        // Each open group has its mark, and the position of its first code.
        let mut codes = Vec::new();
        let mut open = Vec::new();
        for statement in &body.statements {
            self.group(statement.span, &mut codes, &mut open);
            codes.push(self.statement(statement)?);
        }
        self.group(body.end, &mut codes, &mut open);
        if let Some(&(span, _)) = open.last() {
            self.refuse(span, "this group does not end");
        }
        self.sequence(codes)
    }

    /// Obeys the marks that come before `place`.
    fn group(&mut self, place: Span, codes: &mut Vec<Number>, open: &mut Vec<(Span, usize)>) {
        while let Some(mark) = self.marks.pop_if(|mark| mark.span.range().start < place.range().start) {
            if mark.begins {
                open.push((mark.span, codes.len()));
                continue;
            }
            match open.pop().map(|(_, first)| self.sequence(codes.split_off(first))) {
                Some(Some(code)) => codes.push(code),
                Some(None) => self.refuse(mark.span, "this group has no statement"),
                None => self.refuse(mark.span, "no group is open here"),
            }
        }
    }

    fn refuse(&mut self, span: Span, message: &str) {
        let hint = format!("`-- {BEGIN_GROUP}` and `-- {END_GROUP}` go around statements of one body");
        self.stray.get_or_insert_with(|| Diagnostic::error(span, message).hint(hint));
    }

    fn sequence(&self, codes: Vec<Number>) -> Option<Number> {
        let n = self.symbols.alphabet.len();
        codes.into_iter().rev().reduce(|rest, first| Operation::Sequence.code(Number::pair(first, rest), n))
    }

    fn statement(&mut self, statement: &Statement) -> Option<Number> {
        let (operation, operands) = match &statement.kind {
            StatementKind::Assign(
                target,
                Expression { kind: ExpressionKind::Constant(Constant::Empty), .. },
            ) => (Operation::Empty, index(&target.text)?),
            StatementKind::Assign(target, value) => {
                let (operation, source) = match primitive(value)? {
                    (Unary::Cons(letter), source) => (Operation::Cons(self.symbol(letter)), source),
                    (Unary::Cdr, source) => (Operation::Cdr, source),
                    _ => return None,
                };
                (operation, Number::pair(index(&target.text)?, source))
            }
            StatementKind::If(arms, None) if arms.len() == 1 => {
                let (Unary::Car(letter), tested) = primitive(&arms[0].0)? else { return None };
                (Operation::If(self.symbol(letter)), Number::pair(tested, self.body(&arms[0].1)?))
            }
            StatementKind::While(test, body) => {
                let (Unary::Nonem, tested) = primitive(test)? else { return None };
                (Operation::While(tested), self.body(body)?)
            }
            _ => return None,
        };
        Some(operation.code(operands, self.symbols.alphabet.len()))
    }

    fn symbol(&self, letter: Letter) -> Symbol {
        self.symbols.symbol(letter, Span::NONE).expect("loading has checked the symbols")
    }
}

/// An operation on one `Xi`, and the i.
fn primitive(expression: &Expression) -> Option<(Unary, Number)> {
    let ExpressionKind::Unary(unary, operand) = &expression.kind else { return None };
    let ExpressionKind::Variable(name) = &operand.kind else { return None };
    Some((*unary, index(name)?))
}

/// The i of `Xi`, however large: most long words are loops on such a variable.
fn index(name: &str) -> Option<Number> {
    variable_index(name).map(Number::from).or_else(|| {
        let digits = name.strip_prefix(['X', 'x'])?;
        let is_numeral = !digits.starts_with('0') && digits.bytes().all(|byte| byte.is_ascii_digit());
        Nat::from_str_radix(digits, 10).ok().filter(|_| is_numeral).map(Number::from)
    })
}

pub fn decode(code: &str, options: &LoadOptions) -> Result<String, Error> {
    let Some(list) = &options.alphabet else {
        return Err(Error::usage(
            "a program's code depends on the alphabet, and none is named",
            "give one, as in `--alphabet ab`",
        ));
    };
    let alphabet = read_alphabet(list, Span::NONE).map_err(Error::placeless)?;
    let how = options.presentation();
    let number = if how.numbers {
        Notation::NATURAL.read(code, &how).map(|number| number.number())
    } else {
        Notation::Word(alphabet.clone()).read(code, &how).map(|word| word.ordinal(alphabet.len()))
    };
    let number = number.map_err(|bad| Error::bad_value("code", code, bad))?;
    let mut decoder = Decoder { alphabet, lines: Lines::new(), pending: vec![Pending::Program(number)] };
    decoder.lines.line(super::alphabet_line(&decoder.alphabet));
    while let Some(pending) = decoder.pending.pop() {
        decoder.write(pending).map_err(|size| {
            Error::placeless(Diagnostic::limit(
                Span::NONE,
                format!("cannot write out a part of the code: it has {size}"),
            ))
        })?;
        check_size(decoder.lines.statements, options.max_program_size, Span::NONE)
            .map_err(Error::placeless)?;
    }
    Ok(decoder.lines.writer.finish().text)
}

enum Pending {
    Program(Number),
    /// The first half of a sequence, which needs a group if it is one itself.
    FirstHalf(Number),
    Closing(String),
}

struct Decoder {
    alphabet: Alphabet,
    lines: Lines<'static>,
    pending: Vec<Pending>,
}

impl Decoder {
    /// Writes at most one line, and leaves the parts of a compound program pending.
    fn write(&mut self, pending: Pending) -> Result<(), TooLarge> {
        let (code, is_first_half) = match pending {
            Pending::Program(code) => (code, false),
            Pending::FirstHalf(code) => (code, true),
            Pending::Closing(line) => {
                self.lines.writer.outdent();
                self.lines.line(line);
                return Ok(());
            }
        };
        let (operation, operands) = Operation::of(&code, self.alphabet.len(), DEFAULT_MAX_BITS)?;
        let halves = || operands.unpair(DEFAULT_MAX_BITS);
        let variable = |index: &Number| index.write_out(DEFAULT_MAX_BITS).map(|index| format!("X{index}"));
        match operation {
            Operation::Empty => self.lines.statement(Span::NONE, format!("{} := ε;", variable(&operands)?)),
            Operation::Cons(symbol) => {
                let (target, source) = halves()?;
                let letter = self.letter(symbol);
                self.lines.statement(
                    Span::NONE,
                    format!("{} := cons_{letter}({});", variable(&target)?, variable(&source)?),
                );
            }
            Operation::Cdr => {
                let (target, source) = halves()?;
                self.lines
                    .statement(Span::NONE, format!("{} := cdr({});", variable(&target)?, variable(&source)?));
            }
            Operation::Sequence if is_first_half => {
                self.lines.line(format!("-- {BEGIN_GROUP}"));
                self.nest(code, format!("-- {END_GROUP}"));
            }
            Operation::Sequence => {
                let (first, second) = halves()?;
                self.pending.extend([Pending::Program(second), Pending::FirstHalf(first)]);
            }
            Operation::If(symbol) => {
                let (tested, body) = halves()?;
                let letter = self.letter(symbol);
                self.lines.statement(Span::NONE, format!("if car_{letter}?({}) then", variable(&tested)?));
                self.nest(body, "end if;".into());
            }
            Operation::While(tested) => {
                self.lines.statement(Span::NONE, format!("while nonem?({}) loop", variable(&tested)?));
                self.nest(operands, "end loop;".into());
            }
        }
        Ok(())
    }

    fn nest(&mut self, body: Number, closing: String) {
        self.lines.writer.indent();
        self.pending.extend([Pending::Closing(closing), Pending::Program(body)]);
    }

    /// A symbol that cannot be part of a name goes by its position.
    fn letter(&self, symbol: Symbol) -> String {
        match self.alphabet.name(symbol) {
            name if super::is_plain(name) => name.into(),
            _ => Letter::Nth(symbol.index() + 1).to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Program;
    use crate::api::with_deep_stack;
    use crate::targets::language::CodeOptions;
    use crate::value::Word;

    fn assert_encodes_back(code: &str, alphabet: &str, numbers: bool) {
        let given = LoadOptions { alphabet: Some(alphabet.into()), numbers, ..LoadOptions::default() };
        let text = decode(code, &given).unwrap();
        let program = Program::parse("decoded.swhile", &text, &LoadOptions { alphabet: None, ..given });
        assert_eq!(
            program.unwrap().godel_code(&CodeOptions { inputs: &[], form: None }).unwrap(),
            code,
            "{text}"
        );
    }

    fn assert_words_encode_back(alphabet: &str, ordinals: impl Iterator<Item = usize>) {
        let symbols = read_alphabet(alphabet, Span::NONE).unwrap();
        let spell = |ordinal: usize| {
            symbols.spell(Word::at_ordinal(&ordinal.into(), symbols.len()).unwrap().symbols())
        };
        with_deep_stack(|| {
            ordinals.for_each(|ordinal| assert_encodes_back(&spell(ordinal), alphabet, false))
        });
    }

    #[test]
    fn the_first_words_encode_back() {
        assert_words_encode_back("ab", (0..2000).chain((2000..100_000).step_by(97)));
        for alphabet in ["a", "cba", "01", "(+;_-", "{{é}}"] {
            assert_words_encode_back(alphabet, 0..300);
        }
    }

    #[test]
    #[ignore = "takes a minute"]
    fn the_first_100_000_words_encode_back() {
        for alphabet in ["ab", "abc"] {
            assert_words_encode_back(alphabet, 0..100_000);
        }
    }

    #[test]
    fn long_codes_encode_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        for alphabet in ["a", "ab", "abcdefghijklmnopqrstuvwxyz"] {
            for digits in (5..400).step_by(13) {
                let code: String = std::iter::once('1').chain((0..digits).map(|_| rng.digit(10))).collect();
                assert_encodes_back(&code, alphabet, true);
            }
        }
    }
}
