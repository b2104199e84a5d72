//! Prints each speed ratio that needs no other library beside its target, and fails if one falls
//! short. Each side's time is its best of many short, interleaved runs.

#[path = "support/character.rs"]
mod character;
#[path = "support/crowd.rs"]
mod crowd;
#[path = "support/locomotion.rs"]
mod locomotion;

use std::error::Error;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use bitanim::compile::{Compiler, bake};
use bitanim::{Instance, LayerId, Machine, Rig};
use locomotion::{ByHand, Columns, DT, Ids};
use rayon::prelude::*;

type Outcome<T> = Result<T, Box<dyn Error>>;

const CROWD: usize = 10_000;
const RUN_TIME: Duration = Duration::from_secs(3);

fn main() -> Outcome<ExitCode> {
    let met = [
        report(
            "Step of 10,000 instances, against a match",
            step_against_match(false)?,
            Target::AtMost(2.0),
        ),
        report("The same as a crowd", step_against_match(true)?, Target::AtMost(1.3)),
        report(
            "Quiet step, edition 2 against 1",
            quiet_steps([(5, 2), (5, 1)])?,
            Target::AtMost(1.2),
        ),
        report(
            "Quiet step, 1,000 states against 5",
            quiet_steps([(1_000, 1), (5, 1)])?,
            Target::AtMost(1.2),
        ),
        report(
            "Crowd of 1,000, one thread against two",
            one_thread_against_two()?,
            Target::AtLeast(1.7),
        ),
    ];
    Ok(if met.iter().all(|&met| met) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

enum Target {
    AtMost(f64),
    AtLeast(f64),
}

/// Prints the first time over the second, and says whether that meets the target.
fn report(measure: &str, [first, second]: [f64; 2], target: Target) -> bool {
    let ratio = first / second;
    let (met, target) = match target {
        Target::AtMost(most) => (ratio <= most, format!("at most {most}")),
        Target::AtLeast(least) => (ratio >= least, format!("at least {least}")),
    };
    let verdict = if met { "met" } else { "SHORT" };
    println!(
        "{measure:<44} {first:8.1} ns / {second:7.1} ns = {ratio:5.2}   {target:<13} {verdict}"
    );
    met
}

/// Each side's best time, in nanoseconds for each of its `items`. Both get the same round numbers.
fn race(items: usize, mut sides: [&mut dyn FnMut(usize) -> Outcome<()>; 2]) -> Outcome<[f64; 2]> {
    let (mut best, start) = ([f64::MAX; 2], Instant::now());
    for round in (0..).take_while(|_| start.elapsed() < RUN_TIME) {
        for (side, best) in sides.iter_mut().zip(&mut best) {
            let start = Instant::now();
            side(round)?;
            *best = best.min(start.elapsed().as_secs_f64() * 1e9 / items as f64);
        }
    }
    Ok(best)
}

fn step_against_match(as_crowd: bool) -> Outcome<[f64; 2]> {
    /// Enough for every character to be in the thick of its tour before any round can be the best.
    const WARM_UP: usize = 512;
    let blob = Compiler::new(&locomotion::definition()).compile()?.into_blob();
    let machine = Machine::load(black_box(&blob))?;
    let (ids, tour) = (Ids::new(&machine)?, locomotion::tour());
    let mut crowd = vec![Instance::with_storage(&machine, [0; 32])?; CROWD];
    let mut by_hand = vec![ByHand::default(); CROWD];
    let mut columns = Columns::new(CROWD);
    for frame in 0..WARM_UP {
        locomotion::step_all(&machine, ids, &mut crowd, &tour, frame)?;
        locomotion::step_all_by_hand(&mut by_hand, &tour, frame);
    }

    let times = race(
        CROWD,
        [
            &mut |round| {
                Ok(match as_crowd {
                    true => locomotion::step_crowd(
                        &machine,
                        ids,
                        &mut crowd,
                        &mut columns,
                        &tour,
                        WARM_UP + round,
                    ),
                    false => {
                        locomotion::step_all(&machine, ids, &mut crowd, &tour, WARM_UP + round)
                    }
                }?)
            },
            &mut |round| {
                locomotion::step_all_by_hand(&mut by_hand, &tour, WARM_UP + round);
                Ok(())
            },
        ],
    )?;
    for (instance, by_hand) in crowd.iter().zip(&by_hand) {
        if instance.view(&machine)?.base().state().index() != by_hand.gait() as u16 {
            return Err("the machine and the match disagree".into());
        }
    }
    Ok(times)
}

/// Each side is a number of states and an edition.
fn quiet_steps([first, second]: [(usize, u32); 2]) -> Outcome<[f64; 2]> {
    const INSTANCES: usize = 1_000;
    let side = |(states, edition)| -> Outcome<_> {
        let mut definition = locomotion::ring(states);
        definition.edition = Some(edition);
        let blob = Compiler::new(&definition).compile()?.into_blob();
        let machine = Machine::load(blob.leak())?;
        let mut crowd = Vec::new();
        for state in
            machine.states(LayerId::BASE).collect::<Vec<_>>().into_iter().cycle().take(INSTANCES)
        {
            let mut instance = Instance::with_storage(&machine, [0; 64])?;
            instance.start_in(&machine, state)?;
            instance.tick(&machine, crowd.len() as f32 * 0.37, &mut ())?;
            crowd.push(instance);
        }
        Ok(move |_| {
            Ok(crowd.iter_mut().try_for_each(|instance| instance.tick(&machine, DT, &mut ()))?)
        })
    };
    race(INSTANCES, [&mut side(first)?, &mut side(second)?])
}

fn one_thread_against_two() -> Outcome<[f64; 2]> {
    const CHARACTERS: usize = 1_000;
    const FRAMES: usize = 8;
    let baked = bake(&character::character(64, character::Moving::Rotations), |_, _| {})?;
    let blob = crowd::two_states(&baked.clip_set(), ["walk", "run"]);
    let rig = &Rig::load(&blob)?;
    let frames_on = |threads| -> Outcome<_> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
        let crowd = (0..CHARACTERS).map(|number| crowd::Character::new(rig, number));
        let mut crowd = crowd.collect::<Result<Vec<_>, _>>()?;
        let mut frame = move |_| {
            let new_scratch = || vec![0.0; rig.scratch_len()];
            crowd.par_iter_mut().try_for_each_init(new_scratch, |scratch, it| it.tick(rig, scratch))
        };
        Ok(move |_| Ok(pool.install(|| (0..FRAMES).try_for_each(&mut frame))?))
    };
    race(CHARACTERS * FRAMES, [&mut frames_on(1)?, &mut frames_on(2)?])
}
