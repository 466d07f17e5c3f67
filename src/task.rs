//! A background task that is asked to stop, and may then finish its work.

use tokio::sync::watch;
use tokio::task::JoinHandle;

pub struct Task(watch::Sender<bool>, JoinHandle<()>);

impl Task {
    /// `work` is given a channel whose value becomes true when the task should stop.
    pub fn spawn<F: Future<Output = ()> + Send + 'static>(
        work: impl FnOnce(watch::Receiver<bool>) -> F,
    ) -> Self {
        let (stop, stopping) = watch::channel(false);
        Self(stop, tokio::spawn(work(stopping)))
    }

    /// Asks the task to stop, and waits until it has.
    pub async fn stop(self) {
        self.0.send_replace(true);
        let _ = self.1.await;
    }
}
