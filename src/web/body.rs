//! Reads a request's body, within limits on its size and time, and on the memory that all bodies take together.

use std::time::Duration;

use axum::body::{Body, HttpBody};
use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::header::{CONNECTION, RETRY_AFTER};
use axum::response::{IntoResponse, Response};
use http_body_util::BodyExt;
use tokio::sync::{Semaphore, SemaphorePermit};

use super::error::BODY_LIMIT;
use super::extract::FormAccount;

const BODY_WITHIN: Duration = Duration::from_secs(10);
/// The bytes that all requests with a body may hold together, beyond `FREE` each.
const BUDGET: usize = 32 << 20;
/// An ordinary form fits in this, with its headers. So a sign-out gets through even when the budget is spent.
const FREE: usize = 8192;

pub struct BodyBudget(Semaphore);

impl Default for BodyBudget {
    fn default() -> Self {
        Self(Semaphore::new(BUDGET))
    }
}

/// One request's part of the budget, which is given back when this is dropped.
pub struct Reservation<'b> {
    budget: &'b BodyBudget,
    permit: Option<SemaphorePermit<'b>>,
}

impl Reservation<'_> {
    fn grow_to(&mut self, bytes: usize) -> Result<(), StatusCode> {
        let held = self.permit.as_ref().map_or(0, SemaphorePermit::num_permits);
        let more = self.budget.0.try_acquire_many(bytes.saturating_sub(FREE + held) as u32);
        let more = more.map_err(|_| StatusCode::SERVICE_UNAVAILABLE)?;
        match &mut self.permit {
            Some(permit) => permit.merge(more),
            None => self.permit = Some(more),
        }
        Ok(())
    }
}

/// Reads the whole body before any handler checks the credential. Otherwise a client could pass the check, stall
/// its body, and finish the request after it had been signed out. Keep the reservation until the request is done.
pub async fn read_whole(
    request: Request,
    budget: &BodyBudget,
) -> Result<(Request, Reservation<'_>), StatusCode> {
    let (mut parts, body) = request.into_parts();
    if body.size_hint().lower() > BODY_LIMIT as u64 {
        return Err(StatusCode::PAYLOAD_TOO_LARGE);
    }
    // The headers are held for as long as the body takes, so they count too.
    let headers: usize = parts.headers.iter().map(|(name, value)| name.as_str().len() + value.len()).sum();
    let head = headers + parts.uri.path_and_query().map_or(0, |target| target.as_str().len());
    let mut reservation = Reservation { budget, permit: None };
    let reading = collect(body, |capacity| reservation.grow_to(head + capacity));
    let bytes =
        tokio::time::timeout(BODY_WITHIN, reading).await.map_err(|_| StatusCode::REQUEST_TIMEOUT)??;
    if let Some(account) = FormAccount::of(&bytes) {
        parts.extensions.insert(account);
    }
    Ok((Request::from_parts(parts, bytes.into()), reservation))
}

/// Copies each piece as it arrives. To keep the pieces would cost far more than their size, if they are small.
async fn collect(
    mut body: Body,
    mut reserve: impl FnMut(usize) -> Result<(), StatusCode>,
) -> Result<Vec<u8>, StatusCode> {
    reserve(0)?;
    let mut bytes = Vec::new();
    while let Some(frame) = body.frame().await {
        let Ok(piece) = frame.map_err(|_| StatusCode::BAD_REQUEST)?.into_data() else { continue };
        let length = bytes.len() + piece.len();
        if length > BODY_LIMIT {
            return Err(StatusCode::PAYLOAD_TOO_LARGE);
        }
        if length > bytes.capacity() {
            let capacity = length.max(2 * bytes.capacity()).min(BODY_LIMIT);
            reserve(capacity)?;
            bytes.reserve_exact(capacity - bytes.len());
        }
        bytes.extend_from_slice(&piece);
    }
    Ok(bytes)
}

/// The response to a request whose body was not read. The rest of that body is still on its way, so the
/// connection cannot be used again.
pub fn refusal(status: StatusCode) -> Response {
    let retry = (status == StatusCode::SERVICE_UNAVAILABLE).then_some([(RETRY_AFTER, "5")]);
    (status, retry, [(CONNECTION, "close")], ()).into_response()
}

#[cfg(test)]
mod tests {
    use std::convert::Infallible;

    use super::*;

    fn in_pieces_of_one_byte(length: usize) -> Request {
        Request::new(Body::from_stream(futures_util::stream::iter(vec![Ok::<_, Infallible>("x"); length])))
    }

    #[tokio::test]
    async fn a_body_costs_its_size_however_it_is_split_and_a_small_one_always_gets_through() {
        let budget = BodyBudget(Semaphore::new(BODY_LIMIT - FREE + "/".len()));
        let large = read_whole(in_pieces_of_one_byte(BODY_LIMIT), &budget).await.unwrap();
        let refusal = async |length| read_whole(in_pieces_of_one_byte(length), &budget).await.err();
        assert_eq!(refusal(FREE + 1).await, Some(StatusCode::SERVICE_UNAVAILABLE));
        assert_eq!(refusal(FREE / 2).await, None);

        drop(large);
        assert_eq!(refusal(BODY_LIMIT + 1).await, Some(StatusCode::PAYLOAD_TOO_LARGE));
        assert_eq!(budget.0.available_permits(), BODY_LIMIT - FREE + "/".len());
    }
}
