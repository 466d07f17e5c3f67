//! How values are read from the database and written to it.
//!
//! The two macros stand in for sqlx's derives, which would compile sqlx, both its drivers, rustls
//! and tokio a second time for the first `cargo run`.

/// Stores a one-field struct as that field.
macro_rules! stored_as {
    ($name:ident, $inner:ty) => {
        impl sqlx::Type<sqlx::Any> for $name {
            fn type_info() -> sqlx::any::AnyTypeInfo {
                <$inner as sqlx::Type<sqlx::Any>>::type_info()
            }

            fn compatible(kind: &sqlx::any::AnyTypeInfo) -> bool {
                <$inner as sqlx::Type<sqlx::Any>>::compatible(kind)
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

        impl sqlx::Decode<'_, sqlx::Any> for $name {
            fn decode(value: sqlx::any::AnyValueRef<'_>) -> Result<Self, sqlx::error::BoxDynError> {
                <$inner as sqlx::Decode<sqlx::Any>>::decode(value).map(Self)
            }
        }
    };
}
pub(crate) use stored_as;

/// A yes or a no, as the number that both databases store alike.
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

/// Reads a struct from the columns that have its fields' names. A field under `parsed` is stored as
/// text, and one under `nested` is a struct read from the same row.
macro_rules! from_row {
    ($name:ident: $($field:ident),+ $(; parsed $parsed:ident)? $(; nested $nested:ident)?) => {
        impl sqlx::FromRow<'_, sqlx::any::AnyRow> for $name {
            fn from_row(row: &sqlx::any::AnyRow) -> sqlx::Result<Self> {
                use sqlx::Row;
                Ok(Self {
                    $($field: row.try_get(stringify!($field))?,)+
                    $($parsed: (row.try_get::<&str, _>(stringify!($parsed))?.parse())
                        .map_err(|error| sqlx::Error::Decode(Box::new(error)))?,)?
                    $($nested: sqlx::FromRow::from_row(row)?,)?
                })
            }
        }
    };
}
pub(crate) use from_row;
