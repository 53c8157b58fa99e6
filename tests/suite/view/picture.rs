//! Space-time diagrams.

use crate::support::mcc;

/// The rows of pixels, and the exit code.
fn draw(args: &[&str]) -> (Vec<Vec<[u8; 3]>>, i32) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.png");
    let code =
        mcc(&[&["trace", "--png", path.to_str().unwrap()], args].concat()).output().unwrap().status.code();
    let mut reader =
        png::Decoder::new(std::io::Cursor::new(std::fs::read(path).unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let line = reader.next_frame(&mut bytes).unwrap().line_size;
    (bytes.chunks(line).map(|row| row.as_chunks().0.to_vec()).collect(), code.unwrap())
}

#[test]
fn a_short_run_has_a_square_for_each_cell_at_each_step() {
    let (rows, code) = draw(&["1RB1LB_1LA1RZ"]);
    let cell = |pixels: &[[u8; 3]]| match (pixels[0] == [255; 3], pixels[8] == pixels[0]) {
        (true, true) => '.',
        (false, true) => '1',
        (true, false) => 'h',
        (false, false) => 'H',
    };
    let picture: Vec<String> =
        rows.iter().step_by(16).map(|row| row.chunks(16).map(cell).collect()).collect();
    assert_eq!(picture, ["..h.", "..1h", "..H1", ".h11", "h111", "1H11", "11H1"]);
    assert_eq!(code, 0);
}

#[test]
fn a_long_run_is_sampled_and_drawn_up_to_its_limit() {
    let (rows, code) = draw(&["1RA1RA", "--max-steps", "5000"]);
    assert!(rows.len() <= 1600 && rows[0].len() <= 1600 && code == 3);
    // The machine fills its tape at a steady rate, so half way down half is inked.
    let middle = &rows[rows.len() / 2];
    assert!(middle.iter().filter(|&&pixel| pixel != [255; 3]).count().abs_diff(middle.len() / 2) < 4);
}

#[test]
fn only_tapes_are_drawn() {
    mcc(&["trace", "examples/while/reverse.while", "--png", "-"]).assert().code(2);
    assert_eq!(draw(&["examples/while/reverse.while", "[0]", "--to", "mtm"]).1, 0);
}
