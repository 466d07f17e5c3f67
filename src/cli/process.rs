//! Settings for the whole process: the log, the allocator and the runtime.

use tokio::runtime::Runtime;
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

pub fn prepare() -> anyhow::Result<Runtime> {
    // Only our own lines: a library's may quote a query or a session.
    let ours = Targets::new().with_target(env!("CARGO_CRATE_NAME"), Level::INFO);
    let lines = tracing_subscriber::fmt::layer().with_target(false).with_writer(std::io::stderr);
    tracing_subscriber::registry().with(lines).with(ours).try_init()?;
    return_large_blocks();
    Ok(Runtime::new()?)
}

/// Left to itself, glibc would keep a password hash's 19 MiB for each thread that ever made one.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code)]
fn return_large_blocks() {
    // SAFETY: `mallopt` takes two integers, and no other thread has started yet.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 << 20);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn return_large_blocks() {}
