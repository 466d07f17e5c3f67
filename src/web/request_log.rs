//! Writes one log line for a request. The line leaves out the query, the headers, the body and the token of
//! an emailed link, because any of them may be a secret.

use std::net::IpAddr;

use axum::http::{Method, Request, StatusCode};

use super::error::before_link_token;
use crate::domain::Stopwatch;

pub struct LogEntry {
    address: IpAddr,
    method: Method,
    path: String,
    began: Stopwatch,
}

impl LogEntry {
    pub fn of<B>(request: &Request<B>, address: IpAddr) -> Self {
        let path = before_link_token(request.uri()).unwrap_or(request.uri().path());
        Self {
            address,
            method: request.method().clone(),
            path: path.escape_default().take(120).collect(),
            began: Stopwatch::start(),
        }
    }

    pub fn write(self, status: StatusCode) {
        let Self { address, path, .. } = &self;
        let (method, status) = (format!("{:.10}", self.method.as_str()), status.as_u16());
        let micros = self.began.elapsed().as_micros() as u64;
        if self.method.is_safe() {
            tracing::debug!(%address, method, path, status, micros, "{address} {method} {path} {status}");
        } else {
            tracing::info!(%address, method, path, status, micros, "{address} {method} {path} {status}");
        }
    }
}
