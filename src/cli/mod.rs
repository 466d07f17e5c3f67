//! The command line: parses the arguments, and runs the subcommand.

mod backup;
mod bench;
mod decode;
mod environment;
mod everyone;
mod flags;
mod keys;
mod lab;
mod log;
mod mail;
mod paste;
mod probe;
mod process;
mod rescue;
mod signals;
mod user;
mod values;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

use crate::accounts::Hasher;
use crate::domain::Clock;
use crate::server::{Config, Server};
use crate::text::table::Table;

/// One web app, signed in through a cookie session or a device-bound JWT, to compare the two.
#[derive(Parser)]
#[command(name = "session-vs-jwt", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    flags: flags::Flags,
    #[command(flatten)]
    log: log::LogFlags,
}

impl Cli {
    fn definition() -> clap::Command {
        let mut command = environment::with_tidy_variables(Self::command());
        // `build` copies the server's global flags into each subcommand. These three use none of them, so
        // hide them from their help pages.
        let server_flags: Vec<_> = command.get_arguments().map(|flag| flag.get_id().clone()).collect();
        command.build();
        for name in ["lab", "probe", "decode"] {
            command = command.mut_subcommand(name, |subcommand| {
                subcommand.mut_args(
                    |flag| if server_flags.contains(flag.get_id()) { flag.hide(true) } else { flag },
                )
            });
        }
        command
    }

    fn read(words: impl IntoIterator<Item: Into<OsString> + Clone>) -> Result<Self, clap::Error> {
        Self::from_arg_matches(&Self::definition().try_get_matches_from(words)?)
    }
}

#[derive(Subcommand)]
enum Command {
    /// Serve the app (the default)
    Serve,
    /// Print the scorecard of the seven designs, or play steps against them
    Lab(lab::Arguments),
    /// Measure what each design costs on this machine
    Bench(bench::Arguments),
    /// Play the café and stolen-password stories against your own app
    Probe(probe::Arguments),
    /// Describe the token or cookie on standard input, without verifying or sending it
    Decode(decode::Arguments),
    /// Manage accounts, beside a running server or not
    #[command(subcommand, arg_required_else_help = false)]
    User(user::Command),
    /// Manage the signing keys, with no restart
    #[command(subcommand, arg_required_else_help = false)]
    Keys(keys::Command),
    /// Try the mail settings
    #[command(subcommand, arg_required_else_help = false)]
    Mail(mail::Command),
    /// Copy the database and the keys into a new folder, even while serving
    Backup { folder: PathBuf },
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Table,
    Markdown,
    Json,
}

impl Format {
    fn draw(self, table: &Table) -> String {
        if self == Self::Markdown { table.markdown() } else { table.plain() }
    }
}

/// Runs the command line. Any failure is one line on standard error.
pub fn run() -> ExitCode {
    let words = std::env::args_os()
        .map(|word| word.to_str().map_or(word.clone(), |text| environment::without_line_end(text).into()));
    let cli = match Cli::read(words) {
        Ok(cli) => cli,
        Err(error) if !error.use_stderr() => error.exit(),
        Err(error) => {
            let text = error.to_string();
            let text = text.replace("\n\n  tip:", ";");
            let cause =
                text.lines().take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
            complain(&format!(
                "{}; see --help",
                cause.collect::<Vec<_>>().join(" ").trim_start_matches("error: ").trim_end()
            ));
            return ExitCode::from(2);
        }
    };
    let on_failure = if matches!(cli.command, Some(Command::Probe(_))) { probe::COULD_NOT_TELL } else { 1 };
    let outcome = process::prepare().and_then(|runtime| {
        let _log = log::start(&cli.log)?;
        runtime.block_on(dispatch(cli))
    });
    match outcome {
        Ok(code) => code.into(),
        Err(error) => {
            complain(&format!("{error:#}"));
            on_failure.into()
        }
    }
}

pub fn config_from(flags: &[String]) -> anyhow::Result<Config> {
    Cli::read([String::new()].iter().chain(flags))?.flags.into_config()
}

async fn dispatch(cli: Cli) -> anyhow::Result<u8> {
    let config = cli.flags.into_config()?;
    let command = cli.command.unwrap_or(Command::Serve);
    if matches!(command, Command::Serve | Command::Bench(_) | Command::User(_) | Command::Backup { .. }) {
        config.database.warnings().iter().for_each(|warning| tracing::warn!("{warning}"));
    }
    let done = match command {
        Command::Probe(arguments) => return probe::run(arguments).await,
        Command::Serve => serve(&config).await,
        Command::Lab(arguments) => lab::run(arguments).await,
        Command::Decode(arguments) => decode::run(arguments).await,
        Command::Bench(arguments) => bench::run(arguments, &config).await,
        Command::User(command) => user::run(command, &config).await,
        Command::Keys(command) => keys::run(command, &config).await,
        Command::Mail(command) => mail::run(command, &config).await,
        Command::Backup { folder } => backup::run(&folder, &config).await,
    };
    done.map(|()| 0)
}

async fn serve(config: &Config) -> anyhow::Result<()> {
    let (stop, hangups) = (signals::stop()?, signals::Hangups::listen()?);
    let server = Server::start(config, Clock::system(), Hasher::strong()).await?;
    say(&format!("Listening on {}", server.url));
    if let Some(origin) = &config.public_origin {
        say(&format!("Open {origin}"));
    }
    if config.site.strategies.iter().any(|strategy| !strategy.is_for_real_accounts()) {
        tracing::warn!("lab strategies are on: under them a signed-out device can stay in");
    }
    tokio::select! {
        () = stop => {}
        () = process::keep_trimming_memory() => {}
        () = hangups.handle(server.tls.as_deref()) => {}
    }
    server.stop().await;
    Ok(())
}

/// Prints a line to standard output. Unlike `println!`, it does not panic if the pipe is closed, as happens
/// with `head`.
fn say(text: &str) {
    let _ = writeln!(std::io::stdout(), "{}", text.trim_end());
}

fn complain(problem: &str) {
    // Hide the username and password in any URL. After a mistyped flag, the error message may quote one.
    let words =
        problem.split_whitespace().map(|word| match (word.split_once("://"), word.rsplit_once('@')) {
            (Some((scheme, _)), Some((_, host))) if !word.contains("user:password@") => {
                format!("{scheme}://…@{host}")
            }
            _ => word.replace(char::is_control, "?"),
        });
    let sources =
        environment::sources(&Cli::command(), problem).into_iter().map(|source| format!("({source})"));
    eprintln!("error: {}", words.chain(sources).collect::<Vec<_>>().join(" "));
}
