//! Libraries, retargeting, cutting and mirroring, on rigs that `rig` generates.

mod edits;
mod libraries;
mod loading;
mod motion;
mod parts;
mod retargeting;
mod rig;
mod second_character;
mod studio;
