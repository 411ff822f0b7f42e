//! HTTP on loopback. One thread attends to all connections, so idle ones cost next to nothing.

use super::guard::MAX_BODY_BYTES;
use http_body_util::{BodyExt, Full};
use hyper::body::{Bytes, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Request, Response};
use hyper_util::rt::{TokioIo, TokioTimer};
use std::io;
use std::sync::Arc;
use std::time::Duration;
use tokio::net::TcpListener;

/// How long a client may take to send a head, or a body.
const PATIENCE: Duration = Duration::from_secs(60);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_millis(100);

/// Is called on a thread that may block. A body is cut off just beyond [`MAX_BODY_BYTES`].
pub type Handler = dyn Fn(Request<Vec<u8>>) -> Response<Vec<u8>> + Send + Sync;

pub fn spawn(listener: std::net::TcpListener, handler: Arc<Handler>) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let listener = runtime.block_on(async { TcpListener::from_std(listener) })?;
    std::thread::Builder::new().spawn(move || runtime.block_on(accept(listener, handler))).map(drop)
}

async fn accept(listener: TcpListener, handler: Arc<Handler>) {
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // Descriptors may have run out for now.
            tokio::time::sleep(PAUSE_AFTER_FAILURE).await;
            continue;
        };
        let handler = handler.clone();
        let service = service_fn(move |request| answer(request, handler.clone()));
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new()).header_read_timeout(PATIENCE).half_close(true);
        tokio::spawn(http.serve_connection(TokioIo::new(stream), service));
    }
}

async fn answer(
    request: Request<Incoming>,
    handler: Arc<Handler>,
) -> io::Result<Response<Full<Bytes>>> {
    let (head, body) = request.into_parts();
    let request = Request::from_parts(head, tokio::time::timeout(PATIENCE, start_of(body)).await??);
    let response = tokio::task::spawn_blocking(move || handler(request)).await?;
    Ok(response.map(Full::from))
}

/// The rest is read too, or the client would not get to see the refusal.
async fn start_of(mut body: Incoming) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some(frame) = body.frame().await {
        if let Ok(data) = frame.map_err(io::Error::other)?.into_data()
            && bytes.len() <= MAX_BODY_BYTES
        {
            bytes.extend_from_slice(&data);
        }
    }
    Ok(bytes)
}
