//! The `session-vs-jwt` command.

fn main() -> std::process::ExitCode {
    session_vs_jwt::run()
}
