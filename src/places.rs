//! A rough place for an address, from a MaxMind DB file that the operator supplies.

use std::fs::File;
use std::net::IpAddr;
use std::path::Path;

use anyhow::{Context, anyhow};
use maxminddb::{PathElement, Reader};
use memmap2::Mmap;

/// Where a file may keep each part, the best first. DB-IP and GeoLite nest them, and others do not.
const CITY: [&str; 2] = ["city.names.en", "city"];
const COUNTRY: [&str; 4] = ["country.names.en", "country.iso_code", "country", "country_code"];

pub struct Places(Reader<Mmap>);

/// The words and the link that a file's licence asks for.
pub type Credit = (&'static str, &'static str);

impl Places {
    /// It maps a copy made in `scratch`, because overwriting a mapped file would crash the server.
    pub fn open(path: &Path, scratch: &Path) -> anyhow::Result<Self> {
        let unreadable = || format!("cannot read --locations {}", path.display());
        let mut original = File::open(path).with_context(unreadable)?;
        let mut copy =
            tempfile::tempfile_in(scratch).context("cannot copy --locations into the data folder")?;
        std::io::copy(&mut original, &mut copy).with_context(unreadable)?;
        // SAFETY: the copy has no name and this is its only handle, so nothing can change it.
        #[expect(unsafe_code)]
        let mapped = unsafe { Mmap::map(&copy) }.with_context(unreadable)?;
        Reader::from_source(mapped).map(Self).map_err(|_| {
            anyhow!(
                "--locations {} is not a MaxMind DB: name a .mmdb file, and unpack it if it is compressed",
                path.display()
            )
        })
    }

    /// "Izmir, Türkiye". `None` for an address that the file does not have.
    pub fn of(&self, address: &str) -> Option<String> {
        let found = self.0.lookup(address.parse::<IpAddr>().ok()?.to_canonical()).ok()?;
        let text_at = |path: &&str| {
            let path: Vec<_> = path.split('.').map(PathElement::Key).collect();
            found.decode_path::<&str>(&path).ok()?.filter(|text| !text.is_empty())
        };
        let parts: Vec<&str> =
            [&CITY[..], &COUNTRY].iter().filter_map(|paths| paths.iter().find_map(text_at)).collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }

    pub fn credit(&self) -> Option<Credit> {
        let kind = self.0.metadata().database_type.to_lowercase();
        if kind.contains("dbip") || kind.contains("db-ip") {
            Some(("IP Geolocation by DB-IP", "https://db-ip.com"))
        } else {
            kind.contains("geolite").then_some(("GeoLite data created by MaxMind", "https://www.maxmind.com"))
        }
    }
}
