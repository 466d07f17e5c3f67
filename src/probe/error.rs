//! The probe's only error type. An error ends a story with the verdict `unknown`.

/// The reason why the probe cannot reach a verdict, worded for its user.
#[derive(Clone, Debug)]
pub struct ProbeError(pub String);

pub type Result<T> = std::result::Result<T, ProbeError>;

pub fn cannot_tell<T>(cause: impl Into<String>) -> Result<T> {
    Err(ProbeError(cause.into()))
}
