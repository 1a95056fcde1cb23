//! HTTP: the page's own files, one address for all that it asks, and the report.

use std::{
    net::{Ipv4Addr, TcpListener},
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use axum::{
    Json, Router,
    body::to_bytes,
    extract::{Query, Request, State},
    http::{HeaderValue, Method, StatusCode, header},
    response::{IntoResponse, Response},
};
use serde::Deserialize;
use serde_json::json;

use super::{TEXTS, actions::Action, desk::Desk, guard::Guard};
use crate::{dossier::Error, language::Language};

macro_rules! assets {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("assets/", $name)))),*] };
}

const ASSETS: [(&str, &str); 11] = assets![
    "index.html",
    "page.css",
    "icon.svg",
    "main.js",
    "core.js",
    "home.js",
    "project.js",
    "results.js",
    "sheet.js",
    "picker.js",
    "tools.js"
];
/// Nothing is loaded from outside, and no text of a user's can run.
const POLICY: &str = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";
const LARGEST_REQUEST: usize = 100_000;

/// What `memoria open` was asked for.
pub struct Launch {
    pub path: Option<PathBuf>,
    pub port: Option<u16>,
    pub language: Option<Language>,
    /// How long to go on with no tab open.
    pub linger: Duration,
    pub opens_browser: bool,
}

struct Server {
    guard: Guard,
    desk: Desk,
    /// The requests in hand, and when the last one ended. An open tab always has one waiting.
    activity: Mutex<(usize, Instant)>,
}

/// Counts a request while it lives, which is no longer than its connection.
struct InHand(Arc<Server>);

impl InHand {
    fn new(server: &Arc<Server>) -> Self {
        server.activity.lock().unwrap_or_else(PoisonError::into_inner).0 += 1;
        Self(server.clone())
    }
}

impl Drop for InHand {
    fn drop(&mut self) {
        let mut activity = self.0.activity.lock().unwrap_or_else(PoisonError::into_inner);
        *activity = (activity.0 - 1, Instant::now());
    }
}

/// Serves until no tab has been open for a while. `announce` is given the address once it answers.
pub fn serve(launch: Launch, announce: impl FnOnce(&str, Language)) -> Result<(), Error> {
    let desk = Desk::new(launch.path, launch.language)?;
    let language = desk.language();
    let failed = |cause: &dyn std::fmt::Display| {
        Error::of(vec![TEXTS.with(language, "no_port", &[("cause", &cause.to_string())])])
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, launch.port.unwrap_or(0))).map_err(|it| failed(&it))?;
    let port = listener.set_nonblocking(true).and(listener.local_addr()).map_err(|it| failed(&it))?.port();
    let guard = Guard::new(port).map_err(|it| failed(&it))?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(|it| failed(&it))?;
    announce(&guard.address(), language);
    if launch.opens_browser {
        // The address is printed for where there is no browser to open.
        let _ = open::that_detached(guard.address());
    }
    let server = Arc::new(Server { guard, desk, activity: Mutex::new((0, Instant::now())) });
    let served = runtime.block_on(async {
        let (listener, router) = (tokio::net::TcpListener::from_std(listener)?, Router::new().fallback(answer));
        tokio::spawn(axum::serve(listener, router.with_state(server.clone())).into_future());
        loop {
            tokio::time::sleep(Duration::from_millis(250)).await;
            let (in_hand, last) = *server.activity.lock().unwrap_or_else(PoisonError::into_inner);
            if in_hand == 0 && last.elapsed() > launch.linger {
                return std::io::Result::Ok(());
            }
        }
    });
    // A dossier that is being written is finished; a tab's long wait is not.
    server.desk.close();
    served.map_err(|it| failed(&it))
}

async fn answer(State(server): State<Arc<Server>>, request: Request) -> Response {
    let Some(path) = server.guard.admit(request.uri().path(), request.headers()).map(String::from) else {
        return StatusCode::FORBIDDEN.into_response();
    };
    let _in_hand = InHand::new(&server);
    let mut response = match (request.method(), &*path) {
        (&Method::POST, "ask") => ask(server, request).await,
        (&Method::GET, "report.pdf") => report(server, request).await,
        (&Method::GET, name) => asset(if name.is_empty() { "index.html" } else { name }),
        _ => None,
    }
    .unwrap_or_else(|| StatusCode::NOT_FOUND.into_response());
    let headers = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    response.headers_mut().extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}

fn asset(name: &str) -> Option<Response> {
    let media = match name.rsplit('.').next()? {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css",
        "svg" => "image/svg+xml",
        _ => "text/javascript",
    };
    Some(([(header::CONTENT_TYPE, media)], ASSETS.iter().find(|(own, _)| *own == name)?.1).into_response())
}

async fn ask(server: Arc<Server>, request: Request) -> Option<Response> {
    let body = to_bytes(request.into_body(), LARGEST_REQUEST).await.ok();
    let Some(action) = body.and_then(|body| serde_json::from_slice::<Action>(&body).ok()) else {
        return Some(StatusCode::BAD_REQUEST.into_response());
    };
    let fault = TEXTS.get(server.desk.language(), "fault");
    let done = tokio::task::spawn_blocking(move || action.perform(&server.desk)).await;
    let done = done.unwrap_or_else(|_| Err(Error::of(vec![fault.into()])));
    Some(Json(done.unwrap_or_else(|error| json!({ "refused": error.messages() }))).into_response())
}

async fn report(server: Arc<Server>, request: Request) -> Option<Response> {
    #[derive(Deserialize)]
    struct Wanted {
        file: PathBuf,
    }
    let Query(Wanted { file }) = Query::try_from_uri(request.uri()).ok()?;
    let bytes = tokio::task::spawn_blocking(move || server.desk.report(&file)).await.ok()??;
    Some(([(header::CONTENT_TYPE, "application/pdf")], bytes).into_response())
}
