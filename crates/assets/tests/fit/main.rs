//! Libraries, retargeting, cutting and mirroring, on rigs that `rig` generates.

mod parts;
mod rig;
