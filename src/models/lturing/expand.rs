//! Expands the sugar: labels become 1, 2, …, a `case` becomes `if`s, and only the last line halts.

use super::syntax::{Instruction, Line, Listing, SYMBOLS, Statement, case_targets, single_test};

pub fn expand(listing: Listing) -> Listing {
    let halt = listing.lines.len() - 1;
    let needs_two = |at, line: &Line| matches!(&line.statement, Statement::Case(arms) if single_test(case_targets(arms, at)).is_none());
    let mut places = vec![0];
    for (at, line) in listing.lines.iter().enumerate() {
        places.push(places[at] + if needs_two(at, line) { 2 } else { 1 });
    }
    let mut lines = Vec::with_capacity(places[halt] + 1);
    for (at, mut line) in listing.lines.into_iter().enumerate() {
        let mut second = None;
        match &line.statement {
            Statement::Case(arms) => {
                let targets = case_targets(arms, at).map(|target| places[target]);
                let test = |arm: usize, otherwise| Instruction::If {
                    symbol: SYMBOLS[arm].1,
                    then: targets[arm],
                    otherwise,
                };
                line.statement = Statement::Core(single_test(targets).unwrap_or_else(|| {
                    second = Some(Line::new(Statement::Core(test(1, targets[2])), line.span));
                    test(0, places[at] + 1)
                }));
            }
            Statement::Halt if at < halt => line.statement = Statement::Core(Instruction::Goto(places[halt])),
            _ => line.statement.targets_mut().into_iter().for_each(|target| *target = places[*target]),
        }
        lines.push(line);
        lines.extend(second);
    }
    lines.iter_mut().zip(1usize..).for_each(|(line, number)| line.label = Some(number.to_string()));
    Listing { lines, ..listing }
}
