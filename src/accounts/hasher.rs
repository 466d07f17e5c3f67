//! Password hashing. It runs off the async threads, and only a few hashes run at once.

use std::sync::Arc;

use anyhow::anyhow;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use argon2::{Argon2, Params};
use tokio::sync::Semaphore;

use super::{AccountError, Field, Result};
use crate::domain::Password;

/// The most hashes that run at once. Each uses 19 MiB of memory while it runs.
const MOST_AT_ONCE: usize = 4;
const MOST_WAITING: usize = 256;

pub struct Hasher {
    argon2: Argon2<'static>,
    running: Arc<Semaphore>,
    waiting: Semaphore,
}

impl Hasher {
    /// Argon2id with OWASP's parameters: 19 MiB, two passes, one lane.
    pub fn strong() -> Self {
        Self::with(19 * 1024, 2)
    }

    /// The cheapest parameters, for sandboxes and tests, whose passwords protect nothing.
    pub fn cheap() -> Self {
        Self::with(Params::MIN_M_COST, 1)
    }

    fn with(kibibytes: u32, passes: u32) -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            argon2: Params::new(kibibytes, passes, 1, None).expect("the parameters are in range").into(),
            running: Arc::new(Semaphore::new(cores.min(MOST_AT_ONCE))),
            waiting: Semaphore::new(MOST_WAITING),
        }
    }

    /// Checks a new password's strength, and hashes it. The error says why a weak password was refused.
    pub async fn hash_new(
        &self,
        password: &Password,
        username: &str,
        site_name: Option<String>,
        field: Field,
    ) -> Result<String> {
        let (password, username) = (password.clone(), username.to_owned());
        self.run(move |argon2| {
            password
                .check_strength(&username, site_name.as_deref())
                .map_err(|why| AccountError::InvalidField(field, why))?;
            Ok(hash(argon2, &password)?)
        })
        .await
    }

    /// Verifies a password against the stored hash. With no stored hash it does the same amount of work, so
    /// that the response time does not reveal who has an account.
    pub async fn verify(&self, password: &Password, stored: Option<String>) -> Result<bool> {
        let password = password.clone();
        self.run(move |argon2| {
            let Some(stored) = stored else { return Ok(hash(argon2, &password).map(|_| false)?) };
            let stored =
                PasswordHash::new(&stored).map_err(|error| anyhow!("a stored hash is damaged: {error}"))?;
            Ok(argon2.verify_password(password.expose().as_bytes(), &stored).is_ok())
        })
        .await
    }

    async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Argon2<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let _in_queue = self.waiting.try_acquire().map_err(|_| AccountError::Busy)?;
        let permit = self.running.clone().acquire_owned().await.map_err(|_| AccountError::Busy)?;
        let argon2 = self.argon2.clone();
        // The hashing thread holds the permit. If the request held it, a client could disconnect, which would
        // release the permit, and start another hash while this one was still running.
        let task = tokio::task::spawn_blocking(move || {
            let _permit = permit;
            work(&argon2)
        });
        task.await.map_err(anyhow::Error::from)?
    }
}

fn hash(argon2: &Argon2<'_>, password: &Password) -> anyhow::Result<String> {
    let hash = argon2.hash_password(password.expose().as_bytes());
    Ok(hash.map_err(|error| anyhow!("cannot hash a password: {error}"))?.to_string())
}

#[cfg(test)]
mod tests {
    use futures_util::future::join_all;
    use futures_util::poll;

    use super::*;

    #[tokio::test]
    async fn a_full_queue_turns_the_next_password_away_and_finishes_the_rest() {
        let (hasher, password) = (Hasher::cheap(), Password::from("a guess".to_owned()));
        let threads = hasher.running.try_acquire_many(hasher.running.available_permits() as u32).unwrap();
        let mut queue: Vec<_> = (0..MOST_WAITING).map(|_| Box::pin(hasher.verify(&password, None))).collect();
        for waiting in &mut queue {
            assert!(poll!(waiting).is_pending());
        }
        let beyond = poll!(Box::pin(hasher.verify(&password, None)));
        assert!(matches!(beyond, std::task::Poll::Ready(Err(AccountError::Busy))));

        drop(threads);
        assert!(join_all(queue).await.iter().all(|verdict| matches!(verdict, Ok(false))));
        assert!(matches!(hasher.verify(&password, None).await, Ok(false)));
    }
}
