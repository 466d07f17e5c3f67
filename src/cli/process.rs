//! Settings for the whole process: the allocator and the runtime.

use tokio::runtime::{Builder, Runtime};

/// Comes before any other thread starts.
pub fn prepare() -> anyhow::Result<Runtime> {
    return_freed_memory();
    // SQLite is read on all threads but one, which a slow disk thus cannot hold.
    let threads = std::thread::available_parallelism().map_or(1, usize::from) + 1;
    Ok(Builder::new_multi_thread().worker_threads(threads).enable_all().build()?)
}

/// Left to itself, glibc would keep a password hash's 19 MiB for each thread that ever made one. It
/// would also keep whatever a burst of work has freed in the middle of its heaps.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code)]
fn return_freed_memory() {
    // SAFETY: `mallopt` takes two integers, and no other thread has started yet.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 << 20);
    }
    std::thread::spawn(|| {
        loop {
            std::thread::sleep(std::time::Duration::from_secs(2));
            // SAFETY: `malloc_trim` takes an integer, and locks each heap itself.
            unsafe { libc::malloc_trim(0) };
        }
    });
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn return_freed_memory() {}
