//! The `user` subcommands, with which the operator manages accounts.

use std::io::{BufRead, IsTerminal, Read};

use anyhow::{Context, ensure};
use clap::Subcommand;

use super::mail::note_on_domain;
use super::rescue::{Ask, operator_agrees, show_rights, warn_of_the_order, ways_in};
use super::{everyone, say};
use crate::accounts::{Accounts, Hasher};
use crate::breached::Breached;
use crate::domain::{Clock, DeviceId, EmailAddress, Password, User, Username};
use crate::server::Config;
use crate::store::{Listing, Store};
use crate::text::table::Table;
use crate::text::words;

#[derive(Subcommand)]
pub enum Command {
    /// List the accounts
    List,
    /// List an account's devices
    Devices { username: String },
    #[command(flatten)]
    Change(Change),
}

#[derive(Subcommand)]
pub enum Change {
    /// Create an account; the password comes from a prompt or standard input
    Add { username: String },
    /// Set a new password, from a prompt or standard input, and sign out every device
    ResetPassword {
        username: String,
        #[command(flatten)]
        ask: Ask,
    },
    /// Turn two-step sign-in off, for someone who has lost both phone and recovery codes
    ResetTwoStep {
        username: String,
        #[command(flatten)]
        ask: Ask,
    },
    /// Set an account's email address, with no link to confirm it; "" removes it
    SetEmail {
        username: String,
        address: String,
        #[command(flatten)]
        ask: Ask,
    },
    /// Sign out an account's devices
    SignOut {
        #[arg(required_unless_present = "all")]
        username: Option<String>,
        /// Only this device, as `user devices` lists it
        #[arg(long, value_name = "ID", allow_hyphen_values = true)]
        device: Option<String>,
        /// Every device of every account
        #[arg(long, conflicts_with_all = ["username", "device"])]
        all: bool,
    },
    /// Erase an account at once, with its devices and activity
    Delete {
        username: String,
        #[command(flatten)]
        ask: Ask,
    },
}

pub async fn run(command: Command, config: &Config) -> anyhow::Result<()> {
    say(&match command {
        Command::List => list(config).await?.plain(),
        Command::Devices { username } => list_devices(config, &username).await?.plain(),
        Command::Change(command) => change(command, config).await?,
    });
    Ok(())
}

async fn change(command: Change, config: &Config) -> anyhow::Result<String> {
    let sets_password = matches!(command, Change::Add { .. } | Change::ResetPassword { .. });
    let breached = Breached::open(config.breached.as_ref().filter(|_| sets_password))?;
    if matches!(command, Change::Add { .. }) {
        config.create_data_dir()?;
    } else {
        config.database.ensure_installed().await?;
    }
    let store = Store::open(&config.database, Clock::system(), config.lifetimes).await?;
    let accounts = Accounts {
        breached,
        site_name: config.site.site_name.clone(),
        ..Accounts::new(store, Hasher::strong())
    };
    let report = perform(command, &accounts).await;
    accounts.store.close().await;
    report
}

async fn perform(command: Change, accounts: &Accounts) -> anyhow::Result<String> {
    let store = &accounts.store;
    let devices = |count: usize| words::count(count as u64, "device");
    Ok(match command {
        Change::Add { username } => {
            let name = Username::parse(&username)?;
            accounts.add_user(&name, &read_password()?).await?;
            format!("Added {}.", name.as_str())
        }
        Change::ResetPassword { username, ask } => {
            let user = find(store, &username).await?;
            warn_of_the_order(&user);
            ask.before_ending_rights(store, &user).await?;
            let count = accounts.reset_password(&user, &read_password()?).await?;
            format!(
                "Reset the password of {}, and signed out {}.{}",
                user.username,
                devices(count),
                ways_in(store, &user).await?
            )
        }
        Change::SetEmail { username, address, ask } => {
            let (user, email) = (find(store, &username).await?, EmailAddress::parse_if_given(&address)?);
            ask.before_ending_rights(store, &user).await?;
            accounts.set_email(&user.id, email.as_ref()).await?;
            let done = match email {
                Some(email) => {
                    format!("The address of {} is now {email}.{}", user.username, note_on_domain(&email))
                }
                None => format!("{} has no address now.", user.username),
            };
            done + &ways_in(store, &user).await?
        }
        Change::ResetTwoStep { username, ask } => {
            let user = find(store, &username).await?;
            if user.has_two_step() {
                warn_of_the_order(&user);
                ask.before_ending_rights(store, &user).await?;
            }
            if accounts.reset_two_step(&user.id).await? {
                format!(
                    "Turned off two-step sign-in for {}. If the lost phone is signed in, use `user sign-out`.{}",
                    user.username,
                    ways_in(store, &user).await?
                )
            } else {
                format!("{} has no two-step sign-in, so nothing was changed.", user.username)
            }
        }
        Change::SignOut { username: Some(username), device, .. } => {
            let user = find(store, &username).await?;
            let unknown = || format!("{} has no such device: see `user devices`", user.username);
            let device = device.map(|id| DeviceId::parse(&id).with_context(unknown)).transpose()?;
            let count = accounts.sign_out_user(&user.id, device.as_ref()).await?;
            ensure!(device.is_none() || count == 1, unknown());
            format!("Signed out {} of {}.", devices(count), user.username)
        }
        Change::SignOut { username: None, .. } => everyone::sign_out(store).await?,
        Change::Delete { username, ask } => {
            let user = find(store, &username).await?;
            if show_rights(store, &user).await? {
                say("Nothing of the account is kept, so they will not be told.");
            }
            ensure!(
                ask.yes || operator_agrees(&format!("Delete {} for good?", user.username))?,
                "nothing was deleted"
            );
            accounts.delete_user(&user.id).await?;
            format!("Deleted {}.", user.username)
        }
    })
}

