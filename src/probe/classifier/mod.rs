//! Whether an answer is a member's or a stranger's, judged against what each was really answered.
//!
//! It has to be recognisably one or the other. Anything else is an error, which ends in `unknown`.

pub mod sample;

use reqwest::StatusCode;

use self::sample::{Features, Sample, is_in_a_list, share_of};
use crate::probe::browser::address::path_of;
use crate::probe::browser::labels;
use crate::probe::browser::message::Reply;
use crate::probe::error::{Result, cannot_tell};

/// How much of what only a member was shown an answer needs, to count as a member's: by that alone, and
/// beside a sign such as a way to sign out.
const ENOUGH_ALONE: f64 = 0.8;
const ENOUGH_WITH_A_SIGN: f64 = 0.5;
/// An answer at the member's own address is a stranger's if it has little that only a member was shown, and
/// most of what only a stranger was.
const LITTLE: f64 = 0.25;
const MOST: f64 = 0.6;

/// What is known beforehand about a member's answer.
pub enum Hint {
    None,
    /// It may well name the account.
    Username(String),
    /// A probe file says that it has this text, and that no other answer does.
    Contains(String),
}

/// Something that a member's answer has, and a stranger's lacks.
enum Marker {
    Text(String),
    /// A form or a link that signs out.
    WayOut,
}

impl Marker {
    fn is_in(&self, sample: &Sample) -> bool {
        match self {
            Self::Text(text) => sample.says(text),
            Self::WayOut => sample.page.offers_sign_out(),
        }
    }
}

pub struct Classifier {
    /// Two, so that what changes from one request to the next does not count.
    signed_in_samples: [Sample; 2],
    /// The first had no credential. The others had a made-up one, or part of one.
    signed_out_samples: Vec<Sample>,
    markers: Vec<Marker>,
    is_told: bool,
}

/// One look at the private page.
pub struct Look {
    pub is_in: bool,
    pub trail: String,
}

impl Classifier {
    pub fn new(signed_in_samples: [Reply; 2], signed_out: Reply, hint: Hint) -> Self {
        let (signed_in_samples, signed_out) = (signed_in_samples.map(Sample::of), Sample::of(signed_out));
        let is_told = matches!(hint, Hint::Contains(_));
        let mut markers = match hint {
            Hint::Contains(text) => vec![Marker::Text(text)],
            Hint::Username(name) => vec![Marker::WayOut, Marker::Text(name)],
            Hint::None => vec![Marker::WayOut],
        };
        markers.retain(|sign| {
            is_told
                || (signed_in_samples.iter().all(|signed_in| sign.is_in(signed_in))
                    && !sign.is_in(&signed_out))
        });
        Self { signed_in_samples, signed_out_samples: vec![signed_out], markers, is_told }
    }

    pub fn signed_in(&self) -> &Sample {
        &self.signed_in_samples[1]
    }

    pub fn signed_out(&self) -> &Sample {
        &self.signed_out_samples[0]
    }

    /// Whether both of the member's answers were a success, and alike.
    pub fn accepts_signed_in_samples(&self) -> bool {
        self.signed_in_samples.iter().all(|signed_in| self.admits(signed_in))
    }

    /// A public page may differ with a cookie too, in its language for example. So an answer at the member's
    /// own address has to differ in something that is about being signed in.
    pub fn rejects_signed_out_sample(&self) -> bool {
        let (signed_in, signed_out) = (self.signed_in(), self.signed_out());
        let is_asked_in = signed_out.page.offers_sign_in() && !signed_in.page.offers_sign_in();
        !self.admits(signed_out)
            && (!signed_out.is_in_place_of(signed_in) || !self.markers.is_empty() || is_asked_in)
    }

    /// Learns another way in which the app says no. Returns false, and learns nothing, if it cannot be told
    /// from a yes.
    pub fn learn_refusal(&mut self, reply: Reply) -> bool {
        self.signed_out_samples.push(Sample::of(reply));
        let is_distinct = !self.signed_out_samples.iter().any(|signed_out| self.admits(signed_out))
            && self.accepts_signed_in_samples();
        if !is_distinct {
            self.signed_out_samples.pop();
        }
        is_distinct
    }

