//! Sets up logging to standard error. If nothing is reading it, lines are dropped, so that logging never
//! blocks a request.

use std::fmt;
use std::io::{self, Write};
use std::sync::{Arc, OnceLock};

use clap::{Args, ValueEnum};
use serde_json::json;
use tracing::field::Field;
use tracing::level_filters::LevelFilter;
use tracing_appender::non_blocking::{ErrorCounter, NonBlockingBuilder, WorkerGuard};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::format::{Writer, debug_fn};
use tracing_subscriber::prelude::*;

use crate::domain::Clock;

const MOST_WAITING_LINES: usize = 1024;

#[derive(Args)]
pub struct LogFlags {
    /// How much to log; debug adds a line for every request
    #[arg(
        long,
        global = true,
        env = "SVJ_LOG_LEVEL",
        value_name = "LEVEL",
        default_value = "info",
        ignore_case = true
    )]
    log_level: Level,
    /// How to write the log
    #[arg(
        long,
        global = true,
        env = "SVJ_LOG_FORMAT",
        value_name = "FORMAT",
        default_value = "text",
        ignore_case = true
    )]
    log_format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Level {
    Error,
    Warn,
    Info,
    Debug,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
}

/// Starts logging. Dropping the returned guard flushes the lines that are still buffered.
pub fn start(&LogFlags { log_level, log_format }: &LogFlags) -> anyhow::Result<WorkerGuard> {
    let dropped = Arc::new(OnceLock::new());
    let builder = NonBlockingBuilder::default().buffered_lines_limit(MOST_WAITING_LINES).lossy(true);
    let (writer, guard) = builder.finish(Counting { dropped: dropped.clone(), reported: 0, log_format });
    dropped.get_or_init(|| writer.error_counter());
    let level = match log_level {
        Level::Error => LevelFilter::ERROR,
        Level::Warn => LevelFilter::WARN,
        Level::Info => LevelFilter::INFO,
        Level::Debug => LevelFilter::DEBUG,
    };
    // Log only this crate's events. A library's events may contain a query or a session.
    let ours = Targets::new().with_target(env!("CARGO_CRATE_NAME"), level);
    let lines = tracing_subscriber::fmt::layer().with_target(false).with_writer(writer);
    let lines = match log_format {
        Format::Text => lines.fmt_fields(debug_fn(write_field)).boxed(),
        Format::Json => lines.json().flatten_event(true).boxed(),
    };
    tracing_subscriber::registry().with(lines).with(ours).try_init()?;
    Ok(guard)
}

/// Writes one field in the text format. It skips the fields of a request's log line, because the message
/// already contains what is needed from them.
fn write_field(line: &mut Writer<'_>, field: &Field, value: &dyn fmt::Debug) -> fmt::Result {
    let value = format!("{value:?}").replace(char::is_control, "?");
    match field.name() {
        "message" => write!(line, "{value}"),
        "address" | "method" | "path" | "status" | "micros" => Ok(()),
        name => write!(line, " {name}={value}"),
    }
}

/// Writes to standard error, and reports there how many lines were dropped.
struct Counting {
    dropped: Arc<OnceLock<ErrorCounter>>,
    reported: usize,
    log_format: Format,
}

impl Write for Counting {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        io::stderr().write(line)
    }

    fn flush(&mut self) -> io::Result<()> {
        let dropped = self.dropped.get().map_or(0, ErrorCounter::dropped_lines);
        let lost = dropped - std::mem::replace(&mut self.reported, dropped);
        if lost == 0 {
            return Ok(());
        }
        let message = format!("dropped {lost} log lines, because standard error was not being read");
        let line = match self.log_format {
            Format::Text => format!("WARN {message}"),
            Format::Json => {
                let timestamp = Clock::system().now().rfc3339();
                json!({"timestamp": timestamp, "level": "WARN", "message": message, "lines": lost})
                    .to_string()
            }
        };
        writeln!(io::stderr(), "{line}")
    }
}
