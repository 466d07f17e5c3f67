//! Cleans up the `SVJ_` environment variables, which Compose and systemd may pass empty or with a line
//! ending.

use std::ffi::OsStr;

use clap::{Arg, Command};

/// Makes `command` treat an empty variable as unset, and drop a line ending from a value.
///
/// The exception is an empty `SVJ_REGISTRATION`, which closes registration. That is safer than falling back
/// to the default, `open`.
pub fn with_tidy_variables(command: Command) -> Command {
    let command = command.mut_args(|flag| match value_of(&flag) {
        Some(value) if value.trim().is_empty() && flag.get_id() == "registration" => {
            flag.env(None).default_value("closed")
        }
        Some(value) if value.trim().is_empty() => flag.env(None),
        Some(value) if without_line_end(&value) != value => {
            flag.env(None).default_value(without_line_end(&value).to_owned()).hide_default_value(true)
        }
        _ => flag,
    });
    command.mut_subcommands(with_tidy_variables)
}

/// Strips trailing line endings. An env file or a script that was saved on Windows leaves a carriage return
/// on each line.
pub fn without_line_end(text: &str) -> &str {
    text.trim_end_matches(['\r', '\n'])
}

/// For each flag that the error `problem` mentions, says which environment variable set it, if one did:
/// "--listen is from SVJ_LISTEN".
pub fn sources(command: &Command, problem: &str) -> Vec<String> {
    let is_typed =
        |long: &str| std::env::args_os().any(|word| word.to_string_lossy().split('=').next() == Some(long));
    let flags = command.get_arguments().chain(command.get_subcommands().flat_map(Command::get_arguments));
    let named = flags.filter_map(|flag| {
        let (long, variable) = (format!("--{}", flag.get_long()?), flag.get_env()?.display());
        let is_behind = problem.contains(&long)
            && value_of(flag).is_some_and(|value| !value.trim().is_empty())
            && !is_typed(&long);
        is_behind.then(|| format!("{long} is from {variable}"))
    });
    named.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

fn value_of(flag: &Arg) -> Option<String> {
    std::env::var_os(flag.get_env()?).as_deref().map(OsStr::to_string_lossy).map(String::from)
}
