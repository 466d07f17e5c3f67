//! Explains an SMTP failure to the operator, and says how to fix it.

use std::io::{self, ErrorKind};

use rustls::{CertificateError, Error as TlsError};

use super::failure::{Failure, Fault, Problem, Step};
use super::reply::Reply;
use super::setting::{Security, SmtpServer};
use super::tls::is_marked_as_authority;

const WRONG_SENDER: &str = "refused the sender: set --mail-from to an address that this login may send as";

/// Returns the advice for a failure, worded as the rest of a sentence that begins with the server's name.
pub fn advice(failure: &Failure, server: &SmtpServer) -> String {
    let may_be_smtps = failure.step == Step::Greeting && server.security != Security::Implicit;
    match (&failure.problem, failure.step) {
        (_, Step::LookUp) => "is not a name that can be found".into(),
        (Problem::Silent(limit), step) => {
            let cause = match step {
                Step::Connect => "a firewall may be in the way, and many hosts block mail ports",
                _ if may_be_smtps => "that port may need smtps://",
                _ => "it may be overloaded",
            };
            format!("did not answer within {} seconds: {cause}", limit.as_secs())
        }
        (Problem::Io(error), Step::Connect) if error.kind() == ErrorKind::ConnectionRefused => {
            "is not listening there: check the port, and that it is running".into()
        }
        (Problem::Io(_), Step::Connect) => "could not be reached".into(),
        (Problem::Io(error), Step::Tls) => about_tls(error, server),
        (Problem::Io(_), _) if may_be_smtps => "does not answer as a mail server: check the port, which may need smtps://".into(),
        (Problem::Io(error), _) if error.kind() == ErrorKind::InvalidData => "does not answer as a mail server".into(),
        (Problem::Io(_), _) => "hung up: its own log may say why".into(),
        (Problem::NoStartTls, _) => "offers no STARTTLS: use smtps://, or add ?tls=none to send in the clear".into(),
        (Problem::NoMechanism { offers_starttls: true, .. }, _) if server.security == Security::None => {
            "wants encryption before it takes a password: leave out ?tls=none".into()
        }
        (Problem::NoMechanism { offered, .. }, _) if offered.is_empty() => {
            "takes no password on this port: leave the user and the password out, or use its submission port, usually 587".into()
        }
        (Problem::NoMechanism { offered, .. }, _) => format!(
            "takes a login only by {:.100}, and this app has only PLAIN and LOGIN: turn one of those on there, or send through another relay",
            offered.join(" or ")
        ),
        (Problem::NoSmtpUtf8, Step::Sender) => "lacks SMTPUTF8, so it cannot send as that address: give --mail-from only ASCII before the @".into(),
        (Problem::NoSmtpUtf8, _) => "lacks SMTPUTF8, so it takes only addresses with ASCII before the @: use another address, or turn SMTPUTF8 on there".into(),
        (Problem::Refused(reply), _) => about_refusal(failure, reply, server).into(),
    }
}

fn about_refusal(failure: &Failure, reply: &Reply, server: &SmtpServer) -> &'static str {
    match (failure.step, reply.code, reply.status()) {
        _ if has_passwords_off(failure.step, reply) => {
            "takes no password for this mailbox: Microsoft 365 has turned basic authentication off, and this app has \
             no OAuth. Ask the administrator to allow it for SMTP AUTH, or use a connector or another relay"
        }
        (_, _, Some((4, 5))) => "says that we have sent too much: wait, or raise the account's quota",
        (Step::Sender, 500.., None) | (_, _, Some((1, 7 | 8))) if reply.code != 530 => WRONG_SENDER,
        (Step::Recipient, 454, _) | (Step::Recipient, 500.., Some((7, 1))) => {
            "will not relay for us: log in with smtp://user:password@host or have it allow this machine's address, \
             and check that we may send as --mail-from and to that recipient"
        }
        (_, 400..500, _) => "cannot take mail just now: try again later",
        (Step::Hello, 500 | 502, _) => "does not know EHLO: use a server that speaks ESMTP",
        (Step::Greeting | Step::Hello, ..) => {
            "will not talk to this machine: have it allow this machine's address, and the host of --public-url"
        }
        (Step::Tls, ..) => "could not start TLS: check its certificate and key",
        (_, 530 | 538, _) if server.security == Security::None => {
            "wants encryption or a login first: leave out ?tls=none, and write smtp://user:password@host"
        }
        (Step::Login, ..) => {
            "refused the username or the password: percent-encode both, and see if it wants an app password"
        }
        (_, 530, _) => "wants a username and a password: write smtp://user:password@host",
        (Step::Sender, ..) => WRONG_SENDER,
        (_, _, Some((7, 20..=32))) => {
            "wants proof that we may send as that domain: set up SPF, DKIM and DMARC for the domain of --mail-from"
        }
        (Step::Recipient, _, Some(_)) if failure.fault() == Fault::Permanent => {
            "refused the recipient: check the address"
        }
        (Step::Recipient, ..) => {
            "refused the recipient: check the address. If that is right, check that it relays for us, and that \
             --mail-from and --public-url have real domains"
        }
        (_, _, Some(_)) if failure.fault() == Fault::Permanent => "refused the message",
        _ => {
            "refused the message: check that this login may send as --mail-from, and has quota and mailbox space left"
        }
    }
}

/// Whether this is how Microsoft 365 says that it takes no passwords. Only the words tell that from Gmail's 5.7.30,
/// which is about DKIM, or from a 5.7.139 for a wrong password. They choose the advice, and nothing else.
fn has_passwords_off(step: Step, reply: &Reply) -> bool {
    let words = reply.to_string().to_lowercase();
    match reply.status() {
        Some((7, 30)) => step <= Step::Sender || words.contains("basic auth"),
        Some((7, 139)) => !words.contains("incorrect") && !words.contains("locked"),
        _ => false,
    }
}

fn about_tls(error: &io::Error, server: &SmtpServer) -> String {
    const SAVE_IT: &str =
        "copy its certificate, or its private authority's, to a PEM file here, and name that in --mail-ca";
    let cause = error.get_ref().and_then(|cause| cause.downcast_ref::<TlsError>());
    match cause {
        Some(cause) if is_marked_as_authority(cause) => {
            format!("has a self-signed certificate that is not trusted, marked CA:TRUE: {SAVE_IT}")
        }
        Some(TlsError::InvalidCertificate(why)) => match why {
            CertificateError::UnknownIssuer | CertificateError::BadSignature => {
                format!("has a certificate that is not trusted: {SAVE_IT}")
            }
            CertificateError::NotValidForNameContext { presented, .. } if presented.is_empty() => {
                "has a certificate with no subjectAltName: give it a new one, with its name there".into()
            }
            CertificateError::NotValidForName | CertificateError::NotValidForNameContext { .. } => {
                "has a certificate for another name: put a name from its subjectAltName in --mail".into()
            }
            CertificateError::Expired
            | CertificateError::ExpiredContext { .. }
            | CertificateError::NotValidYet
            | CertificateError::NotValidYetContext { .. } => {
                "has a certificate that is out of date: renew it, or set this machine's clock".into()
            }
            _ => format!(
                "has a certificate that is not accepted: {SAVE_IT}, or give it an X.509 v3 server certificate"
            ),
        },
        Some(TlsError::InvalidMessage(_)) if server.security == Security::Implicit => {
            "does not begin with TLS on that port: write smtp:// in place of smtps://".into()
        }
        _ => "could not agree on TLS: it needs version 1.2 or later, and a working certificate".into(),
    }
}
