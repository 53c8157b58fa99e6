//! The table that the benchmark prints.

use std::time::Duration;

#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    /// At most this ratio, once [`SLACK`] has been taken off mcc's time.
    AtMostWithSlack(f64),
    Faster(f64),
}

pub const SLACK: Duration = Duration::from_millis(1);

impl Target {
    pub fn is_met(self, own: Duration, other: Duration) -> bool {
        match self {
            Target::AtMost(most) => own <= other.mul_f64(most),
            Target::AtMostWithSlack(most) => own <= other.mul_f64(most) + SLACK,
            Target::Faster(least) => own.mul_f64(least) <= other,
        }
    }
}

/// One row. A time that could not be taken has the reason instead.
pub struct Line<'a> {
    pub name: &'a str,
    pub engine: &'a str,
    pub own: Result<Duration, String>,
    pub against: &'a str,
    pub other: Result<Duration, String>,
    pub target: Target,
    /// The peak and the most that is allowed, in bytes, where memory is a target too.
    pub memory: Option<(u64, u64)>,
}

pub fn print_header() {
    println!("| Workload | Engine | Time | Measured against | Its time | Ratio | Target | Met |");
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
}

impl Line<'_> {
    pub fn print(self) {
        let ratio = match (&self.own, &self.other, self.target) {
            (Ok(own), Ok(other), Target::Faster(_)) => format!("{:.1}× faster", other.div_duration_f64(*own)),
            (Ok(own), Ok(other), _) => format!("{:.2}×", own.div_duration_f64(*other)),
            _ => String::new(),
        };
        let fits = self.memory.is_none_or(|(peak, most)| peak <= most);
        let verdict = match (&self.own, &self.other) {
            (Ok(own), Ok(other)) if fits && self.target.is_met(*own, *other) => "yes",
            (Ok(_), Err(_)) => "skipped",
            _ => "no",
        };
        let mut target = match self.target {
            Target::AtMost(most) => format!("at most {most}×"),
            Target::AtMostWithSlack(most) => format!("at most {most}× + {} ms", SLACK.as_millis()),
            Target::Faster(least) => format!("{least}× faster"),
        };
        let [mut own, other] = [self.own, self.other].map(|time| time.map_or_else(|fault| fault, seconds));
        if let Some((peak, most)) = self.memory {
            own += &format!(", {} MiB", peak >> 20);
            target += &format!(", under {} MiB", most >> 20);
        }
        let Line { name, engine, against, .. } = self;
        println!("| {name} | {engine} | {own} | {against} | {other} | {ratio} | {target} | {verdict} |");
    }
}

pub fn seconds(time: Duration) -> String {
    match time.as_secs_f64() {
        short @ ..0.1 => format!("{:.2} ms", 1000.0 * short),
        long => format!("{long:.2} s"),
    }
}
