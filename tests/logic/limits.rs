//! Machines as large as the limits allow still do the right thing.

use bitanim::definition::{
    Action, Clip, Condition, Definition, Group, Lifetime, Parameter, State, Transition,
};
use bitanim::{GuardId, Host, TriggerId, View, limits};

use crate::support::Player;

fn name(index: usize) -> String {
    format!("n{index}")
}

#[test]
fn most_states_and_transitions() {
    let last = limits::STATES - 1;
    let mut builder = Definition::builder().initial(name(last - 1));
    for index in 0..=last {
        builder = builder.state(name(index)).on("on", name((index + 1) % limits::STATES));
        if index > 0 {
            builder = builder.on("!on", name(index - 1));
        }
    }
    let definition = builder.build();
    assert_eq!(definition.transitions.len(), limits::TRANSITIONS);

    let mut player = Player::new(&definition);
    for (on, expected) in [(true, last), (false, last - 1), (true, last), (true, 0), (false, 0)] {
        player.control().set_bool("on", on).unwrap();
        player.tick(0.1);
        assert_eq!(player.state(), name(expected));
    }
}

#[test]
fn most_layers_on_one_edge() {
    let mut builder = Definition::builder();
    for index in 0..limits::LAYERS {
        builder = if index == 0 { builder } else { builder.layer(name(index)) };
        builder =
            builder.state("Off").on(name(index), Transition::to("On").edge("all")).state("On");
    }
    let mut player = Player::new(&builder.build());
    for index in 0..limits::LAYERS {
        assert!(!player.tick(0.1).contains("+On"));
        player.control().set_bool(name(index).as_str(), true).unwrap();
    }
    assert_eq!(player.tick(0.1), ["-Off +On"; limits::LAYERS].join(" "));
}

#[test]
fn most_triggers_and_conditions() {
    let tested = limits::PARAMETERS - limits::CONDITIONS..limits::PARAMETERS;
    let triggers = (0..tested.end).map(|i| Parameter::trigger(name(i), Lifetime::Seconds(9.0)));
    let all = Condition::all(tested.clone().map(name).map(Condition::trigger));
    let mut definition = Definition::builder().state("Off").on(all, "On").state("On").build();
    definition.parameters = triggers.collect();

    let mut player = Player::new(&definition);
    let fire = |player: &mut Player, index: usize| {
        player.control().fire(TriggerId::from_index(index as u16)).unwrap();
    };
    (0..tested.end - 1).for_each(|index| fire(&mut player, index));
    assert_eq!(player.tick(0.1), "+Off");
    fire(&mut player, tested.end - 1);
    assert_eq!(player.tick(0.1), "-Off +On");
    let is_pending = |index| player.view().is_pending(name(index).as_str()).unwrap();
    assert_eq!(
        [tested.start - 1, tested.start, tested.end - 1].map(is_pending),
        [true, false, false]
    );
}

#[test]
fn most_comparisons_guards_and_events() {
    struct GrantsOne(u16);
    impl Host for GrantsOne {
        fn guard(&mut self, _view: View, guard: GuardId) -> bool {
            assert_eq!(guard.index(), self.0, "no other guard matters");
            true
        }
    }

    let count = limits::COMPARISONS.min(limits::NAMES);
    let builder = (0..count).fold(Definition::builder().state("Hub"), |builder, index| {
        let chosen = Condition::int_equals("choice", index as i32) & Condition::guard(name(index));
        let way = Transition::to("Hub").action(Action::emit(name(index)));
        builder.on(chosen, way.action(Action::set_int("taken", index as i32)))
    });
    let mut player = Player::new(&builder.build());
    for choice in [count as u16 - 1, 31, 32, 0] {
        player.control().set_int("choice", choice.into()).unwrap();
        player.instance.tick(player.shared.machine(), 0.1, &mut GrantsOne(choice)).unwrap();
        assert_eq!(player.view().int("taken"), Ok(choice.into()));
    }
}

#[test]
fn deepest_groups_and_conditions() {
    let mut builder = Definition::builder().state("Out").state(name(0));
    for depth in 1..=limits::NESTING {
        builder = builder.group(Group::new(name(depth), [name(depth - 1)]));
    }
    // Each level alternates AND and OR, so that none can be flattened.
    let nested =
        (0..limits::NESTING).fold(Condition::flag("core"), |inner, depth| match depth % 2 {
            0 => Condition::All(vec![inner, "!no".into()]),
            _ => Condition::Any(vec![inner, "no".into()]),
        });
    let builder = builder.on("!core", "Out").leaving("Out").on(nested, name(limits::NESTING));
    let mut player = Player::new(&builder.build());
    for (core, events) in [(false, "+Out"), (true, "-Out +n0"), (true, ""), (false, "-n0 +Out")] {
        player.control().set_bool("core", core).unwrap();
        assert_eq!(player.tick(0.1), events);
    }
}

#[test]
fn longest_clip_with_most_frames_and_events() {
    let (frames, events) = (limits::CLIP_FRAMES as u32, limits::CLIP_EVENTS);
    let clip = Clip::new("long").duration(limits::CLIP_SECONDS).frames(frames);
    let clip = (0..events).fold(clip, |clip, i| clip.event("beat", i as f32 / events as f32));
    let state = State::new("Long").clip("long").once();
    let mut player = Player::new(&Definition::builder().clip(clip).state(state).build());
    for (frame, finished) in [(frames / 2, false), (frames - 1, true)] {
        assert_eq!(player.tick(limits::CLIP_SECONDS / 2.0).matches("beat*1").count(), events / 2);
        assert_eq!(player.base().clips().next().unwrap().frame(), Some(frame as u16));
        assert_eq!(player.base().is_finished(), finished);
    }
}

#[test]
fn most_clips_and_blend_points() {
    let first = limits::CLIPS - limits::BLEND_POINTS;
    let points = (first..limits::CLIPS).map(|index| (name(index), index as f32));
    let mut definition = Definition::builder().state(State::new("S").blend_1d("x", points)).build();
    definition.clips = (0..limits::CLIPS).map(|i| Clip::new(name(i)).duration(1.0)).collect();
    let mut player = Player::new(&definition);
    player.control().set_float("x", limits::CLIPS as f32 - 1.25).unwrap();
    player.tick(0.1);
    let mix = player.base().clips().map(|clip| (usize::from(clip.clip().index()), clip.weight()));
    assert_eq!(Vec::from_iter(mix), [(limits::CLIPS - 2, 0.25), (limits::CLIPS - 1, 0.75)]);
}
