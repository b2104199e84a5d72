//! Reads bitanim definitions (RON) and characters (glTF), for tools and build scripts.
