//! Ctrl-C ends a command with a report of what was done.

use super::Folder;
use std::process::{Command, Stdio};
use std::time::Duration;

/// It halts at once below 5. From 5 on it never does, and that cannot be proved.
const SLOW: &str = "PROGRAM(X0)
    X1 := X0;
    WHILE X0 > 4 DO X0 := 5 + (X0 * 48271) MOD 2305843009213693951 END
    RESULT(X1)";

impl Folder {
    /// Calls mcc, and sends it Ctrl-C once it has used the processor for a while.
    fn interrupt(&self, line: &str) -> (i32, String) {
        /// In hundredths of a second. All but the endless runs are long over by then.
        const BUSY: u64 = 60;
        let mut command = Command::new(env!("CARGO_BIN_EXE_mcc"));
        command.args(line.split(' ')).args(["--timeout", "300"]).current_dir(&self.0);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let id = child.id();
        let user_time = || {
            let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).unwrap();
            stat.split(' ').nth(13).unwrap().parse::<u64>().unwrap()
        };
        while child.try_wait().unwrap().is_none() {
            if user_time() >= BUSY {
                assert!(
                    Command::new("sh").args(["-c", &format!("kill -INT {id}")]).status().unwrap().success()
                );
                break;
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        let output = child.wait_with_output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    }
}

fn folder() -> Folder {
    Folder::with(&[
        ("slow.p", SLOW),
        ("quick.p", "PROGRAM(X0) X1 := X0 RESULT(X1)"),
        ("cases.csv", "input,result\n1,1\n2,2\n9,9\n3,3\n"),
    ])
}

#[test]
fn enumerate_keeps_its_lines_and_counts_them() {
    let folder = folder();
    let report = folder.interrupt("enumerate slow.p --count 1000 -o lines");
    assert_eq!(report, (3, "interrupted after 5 of 1000 inputs\n".into()));
    assert_eq!(folder.read("lines"), "0\t0\n1\t1\n2\t2\n3\t3\n4\t4\n");
}

#[test]
fn equiv_says_how_far_it_searched() {
    let expected =
        "Interrupted. No difference on the first 5 inputs, up to `4`. Later ones were not tried.\n";
    assert_eq!(folder().interrupt("equiv slow.p quick.p"), (3, expected.into()));
}

#[test]
fn test_reports_the_grades_so_far() {
    let (code, report) = folder().interrupt("test quick.p slow.p --cases cases.csv --format csv");
    let expected =
        ["quick.p,4,4,", "slow.p,2,4,interrupted after 2 of 4 cases", "1 of 2 programs graded in full"];
    assert!(code == 3 && expected.iter().all(|part| report.contains(part)), "{report}");
}

#[test]
fn verify_reports_the_targets_so_far() {
    let folder = folder();
    let (code, report) = folder.interrupt("verify quick.p 9 --to p --translation slow.p");
    assert!(code == 3 && report.contains("undecided on `9`: interrupted"), "{report}");
    let (code, report) = folder.interrupt("verify slow.p 9 --to all");
    assert!(code == 3 && report.contains("interrupted, with 0 of"), "{report}");
}
