//! The files and encodings of release 0.1.0, which tests/stored/README.md describes.

use crate::support::{call, object, repository, result, run};
use clap::ValueEnum;
use mcc::{ConvertOptions, Engine, Format, LoadOptions, Model, Program, Style};
use serde_json::Value;

fn records(name: &str) -> Vec<Value> {
    std::fs::read_to_string(repository("tests/stored").join(name)).unwrap().lines().map(object).collect()
}

fn strings(array: &Value) -> Vec<&str> {
    array.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

fn open(folder: &str, name: &Value) -> Program {
    let path = repository("tests/stored").join(folder).join(name.as_str().unwrap());
    Program::open(path, &LoadOptions::default()).unwrap()
}

fn convert_options(record: &Value) -> ConvertOptions {
    let words = strings(&record["options"]);
    let values_of =
        |flag: &str| words.windows(2).filter(|pair| pair[0] == flag).map(|pair| pair[1]).collect::<Vec<_>>();
    let mut options = ConvertOptions::to(Model::from_str(values_of("--to")[0], false).unwrap());
    options.format = values_of("--format").first().map(|name| Format::from_str(name, false).unwrap());
    options.core = words.contains(&"--core");
    options.two_symbols = values_of("--symbols") == ["2"];
    if values_of("--style") == ["textbook"] {
        options.style = Style::Textbook;
    }
    let fixed: Vec<String> = values_of("--input").into_iter().map(String::from).collect();
    options.fixed_inputs = (!fixed.is_empty()).then_some(fixed);
    options
}

#[test]
fn stored_translations_give_their_results_in_their_steps() {
    let mut stored = records("translations.jsonl");
    stored.retain(|record| record["file"].is_string());
    assert_eq!(stored.len(), 113);
    for record in stored {
        let program = open("written", &record["file"]);
        let run = run(&program, &strings(&record["encoded"]), Engine::Auto, 1_000_000);
        assert_eq!(run.result(), record["output"].as_str(), "{record}");
        assert_eq!(run.steps(), record["steps"], "{record}");
        assert_eq!(run.accepted(), record["accepted"].as_bool(), "{record}");
    }
}

#[test]
fn encode_and_decode_give_the_stored_encodings() {
    let stored = records("translations.jsonl");
    assert_eq!(stored.len(), 268);
    for record in stored {
        let translation = open("sources", &record["source"]).convert(&convert_options(&record));
        let translation = translation.unwrap_or_else(|error| panic!("{error}\n{record}"));
        let encoded = translation.encode(&strings(&record["inputs"])).unwrap();
        assert_eq!(encoded, strings(&record["encoded"]), "{record}");
        let decoded = translation.decode(record["output"].as_str().unwrap());
        assert_eq!(decoded.unwrap(), record["result"], "{record}");
    }
}

#[test]
fn programs_keep_their_codes() {
    for record in records("codes.jsonl") {
        let source = format!("tests/stored/sources/{}", record["source"].as_str().unwrap());
        let (_, code, message) = call(&["godel", "encode", &source], "");
        assert_eq!(code.trim_end(), record["code"], "{message}");
        let decoded = open("written", &record["file"]);
        assert_eq!(result(&decoded, &strings(&record["inputs"])), record["result"], "{record}");
    }
}

#[test]
fn stored_case_files_are_read_whole_and_pass() {
    for (cases, source, count) in [
        ("words.jsonl", "words.swhile", 4),
        ("ordinals.jsonl", "words.swhile", 4),
        ("stacks.jsonl", "words.swhile", 4),
        ("vectors.jsonl", "words.swhile", 4),
        ("trees.jsonl", "trees.while", 4),
        ("pairs.jsonl", "trees.while", 4),
        ("tape.jsonl", "tape.tm", 4),
        ("two_numbers.jsonl", "two_numbers.rec", 4),
        ("rational.jsonl", "rational.c", 4),
        ("memory.jsonl", "memory.cmm", 4),
        ("array.json", "trees.while", 2),
        ("commas.csv", "trees.while", 2),
        ("semicolons.csv", "words.swhile", 3),
        ("tabs.tsv", "tape.tm", 1),
    ] {
        let source = format!("tests/stored/sources/{source}");
        let cases = format!("tests/stored/cases/{cases}");
        let (code, report, message) = call(&["test", &source, "--cases", &cases, "--format", "json"], "");
        assert_eq!(code, 0, "{cases}: {report}{message}");
        assert_eq!(object(&report)["passed"], count, "{cases}");
    }
}
