//! Looks up the approximate location of an IP address, in a MaxMind DB file that the operator supplies.

use std::fs::File;
use std::net::IpAddr;
use std::path::Path;

use anyhow::{Context, anyhow, ensure};
use maxminddb::{LookupResult, PathElement, Reader};
use memmap2::Mmap;

/// The keys under which a file may store the city and the country, in order of preference. DB-IP and GeoLite
/// use nested keys, and other providers do not.
const CITY: [&str; 2] = ["city.names.en", "city"];
const COUNTRY: [&str; 5] =
    ["country.names.en", "country.iso_code", "country_name", "country", "country_code"];
/// How many networks are examined at start-up. A file with no city or country among them is refused.
const SAMPLE: usize = 10_000;

/// The attribution for each provider, keyed by a word in the file's `database_type`.
const CREDITS: [(&str, Credit); 4] = [
    ("dbip", ("IP Geolocation by DB-IP", "https://db-ip.com")),
    ("db-ip", ("IP Geolocation by DB-IP", "https://db-ip.com")),
    ("geolite", ("GeoLite data created by MaxMind", "https://www.maxmind.com")),
    ("ipinfo", ("IP address data powered by IPinfo", "https://ipinfo.io")),
];

pub struct Places(Reader<Mmap>);

/// The attribution text and link that a file's licence requires.
pub type Credit = (&'static str, &'static str);

impl Places {
    /// Opens the file. It memory-maps a copy made in `scratch`, because the server would crash if the
    /// operator overwrote a mapped file.
    pub fn open(path: &Path, scratch: &Path) -> anyhow::Result<Self> {
        let unreadable = || format!("cannot read --locations {}", path.display());
        let mut original = File::open(path).with_context(unreadable)?;
        let mut copy =
            tempfile::tempfile_in(scratch).context("cannot copy --locations into the data folder")?;
        std::io::copy(&mut original, &mut copy).with_context(unreadable)?;
        // SAFETY: the copy has no name and this is its only handle, so nothing can change it.
        #[expect(unsafe_code)]
        let mapped = unsafe { Mmap::map(&copy) }.with_context(unreadable)?;
        let reader = Reader::from_source(mapped).map_err(|_| {
            anyhow!(
                "--locations {} is not a MaxMind DB: name a .mmdb file, and unpack it if it is compressed",
                path.display()
            )
        })?;
        let mut sample = reader.networks(Default::default()).with_context(unreadable)?.take(SAMPLE).flatten();
        ensure!(
            sample.any(|found| place_in(&found).is_some()),
            "--locations {} holds no cities or countries: name a city or country file, and not an ASN file",
            path.display()
        );
        Ok(Self(reader))
    }

    /// Returns the location of an IP address, such as "Izmir, Türkiye", or `None` if the file does not list
    /// it.
    pub fn of(&self, address: &str) -> Option<String> {
        place_in(&self.0.lookup(address.parse::<IpAddr>().ok()?.to_canonical()).ok()?)
    }

    pub fn credit(&self) -> Option<Credit> {
        let kind = self.0.metadata().database_type.to_lowercase();
        CREDITS.iter().find(|(word, _)| kind.contains(word)).map(|(_, credit)| *credit)
    }
}

fn place_in(found: &LookupResult<'_, Mmap>) -> Option<String> {
    let text_at = |path: &&str| {
        let path: Vec<_> = path.split('.').map(PathElement::Key).collect();
        found.decode_path::<&str>(&path).ok()?.filter(|text| !text.is_empty())
    };
    let parts: Vec<&str> =
        [&CITY[..], &COUNTRY].iter().filter_map(|paths| paths.iter().find_map(text_at)).collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}
