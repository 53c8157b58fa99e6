//! Ordinary C programs, each against the same file under `cc -O2`, in processor time.

use crate::MCC;
use crate::process::{command, compiled, sample};
use crate::table::{Line, Target};
use std::path::Path;
use std::time::Duration;

/// Each side of a row runs this often, in turn with the other, and its quickest run counts.
const ROUNDS: usize = 5;

/// A file of `benches/workloads`, its input, and the memory that it must stay under.
const ROWS: [(&str, &str, Option<u64>); 5] = [
    ("longest.c", "1000000", None),
    ("fib.c", "38", None),
    ("queens.c", "12", None),
    ("sieve.c", "20000000", Some(200_000_000)),
    ("hash.c", "30000000", None),
];

pub fn report(folder: &Path, is_chosen: impl Fn(&str) -> bool) {
    let print = |name: &str, times: Result<[Duration; 2], String>, most, memory| {
        let [own, other] = [0, 1].map(|side| times.clone().map(|times| times[side]));
        let against = "the same C, `cc -O2`";
        Line { name, engine: "auto", own, against, other, target: Target::AtMost(most), memory }.print();
    };
    let mut measured = Vec::new();
    for (file, input, max_bytes) in ROWS.into_iter().filter(|row| is_chosen(row.0)) {
        let figures = measure(folder, file, input);
        let peak = figures.as_ref().ok().and_then(|figures| figures.1);
        let times = figures.map(|figures| figures.0);
        measured.extend(times.clone());
        print(&format!("{file} {input}"), times, 8.0, peak.zip(max_bytes));
    }
    if measured.len() == ROWS.len() {
        let mean = |side: usize| {
            let product: f64 = measured.iter().map(|times| times[side].as_secs_f64()).product();
            Duration::from_secs_f64(product.powf(1.0 / ROWS.len() as f64))
        };
        print("the geometric mean of these five", Ok([0, 1].map(mean)), 3.0, None);
    }
}

/// The times of mcc and of the compiled program, and the most memory that mcc took.
fn measure(folder: &Path, file: &str, input: &str) -> Result<([Duration; 2], Option<u64>), String> {
    let path = format!("benches/workloads/{file}");
    let text = std::fs::read_to_string(&path).map_err(|error| error.to_string())?;
    // For mcc, the parameter of `main` is the input and what it returns is the result.
    let whole = format!(
        "#include <stdio.h>\n#include <stdlib.h>\n#define main workload\n{text}\n#undef main\n\
         int main(int count, char **words) {{ printf(\"%ld\\n\", (long)workload(atol(words[1]))); }}\n"
    );
    let source = folder.join(file);
    std::fs::write(&source, whole).map_err(|error| error.to_string())?;
    let mut other = compiled(&source, folder, &[input])?;
    let mut own = command(MCC, ["run", &path, input]);
    let mut least = [Duration::MAX; 2];
    let mut peak = None;
    for _ in 0..ROUNDS {
        let samples = [sample(&mut own, &[0])?, sample(&mut other, &[0])?];
        if samples[0].output != samples[1].output {
            return Err("a wrong answer".into());
        }
        least = [0, 1].map(|side| least[side].min(samples[side].processor_time));
        peak = peak.max(samples[0].peak_bytes);
    }
    Ok((least, peak))
}
