//! A few instances, set and ticked in one call each.

use bitanim::{Crowd, Error, Event, Instance};

use crate::coverage::Features;
use crate::player::Player;
use crate::witness::Witness;

const SIZE: usize = 3;
const TICKS: u32 = 2_000;

pub fn play(witness: &mut Witness) -> Result<(), Error> {
    let Witness { machine, hashes, coverage, .. } = witness;
    let (mut instances, mut player) = ([Instance::new(machine)?; SIZE], Player::SEEDED);
    for tick in 0..TICKS {
        let mut crowd = Crowd::new(machine, &mut instances)?;
        if tick.is_multiple_of(25) {
            for name in ["speed", "x", "y"] {
                crowd.set_float(name, &[(); SIZE].map(|()| player.between(-0.5, 2.0)))?;
            }
            crowd.set_int("style", &[(); SIZE].map(|()| player.below(3).cast_signed()))?;
            crowd.set_bool("held", &[(); SIZE].map(|()| player.below(2) == 0))?;
            crowd.fire("dance", &[(); SIZE].map(|()| player.below(4) == 0))?;
        }
        crowd.tick(player.dt(), &mut |index: usize, event| {
            if let Event::Clip { event, strength, .. } = event {
                hashes.crowds.words([index as u32, event.index().into(), strength.to_bits()]);
            }
        })?;
        instances.iter().for_each(|it| hashes.crowds.words(it.words().iter().copied()));
        let [first, .., last] = instances.each_ref().map(|it| it.view(machine));
        coverage.note(Features::CROWD, first?.base().state() != last?.base().state());
    }
    Ok(())
}
