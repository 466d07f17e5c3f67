//! Registering, signing in and signing out.

use serde::{Deserialize, Serialize};

use super::throttle::admit_registration;
use super::{Accounts, Acting, Caller, Failure, Field, MAX_DEVICES, Result, code};
use crate::domain::{
    Actor, Client, Code, Details, DeviceId, Ending, EventKind, Fingerprint, Network, Password, Timestamp,
    User, UserId, Username,
};
use crate::signing::Keys;
use crate::store::{Guesser, Locked, Which};
use crate::strategy::{Credential, Fault, Grant, Strategy};

/// The same for an unknown username, so that the form does not show who has an account.
const WRONG: &str = "That username and password do not match.";
pub(super) const TAKEN: &str = "That username is taken.";

pub struct SignedIn {
    pub device: DeviceId,
    pub credential: Credential,
    pub expires_at: Timestamp,
    pub shared: bool,
}

/// What the right password leads to.
pub enum Progress {
    SignedIn(SignedIn),
    NeedsCode(HalfDone),
}

/// The password was right. There is no device yet, and no credential.
#[derive(Serialize, Deserialize)]
pub struct HalfDone {
    pub user: UserId,
    password_version: i64,
}

impl HalfDone {
    fn holds_for(&self, user: &User) -> bool {
        user.password_version == self.password_version && user.authenticator.is_some()
    }
}

impl SignedIn {
    /// `None` on a shared computer, whose cookie ends with the browser.
    pub fn cookie_until(&self) -> Option<Timestamp> {
        (!self.shared).then_some(self.expires_at)
    }
}

impl Accounts {
    /// `previous` is the sign-in that this browser already holds, which the new one replaces.
    pub async fn register(
        &self,
        strategy: &dyn Strategy,
        client: &Client,
        username: &str,
        password: &Password,
        previous: Option<Caller<'_>>,
    ) -> Result<SignedIn> {
        let name = Username::parse(username).map_err(|why| Failure::Mistake(Field::Username, why))?;
        let network = Network::from(client.address);
        admit_registration(&mut self.store.begin().await?, &network).await?;
        let hash = self.hash_new(password, name.as_str(), Field::Password).await?;

        let mut tx = self.store.begin().await?;
        admit_registration(&mut tx, &network).await?;
        // A taken name counts too, which slows down a search for who has an account.
        tx.add_registration(&network).await?;
        let Some(user) = tx.add_user(&name, &hash).await? else {
            tx.commit().await?;
            return Err(Field::Username.mistake(TAKEN));
        };
        tx.record(&user.id, EventKind::Created, &client.into(), None).await?;
        tx.commit().await?;
        self.admit_device(strategy, client, &user, previous).await
    }

    pub async fn sign_in(
        &self,
        strategy: &dyn Strategy,
        client: &Client,
        username: &str,
        password: &Password,
        previous: Option<Caller<'_>>,
    ) -> Result<Progress> {
        let user = match Username::parse(username) {
            Ok(name) => self.store.user_named(&name).await?,
            Err(_) => None,
        };
        let guesser =
            Guesser { account: account_key(username), network: client.address.into(), device: None };
        let right = self.try_password(&guesser, user.as_ref(), password, &client.into()).await?;
        let user = user.filter(|_| right).ok_or_else(|| Field::Password.mistake(WRONG))?;
        if user.authenticator.is_some() {
            return Ok(Progress::NeedsCode(HalfDone {
                user: user.id,
                password_version: user.password_version,
            }));
        }
        self.admit_device(strategy, client, &user, previous).await.map(Progress::SignedIn)
    }

    /// [`Failure::SignedOut`] if the password has changed since it was given.
    pub async fn finish_sign_in(
        &self,
        strategy: &dyn Strategy,
        client: &Client,
        half: &HalfDone,
        (code, keys): (&Code, &Keys),
        previous: Option<Caller<'_>>,
    ) -> Result<SignedIn> {
        let locked = self.store.lock_account(&half.user).await?;
        let Locked { tx, user } =
            locked.filter(|locked| half.holds_for(&locked.user)).ok_or(Failure::SignedOut)?;
        code::spend(tx, &user, keys, (Field::Code, code), &client.into()).await?.commit().await?;
        match self.admit_device(strategy, client, &user, previous).await {
            Err(Failure::Mistake(..)) => Err(Failure::SignedOut),
            outcome => outcome,
        }
    }

    /// `verified` is the account as it was when its password was checked.
    pub(super) async fn admit_device(
        &self,
        strategy: &dyn Strategy,
        client: &Client,
        verified: &User,
        previous: Option<Caller<'_>>,
    ) -> Result<SignedIn> {
        let actor = Actor::from(client);
        if let Some(other) = previous.filter(|previous| previous.identity.user != verified.id) {
            self.sign_out(other).await?;
        }
        // The password or the second step may have changed while the old one was being checked.
        let locked = self.store.lock_account(&verified.id).await?;
        let locked = locked.filter(|Locked { user, .. }| {
            user.password_version == verified.password_version && user.authenticator == verified.authenticator
        });
        let Locked { mut tx, user } = locked.ok_or_else(|| Field::Password.mistake(WRONG))?;
        if let Some(previous) = previous.filter(|previous| previous.identity.user == user.id) {
            strategy.end(&mut tx, previous.holder(), Ending::Replaced).await?;
        }
        for idlest in tx.surplus_devices(&user.id, MAX_DEVICES - 1).await? {
            for device in tx.end_devices(&user.id, Which::One(&idlest), Ending::Evicted).await? {
                tx.record(&user.id, EventKind::Evicted, &actor, Some(device.label())).await?;
            }
        }

        let device = DeviceId::random();
        let grant = Grant::new(&user, &device, tx.now, client.shared.into(), self.store.lifetimes);
        let (credential, expires_at) = (strategy.start(&mut tx, &grant).await?, grant.expires_at);
        let sign_in_event = tx.record(&user.id, EventKind::SignedIn, &actor, None).await?;
        tx.describe_device(&device, &Details::at_sign_in(client, tx.now, sign_in_event)).await?;
        tx.commit().await?;
        Ok(SignedIn { device, credential, expires_at, shared: client.shared })
    }

    pub async fn sign_out(&self, caller: Caller<'_>) -> std::result::Result<(), Fault> {
        // If another request got there first, that is as good.
        let Some(Acting { mut tx, user, device, actor }) = self.try_act(caller).await? else { return Ok(()) };
        caller.strategy.end(&mut tx, caller.holder(), Ending::SignedOut).await?;
        if device.is_some_and(|device| self.store.is_live(&device)) {
            tx.record(&user.id, EventKind::SignedOut, &actor, None).await?;
        }
        Ok(tx.commit().await?)
    }
}

pub(super) fn account_key(username: &str) -> Fingerprint {
    Fingerprint::of("username", &Username::fold(username))
}
