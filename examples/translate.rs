//! Turns a WHILE program into every other model, and runs each translation.
//!
//! `cargo run --example translate`

use mcc::{ConvertOptions, Error, LoadOptions, Model, Program, RunOptions};

fn main() -> Result<(), Error> {
    let source =
        Program::parse("reverse.while", include_str!("while/reverse.while"), &LoadOptions::default())?;
    for &model in Model::all() {
        let translation = source.convert(&ConvertOptions::to(model))?;
        let name = format!("reverse.{}", model.extension());
        let target = Program::parse(&name, translation.text(), &LoadOptions::default())?;
        let run = target.run(&translation.encode(&["[1, 2, 3]"])?, &RunOptions::default())?;
        if let Some(result) = run.result() {
            println!("{model:8} gives {} in {} steps", translation.decode(result)?, run.steps());
        }
    }
    Ok(())
}