    pub fn judge(&self, reply: Reply) -> Result<Look> {
        let sample = Sample::of(reply);
        let is_in = self.admits(&sample);
        if !is_in && !self.refuses(&sample) {
            let trail = sample.reply.trail;
            return cannot_tell(format!("the answer was neither a member’s nor a stranger’s: {trail}"));
        }
        Ok(Look { is_in, trail: sample.reply.trail })
    }

    pub fn admits(&self, sample: &Sample) -> bool {
        let signed_in = self.signed_in();
        let is_in_place = if self.is_told {
            path_of(&sample.reply.url) == path_of(&signed_in.reply.url)
        } else {
            sample.is_in_place_of(signed_in)
        };
        let is_warned = !sample.warnings().is_subset(&signed_in.warnings())
            || (sample.reports_an_error() && !signed_in.reports_an_error())
            || (sample.asks_to_sign_in() && !signed_in.page.asks_for_a_password);
        sample.reply.status.is_success()
            && is_in_place
            && !is_warned
            && self.markers.iter().all(|sign| sign.is_in(sample))
            && (self.is_told || self.reads_as_signed_in(sample))
    }

    /// Whether it has less than half of what the member was shown, counting what is in lists.
    pub fn lacks_most(&self, sample: &Sample) -> bool {
        let steady = self.signed_in_samples[0]
            .features
            .intersection(&self.signed_in_samples[1].features)
            .cloned()
            .collect();
        share_of(&steady, sample).is_some_and(|share| share < ENOUGH_WITH_A_SIGN)
    }

    fn reads_as_signed_in(&self, sample: &Sample) -> bool {
        let enough = if self.markers.is_empty() { ENOUGH_ALONE } else { ENOUGH_WITH_A_SIGN };
        match share_of(&self.only_when_signed_in(), sample) {
            Some(share) => share >= enough,
            None => sample.features.iter().all(|feature| self.was_shown(feature) || !self.counts(feature)),
        }
    }

    pub fn refuses(&self, sample: &Sample) -> bool {
        let signed_in = self.signed_in();
        if self.markers.iter().any(|sign| matches!(sign, Marker::WayOut) && sign.is_in(sample)) {
            return false;
        }
        let is_like = |signed_out: &Sample| {
            sample.is_in_place_of(signed_out)
                && (!signed_out.is_in_place_of(signed_in) || self.reads_like(signed_out, sample))
        };
        let led_to =
            sample.onward.as_ref().or((sample.reply.url != signed_in.reply.url).then_some(&sample.reply.url));
        self.signed_out_samples.iter().any(is_like)
            || matches!(sample.reply.status, StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN)
            || (sample.asks_to_sign_in() && !signed_in.page.asks_for_a_password)
            || (!sample.is_in_place_of(signed_in) && led_to.is_some_and(|url| labels::signs_in("", url)))
    }

    fn reads_like(&self, signed_out: &Sample, sample: &Sample) -> bool {
        let only_when_signed_out =
            signed_out.features.iter().filter(|feature| !self.was_shown(feature)).cloned().collect();
        let has_most = share_of(&only_when_signed_out, sample)
            .map_or_else(|| sample.features == signed_out.features, |share| share >= MOST);
        has_most && share_of(&self.only_when_signed_in(), sample).is_none_or(|share| share <= LITTLE)
    }

    fn only_when_signed_in(&self) -> Features {
        let steady = self.signed_in_samples[0].features.intersection(&self.signed_in_samples[1].features);
        let is_private = |feature: &&String| {
            !self.signed_out_samples.iter().any(|other| other.features.contains(*feature))
        };
        steady.filter(is_private).filter(|feature| self.counts(feature)).cloned().collect()
    }

    fn was_shown(&self, feature: &str) -> bool {
        self.signed_in_samples.iter().any(|signed_in| signed_in.features.contains(feature))
    }

    /// A member's list may become empty, as a list of devices does. What a list holds counts only where a
    /// stranger is given a list too.
    fn counts(&self, feature: &str) -> bool {
        !is_in_a_list(feature)
            || self.signed_out_samples.iter().any(|signed_out| signed_out.is_in_place_of(self.signed_in()))
    }
}
