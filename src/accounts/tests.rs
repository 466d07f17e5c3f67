//! Tests of behaviour that a test over HTTP cannot observe, or could trigger only by lucky timing.

use super::*;
use crate::domain::{Client, Password, StrategyId, Username};
use crate::signing::Keys;
use crate::signing::key_file::Algorithm;
use crate::store::testing::TestStore;
use crate::strategy::{self, ACCESS_LIFETIME, Credential, Presented, Strategy};

const ADDRESS: IpAddr = IpAddr::V4(std::net::Ipv4Addr::LOCALHOST);

fn password(text: &str) -> Password {
    format!("{text} lantern otter gravel").into()
}

struct Browser {
    credential: Credential,
    identity: Identity,
}

impl Browser {
    fn caller<'a>(&'a self, strategy: &'a dyn Strategy) -> Caller<'a> {
        let presented = Presented { token: self.credential.expose(), refresh_token: "" };
        Caller { strategy, presented, identity: &self.identity, address: ADDRESS }
    }
}

async fn set_up(id: StrategyId) -> (TestStore, Accounts, std::sync::Arc<dyn Strategy>, Browser) {
    let fixture = TestStore::new().await;
    let keys = Keys::throwaway(Algorithm::Hs256, fixture.store.clock.now()).unwrap().into();
    let strategy = strategy::build(id, &fixture.store, &keys, ACCESS_LIFETIME);
    let accounts = Accounts::new(fixture.store.clone(), Hasher::cheap());
    let signed_in = accounts
        .register(&*strategy, &Client::new("", ADDRESS), "deniz", &password("old"), None)
        .await
        .unwrap();
    let presented = Presented { token: signed_in.credential.expose(), refresh_token: "" };
    let identity = strategy.check(presented).await.unwrap();
    (fixture, accounts, strategy, Browser { credential: signed_in.credential, identity })
}

#[tokio::test]
async fn a_sign_in_that_checked_the_old_password_yields_nothing() {
    for &id in StrategyId::ALL {
        let (_fixture, accounts, strategy, home) = set_up(id).await;
        let verified = accounts.store.user_named(&Username::parse("deniz").unwrap()).await.unwrap().unwrap();

        let caller = home.caller(&*strategy);
        accounts.change_password(caller, &password("old"), &password("new"), false).await.unwrap();

        let late = accounts.create_device(&*strategy, &Client::new("", ADDRESS), &verified, None).await;
        assert!(matches!(late, Err(AccountError::InvalidField(Field::Password, _))), "{id}");
        assert_eq!(accounts.store.devices(&home.identity.user).await.unwrap().len(), 1);
    }
}

#[tokio::test]
async fn a_device_signed_out_after_its_check_can_finish_nothing() {
    for id in [StrategyId::Session, StrategyId::Jwt, StrategyId::Denylist] {
        let (_fixture, accounts, strategy, cafe) = set_up(id).await;
        accounts.sign_out_user(&cafe.identity.user, None).await.unwrap();

        let caller = cafe.caller(&*strategy);
        let changed = accounts.change_password(caller, &password("old"), &password("new"), true).await;
        assert!(matches!(changed, Err(AccountError::SignedOut)));
        assert!(matches!(
            accounts.revoke(caller, None, &Password::default()).await,
            Err(AccountError::SignedOut)
        ));
        assert!(matches!(accounts.set_display_name(caller, "x").await, Err(AccountError::SignedOut)));
        assert!(accounts.store.devices(&cafe.identity.user).await.unwrap().is_empty());
    }
}

#[tokio::test]
async fn nor_can_one_that_a_new_password_has_cut_off() {
    let (_fixture, accounts, strategy, cafe) = set_up(StrategyId::Cutoff).await;
    let user = accounts.store.user(&cafe.identity.user).await.unwrap().unwrap();
    accounts.reset_password(&user, &password("new")).await.unwrap();
    let renamed = accounts.set_display_name(cafe.caller(&*strategy), "x").await;
    assert!(matches!(renamed, Err(AccountError::SignedOut)));
}

#[tokio::test]
async fn the_check_and_the_list_of_devices_take_one_read_each() {
    for id in [StrategyId::Session, StrategyId::Jwt] {
        let (_fixture, accounts, strategy, _) = set_up(id).await;
        let (client, password) = (Client::new("", ADDRESS), password("old"));
        let sign_in = async || match accounts.sign_in(&*strategy, &client, "deniz", &password, None).await {
            Ok(SignInOutcome::SignedIn(signed_in)) => signed_in,
            _ => panic!("not signed in"),
        };
        let (home, _new_since) = (sign_in().await, sign_in().await);

        let before = accounts.store.reads();
        let home =
            strategy.check(Presented { token: home.credential.expose(), refresh_token: "" }).await.unwrap();
        assert_eq!(accounts.list_devices(&home, ADDRESS, &[]).await.unwrap().len(), 3);
        assert_eq!(accounts.store.reads() - before, 2);
    }
}
