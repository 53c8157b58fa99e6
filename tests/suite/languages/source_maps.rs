//! Every emitted text says which source line each of its lines comes from.

use super::{SOURCE, read_as, translation};
use crate::support::{call, object, succeeds};
use mcc::{ConvertOptions, Format, Model, Style, Translation};

#[track_caller]
fn assert_mapped(translation: &Translation, source: &str, what: &str) {
    let map = translation.source_map();
    let emitted: Vec<&str> = translation.text().lines().collect();
    assert!(!map.is_empty(), "{what} has no source map");
    assert!(map.is_sorted_by(|earlier, later| earlier.0 < later.0), "{what}: {map:?}");
    for &(line, origin) in map {
        assert!(!emitted[line - 1].trim().is_empty(), "{what}: line {line} is blank");
        assert!(
            !source.lines().nth(origin - 1).unwrap().trim().is_empty(),
            "{what}: source line {origin} is blank"
        );
    }
}

#[test]
fn every_translation_has_a_map_that_agrees_with_its_comments() {
    for &model in Model::all() {
        for (style, core) in [(Style::Compact, false), (Style::Compact, true), (Style::Textbook, false)] {
            let mut options = ConvertOptions::to(model);
            options.style = style;
            options.core = core;
            let translation = translation(&options);
            let what = format!("{model}, {style:?}, core {core}");
            assert_mapped(&translation, SOURCE, &what);
            let emitted: Vec<&str> = translation.text().lines().collect();
            for &(line, origin) in translation.source_map() {
                let cited =
                    emitted[line - 1].rsplit_once(" line ").and_then(|(_, number)| number.parse().ok());
                assert_eq!(cited.unwrap_or(origin), origin, "{what}: {}", emitted[line - 1]);
            }
        }
    }
}

#[test]
fn every_format_has_a_map() {
    let machine = "head: on-input\nfinal: done\ngo 1 -> R go\ngo _ -> 1 L done\n";
    for &format in Format::all() {
        let mut options = ConvertOptions::to(format.models()[0]);
        options.format = Some(format);
        let translation = read_as(Model::Tm, machine).unwrap().convert(&options).unwrap();
        assert_mapped(&translation, machine, &format.to_string());
    }
}

#[test]
fn a_program_that_is_laid_out_as_it_was_maps_each_line_to_itself() {
    for &model in Model::all() {
        let options = ConvertOptions::to(model);
        let reprint = |text: &str| read_as(model, text).unwrap().convert(&options).unwrap();
        let once = reprint(translation(&options).text());
        let twice = reprint(once.text());
        assert_mapped(&twice, once.text(), &model.to_string());
        // A line that continues or closes a statement may point to the statement's first.
        assert!(twice.source_map().iter().all(|(line, origin)| origin <= line), "{model}");
        assert!(twice.source_map().iter().any(|(line, origin)| origin == line), "{model}");
    }
}

#[test]
fn the_command_writes_the_map_as_json() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.json");
    let convert = ["convert", "examples/while/reverse.while", "--to", "goto", "--source-map"];
    let text = succeeds(&[&convert[..], &[path.to_str().unwrap()]].concat(), "");
    assert_eq!(text.lines().nth(6), Some("4: List := tl List;"));
    let map = object(&std::fs::read_to_string(&path).unwrap());
    assert_eq!(map, serde_json::json!({"lines": [[4, 3], [5, 4], [6, 4], [7, 5], [8, 3]]}));
    let (code, _, error) = call(&[&convert[..], &["examples/while/reverse.while"]].concat(), "");
    assert!(code == 2 && error.contains("would replace"), "{error}");
}
