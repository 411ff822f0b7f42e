//! Who may ask, and how much.
//!
//! Other machines cannot reach a loopback port, but any site that is open in the user's browser can. Its
//! requests name it as their origin, or as their host if it has pointed its name at this machine.
//! Other users of the machine can reach the port too, so each call needs the token from the printed address.

use crate::Error;
use hyper::{Method, Request, StatusCode};

/// Enough for the largest board with every square blocked.
pub const MAX_BODY_BYTES: usize = 2 << 20;

pub struct Refusal(pub StatusCode, pub String);

impl Refusal {
    pub fn new(status: StatusCode, words: impl ToString) -> Self {
        Self(status, words.to_string())
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let is_unknown = matches!(error, Error::Unknown(_));
        Self::new(
            if is_unknown { StatusCode::UNPROCESSABLE_ENTITY } else { StatusCode::BAD_REQUEST },
            error,
        )
    }
}

pub fn admit(request: &Request<Vec<u8>>, port: u16) -> Result<(), Refusal> {
    let host = header(request, "host").unwrap_or_default();
    let is_own = |name: &str| host == format!("{name}:{port}") || (host == name && port == 80);
    if !is_own("127.0.0.1") && !is_own("localhost") {
        return Err(Refusal::new(
            StatusCode::FORBIDDEN,
            "this server answers to 127.0.0.1 and localhost only",
        ));
    }
    let is_from_elsewhere = match header(request, "origin") {
        Some(origin) => origin != format!("http://{host}"),
        None => matches!(header(request, "sec-fetch-site"), Some("cross-site" | "same-site")),
    };
    // Another site may link to a position, which shows it nothing.
    let is_link =
        request.method() == Method::GET && header(request, "sec-fetch-dest") == Some("document");
    if is_from_elsewhere && !is_link {
        return Err(Refusal::new(StatusCode::FORBIDDEN, "this server answers its own page only"));
    }
    Ok(())
}

/// A secret that only the printed address has. A cookie would go to every port of this host, so the page sends it.
pub struct Token(pub String);

impl Token {
    pub fn random() -> std::io::Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes)?;
        Ok(Self(format!("{:032x}", u128::from_le_bytes(bytes))))
    }

    /// It may stand in the query, or in the header `Authorization: token ...`.
    pub fn is_in(&self, request: &Request<Vec<u8>>) -> bool {
        let query = request.uri().query().unwrap_or_default().split('&');
        let in_header =
            header(request, "authorization").and_then(|value| value.strip_prefix("token "));
        let mut offered = query.filter_map(|field| field.strip_prefix("token=")).chain(in_header);
        // The time of the comparison does not tell how much of a guess was right.
        let differences =
            |guess: &str| guess.bytes().zip(self.0.bytes()).fold(0, |all, (a, b)| all | a ^ b);
        offered.any(|guess| guess.len() == self.0.len() && differences(guess) == 0)
    }
}

/// A form cannot send JSON, and a script of another site must ask first, and is not allowed.
pub fn admit_call(request: &Request<Vec<u8>>, token: &Token) -> Result<(), Refusal> {
    if !token.is_in(request) {
        let words = "open the address that nqc explore has printed, which has its token";
        return Err(Refusal::new(StatusCode::FORBIDDEN, words));
    }
    if request.method() != Method::POST {
        return Err(Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "use POST"));
    }
    if !header(request, "content-type").is_some_and(|kind| kind.starts_with("application/json")) {
        return Err(Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "send application/json"));
    }
    if request.body().len() > MAX_BODY_BYTES {
        return Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, "a request is limited to 2 MiB"));
    }
    Ok(())
}

pub fn header<'a>(request: &'a Request<Vec<u8>>, name: &str) -> Option<&'a str> {
    Some(request.headers().get(name)?.to_str().unwrap_or_default())
}
