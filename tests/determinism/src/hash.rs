//! Hashes of exact bits, which depend on neither byte order nor word size.

use core::fmt;

/// FNV-1a over 32-bit words, with a shift that carries high bits back down.
#[derive(Default)]
pub struct Hash(u64);

impl Hash {
    pub fn words(&mut self, words: impl IntoIterator<Item = u32>) {
        for word in words {
            self.0 =
                (self.0 ^ self.0 >> 32 ^ u64::from(word) ^ 1 << 32).wrapping_mul(0x0100_0000_01B3);
        }
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.words(bytes.iter().map(|&byte| byte.into()));
    }

    pub fn floats(&mut self, floats: &[f32]) {
        assert!(floats.iter().all(|float| float.is_finite()), "a result is NaN or infinite");
        self.words(floats.iter().map(|float| float.to_bits()));
    }
}

/// One hash for each stage, so that a difference says where to look.
#[derive(Default)]
pub struct Hashes {
    pub blob: Hash,
    pub states: Hash,
    pub events: Hash,
    pub root_motion: Hash,
    pub poses: Hash,
    pub ik: Hash,
    pub matrices: Hash,
    pub crowds: Hash,
    pub snapshots: Hash,
}

impl fmt::Display for Hashes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "blob         {:016x}", self.blob.0)?;
        writeln!(f, "states       {:016x}", self.states.0)?;
        writeln!(f, "events       {:016x}", self.events.0)?;
        writeln!(f, "root motion  {:016x}", self.root_motion.0)?;
        writeln!(f, "poses        {:016x}", self.poses.0)?;
        writeln!(f, "ik           {:016x}", self.ik.0)?;
        writeln!(f, "matrices     {:016x}", self.matrices.0)?;
        writeln!(f, "crowds       {:016x}", self.crowds.0)?;
        write!(f, "snapshots    {:016x}", self.snapshots.0)
    }
}
