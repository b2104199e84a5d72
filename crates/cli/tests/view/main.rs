//! `bitanim view`, through the socket that its page uses. The page is tested in `tests/browser`.

mod http;
mod live;
mod reload;
mod scene;
mod tools;
mod viewer;
