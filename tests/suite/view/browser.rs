//! The page, driven in headless Chromium. `MCC_CHROMIUM` names a binary that is not on the path.

use super::output;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::time::Duration;

const FLAGS: [&str; 10] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--enable-logging=stderr",
    "--virtual-time-budget=20000",
    "--dump-dom",
];

fn chromium() -> Option<PathBuf> {
    let named = std::env::var_os("MCC_CHROMIUM").filter(|path| !path.is_empty()).map(PathBuf::from);
    named.or_else(|| {
        let names = ["chromium", "chromium-browser", "google-chrome"];
        let folders = std::env::var_os("PATH")?;
        std::env::split_paths(&folders)
            .flat_map(|folder| names.map(|name| folder.join(name)))
            .find(|path| path.is_file())
    })
}

/// Chromium will not start as root with its sandbox on. A process owns the files that it makes.
#[cfg(unix)]
fn is_root(own_file: &std::path::Path) -> bool {
    std::os::unix::fs::MetadataExt::uid(&own_file.metadata().unwrap()) == 0
}

#[cfg(not(unix))]
fn is_root(_: &std::path::Path) -> bool {
    false
}

/// What each pane shows after each action. Anything on the console fails the test.
fn drive(args: &[&str], text: &str, actions: Value) -> Value {
    let browser = chromium().expect("Chromium is neither on PATH nor in MCC_CHROMIUM");
    let (page, _) = output(&[&["trace", "--html", "-"], args].concat(), text);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trace.html");
    let script = include_str!("browser.js");
    std::fs::write(&path, format!("{page}<script>{{ const ACTIONS = {actions};\n{script} }}</script>"))
        .unwrap();
    let mut command = assert_cmd::Command::new(browser);
    command.args(FLAGS).arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    command.args(is_root(&path).then_some("--no-sandbox")).arg(&path).timeout(Duration::from_secs(300));
    let end = command.output().unwrap();
    let dom = String::from_utf8_lossy(&end.stdout);
    let log = String::from_utf8_lossy(&end.stderr);
    assert!(!log.contains(":CONSOLE"), "{log}");
    let report = dom.split_once("REPORT ").and_then(|(_, rest)| rest.split_once(" END"));
    let bytes =
        report.unwrap_or_else(|| panic!("no report:\n{log}")).0.split(' ').map(|byte| byte.parse().unwrap());
    serde_json::from_slice(&bytes.collect::<Vec<u8>>()).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_steps_goes_back_plays_and_keeps_its_translation_in_step() {
    let text = "// </script><!-- <script>console.error('é')</script> /* scripts */
        read X; while X do Y := cons (hd X) Y; X := tl X end; write Y";
    let actions = json!([
        ["wait", 0],
        ["click", "step"],
        ["key", "ArrowRight"],
        ["key", "ArrowLeft"],
        ["shift", "ArrowRight"],
        ["key", "End"],
        ["click", "start"],
        ["key", " "],
        ["wait", 5000],
    ]);
    let seen = drive(&["-", "[1, 2]", "--to", "goto"], text, actions);
    let source = |at: usize| &seen[at][0];
    let target = |at: usize| &seen[at][1];
    assert_eq!(source(0)["lit"], "while X");
    assert_eq!(source(0)["variables"], json!(["X = [1, 2]", "Y = 0"]));
    assert_eq!(source(0)["leaves"], json!(["1", "2", "nil"]));
    assert_eq!(source(2)["variables"], json!(["X = [1, 2]", "Y = [1]"]));
    assert_eq!([&source(2)["step"], &target(2)["step"], &target(2)["fit"]], ["2", "3", "= in step"]);
    assert_eq!(seen[3], seen[1]);
    assert_eq!([&source(4)["step"], &target(4)["step"], &target(4)["fit"]], ["1", "2", "simulating"]);
    assert_eq!(source(5)["ending"], "Halts after 7 steps with the result [2, 1]");
    assert_eq!(seen[6], seen[0]);
    assert_eq!(seen[8], seen[5]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_long_run_of_a_machine_is_replayed_at_any_step() {
    let text = "0 _ 1 r </script>\n</script> _ 0 r 0\n";
    let actions = json!([["slide", 100_000], ["slide", 3], ["click", "back"]]);
    let seen = drive(&["-", "--from", "morphett", "--steps", "..1e5"], text, actions);
    let look = |at: usize| ["step", "state", "tape", "head"].map(|part| seen[at][0][part].as_str().unwrap());
    assert!(look(0)[0] == "100,000" && look(0)[2].ends_with("1010"), "{}", seen[0]);
    assert_eq!(look(1), ["3", "</script>", "101", "_"]);
    assert_eq!(look(2), ["2", "0", "10", "_"]);
}

#[test]
fn a_page_holds_a_limited_number_of_steps_and_says_so() {
    let (page, code) = output(&["trace", "0RB0RB_0LA0LA", "--engine", "jit", "--html", "-"], "");
    assert!(code == 3 && page.contains(r#""steps":250000"#) && page.contains("room for no more"));
}
