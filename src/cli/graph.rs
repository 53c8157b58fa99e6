//! `mcc graph`

use super::Exit;
use super::args::SourceArgs;
use super::output::OutputArgs;
use crate::Error;
use crate::view::graph::{self, GraphFormat};
use serde_json::json;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcc graph examples/while/reverse.while -o reverse.svg")]
pub struct Args {
    /// The program; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// What to write [default: by the extension of OUT, else dot]
    #[arg(long)]
    format: Option<GraphFormat>,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    args.output.check_not_overwriting(&args.file)?;
    let extension =
        args.output.output.as_deref().and_then(Path::extension).map(|name| name.to_ascii_lowercase());
    let format = args.format.unwrap_or(match extension.as_ref().and_then(|name| name.to_str()) {
        Some("svg") => GraphFormat::Svg,
        Some("mmd" | "mermaid") => GraphFormat::Mermaid,
        Some(picture @ ("png" | "pdf" | "jpg" | "jpeg")) if args.format.is_none() => {
            let hint = "write an `.svg`, or give the DOT to Graphviz";
            return Err(Error::usage(format!("`graph` cannot write a {picture} file"), hint).into());
        }
        _ => GraphFormat::Dot,
    });
    let text = graph::draw(&args.source.open(&args.file)?, format)?;
    args.output.write_either(&text, || json!({"graph": text}))?;
    Ok(Exit::Done)
}
