//! Reading files however they were saved, and writing them whole or not at all.

use super::{LAST, call, succeeds};
use crate::support::repository;
use std::process::{Command, Stdio};

#[test]
fn a_failure_leaves_the_output_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let old = folder.path().join("old.tm");
    let new = folder.path().join("new.tm");
    std::fs::write(&old, "precious").unwrap();
    for file in [&old, &new] {
        assert_eq!(
            call(&["convert", "--to", "tm", "-o", file.to_str().unwrap()], "read X; X := ; write X").0,
            1
        );
    }
    assert_eq!(std::fs::read_to_string(&old).unwrap(), "precious");
    let nowhere = folder.path().join("no/such/folder.tm");
    assert_eq!(call(&["convert", LAST, "--to", "tm", "-o", nowhere.to_str().unwrap()], "").0, 1);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn the_source_is_not_written_over() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("last.goto");
    std::fs::copy(repository(LAST), &file).unwrap();
    let name = file.to_str().unwrap();
    assert_eq!(call(&["convert", name, "--to", "tm", "-o", name], "").0, 2);
    assert_eq!(std::fs::read(file).unwrap(), std::fs::read(repository(LAST)).unwrap());
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let text = "-- alphabet: ab\n-- Añade una a.\nX0 := cons_a(X1);\n";
    let utf16 =
        |mark: &str| format!("{mark}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let ends = ["\r\n", "\r"].map(|end| text.replace('\n', end).into_bytes());
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved.swhile");
    for bytes in
        [utf16("\u{feff}"), utf16(""), latin, format!("\u{feff}{text}").into_bytes()].into_iter().chain(ends)
    {
        std::fs::write(&file, bytes).unwrap();
        assert_eq!(succeeds(&["run", file.to_str().unwrap(), "b"], ""), "ab\n");
    }
}

#[test]
fn a_closed_pipe_ends_mcc_quietly() {
    let mut child = Command::new(env!("CARGO_BIN_EXE_mcc"))
        .args(["convert", repository(LAST).to_str().unwrap(), "--to", "lturing", "--style", "textbook"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
