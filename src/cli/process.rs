//! Settings for the whole process: the allocator and the runtime.

use std::time::Duration;

use tokio::runtime::{Builder, Runtime};

/// Configures the allocator and builds the tokio runtime. Call it before any other thread starts.
pub fn prepare() -> anyhow::Result<Runtime> {
    return_freed_memory();
    // Add one worker that is never needed for direct SQLite reads, so that a slow disk cannot block every
    // worker.
    let threads = std::thread::available_parallelism().map_or(1, usize::from) + 1;
    Ok(Builder::new_multi_thread().worker_threads(threads).enable_all().build()?)
}

/// Makes glibc return large freed blocks to the system. By default, it would keep the 19 MiB that hashing a
/// password uses, for each thread that has ever hashed one.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code)]
fn return_freed_memory() {
    // SAFETY: `mallopt` takes two integers, and no other thread has started yet.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 << 20);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn return_freed_memory() {}

/// Keeps returning smaller freed blocks to the system, and never returns. By itself, glibc gives back only those
/// at the end of its heap, so it would keep what a crowd of connections had used.
pub async fn keep_trimming_memory() {
    loop {
        tokio::time::sleep(Duration::from_secs(1)).await;
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        #[expect(unsafe_code)]
        // SAFETY: `malloc_trim` takes an integer, and takes the allocator's locks itself.
        unsafe {
            libc::malloc_trim(0);
        }
    }
}
