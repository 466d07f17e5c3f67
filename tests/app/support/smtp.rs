//! A mail server on loopback that misbehaves as a test tells it to.

use std::sync::{Arc, Mutex};

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Notify;
use tokio::task::{JoinHandle, JoinSet};

use super::Letter;

/// What a script is given in place of a command, for the greeting and for the end of the data.
pub const GREETING: &str = "(greeting)";
pub const END_OF_DATA: &str = "(end of data)";

#[derive(Clone, Copy)]
pub enum Answer {
    Usual,
    Say(&'static [u8]),
    /// At the end of the data, this and the next keep the message.
    HangUp,
    /// Until `release` is called.
    Wait,
}

/// It is given the command, and the conversation's recipient if that is known yet.
type Script = Box<dyn FnMut(&str, &str) -> Answer + Send>;

struct Shared {
    script: Mutex<Script>,
    heard: Mutex<Vec<String>>,
    letters: Mutex<Vec<Letter>>,
    released: Notify,
}

pub struct ScriptedSmtp {
    port: u16,
    shared: Arc<Shared>,
    task: JoinHandle<()>,
}

impl ScriptedSmtp {
    pub async fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let script = Mutex::new(Box::new(|_: &str, _: &str| Answer::Usual) as Script);
        let shared = Arc::new(Shared {
            script,
            heard: Mutex::default(),
            letters: Mutex::default(),
            released: Notify::new(),
        });
        let (port, for_task) = (listener.local_addr().unwrap().port(), shared.clone());
        let task = tokio::spawn(async move {
            let mut conversations = JoinSet::new();
            while let Ok((stream, _)) = listener.accept().await {
                conversations.spawn(converse(stream, for_task.clone()));
            }
        });
        Self { port, shared, task }
    }

    pub fn url(&self) -> String {
        format!("smtp://wiki:hush@127.0.0.1:{}", self.port)
    }

    pub fn follow(&self, script: impl FnMut(&str, &str) -> Answer + Send + 'static) {
        *self.shared.script.lock().unwrap() = Box::new(script);
    }

    /// Gives this answer to each command that begins with `step`, and the usual one to the rest.
    pub fn at(&self, step: &'static str, answer: Answer) {
        self.follow(move |command, _| if command.starts_with(step) { answer } else { Answer::Usual });
    }

    pub fn behave(&self) {
        self.follow(|_, _| Answer::Usual);
    }

    pub fn release(&self) {
        self.shared.released.notify_waiters();
    }

    pub fn times_heard(&self, step: &str) -> usize {
        self.shared.heard.lock().unwrap().iter().filter(|command| command.starts_with(step)).count()
    }

    pub fn letters(&self) -> Vec<Letter> {
        self.shared.letters.lock().unwrap().clone()
    }
}

impl Drop for ScriptedSmtp {
    fn drop(&mut self) {
        self.task.abort();
    }
}

async fn converse(stream: TcpStream, shared: Arc<Shared>) -> Option<()> {
    let (reader, mut writer) = stream.into_split();
    let mut lines = BufReader::new(reader).lines();
    let (mut command, mut recipient, mut data) = (GREETING.to_owned(), String::new(), String::new());
    loop {
        if let Some(address) = command.strip_prefix("RCPT TO:") {
            recipient = address.trim_matches(['<', '>']).into();
        }
        let usual: &[u8] = match command.split(' ').next()? {
            GREETING => b"220 Ready",
            "EHLO" => b"250-localhost\r\n250 AUTH LOGIN PLAIN",
            "AUTH" => b"235 Welcome",
            "DATA" => b"354 Go on",
            "QUIT" => b"221 Bye",
            _ => b"250 OK",
        };
        let (answer, released) =
            (shared.script.lock().unwrap()(&command, &recipient), shared.released.notified());
        let reply = if let Answer::Say(reply) = answer { reply } else { usual };
        if command == END_OF_DATA && reply.starts_with(b"2") {
            shared.letters.lock().unwrap().push(Letter::parse(&data));
        }
        shared.heard.lock().unwrap().push(command.clone());
        match answer {
            Answer::HangUp => return None,
            Answer::Wait => released.await,
            _ => {}
        }
        writer.write_all(&[reply, b"\r\n"].concat()).await.ok()?;
        command = lines.next_line().await.ok()??;
        if reply.starts_with(b"354") {
            while command != "." {
                data += &format!("{}\n", command.strip_prefix('.').unwrap_or(&command));
                command = lines.next_line().await.ok()??;
            }
            command = END_OF_DATA.into();
        }
    }
}
