//! Random HWhile programs with all of its syntax, and with few parentheses, so that precedence matters.

use crate::generate::tree_while::pick;
use fastrand::Rng;
use std::path::{Path, PathBuf};

/// Some are keywords of the other dialect, or of this one but for their case.
const VARIABLES: [&str; 8] = ["X", "X", "Y", "Y", "do", "If", "a$_1", "TRUE"];
const NAMES: [&str; 3] = ["main", "outer", "inner"];

/// Writes a program and two macros into `folder`, and returns the program's path.
pub fn write_programs(rng: &mut Rng, folder: &Path) -> PathBuf {
    for (index, name) in NAMES.iter().enumerate() {
        let mut writer = Writer { rng, macros: &NAMES[index + 1..] };
        let body = writer.statements(2);
        let result = writer.expression(2);
        let text = format!("{name} read X {{ {body};\nY := cons {result} Y }} write Y\n");
        std::fs::write(folder.join(format!("{name}.while")), text).unwrap();
    }
    folder.join("main.while")
}

pub fn input(rng: &mut Rng) -> String {
    let item =
        |rng: &mut Rng| pick(rng, &["nil", "1", "true", "@:=", "<[1].2>", "[[], @doAsgn]", "(* c *) 0"]);
    format!("[{}]", (0..rng.usize(0..=3)).map(|_| item(rng)).collect::<Vec<_>>().join(", "))
}

struct Writer<'a> {
    rng: &'a mut Rng,
    macros: &'a [&'a str],
}

impl Writer<'_> {
    fn constant(&mut self, depth: usize) -> String {
        const ATOMS: &str =
            "@:= @asgn @doAsgn @while @doWhile @if @doIf @var @quote @hd @doHd @tl @doTl @cons @doCons";
        match self.rng.u8(..8) {
            0 if depth > 0 => format!("< {} . {} >", self.constant(depth - 1), self.constant(depth - 1)),
            1 => pick(self.rng, &ATOMS.split(' ').collect::<Vec<_>>()).into(),
            _ => pick(self.rng, &["nil", "0", "1", "2", "true", "false"]).into(),
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        if depth == 0 {
            return if self.rng.u8(..3) == 0 { self.constant(2) } else { pick(self.rng, &VARIABLES).into() };
        }
        let [a, b] = [depth - 1, self.rng.usize(..depth)].map(|depth| self.expression(depth));
        match self.rng.u8(..12) {
            0 | 1 => format!("hd {a}"),
            2 | 3 => format!("tl {a}"),
            4 => format!("cons {a} {b}"),
            5 => format!("cons {b} {a}"),
            6 => format!("{a} = {b}"),
            7 => format!("{b} = {a}"),
            8 => format!("( {a} )"),
            9 => format!("[ {a} , {b} ]"),
            10 => pick(self.rng, &["[ ]", "[ X ]", "cons 01", "cons @ifX"]).into(),
            _ => a,
        }
    }

    fn statements(&mut self, depth: usize) -> String {
        let separator = pick(self.rng, &[" ; ", " ;\n", " ; // (* note\n", " (* // note\n *) ; "]);
        (0..self.rng.usize(1..=3)).map(|_| self.statement(depth)).collect::<Vec<_>>().join(separator)
    }

    fn block(&mut self, depth: usize) -> String {
        if self.rng.u8(..8) == 0 { "{ }".into() } else { format!("{{ {} }}", self.statements(depth)) }
    }

    fn statement(&mut self, depth: usize) -> String {
        let operators = self.rng.usize(0..=3);
        let target = pick(self.rng, &VARIABLES);
        let value = self.expression(operators);
        match self.rng.u8(if depth == 0 { 4..10 } else { 0..10 }) {
            0 => {
                let counter = format!("N{depth}");
                let body = self.statements(depth - 1);
                let test = pick(self.rng, &["", "tl", "false = nil ="]);
                format!("{counter} := 2 ; while {test} {counter} {{ {body} ; {counter} := tl {counter} }}")
            }
            1 => format!("if {value} {}", self.block(depth - 1)),
            2 => format!("if {value} {} else {}", self.block(depth - 1), self.block(depth - 1)),
            3 => {
                let mut arms = String::new();
                for _ in 0..self.rng.usize(0..=3) {
                    let pattern = if self.rng.bool() { self.constant(1) } else { self.expression(2) };
                    arms += &format!("case {pattern} : {}\n", self.statements(depth - 1));
                }
                if self.rng.bool() {
                    arms += &format!("default : {}", self.statements(depth - 1));
                }
                format!("switch {value} {{ {arms} }}")
            }
            4 if !self.macros.is_empty() => {
                format!("{target} := < {} > {value}", pick(self.rng, self.macros))
            }
            5 | 6 => format!("Y := cons ( {value} ) {target}"),
            _ => format!("{target} := {value}"),
        }
    }
}
