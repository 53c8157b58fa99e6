//! `mcc man`

use super::{Cli, Exit, output};
use clap::CommandFactory;
use clap_mangen::Man;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcc man > ~/.local/share/man/man1/mcc.1")]
pub struct Args {}

/// One page, with a section for each subcommand.
pub fn run(_: Args) -> anyhow::Result<Exit> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let top = Man::new(command.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    let mut page = String::from_utf8(page)?;
    add_help(&mut page, "DESCRIPTION", &mut command);
    output::print(&page)?;
    Ok(Exit::Done)
}

fn add_help(page: &mut String, title: &str, command: &mut clap::Command) {
    let help = command.render_long_help().to_string();
    let mut section = clap_mangen::roff::Roff::new();
    section.control("SH", [title]).control("nf", []).text([clap_mangen::roff::roman(help)]).control("fi", []);
    page.push_str(&section.to_roff());
    for subcommand in command.get_subcommands_mut() {
        let title = subcommand.get_bin_name().unwrap_or_default().to_uppercase();
        add_help(page, &title, subcommand);
    }
}
