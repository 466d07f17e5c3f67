//! Keeps state in the browser between two requests, in an encrypted cookie. Any of the site's servers can
//! decrypt it.

use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Context, Mount, cookies};
use crate::domain::Timestamp;

pub trait EncryptedCookie: Serialize + DeserializeOwned {
    /// The end of the cookie's name.
    const NAME: &str;
    const LASTS: Duration;

    fn set(&self, ctx: &Context, mount: &Mount) -> anyhow::Result<()> {
        let name = name::<Self>(ctx, mount);
        let sealed = ctx.app().keys.vault(&name)?.encrypt(&(ctx.now(), self))?;
        ctx.set_cookie(&name, &sealed, Self::LASTS);
        Ok(())
    }

    /// Reads the value from the request. Returns `None` if the cookie is missing, invalid or expired.
    fn get(ctx: &Context, mount: &Mount) -> Option<Self> {
        let name = name::<Self>(ctx, mount);
        let (made_at, value): (Timestamp, Self) =
            ctx.app().keys.vault(&name).ok()?.decrypt(ctx.cookie(&name))?;
        made_at.is_within(Self::LASTS, ctx.now()).then_some(value)
    }

    fn clear(ctx: &Context, mount: &Mount) {
        ctx.clear_cookie(&name::<Self>(ctx, mount));
    }
}

fn name<C: EncryptedCookie>(ctx: &Context, mount: &Mount) -> String {
    cookies::name(&format!("{}_{}", mount.id, C::NAME), &ctx.app().settings)
}
