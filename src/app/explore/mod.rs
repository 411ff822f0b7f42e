//! The board in a browser: a server on loopback, with the page inside it.

mod api;
mod guard;
mod pasted;
mod presets;
mod server;
mod tabs;
mod tickets;

use crate::{Error, Instance, Options};
use api::Api;
use guard::{Refusal, Token};
use hyper::header::HeaderValue;
use hyper::{Method, Request, Response, StatusCode};
use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use tickets::Tickets;

const MAX_N: u32 = 400;
/// The same port in every run keeps shared addresses working.
const USUAL_PORT: u16 = 8338;

const SCRIPT: &str = "text/javascript; charset=utf-8";
const ASSETS: &[(&str, &str, &str)] = &[
    ("/", "text/html; charset=utf-8", include_str!("page/index.html")),
    ("/style.css", "text/css; charset=utf-8", include_str!("page/style.css")),
    ("/address.js", SCRIPT, include_str!("page/address.js")),
    ("/analysis.js", SCRIPT, include_str!("page/analysis.js")),
    ("/board.js", SCRIPT, include_str!("page/board.js")),
    ("/editing.js", SCRIPT, include_str!("page/editing.js")),
    ("/hunt.js", SCRIPT, include_str!("page/hunt.js")),
    ("/main.js", SCRIPT, include_str!("page/main.js")),
    ("/moves.js", SCRIPT, include_str!("page/moves.js")),
    ("/panel.js", SCRIPT, include_str!("page/panel.js")),
    ("/paste.js", SCRIPT, include_str!("page/paste.js")),
    ("/position.js", SCRIPT, include_str!("page/position.js")),
    ("/rulers.js", SCRIPT, include_str!("page/rulers.js")),
    ("/server.js", SCRIPT, include_str!("page/server.js")),
    ("/suggestions.js", SCRIPT, include_str!("page/suggestions.js")),
    ("/views.js", SCRIPT, include_str!("page/views.js")),
];
const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

/// Serves the page of `nqc explore` on threads of its own, until the process ends, and returns its address.
/// That holds a random token, without which the server answers no call.
///
/// `start` is the first board, with n up to 400. Port 0 stands for any free one; `None` for 8338, or any
/// if that is taken. The time limit is for each request, and 30 seconds by default.
pub fn explore(
    start: Option<Instance>,
    port: Option<u16>,
    options: &Options,
) -> Result<String, Error> {
    let start = start.as_ref().map(for_page).transpose()?;
    let cannot_listen = |error: io::Error| {
        let message = format!("cannot listen on port {}: {error}", port.unwrap_or(USUAL_PORT));
        Error::File { kind: error.kind(), message }
    };
    let listener = listen(port).map_err(cannot_listen)?;
    let port = listener.local_addr().map_err(cannot_listen)?.port();
    let token = Token::random().map_err(cannot_listen)?;
    let address = format!("http://127.0.0.1:{port}/?token={}", token.0);
    let site =
        Site { api: Arc::new(Api::new(start, options)), tickets: Tickets::default(), port, token };
    server::spawn(listener, Arc::new(move |request| site.respond(request)))
        .map_err(cannot_listen)?;
    Ok(address)
}

/// The page edits blocked squares, and knows no list of allowed ones.
fn for_page(instance: &Instance) -> Result<Instance, Error> {
    refuse_if_too_large(instance.n())?;
    Ok(instance.without_allowed_list().expect("a board of the page has few squares").into_owned())
}

fn refuse_if_too_large(n: u32) -> Result<(), Error> {
    if (1..=MAX_N).contains(&n) {
        return Ok(());
    }
    Err(Error::Input(format!("the page takes n from 1 to {MAX_N}, not {n}")))
}

fn listen(wanted: Option<u16>) -> io::Result<TcpListener> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    match bind(wanted.unwrap_or(USUAL_PORT)) {
        Err(error) if wanted.is_none() && error.kind() == ErrorKind::AddrInUse => bind(0),
        bound => bound,
    }
}

struct Reply {
    media_type: &'static str,
    bytes: Vec<u8>,
}

struct Site {
    api: Arc<Api>,
    tickets: Tickets,
    port: u16,
    token: Token,
}

impl Site {
    fn respond(&self, request: Request<Vec<u8>>) -> Response<Vec<u8>> {
        // The page holds no secret, and a browser shows it despite this status. It may know the token already.
        let lacks_token = request.uri().path() == "/" && !self.token.is_in(&request);
        let (status, reply) = match self.route(request) {
            Ok(reply) if lacks_token => (StatusCode::FORBIDDEN, reply),
            Ok(reply) => (StatusCode::OK, reply),
            Err(Refusal(status, words)) => (
                status,
                Reply { media_type: "text/plain; charset=utf-8", bytes: words.into_bytes() },
            ),
        };
        let mut response = Response::new(reply.bytes);
        *response.status_mut() = status;
        for (name, value) in HEADERS.into_iter().chain([("content-type", reply.media_type)]) {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        response
    }

    fn route(&self, request: Request<Vec<u8>>) -> Result<Reply, Refusal> {
        guard::admit(&request, self.port)?;
        let path = request.uri().path().to_owned();
        if let Some(name) = path.strip_prefix("/api/").map(str::to_owned) {
            guard::admit_call(&request, &self.token)?;
            let may_wait = guard::header(&request, "prefer") != Some("respond-async");
            let (api, body) = (self.api.clone(), request.into_body());
            return match name.strip_prefix("ticket/") {
                Some(ticket) => self.tickets.resume(ticket),
                None if may_wait => api.call(&name, &body),
                None => self.tickets.start(move || api.call(&name, &body)),
            };
        }
        match ASSETS.iter().find(|(own, ..)| *own == path) {
            Some(&(_, media_type, text)) if request.method() == Method::GET => {
                Ok(Reply { media_type, bytes: text.into() })
            }
            Some(_) => Err(Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "use GET")),
            None => Err(Refusal::new(StatusCode::NOT_FOUND, "there is no such page")),
        }
    }
}
