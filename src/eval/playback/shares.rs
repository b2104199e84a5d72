//! The points that have weight: a short list that stays continuous when there are too many.

use core::ops::Range;

use crate::limits::WEIGHTED_CLIPS;

/// A point, by its index in the machine, and its weight, which is above zero.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Share {
    pub point: u32,
    pub weight: f32,
}

pub(crate) type Shares = heapless::Vec<Share, WEIGHTED_CLIPS>;

/// Fills a list with the heaviest points, in the order that they come.
///
/// When some are left out, the rest give up as much as the heaviest of those had, so a point enters
/// and leaves at zero. That would leave nothing where all are equal, as at the centre of a ring, so
/// earlier points are favoured.
pub(super) struct Heaviest<'s> {
    shares: &'s mut Shares,
    among: Range<usize>,
    left_out: f32,
}

impl<'s> Heaviest<'s> {
    #[inline]
    pub fn new(shares: &'s mut Shares, among: Range<usize>) -> Self {
        shares.clear();
        Self { shares, among, left_out: 0.0 }
    }

    #[inline]
    pub fn push(&mut self, point: usize, weight: f32) {
        if weight > 0.0
            && let Err(share) = self.shares.push(Share { point: point as u32, weight })
        {
            self.replace_lightest(share);
        }
    }

    #[inline]
    pub fn finish(mut self) {
        if self.left_out > 0.0 {
            self.give_way();
        }
    }

    fn favour(&self, share: Share) -> f32 {
        let place = (share.point as usize).wrapping_sub(self.among.start);
        2.0 - place as f32 / self.among.len() as f32
    }

    #[cold]
    fn replace_lightest(&mut self, new: Share) {
        let claim = |share: &Share| share.weight * self.favour(*share);
        let lighter = |a: Share, b: &Share| if claim(b) < claim(&a) { *b } else { a };
        let lightest = self.shares.iter().fold(new, lighter);
        self.left_out = self.left_out.max(claim(&lightest));
        self.shares.retain(|share| share.point != lightest.point);
        self.shares.push(new).ok();
    }

    #[cold]
    fn give_way(&mut self) {
        let kept = |share: &Share| Share {
            weight: share.weight - self.left_out / self.favour(*share),
            ..*share
        };
        let mut rest = Shares::new();
        self.shares.iter().map(kept).filter(|it| it.weight > 0.0).for_each(|it| _ = rest.push(it));
        if !rest.is_empty() {
            *self.shares = rest;
        }
        normalise(self.shares);
    }
}

pub(super) fn normalise(shares: &mut [Share]) {
    let total: f32 = shares.iter().map(|share| share.weight).sum();
    shares.iter_mut().for_each(|share| share.weight /= total);
}
