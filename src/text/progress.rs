//! A progress bar.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Creates a progress bar. It is drawn on standard error, and only if that is a terminal.
pub fn bar(label: &'static str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:19} {wide_bar} {percent:>3}%  {eta:>4} left");
    let style = style.expect("the template is valid");
    ProgressBar::new(length).with_style(style).with_message(label).with_finish(ProgressFinish::AndClear)
}
