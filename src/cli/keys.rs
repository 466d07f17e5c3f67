//! The `keys` subcommands, which list, rotate, retire and create signing keys.

use anyhow::{Context, ensure};
use clap::Subcommand;

use super::say;
use crate::domain::Clock;
use crate::server::Config;
use crate::signing::Keys;
use crate::signing::key_file::{Algorithm, Key, newest};
use crate::text::table::Table;

#[derive(Subcommand)]
pub enum Command {
    /// List the keys
    List,
    /// Sign with a new key from now on; nobody is signed out
    Rotate,
    /// Remove a key, as after a leak; every token that it signed is refused
    Retire { kid: String },
    /// Make a new key file in place of one that is lost for good
    Create,
}

pub async fn run(command: Command, config: &Config) -> anyhow::Result<()> {
    let file = config.key_file();
    let keys = file.read()?.keys;
    ensure!(
        !keys.is_empty() || matches!(command, Command::Create),
        "there is no key file at {}: name the server's folder with --data-dir",
        file.path.display()
    );
    let report = match command {
        Command::List => list(&keys).plain(),
        Command::Rotate => file.edit(|keys| rotate(keys, config.algorithm))?,
        Command::Retire { kid } => file.edit(|keys| retire(keys, &kid, config.algorithm))?,
        Command::Create => {
            config.create_data_dir()?;
            file.edit(|keys| create(keys, config.algorithm))?
        }
    };
    tokio::time::sleep(Keys::RECHECK_AFTER).await;
    say(&report);
    Ok(())
}

fn list(keys: &[Key]) -> Table {
    let mut table = Table::new(["kid", "algorithm", "created", "use"]);
    for key in keys {
        let is_newest = newest(keys, key.algorithm).is_some_and(|newest| newest.kid == key.kid);
        let duty = if is_newest {
            let also = if key.algorithm == Algorithm::Hs256.published() {
                ", and service tokens under hs256"
            } else {
                ""
            };
            format!("signs under --jwt-algorithm {}{also}", key.algorithm)
        } else {
            "verifies only".into()
        };
        table.push([key.kid.clone(), key.algorithm.title(), key.created_at.to_string(), duty]);
    }
    table
}

/// Whether the flags show that no server signs with `algorithm`. The default shows nothing, since the flag may
/// only have been left out. Nor does an algorithm that has no key, since no server has run with it.
fn is_ruled_out(algorithm: Algorithm, keys: &[Key], named: Algorithm) -> bool {
    named != Algorithm::EdDsa
        && newest(keys, named).is_some()
        && ![named, named.published()].contains(&algorithm)
}

/// Rotates every algorithm in the file that a server may be using.
fn rotate(keys: &mut Vec<Key>, named: Algorithm) -> anyhow::Result<String> {
    let mut report = String::new();
    for &algorithm in Algorithm::ALL {
        if newest(keys, algorithm).is_some() && !is_ruled_out(algorithm, keys, named) {
            report += &add(keys, algorithm)?;
        }
    }
    Ok(report + "Older keys go on verifying, so nobody is signed out.")
}

fn retire(keys: &mut Vec<Key>, kid: &str, named: Algorithm) -> anyhow::Result<String> {
    let index = keys
        .iter()
        .position(|key| key.kid == kid)
        .with_context(|| format!("there is no key {kid:?}: see `keys list`"))?;
    let algorithm = keys.remove(index).algorithm;
    let was_signing = newest(&keys[index..], algorithm).is_none() && !is_ruled_out(algorithm, keys, named);
    // With no flag to go by, an algorithm's only key looks abandoned if a newer key of another is published. A
    // server that does still need the algorithm makes a key for it.
    let looks_abandoned = named == Algorithm::EdDsa
        && newest(keys, algorithm).is_none()
        && keys[index..].iter().any(|newer| newer.public.is_some());
    let replacement = if was_signing && !looks_abandoned { add(keys, algorithm)? } else { String::new() };
    Ok(format!("{replacement}Retired {kid}. Every token that it signed is now refused."))
}

fn create(keys: &mut Vec<Key>, algorithm: Algorithm) -> anyhow::Result<String> {
    ensure!(
        keys.is_empty(),
        "there is a key file already, and it was left untouched: for a new key, use `keys rotate`"
    );
    Ok(add(keys, algorithm)?
        + "JWT devices must sign in again. People with two-step sign-in need a recovery code, or `user reset-two-step`.")
}

fn add(keys: &mut Vec<Key>, algorithm: Algorithm) -> anyhow::Result<String> {
    let key = Key::generate(algorithm, Clock::system().now())?;
    let report = format!("New {} tokens are signed with {}.\n", algorithm.title(), key.kid);
    keys.push(key);
    Ok(report)
}
