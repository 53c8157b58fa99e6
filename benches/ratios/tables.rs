//! The states and steps of the default style's machines, against those of release 0.1.0.

use crate::MCC;
use crate::process::{command, sample};
use crate::released::TABLES;

/// The targets: for the geometric mean of the states, and for the steps of each.
const MAX_STATES: f64 = 0.4;
const MAX_STEPS: f64 = 2.0;

pub fn report(is_chosen: impl Fn(&str) -> bool) {
    if !is_chosen("tables in the default style") {
        return;
    }
    let verdict = |is_met| if is_met { "yes" } else { "no" };
    println!("\n| Program | Input | States | In 0.1.0 | Ratio | Steps | In 0.1.0 | Ratio | Met |");
    println!("| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
    let mut ratios = Vec::new();
    for (file, inputs, old_states, old_steps) in TABLES {
        let start = format!("| `{file}` | `{}` |", inputs.join(" "));
        match measure(file, inputs) {
            Ok((states, steps)) => {
                let smaller = states as f64 / old_states as f64;
                let slower = steps as f64 / old_steps as f64;
                let met = verdict(slower <= MAX_STEPS);
                println!(
                    "{start} {states} | {old_states} | {smaller:.2}× | {steps} | {old_steps} | {slower:.2}× | {met} |"
                );
                ratios.push(smaller);
            }
            Err(fault) => println!("{start} {fault} | {old_states} | | | {old_steps} | | no |"),
        }
    }
    if ratios.len() == TABLES.len() {
        let mean = ratios.iter().product::<f64>().powf(1.0 / TABLES.len() as f64);
        println!("| Geometric mean | | | | {mean:.2}× | | | | {} |", verdict(mean <= MAX_STATES));
    }
}

/// `verify` fails unless the machine gives its source's result.
fn measure(file: &str, inputs: &[&str]) -> Result<(u64, u64), String> {
    let mut verify = command(MCC, ["verify", &format!("tests/cases/{file}"), "--to", "tm", "--json"]);
    let output = sample(verify.args(inputs), &[0])?.output;
    let report: serde_json::Value = serde_json::from_str(&output).map_err(|error| error.to_string())?;
    let steps = report["steps"].as_str().and_then(|steps| steps.parse().ok());
    report["size"].as_u64().zip(steps).ok_or_else(|| "no figures".into())
}
