//! Classifies a failed SMTP conversation: is the problem with the mail server, or with this one message? The
//! decision uses the step that failed and the reply's codes, and never the reply's text.

use std::io;
use std::time::Duration;

use super::reply::Reply;

/// The steps of the conversation, in order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Step {
    LookUp,
    Connect,
    Tls,
    Greeting,
    Hello,
    Login,
    Sender,
    Recipient,
    Data,
    /// The whole message has been sent, and the reply says whether the server accepted it.
    EndOfData,
}

pub struct Failure {
    pub step: Step,
    pub problem: Problem,
}

pub enum Problem {
    Refused(Reply),
    Io(io::Error),
    Silent(Duration),
    NoStartTls,
    /// We support none of the authentication mechanisms that the server offers.
    NoMechanism {
        offered: Vec<String>,
        offers_starttls: bool,
    },
    NoSmtpUtf8,
}

/// What a failure is blamed on. The queue uses it to decide whether to retry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// The problem is the server, our login, our sender address or our quota. Every other message would fail
    /// too.
    MailServer,
    /// The problem may be the mail server, or something about this message that may be temporary.
    Unclear,
    /// A temporary problem with this message. It is retried.
    Temporary,
    /// A permanent problem with this message. It is dropped.
    Permanent,
    /// The message waited for so long that its link would be of no use.
    Outdated,
}

impl Failure {
    pub fn fault(&self) -> Fault {
        match &self.problem {
            _ if self.step <= Step::Sender => Fault::MailServer,
            Problem::NoSmtpUtf8 => Fault::Permanent,
            Problem::Refused(reply) => fault_of(self.step, reply.code, reply.status()),
            _ => Fault::Unclear,
        }
    }

    /// Whether the message may have been delivered despite the failure: the server received all of it, and
    /// did not say whether it accepted it.
    pub fn may_have_arrived(&self) -> bool {
        self.step == Step::EndOfData && !matches!(&self.problem, Problem::Refused(reply) if reply.code >= 400)
    }
}

/// Classifies a refusal from the recipient step onwards.
///
/// Many servers delay every refusal until they have received the recipient or the data, even a refusal of our
/// login or sender. So at those steps a refusal is permanent only if its code is about the recipient or the
/// message.
///
/// `status` is the enhanced status code without its first digit, so `(1, 2)` is `5.1.2` or `4.1.2`. The first
/// arm that matches decides.
fn fault_of(step: Step, code: u16, status: Option<(u16, u16)>) -> Fault {
    match (code, status) {
        // The server is closing, or wants a login or encryption.
        (421 | 454 | 530 | 534 | 535 | 538, _) => Fault::MailServer,
        // x.1.7 and x.1.8 refuse the sender's address. x.4.5 is congestion, which is how a quota is reported.
        (_, Some((1, 7 | 8) | (4, 5))) => Fault::MailServer,
        // 4.3.0 is a failed lookup, which may be of this recipient alone.
        (400..500, Some((3, 0))) => Fault::Unclear,
        // 5.3.4: the message is too big. Any other x.3.x is about the mail system.
        (500.., Some((3, 4))) => Fault::Permanent,
        (_, Some((3, _))) => Fault::MailServer,
        // Greylisting, or a mailbox that is busy.
        (400..500, _) if step == Step::Recipient => Fault::Temporary,
        (400..500, _) => Fault::Unclear,
        // 5.1.x: no such mailbox or domain. 5.2.x: the mailbox is disabled or full. 5.4.4: no route. 5.6.x:
        // the content is refused.
        (500.., Some((1, 1..=4 | 6 | 10) | (2, 1..=3) | (4, 4) | (6, _))) => Fault::Permanent,
        // 5.7.1, "not authorized", can be about the sender, but also about one recipient or one message.
        (_, Some((7, 1))) => Fault::Unclear,
        // Any other 5.7.x is a policy about us: TLS, SPF, DKIM, or our reputation.
        (_, Some((7, _))) => Fault::MailServer,
        // With no enhanced code, 550 to 553 mean that the mailbox is unavailable, not local, full or badly
        // named (RFC 5321). That cannot be so in reply to the word DATA, which is sent before the message
        // and names no mailbox.
        (550..=553, None | Some((0, 0))) if step != Step::Data => Fault::Permanent,
        (501, None) if step == Step::Recipient => Fault::Permanent,
        _ => Fault::Unclear,
    }
}

#[cfg(test)]
mod tests {
    use super::Fault::*;
    use super::Step::*;
    use super::*;

    #[tokio::test]
    async fn only_a_refusal_of_the_recipient_or_the_message_is_final() {
        for (step, said, fault) in [
            (Greeting, "554 No service here", MailServer),
            (Login, "535 5.7.8 Bad login", MailServer),
            (Sender, "550 5.1.1 No such sender", MailServer),
            (Recipient, "553 5.1.8 Unknown sender domain", MailServer),
            (Recipient, "421 Closing", MailServer),
            (Recipient, "530 Log in first", MailServer),
            (Data, "550 5.4.5 Daily limit", MailServer),
            (EndOfData, "550-5.7.30 No such user,\r\n550 5.7.30 says this text", MailServer),
            (EndOfData, "452 4.3.1 Disk full", MailServer),
            (Recipient, "554 5.7.1 Relay access denied", Unclear),
            (Recipient, "550 5.1.0 Sender rejected", Unclear),
            (Recipient, "451 4.3.0 Lookup failure", Unclear),
            (Data, "550 No", Unclear),
            (EndOfData, "554 Transaction failed", Unclear),
            (EndOfData, "451 Later", Unclear),
            (Recipient, "450 4.2.0 Greylisted", Temporary),
            (Recipient, "550 5.1.1 Quota, says this text", Permanent),
            (Recipient, "552 5.2.2 Mailbox full", Permanent),
            (Recipient, "550", Permanent),
            (EndOfData, "552 5.3.4 Too big", Permanent),
            (EndOfData, "554 5.6.0 Bad content", Permanent),
        ] {
            let problem = Problem::Refused(Reply::read(format!("{said}\r\n").as_bytes()).await.unwrap());
            assert_eq!(Failure { step, problem }.fault(), fault, "{said}");
        }
    }
}
