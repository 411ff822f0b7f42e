//! The board in a browser: a server on loopback, with the page inside it.

mod api;
mod guard;
mod presets;
mod tabs;

use crate::{Error, Instance, Options};
use api::Api;
use guard::Refusal;
use oxhttp::Server;
use oxhttp::model::{Body, HeaderValue, Method, Request, Response, StatusCode};
use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, TcpListener};
use std::time::Duration;

const MAX_N: u32 = 400;
/// The same port in every run keeps shared addresses working.
const USUAL_PORT: u16 = 8338;
const MAX_CONNECTIONS: usize = 64;
const IDLE_TIME: Duration = Duration::from_secs(60);

const SCRIPT: &str = "text/javascript; charset=utf-8";
const ASSETS: [(&str, &str, &str); 11] = [
    ("/", "text/html; charset=utf-8", include_str!("page/index.html")),
    ("/style.css", "text/css; charset=utf-8", include_str!("page/style.css")),
    ("/analysis.js", SCRIPT, include_str!("page/analysis.js")),
    ("/board.js", SCRIPT, include_str!("page/board.js")),
    ("/editing.js", SCRIPT, include_str!("page/editing.js")),
    ("/hunt.js", SCRIPT, include_str!("page/hunt.js")),
    ("/main.js", SCRIPT, include_str!("page/main.js")),
    ("/panel.js", SCRIPT, include_str!("page/panel.js")),
    ("/position.js", SCRIPT, include_str!("page/position.js")),
    ("/server.js", SCRIPT, include_str!("page/server.js")),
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
///
/// `start` is the first board, with n up to 400. Port 0 stands for any free one; `None` for 8338, or any
/// if that is taken. The time limit is for each request, and 30 seconds by default.
pub fn explore(
    start: Option<Instance>,
    port: Option<u16>,
    options: &Options,
) -> Result<String, Error> {
    if let Some(instance) = &start {
        refuse_if_too_large(instance.n())?;
    }
    let cannot_listen = |error: io::Error| {
        let message = format!("cannot listen on port {}: {error}", port.unwrap_or(USUAL_PORT));
        Error::File { kind: error.kind(), message }
    };
    let port = free_port(port).map_err(cannot_listen)?;
    let api = Api::new(start, options);
    Server::new(move |request| respond(&api, port, request))
        .bind((Ipv4Addr::LOCALHOST, port))
        .with_global_timeout(IDLE_TIME)
        .with_max_concurrent_connections(MAX_CONNECTIONS)
        .spawn()
        .map_err(cannot_listen)?;
    Ok(format!("http://127.0.0.1:{port}/"))
}

fn refuse_if_too_large(n: u32) -> Result<(), Error> {
    if (1..=MAX_N).contains(&n) {
        return Ok(());
    }
    Err(Error::Input(format!("the page takes n from 1 to {MAX_N}, not {n}")))
}

/// The server does not tell which port it was given, so one is found first.
fn free_port(wanted: Option<u16>) -> io::Result<u16> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = match bind(wanted.unwrap_or(USUAL_PORT)) {
        Err(error) if wanted.is_none() && error.kind() == ErrorKind::AddrInUse => bind(0)?,
        bound => bound?,
    };
    Ok(listener.local_addr()?.port())
}

struct Reply {
    media_type: &'static str,
    bytes: Vec<u8>,
}

fn respond(api: &Api, port: u16, request: &mut Request<Body>) -> Response<Body> {
    let (status, reply) = match route(api, port, request) {
        Ok(reply) => (StatusCode::OK, reply),
        Err(Refusal(status, words)) => {
            (status, Reply { media_type: "text/plain; charset=utf-8", bytes: words.into_bytes() })
        }
    };
    let mut response = Response::new(Body::from(reply.bytes));
    *response.status_mut() = status;
    for (name, value) in HEADERS.into_iter().chain([("content-type", reply.media_type)]) {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn route(api: &Api, port: u16, request: &mut Request<Body>) -> Result<Reply, Refusal> {
    guard::admit(request, port)?;
    let path = request.uri().path().to_owned();
    if let Some(name) = path.strip_prefix("/api/") {
        return api.call(name, &guard::body_of_call(request)?);
    }
    match ASSETS.iter().find(|(own, ..)| *own == path) {
        Some(&(_, media_type, text)) if request.method() == Method::GET => {
            Ok(Reply { media_type, bytes: text.into() })
        }
        Some(_) => Err(Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "use GET")),
        None => Err(Refusal::new(StatusCode::NOT_FOUND, "there is no such page")),
    }
}
