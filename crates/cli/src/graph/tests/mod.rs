mod captions;
mod layered;
mod map;
mod support;
