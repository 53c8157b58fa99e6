//! Files as people save them, and programs that pass the limits.

#[cfg(target_os = "linux")]
mod address_space;
mod install;
mod limits;
mod text;

#[test]
fn a_name_that_would_normalise_to_two_words_stays_one() {
    let text = "l\u{fe7e} = S;";
    let tidy =
        crate::support::parse("odd.rec", text).convert(&mcc::ConvertOptions::to(mcc::Model::Rec)).unwrap();
    assert_eq!(crate::support::result(&crate::support::parse("odd.rec", tidy.text()), &["1"]), "2");
}