async fn find(store: &Store, username: &str) -> anyhow::Result<User> {
    let user = store.user_named(&Username::parse(username)?).await?;
    user.with_context(|| no_account(username))
}

fn no_account(username: &str) -> String {
    format!("there is no account named {username:?}: see `user list`")
}

async fn list(config: &Config) -> anyhow::Result<Table> {
    let mut users = Listing::open(&config.database).await?.users().await?;
    users.retain(|user| user.closed_until.is_none_or(|until| until > Clock::system().now()));
    let email = users.iter().any(|user| user.email.is_some()).then_some("email");
    let closed = users.iter().any(|user| user.closed_until.is_some()).then_some("closed");
    let headings = ["username", "display name", "devices", "created", "two-step"];
    let mut table = Table::new(headings.into_iter().chain(email).chain(closed));
    for user in users {
        let (devices, two_step) =
            (user.devices.to_string(), if user.two_step.is_set() { "on" } else { "off" });
        let cells = [user.username, user.display_name, devices, user.created_at.to_string(), two_step.into()];
        let until = user.closed_until.map(|time| format!("until {time}")).unwrap_or_default();
        table.push(
            cells
                .into_iter()
                .chain(email.map(|_| user.email.unwrap_or_default()))
                .chain(closed.map(|_| until)),
        );
    }
    Ok(table)
}

async fn list_devices(config: &Config, username: &str) -> anyhow::Result<Table> {
    let devices = Listing::open(&config.database).await?.devices(&Username::parse(username)?).await?;
    let mut devices = devices.with_context(|| no_account(username))?;
    devices.retain(|device| device.is_live(config.lifetimes, Clock::system().now()));
    let mut table = Table::new([
        "id",
        "device",
        "strategy",
        "address",
        "signed in",
        "last active",
        "key-bound",
        "last address",
    ]);
    for device in devices {
        table.push([
            device.id.to_string(),
            device.label(),
            device.strategy.to_string(),
            device.address.clone(),
            device.signed_in_at.to_string(),
            device.last_active_at.to_string(),
            if device.public_key.is_some() { "yes" } else { "no" }.to_owned(),
            device.last_address().to_owned(),
        ]);
    }
    Ok(table)
}

/// Reads a password from a prompt or from standard input. It is never an argument, which the machine's other
/// users and the shell's history would see.
fn read_password() -> anyhow::Result<Password> {
    if std::io::stdin().is_terminal() {
        let typed = rpassword::prompt_password("New password: ")?;
        ensure!(
            typed == rpassword::prompt_password("Once more: ")?,
            "the two passwords differ; nothing was changed"
        );
        return Ok(typed.into());
    }
    let mut line = Vec::new();
    std::io::stdin().lock().take(64 * 1024).read_until(b'\n', &mut line)?;
    let line = String::from_utf8(line).ok().filter(|line| !line.contains('\0'));
    let line = line.context("the password on standard input is not UTF-8: save it as UTF-8")?;
    // Strip the byte-order mark and line ending that an editor adds. Keep spaces, which are part of the
    // password.
    let password = line.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']);
    ensure!(!password.is_empty(), "the first line of standard input is empty: put the password there");
    Ok(password.to_owned().into())
}
