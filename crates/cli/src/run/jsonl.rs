//! A run as one JSON object for each tick.

use std::io::{self, Write};

use bitanim_assets::script::Command;

use super::frame::Frame;
use super::player::Printer;
use crate::json;

pub struct JsonLines<W>(pub W);

impl<W: Write> Printer for JsonLines<W> {
    fn command(&mut self, _: &Command) -> io::Result<()> {
        Ok(())
    }

    fn tick(&mut self, _: f32, frame: &Frame) -> io::Result<()> {
        json::write_line(&mut self.0, frame)
    }

    fn end(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
