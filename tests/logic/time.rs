//! Times that are not exact in binary, and clocks at their extremes.

use bitanim::definition::{Clip, Condition, Definition, Lifetime, Parameter, State, Transition};

use crate::support::Player;

/// Ticks a second, and spans that are a whole number of them.
fn rates_and_spans() -> impl Iterator<Item = (f32, f32, u32)> {
    [10_u16, 30, 50, 60, 90, 100, 120, 240, 1000].into_iter().flat_map(|rate| {
        [1_u16, 2, 3, 5, 7, 10, 25, 100].map(|tenths| {
            let ticks = u32::from(rate / 10) * u32::from(tenths);
            (1.0 / f32::from(rate), f32::from(tenths) / 10.0, ticks)
        })
    })
}

/// A machine that leaves `state` for `Next`.
fn leaving(state: State, clip: Clip, way: Transition) -> Player {
    let state = state.clip(&clip.name);
    Player::new(&Definition::builder().clip(clip).state(state).then(way).state("Next").build())
}

fn playing(state: State, clip: Clip) -> Player {
    leaving(state, clip, Transition::to("Next").when("never"))
}

#[test]
fn exit_times_come_on_the_expected_tick() {
    for (dt, seconds, ticks) in rates_and_spans() {
        let (looping, once) = (State::new("First"), State::new("First").once());
        for (state, duration, condition) in [
            (once.clone(), seconds, Condition::ClipFinished),
            (once.clone().speed(-1.0), seconds, Condition::ClipFinished),
            (once.speed(1.5), seconds * 1.5, Condition::ClipFinished),
            (looping.clone(), 1.0, Condition::InStateFor { seconds }),
            (looping.clone(), seconds * 2.0, Condition::PlayedAtLeast { cycles: 0.5 }),
            (looping.clone(), seconds / 3.0, Condition::PlayedAtLeast { cycles: 3.0 }),
            (looping, seconds * 4.0, Condition::PhaseBetween { from: 0.25, to: 0.3 }),
        ] {
            let way = Transition::to("Next").when(condition.clone());
            let mut player = leaving(state, Clip::new("clip").duration(duration), way);
            let left = player.ticks_until(dt, |player| player.state() == "Next");
            assert_eq!(left, ticks + 1, "{condition} after {seconds} s in steps of {dt}");
        }
    }
}

#[test]
fn fades_end_on_the_expected_tick() {
    for (dt, seconds, ticks) in rates_and_spans() {
        let way = Transition::to("Next").fade(seconds);
        let mut player = leaving(State::new("First"), Clip::new("clip"), way);
        let ended = player.ticks_until(dt, |player| player.base().fade_progress().is_none());
        assert_eq!(ended, ticks, "{seconds} s in steps of {dt}");
    }
}

#[test]
fn buffered_triggers_run_out_on_the_expected_tick() {
    for (dt, seconds, ticks) in rates_and_spans().filter(|&(.., ticks)| ticks <= 300) {
        let trigger = Parameter::trigger("jump", Lifetime::Seconds(seconds));
        let mut player =
            Player::new(&Definition::builder().parameter(trigger).state("Idle").build());
        player.control().fire("jump").unwrap();
        let ended = player.ticks_until(dt, |player| !player.view().is_pending("jump").unwrap());
        assert_eq!(ended, ticks, "{seconds} s in steps of {dt}");
    }
}

#[test]
fn a_loop_reaches_its_first_frame_and_phase_on_the_expected_tick() {
    for (dt, seconds, ticks) in rates_and_spans().filter(|&(.., ticks)| ticks % 5 == 0) {
        let mut player = playing(State::new("Run"), Clip::new("run").duration(seconds).frames(5));
        for tick in 1..=ticks {
            player.tick(dt);
            let frame = player.base().clips().next().unwrap().frame().unwrap();
            assert_eq!(u32::from(frame), tick * 5 / ticks % 5, "{seconds} s in steps of {dt}");
        }
        assert!(player.base().passed_phase(0.0, 0.01), "{seconds} s in steps of {dt}");
    }
}

#[test]
fn each_event_fires_once_a_cycle_at_any_step() {
    let clip = Clip::new("run").duration(0.7).event("a", 0.0).event("b", 0.3).event("c", 1.0);
    for (speed, expected) in [(1.0, [11, 10, 10]), (-1.0, [10, 10, 11])] {
        for ticks in [1, 3, 71, 426] {
            let mut player = playing(State::new("Run").speed(speed), clip.clone());
            let events = Vec::from_iter((0..ticks).map(|_| player.tick(7.1 / ticks as f32)));
            let counts = ["a*", "b*", "c*"].map(|name| {
                let words = events.iter().flat_map(|line| line.split(' '));
                words.filter_map(|word| word.strip_prefix(name)?.parse::<u32>().ok()).sum::<u32>()
            });
            assert_eq!(counts, expected, "{ticks} ticks at speed {speed}");
        }
    }
}

#[test]
fn a_clock_is_as_fine_after_a_year() {
    const YEAR: f32 = 32_000_000.0;
    for (clip, expected) in [(Clip::new("idle").duration(2.0), 0.0), (Clip::new("idle"), YEAR)] {
        let mut player = playing(State::new("Idle"), clip);
        player.tick(YEAR);
        player.tick(1.0 / 1024.0);
        let time = player.base().clips().next().unwrap().precise_time();
        assert_eq!(time, f64::from(expected) + 1.0 / 1024.0);
    }
}

#[test]
fn the_longest_tick_leaves_a_loop_inside_its_clip() {
    for speed in [1.0, -1.0, f32::MAX, f32::MIN] {
        let clip = Clip::new("run").duration(0.7).event("step", 0.5);
        let mut player = playing(State::new("Run").speed(speed), clip);
        for _ in 0..3 {
            assert!(player.tick(f32::MAX).contains("step*"));
            assert!((0.0..0.7).contains(&player.clips()[0].0));
            assert!(player.base().has_played(1000.0));
        }
    }
}

#[test]
fn a_clip_of_no_length_plays_in_one_tick_and_fires_once() {
    for state in [State::new("Pose"), State::new("Pose").once()] {
        let looping = state.looping;
        let mut player = playing(state, Clip::new("pose").duration(0.0).event("snap", 0.5));
        assert_eq!(player.tick(0.1), "+Pose snap*1");
        assert!(player.base().has_played(1.0));
        assert_eq!(player.base().is_finished(), !looping);
        assert_eq!(player.tick(0.1), "");
        assert_eq!(player.clips(), [(0.0, 1.0)]);
    }
}

#[test]
fn a_blend_lasts_the_weighted_mean_of_its_clips() {
    let definition = Definition::builder()
        .clip(Clip::new("walk").duration(1.5).event("walked", 0.25))
        .clip(Clip::new("run").duration(0.5).event("ran", 0.25))
        .state(State::new("Move").blend_1d("speed", [("walk", 1.0), ("run", 3.0)]));
    let mut player = Player::new(&definition.build());
    player.control().set_float("speed", 2.0).unwrap();
    assert_eq!(player.tick(0.125), "+Move");
    assert_eq!(player.clips(), [(0.1875, 0.5), (0.0625, 0.5)]);

    // Both clips' events pass in this tick, and only the run has weight.
    player.control().set_float("speed", 9.0).unwrap();
    assert_eq!(player.tick(0.125), "ran*1");
    assert_eq!(player.tick(0.5), "ran*1");
    assert_eq!(player.clips(), [(0.1875, 1.0)]);
}
