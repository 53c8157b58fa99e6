mod conversions;
mod emit;
mod examples;
mod gcc;
mod language;
pub mod messages;
mod mixed;
mod native;
mod random;
mod random_conversions;
mod reloading;

#[test]
fn small_unsigned_types_are_promoted_to_int() {
    let text = "int main() { unsigned char a = 1; unsigned short int b = 2; return a - b; }";
    assert_eq!(crate::support::result(&crate::support::parse("bytes.c", text), &[""; 0]), "-1");
}

#[test]
fn a_comment_that_c_would_continue_draws_a_warning() {
    let warnings = crate::support::parse("path.c", "int main() { // C:\\tmp\\\n return 1; }").warnings();
    assert!(warnings.len() == 1 && warnings[0].contains("path.c:1:23"), "{warnings:?}");
}
