//! Who may ask. Any web site can send a request to 127.0.0.1, and any user of the machine can connect to it.

use axum::http::{HeaderMap, header};

pub struct Guard {
    token: String,
    port: u16,
}

impl Guard {
    pub fn new(port: u16) -> Result<Self, getrandom::Error> {
        let mut secret = [0; 16];
        getrandom::fill(&mut secret)?;
        Ok(Self { token: secret.iter().map(|byte| format!("{byte:02x}")).collect(), port })
    }

    /// Every other address is relative to this one, and so carries its token.
    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// The path after the token. None without it, or for another site's host or origin.
    pub fn admit<'p>(&self, path: &'p str, headers: &HeaderMap) -> Option<&'p str> {
        let (token, rest) = path.strip_prefix('/')?.split_once('/')?;
        // Every byte is compared, so that the time taken tells nothing.
        let difference = token.bytes().zip(self.token.bytes()).fold(0, |sum, (one, other)| sum | (one ^ other));
        let port = if self.port == 80 { String::new() } else { format!(":{}", self.port) };
        let host = headers.get(header::HOST)?.to_str().ok()?;
        let is_ours = matches!(host.strip_suffix(&port), Some("127.0.0.1" | "localhost"))
            && headers.get_all(header::ORIGIN).iter().all(|origin| *origin == format!("http://{host}"));
        (difference == 0 && token.len() == self.token.len() && is_ours).then_some(rest)
    }
}
