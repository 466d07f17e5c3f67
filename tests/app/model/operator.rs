//! The operator's commands, and what each does to the model.

use super::accounts::Model;
use super::steps::{ADDRESSES, Command};
use crate::support::{Site, connect};

/// A command reads the real clock, by which the site would take its sign-outs to be long past, or yet to come. So
/// this runs the command, and then moves its sign-outs to the site's time.
pub async fn run_on_the_sites_clock(
    site: &Site,
    model: &mut Model,
    name: &str,
    command: Command,
    password: &str,
) {
    let mut database = connect(&site.database_url).await;
    let endings = || sqlx::query_scalar::<_, String>("SELECT fingerprint FROM endings");
    let before = endings().fetch_all(&mut database).await.unwrap();
    run(site, model, name, command, password);
    for ending in endings().fetch_all(&mut database).await.unwrap() {
        if !before.contains(&ending) {
            let update = sqlx::query("UPDATE endings SET last_token_at = $1 WHERE fingerprint = $2");
            update.bind(model.now).bind(ending).execute(&mut database).await.unwrap();
        }
    }
}

/// `password` is for the commands that set one. A command that fails changes nothing.
fn run(site: &Site, model: &mut Model, name: &str, command: Command, password: &str) {
    let succeeds = |arguments: &[&str]| site.command(arguments, password).is_ok();
    match command {
        Command::Add if succeeds(&["user", "add", name]) => {
            model.erase(name);
            model.set_password(name, password);
        }
        Command::ResetPassword if succeeds(&["user", "reset-password", name]) => {
            model.reopen(name);
            model.set_password(name, password);
            model.change(name).wrong_codes.clear();
            model.cancel_links(name, |_, _| true);
            model.sign_out(|_, device| device.account == name);
        }
        Command::ResetTwoStep if succeeds(&["user", "reset-two-step", name]) => {
            if model.account(name).unwrap().phone.is_some() {
                model.reopen(name);
                let account = model.change(name);
                account.set_phone(None);
                account.wrong_codes.clear();
                model.cancel_links(name, |_, _| true);
            }
        }
        Command::SetEmail if succeeds(&["user", "set-email", name, ADDRESSES[0]]) => {
            model.reopen(name);
            model.set_email(name, Some(ADDRESSES[0].into()));
            model.cancel_links(name, |_, _| true);
        }
        Command::SignOut if succeeds(&["user", "sign-out", name]) => {
            model.sign_out(|_, device| device.account == name);
        }
        Command::SignOutOneDevice => {
            let newest = model.devices.iter().rfind(|device| device.is_signed_in && device.account == name);
            if let Some(id) = newest.and_then(|device| device.id.clone()) {
                assert!(succeeds(&["user", "sign-out", name, "--device", &id]));
                model.sign_out(|_, device| device.id.as_ref() == Some(&id));
            }
        }
        Command::SignOutEveryone => {
            assert!(succeeds(&["user", "sign-out", "--all"]));
            model.sign_out(|_, _| true);
        }
        Command::Delete if succeeds(&["user", "delete", name]) => model.erase(name),
        Command::RotateKeys => assert!(succeeds(&["keys", "rotate"])),
        Command::RetireKeys => {
            for row in site.command(&["keys", "list"], "").unwrap().lines().skip(2) {
                assert!(succeeds(&["keys", "retire", &row[..8]]));
            }
            model.sign_out(|_, _| site.strategy == "jwt");
        }
        // The command reads the real clock, by which a closed account may or may not have run out.
        _ if model.closed.contains_key(name) => {}
        _ => assert_eq!(
            model.accounts.contains_key(name),
            matches!(command, Command::Add),
            "{command:?} failed"
        ),
    }
}
