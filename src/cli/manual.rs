//! Shell completions and the man page, both made from the grammar.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::arguments::Arguments;

pub fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "stabcert", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// A section for each command that has no command below it.
fn sections(command: &clap::Command, name: &str, page: &mut Vec<u8>) -> io::Result<()> {
    for own in command.get_subcommands() {
        let name = format!("{name} {}", own.get_name());
        if own.has_subcommands() {
            sections(own, &name, page)?;
            continue;
        }
        let (man, mut text) = (Man::new(own.clone()), Vec::new());
        man.render_synopsis_section(&mut text)?;
        man.render_description_section(&mut text)?;
        man.render_options_section(&mut text)?;
        writeln!(
            page,
            ".SH \"{}\"\n{}",
            name.to_uppercase(),
            String::from_utf8_lossy(&text).replace(".SH ", ".SS ").trim_end()
        )?;
        verbatim(own, page)?;
    }
    Ok(())
}

/// The examples, which must keep their lines.
fn verbatim(command: &clap::Command, page: &mut Vec<u8>) -> io::Result<()> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    writeln!(
        page,
        ".PP\n.nf\n\\&{}\n.fi",
        text.replace('\\', "\\e").replace('-', "\\-").replace('^', "\\(ha").replace('\n', "\n\\&")
    )
}

pub fn man_page() -> String {
    let (mut command, mut page) = (Arguments::command().disable_help_subcommand(true), Vec::new());
    command.build();
    let man = Man::new(command.clone());
    let mut write = || {
        man.render_title(&mut page)?;
        man.render_name_section(&mut page)?;
        man.render_synopsis_section(&mut page)?;
        man.render_description_section(&mut page)?;
        verbatim(&command, &mut page)?;
        sections(&command, "stabcert", &mut page)
    };
    // Writing to memory does not fail.
    let _ = write();
    String::from_utf8_lossy(&page).into_owned()
}
