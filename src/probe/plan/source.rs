//! Says where in a response to find a value to keep.

use regex::Regex;

#[derive(Clone)]
pub enum Source {
    /// A JSON pointer.
    Json(String),
    /// A form's field, by its name or its id.
    Field(String),
    Meta(String),
    Header(String),
    Cookie(String),
    /// The first capture group of a regex, matched anywhere in the body. This can reach a value inside a
    /// script.
    Pattern(Regex),
}

impl Source {
    pub fn parse(text: &str) -> Result<Self, String> {
        if text.is_empty() || text.starts_with('/') {
            return Ok(Self::Json(text.to_owned()));
        }
        match text.split_once(':').filter(|(_, name)| !name.is_empty()) {
            Some(("field", name)) => Ok(Self::Field(name.trim().to_owned())),
            Some(("meta", name)) => Ok(Self::Meta(name.trim().to_owned())),
            Some(("header", name)) => Ok(Self::Header(name.trim().to_lowercase())),
            Some(("cookie", name)) => Ok(Self::Cookie(name.trim().to_owned())),
            Some(("regex", pattern)) => match Regex::new(pattern) {
                Ok(pattern) if pattern.captures_len() > 1 => Ok(Self::Pattern(pattern)),
                Ok(_) => Err("put brackets around the part to keep, like 'regex:token=(\\w+)'".into()),
                Err(error) => {
                    Err(format!("the regex has an {}", error.to_string().lines().last().unwrap_or_default()))
                }
            },
            _ => Err("write a JSON pointer such as \"/access\", or field:NAME, meta:NAME, header:NAME, cookie:NAME or regex:PATTERN".into()),
        }
    }
}
