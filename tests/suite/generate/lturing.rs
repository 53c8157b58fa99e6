use super::Sample;
use fastrand::Rng;

/// Single instructions, forward jumps and loops that sweep to a blank, with a rare jump backwards.
pub fn sample(rng: &mut Rng) -> Sample {
    let symbol = |rng: &mut Rng| ["0", "1", "0", "1", "_"][rng.usize(..5)];
    let shift = |rng: &mut Rng| ["left", "right"][rng.usize(..2)].to_string();
    let mut lines = vec!["right".to_string()];
    let len = rng.usize(4..=12);
    while lines.len() < len {
        let here = lines.len() + 1;
        let target = |rng: &mut Rng| {
            if rng.u8(..12) == 0 {
                rng.usize(1..=here)
            } else {
                rng.usize(here + 1..=(here + 3).min(len + 1))
            }
        };
        match rng.u8(..10) {
            0..=1 => lines.push(shift(rng)),
            2..=4 => lines.push(format!("write {}", symbol(rng))),
            5 => lines.push(format!("goto {}", target(rng))),
            6..=7 => {
                lines.push(format!("if {} then goto {} else goto {}", symbol(rng), target(rng), target(rng)))
            }
            _ => lines.extend([
                format!("if {} then goto {} else goto {}", symbol(rng), here + 1, here + 2),
                format!("write {}", symbol(rng)),
                shift(rng),
                format!("if _ then goto {} else goto {here}", here + 4),
            ]),
        }
    }
    // Going back over the result leaves more of it right of the head.
    let here = lines.len() + 1;
    lines.extend(["left".into(), format!("if _ then goto {} else goto {here}", here + 2), "halt".into()]);
    let numbered: Vec<String> =
        lines.iter().zip(1..).map(|(line, label)| format!("{label}: {line}")).collect();
    let input = (0..rng.usize(..=5)).map(|_| ["0", "1"][rng.usize(..2)]).collect();
    Sample { name: "sample.lturing", text: numbered.join(";\n") + "\n", inputs: vec![input] }
}
