//! What the operator is told before and after a command that rescues an account from a thief.

use std::io::IsTerminal;

use anyhow::ensure;
use clap::Args;

use super::say;
use crate::domain::User;
use crate::store::Store;
use crate::text::table::Table;

#[derive(Args)]
pub struct Ask {
    /// Do not ask first
    #[arg(long)]
    pub yes: bool,
}

impl Ask {
    /// Lists the rights that this change would cancel, and asks the operator whether to go on. The person who
    /// asked for the change may be a thief who wants the owner's right cancelled.
    pub async fn before_ending_rights(&self, store: &Store, user: &User) -> anyhow::Result<()> {
        if show_rights(store, user).await? {
            say(if user.is_closed() {
                "Each mailbox will be told, and the closed account will be reopened. Whoever deleted it knew its \
 password: only `user reset-password` changes that."
            } else {
                "Each mailbox will be told."
            });
            ensure!(self.yes || operator_agrees("Go on?")?, "nothing was changed");
        }
        Ok(())
    }
}

/// Prints the mailboxes that have a right to undo a change to the account. If there are none, it prints
/// nothing and returns false.
pub async fn show_rights(store: &Store, user: &User) -> anyhow::Result<bool> {
    let rights = store.rights(&user.id).await?;
    let mut table = Table::new(["mailbox", "can undo", "from", "until"]);
    for right in &rights {
        table.push([
            right.recipient.to_string(),
            right.event.kind.to_string(),
            right.event.address.clone().unwrap_or_default(),
            right.until.to_string(),
        ]);
    }
    if !rights.is_empty() {
        say(&format!("This ends these rights to take {} back:\n{}", user.username, table.plain()));
    }
    Ok(!rights.is_empty())
}

/// Warns that `reset-password` or `reset-two-step` may be coming too early. A thief whose address is still on the
/// account is told of either, and can reset the password by mail.
pub fn warn_of_the_order(user: &User) {
    if let Some(email) = &user.email {
        say(&format!(
            "Whoever reads {email} can reset the password. If that is not the owner, the order is `user set-email`, \
             then `user reset-password`, then `user reset-two-step`."
        ));
    }
}

/// Lists every way into the account, as it is now.
pub async fn ways_in(store: &Store, user: &User) -> anyhow::Result<String> {
    let Some(user) = store.user(&user.id).await? else { return Ok(String::new()) };
    let devices = store.devices(&user.id).await?;
    let devices = Vec::from_iter(
        devices.iter().map(|device| format!("{} at {}", device.label(), device.last_address())),
    );
    Ok(format!(
        "\nAddress: {}\nTwo-step sign-in: {}\nDevices: {}",
        user.email.as_ref().map_or("none".to_owned(), ToString::to_string),
        if user.has_two_step() { "on" } else { "off" },
        if devices.is_empty() { "none".to_owned() } else { devices.join(", ") },
    ))
}

/// Asks the operator a yes-or-no question. If standard input is not a terminal, as in a script, it assumes
/// yes.
pub fn operator_agrees(question: &str) -> anyhow::Result<bool> {
    if !std::io::stdin().is_terminal() {
        return Ok(true);
    }
    eprint!("{question} [y/N] ");
    let mut answer = String::new();
    std::io::stdin().read_line(&mut answer)?;
    Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
}
