//! Classifies a failed SMTP conversation: is the problem with the mail server, or with this one message? The
//! decision uses the step that failed and the reply's codes, and never the reply's text. If those leave a doubt,
//! the message is kept.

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
    /// The recipient's address is probably wrong, but the reply could also be about us.
    ProbablyAddress,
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
            Problem::Refused(reply) if self.step == Step::Recipient => {
                fault_at_recipient(reply.code, reply.status())
            }
            Problem::Refused(reply) => fault_at_data(reply.code, reply.status()),
            _ => Fault::Unclear,
        }
    }

    /// Whether the message may have been delivered despite the failure: the server received all of it, and
    /// did not say whether it accepted it.
    pub fn may_have_arrived(&self) -> bool {
        self.step == Step::EndOfData && !matches!(&self.problem, Problem::Refused(reply) if reply.code >= 400)
    }
}

/// Classifies a refusal of the recipient. It never blames the mail server outright, because the reply may be
/// about this recipient alone, whatever its code. The queue holds all mail only once another recipient fails too.
///
/// `status` is the enhanced status code without its first digit, so `(1, 2)` is `5.1.2` or `4.1.2`.
fn fault_at_recipient(code: u16, status: Option<(u16, u16)>) -> Fault {
    match (code, status) {
        // The server is closing, wants a login, or has trouble with its own system, our quota or our address.
        (421 | 454, _) | (_, Some((3, _) | (4, 5) | (1, 7 | 8))) => Fault::Unclear,
        // Greylisting, or a mailbox that is busy.
        (400..500, _) => Fault::Temporary,
        // 5.1.x: no such mailbox or domain. 5.2.x: the mailbox is disabled or full. 5.4.4: no route.
        (500.., Some((1, 1..=4 | 6 | 10) | (2, 1..=3) | (4, 4))) => Fault::Permanent,
        // RFC 5321 gives these codes to a bad mailbox, but Exim also sends a bare 550 when it will not relay.
        (501 | 550..=553, None | Some((0, 0))) => Fault::ProbablyAddress,
        _ => Fault::Unclear,
    }
}

/// Classifies a refusal of the data. Many servers put off refusing our login, sender or quota until then, and use
/// any code for that: even "mailbox full" may be about the sender's. The first arm that matches decides.
fn fault_at_data(code: u16, status: Option<(u16, u16)>) -> Fault {
    match (code, status) {
        // The server is closing, or wants a login or encryption.
        (421 | 454 | 530 | 534 | 535 | 538, _) => Fault::MailServer,
        // x.1.7 and x.1.8 refuse the sender's address. x.4.5 is congestion, which is how a quota is reported.
        (_, Some((1, 7 | 8) | (4, 5))) => Fault::MailServer,
        // 5.1.x: the recipient has no such mailbox or domain. 5.3.4: the message is too big.
        (500.., Some((1, 1..=4 | 6 | 10) | (3, 4))) => Fault::Permanent,
        // x.3.0 and x.7.1 are used for anything, including one recipient or one message.
        (_, Some((3, 0) | (7, 1))) => Fault::Unclear,
        // Any other x.3.x is about the mail system, and x.7.x about us: TLS, SPF, DKIM, or our reputation.
        (_, Some((3 | 7, _))) => Fault::MailServer,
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
            (Data, "550 5.4.5 Daily limit", MailServer),
            (EndOfData, "550-5.7.30 No such user,\r\n550 5.7.30 says this text", MailServer),
            (EndOfData, "452 4.3.1 Disk full", MailServer),
            (Recipient, "553 5.1.8 Unknown sender domain", Unclear),
            (Recipient, "421 Closing", Unclear),
            (Recipient, "530 Log in first", Unclear),
            (Recipient, "553 5.3.0 No such user here", Unclear),
            (Recipient, "550 5.7.54 Unable to relay recipient in non-accepted domain", Unclear),
            (EndOfData, "550 The from address does not match a verified Sender Identity", Unclear),
            (EndOfData, "554 5.2.2 mailbox full; STOREDRV.Submission", Unclear),
            (EndOfData, "554 5.6.0 Bad content", Unclear),
            (Recipient, "554 5.7.1 Relay access denied", Unclear),
            (Recipient, "550 5.1.0 Sender rejected", Unclear),
            (Recipient, "451 4.3.0 Lookup failure", Unclear),
            (Data, "550 No", Unclear),
            (EndOfData, "554 Transaction failed", Unclear),
            (EndOfData, "451 Later", Unclear),
            (Recipient, "450 4.2.0 Greylisted", Temporary),
            (Recipient, "550 5.1.1 Quota, says this text", Permanent),
            (Recipient, "552 5.2.2 Mailbox full", Permanent),
            (Recipient, "550", ProbablyAddress),
            (EndOfData, "552 5.3.4 Too big", Permanent),
            (EndOfData, "550 5.1.1 No such user", Permanent),
        ] {
            let problem = Problem::Refused(Reply::read(format!("{said}\r\n").as_bytes()).await.unwrap());
            assert_eq!(Failure { step, problem }.fault(), fault, "{said}");
        }
    }
}
