//! Unix signals. Each function starts listening when it is called, before its future is polled.

use std::io::{self, IsTerminal};

use crate::web::Tls;

/// Completes on Ctrl-C or SIGTERM.
pub fn stop() -> io::Result<impl Future<Output = ()>> {
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        let (mut interrupt, mut terminate) =
            (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
        Ok(async move {
            tokio::select! {
                _ = interrupt.recv() => {}
                _ = terminate.recv() => {}
            }
        })
    }
    #[cfg(not(unix))]
    Ok(async {
        let _ = tokio::signal::ctrl_c().await;
    })
}

/// Completes on Ctrl-C or SIGTERM, or when the terminal closes (SIGHUP).
pub fn stop_or_hang_up() -> io::Result<impl Future<Output = ()>> {
    let (stop, hangups) = (stop()?, Hangups { at_terminal: true, ..Hangups::listen()? });
    Ok(async {
        tokio::select! {
            () = stop => {}
            () = hangups.handle(None) => {}
        }
    })
}

pub struct Hangups {
    #[cfg(unix)]
    signal: tokio::signal::unix::Signal,
    at_terminal: bool,
}

impl Hangups {
    pub fn listen() -> io::Result<Self> {
        Ok(Self {
            #[cfg(unix)]
            signal: tokio::signal::unix::signal(tokio::signal::unix::SignalKind::hangup())?,
            at_terminal: io::stderr().is_terminal(),
        })
    }

    /// Reloads the TLS certificate on each SIGHUP. If the signal means that the terminal has closed, the
    /// future completes instead, so that the server stops and frees its port.
    pub async fn handle(mut self, tls: Option<&Tls>) {
        loop {
            #[cfg(unix)]
            self.signal.recv().await;
            #[cfg(not(unix))]
            std::future::pending::<()>().await;
            if self.at_terminal && (tls.is_none() || !io::stderr().is_terminal()) {
                return tracing::info!("stopping on SIGHUP");
            }
            match tls.map(Tls::reload) {
                Some(Ok(())) => tracing::info!("reloaded the certificate"),
                Some(Err(error)) => {
                    tracing::error!(error = format!("{error:#}"), "keeping the old certificate")
                }
                None => tracing::info!("SIGHUP reloads the certificate, and this server has none"),
            }
        }
    }
}
