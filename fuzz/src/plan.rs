//! The part of an input that says what the host does.

/// Times, weights and parameter values: the ordinary ones, and then the awkward ones.
#[rustfmt::skip]
const NUMBERS: [f32; 32] = [
    0.016, 0.016, 0.033, 0.05, 0.1, 0.125, 0.2, 0.25, 0.3, 0.5, 0.75, 1.0, 1.5, 2.0, 7.3, 100.0,
    0.0, -0.0, -0.5, -1.0, 1e-45, 1e-20, 1e-7, 65_536.0, 2_147_483_648.0, 1e20, -1e20,
    f32::MAX, f32::MIN, f32::INFINITY, f32::NEG_INFINITY, f32::NAN,
];

const STEPS: usize = 24;

/// A fixed number of steps. Any bytes are a plan.
#[derive(Clone, Copy)]
pub struct Plan<'a>(&'a [[u8; 3]]);

impl<'a> Plan<'a> {
    /// How many bytes a plan takes.
    pub const BYTES: usize = 3 * STEPS;

    /// The plan at the front of an input, and the rest.
    pub fn split(input: &'a [u8]) -> (Self, &'a [u8]) {
        let (plan, rest) = input.split_at(Self::BYTES.min(input.len()));
        (Self(plan.as_chunks().0), rest)
    }

    pub(crate) fn steps(self) -> impl Iterator<Item = Step> {
        self.0.iter().map(|&[verb, subject, value]| Step { verb, subject, value })
    }
}

/// One thing to do, what to do it to, and with which number.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub verb: u8,
    pub subject: u8,
    pub value: u8,
}

impl Step {
    pub fn number(self) -> f32 {
        NUMBERS[usize::from(self.value) % NUMBERS.len()]
    }

    /// Another step that follows from this one, for a call that takes many arguments.
    pub fn varied(self, nth: u8) -> Self {
        let mix = |byte: u8, by: u8| byte.wrapping_add(nth.wrapping_mul(by));
        Self {
            subject: mix(self.subject, self.value),
            value: mix(self.value, self.subject),
            ..self
        }
    }

    /// One of `count` things or, now and then, an index that is just out of range.
    pub fn among(self, count: usize) -> u16 {
        (usize::from(self.subject) % (count + 1)) as u16
    }
}
