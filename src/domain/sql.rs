//! How values are bound to a query.
//!
//! `stored_as!` replaces `#[derive(sqlx::Type)]`. That derive would make the first `cargo run` compile sqlx,
//! both of its drivers, rustls and tokio a second time.

/// Stores a one-field struct as that field.
macro_rules! stored_as {
    ($name:ident, $inner:ty) => {
        impl sqlx::Type<sqlx::Any> for $name {
            fn type_info() -> sqlx::any::AnyTypeInfo {
                <$inner as sqlx::Type<sqlx::Any>>::type_info()
            }
        }

        impl sqlx::Encode<'_, sqlx::Any> for $name {
            fn encode_by_ref(
                &self,
                buffer: &mut <sqlx::Any as sqlx::Database>::ArgumentBuffer,
            ) -> Result<sqlx::encode::IsNull, sqlx::error::BoxDynError> {
                <$inner as sqlx::Encode<sqlx::Any>>::encode_by_ref(&self.0, buffer)
            }
        }
    };
}
pub(crate) use stored_as;

/// A boolean that is stored as an integer, which SQLite and PostgreSQL handle in the same way.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Flag(i64);
stored_as!(Flag, i64);

impl Flag {
    pub fn is_set(self) -> bool {
        self.0 != 0
    }
}

impl From<bool> for Flag {
    fn from(is_set: bool) -> Self {
        Self(is_set.into())
    }
}

/// Reads a column that holds JSON. NULL becomes the type's default.
pub fn from_json<'de, D: serde::Deserializer<'de>, T: serde::de::DeserializeOwned + Default>(
    column: D,
) -> Result<T, D::Error> {
    let text: Option<String> = serde::Deserialize::deserialize(column)?;
    text.map_or(Ok(T::default()), |text| serde_json::from_str(&text).map_err(serde::de::Error::custom))
}
