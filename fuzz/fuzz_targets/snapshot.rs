//! A plan, then a snapshot. Whatever is restored is ticked and posed, and nothing becomes NaN.

#![no_main]

use bitanim_fuzz::fixtures::RIGS;
use bitanim_fuzz::{Actor, Origin, Plan, change_binary, mutate, sealed};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (plan, snapshot) = Plan::split(input);
    let snapshot = sealed(snapshot);
    let origin = Origin::ForgedSnapshot;
    let actors =
        RIGS.iter().flat_map(|rig| [Actor::posed(rig, origin), Actor::new(rig.machine(), origin)]);
    for mut actor in actors.flatten() {
        if actor.restore(&snapshot).is_ok() {
            actor.pose();
            actor.follow(plan);
        }
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutate(change_binary, data, size, max_size, seed)
});
