//! The `mail test` subcommand, which sends one message to test the mail settings.

use anyhow::{Context, anyhow};
use clap::Subcommand;

use super::say;
use crate::domain::{Clock, EmailAddress};
use crate::mail::Mailer;
use crate::server::Config;

#[derive(Subcommand)]
pub enum Command {
    /// Send one message with the settings of --mail, or say what is wrong with them
    Test { address: String },
}

pub async fn run(Command::Test { address }: Command, config: &Config) -> anyhow::Result<()> {
    let address = EmailAddress::parse(&address)?;
    let origin = config.public_origin.clone().unwrap_or_else(|| config.url_of(config.listen));
    let mailer = config.mailer(&origin, None)?.context("say where mail goes, with --mail or SVJ_MAIL")?;
    let Mailer { composer, transport } = mailer;
    let text = format!("Mail from {} works. Its links will lead to {origin}", composer.site_name);
    let email = composer.compose(
        &address,
        format!("A test ({})", composer.site_name),
        text,
        Clock::system().now(),
    )?;
    transport.send(&email, || ()).await.map_err(|error| anyhow!("{error}{}", note_on_domain(&address)))?;
    say(&format!(
        "Sent a message from {} to {address}, through {}.{}",
        composer.from.email,
        transport.describe(),
        note_on_domain(&address)
    ));
    if let Some(warning) = config.warning_on_links(&origin) {
        say(&format!("Warning: {warning}"));
    }
    Ok(())
}

/// Returns a warning if the address's domain has no ending such as `.org`, and otherwise an empty string. It
/// is not an error, because the operator may mean a machine on a private network.
pub fn note_on_domain(address: &EmailAddress) -> &'static str {
    if address.looks_unfinished() {
        " The address's domain looks unfinished: it has no ending such as .org."
    } else {
        ""
    }
}
