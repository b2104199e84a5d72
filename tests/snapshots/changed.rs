//! Into a machine that has changed, a snapshot keeps what it can and reports the rest.

use bitanim::{Error, Event, Instance, LossKind, Rig};

use crate::support::{Character, MACHINE, edited, machine, parse, rig, rig_of, save, source};

fn original() -> Rig<'static> {
    rig(&parse(MACHINE))
}

#[test]
fn reordering_changes_nothing_that_shows() {
    let mut definition = edited(&[(
        r#"(clip: "walk", at: 1), (clip: "run", at: 3)"#,
        r#"(clip: "run", at: 3), (clip: "walk", at: 1)"#,
    )]);
    definition.states.reverse();
    definition.parameters.reverse();
    definition.layers[0].states.reverse();
    let mut clips = source(3, 1.0);
    clips.clips.reverse();
    let (old, new) = (original(), rig_of(&definition, &clips, false));

    for start in [Character::in_mid_fade, Character::with_frozen_pose, Character::in_mid_inertial] {
        let mut before = start(&old);
        let mut after = before.moved_whole_to(&new);
        assert_eq!(after.control().view().int("ammo"), before.control().view().int("ammo"));
        for _ in 0..40 {
            let (was, is) = (before.tick(0.03), after.tick(0.03));
            assert_eq!(clip_events(&new, &is.0), clip_events(&old, &was.0));
            assert_eq!(after.state(), before.state());
            // The blend space's two clips now mix in the other order, which rounds differently.
            let gaps = was.2.iter().zip(is.2).map(|(&a, b)| f32::from_bits(a) - f32::from_bits(b));
            assert!(gaps.map(f32::abs).all(|gap| gap < 1e-3));
        }
    }
}

fn clip_events<'r>(rig: &Rig<'r>, events: &[Event]) -> Vec<&'r str> {
    let name = |event: &Event| match *event {
        Event::Clip { event, .. } => rig.machine().name(event),
        _ => None,
    };
    events.iter().filter_map(name).collect()
}

#[test]
fn what_is_new_starts_as_new() {
    let new = rig(&edited(&[
        ("parameters: [", r#"parameters: [Float(name: "lean", default: 0.25),"#),
        (r#"(name: "Idle","#, r#"(name: "Sit"), (name: "Idle","#),
        (
            "layers: [",
            r#"layers: [(name: "Face", initial_state: "Calm", states: [(name: "Calm")]),"#,
        ),
    ]));
    let old = original();
    for start in [Character::in_mid_fade, Character::with_frozen_pose, Character::in_mid_inertial] {
        let mut before = start(&old);
        let mut after = before.moved_whole_to(&new);
        assert_eq!(after.clips(), before.clips());
        assert_eq!(after.control().view().float("lean"), Ok(0.25));
        assert_eq!(after.pose(), before.pose());

        let (events, _, pose) = after.tick(0.01);
        let calm = new.machine().id(("Face", "Calm")).unwrap();
        assert!(matches!(events[..], [Event::Enter { state, .. }] if state == calm), "{events:?}");
        assert_eq!(pose, before.tick(0.01).2);
    }
}

#[test]
fn a_clip_of_another_length_keeps_its_phase() {
    let (old, new) = (original(), rig_of(&parse(MACHINE), &source(3, 3.0), false));
    let before = Character::in_mid_fade(&old);
    let after = before.moved_whole_to(&new).clips();
    assert_eq!(after.len(), 3);
    for (was, is) in before.clips().into_iter().zip(after) {
        assert!(
            (is.1 - 3.0 * was.1).abs() < 1e-5 && (is.0, is.2) == (was.0, was.2),
            "{was:?} {is:?}"
        );
    }
}

#[test]
fn conditions_are_tested_against_the_new_thresholds() {
    let old = original();
    let mut before = Character::in_mid_fade(&old);
    let lower = rig(&edited(&[("threshold: 0.2", "threshold: 2.6")]));
    let mut after = before.moved_whole_to(&lower);
    before.tick(0.01);
    after.tick(0.01);
    assert_eq!((before.state(), after.state()), ("Move", "Idle"));

    let mut before = Character::new(&old);
    before.control().set_float("speed", 1.0).unwrap();
    let higher = rig(&edited(&[("threshold: 0.5", "threshold: 1.5")]));
    let mut after = before.moved_whole_to(&higher);
    before.tick(0.01);
    after.tick(0.01);
    assert_eq!((before.state(), after.state()), ("Move", "Idle"));
}

#[test]
fn a_trigger_keeps_its_age_under_a_new_lifetime() {
    let (old, new) = (original(), rig(&edited(&[("Seconds(0.3)", "Seconds(0.5)")])));
    let mut before = Character::in_mid_fade(&old);
    before.tick(0.2);
    let mut after = before.moved_whole_to(&new);
    let pending = [0.2, 0.2].map(|dt| {
        after.tick(dt);
        after.control().view().is_pending("hop")
    });
    assert_eq!(pending, [Ok(true), Ok(false)]);
}

#[test]
fn a_parameter_that_is_gone_or_retyped_is_reported() {
    let old = original();
    let retyped =
        [("Int(name", "Float(name"), ("IntEquals", "FloatLessThan"), ("value: 0", "threshold: 0")];
    let new = rig(&edited(&[&retyped[..], &[("\"held\"", "\"gripped\"")]].concat()));
    let (mut after, losses) = Character::in_mid_fade(&old).moved_to(&new);
    assert_eq!(losses, [(LossKind::ParameterType, "ammo"), (LossKind::Parameter, "held")]);
    assert_eq!(after.control().view().float("ammo"), Ok(3.0));
    assert_eq!(after.control().view().float("speed"), Ok(2.5));
}

#[test]
fn a_layer_that_is_gone_is_reported() {
    let (old, new) = (original(), rig(&edited(&[("Arms", "Hands")])));
    let (after, losses) = Character::in_mid_fade(&old).moved_to(&new);
    assert_eq!((after.state(), losses), ("Move", vec![(LossKind::Layer, "Arms")]));
}

#[test]
fn without_its_current_state_a_layer_starts_again_with_no_offset() {
    let (old, new) = (original(), rig(&edited(&[("\"Hit\"", "\"Hurt\"")])));
    let mut before = Character::in_mid_inertial(&old);
    before.control().cancel("hop").unwrap();
    before.control().set_float("speed", 0.0).unwrap();
    let (mut after, losses) = before.moved_to(&new);
    assert_eq!(losses, [(LossKind::CurrentState, "Hit")]);
    assert_eq!(after.pose(), Character::new(&new).pose());
    assert_eq!(after.tick(0.1).2, Character::new(&new).tick(0.1).2);
}

#[test]
fn a_play_outlives_the_state_that_it_was_to_leave() {
    let (old, new) = (original(), rig(&edited(&[("\"Move\"", "\"Go\"")])));
    let mut before = Character::in_mid_fade(&old);
    before.control().play("Back", 0.0).unwrap();
    let (mut after, losses) = before.moved_to(&new);
    after.tick(0.1);
    assert_eq!((after.state(), losses), ("Back", vec![(LossKind::CurrentState, "Move")]));
}

#[test]
fn without_what_was_fading_out_the_weights_still_sum_to_one() {
    let (old, new) = (original(), rig(&edited(&[("\"Idle\"", "\"Rest\"")])));
    let (mut after, losses) = Character::in_mid_fade(&old).moved_to(&new);
    assert_eq!(losses, [(LossKind::OtherState, "Idle")]);
    assert_eq!(after.clips().iter().map(|clip| clip.2).sum::<f32>(), 1.0);
    // Nothing is left to fade from, so the root moves at the full speed of the mix.
    let mut steady = after.clone();
    steady.control().play("Move", 0.0).unwrap();
    let [is, full] = [after.tick(0.01), steady.tick(0.01)].map(|frame| frame.1.translation[2]);
    assert!((is - full).abs() < 1e-5, "{is} {full}");

    let new = rig(&edited(&[("\"Back\"", "\"Retreat\"")]));
    let mut before = Character::with_frozen_pose(&old);
    before.control().play("Back", 0.1).unwrap();
    let (after, losses) = before.moved_to(&new);
    assert_eq!(losses, [(LossKind::OtherState, "Back"); 2]);
    assert!((after.clips().iter().map(|clip| clip.2).sum::<f32>() - 1.0).abs() < 1e-6);
}

#[test]
fn poses_with_nowhere_to_go_are_reported() {
    let old = original();
    let no_inertia = rig(&edited(&[("Inertial", "Linear")]));
    let [longer, much_longer] =
        [4, 20].map(|joints| rig_of(&parse(MACHINE), &source(joints, 1.0), false));
    let (frozen, inertial) = (Character::with_frozen_pose(&old), Character::in_mid_inertial(&old));
    let cases = [
        (&inertial, &no_inertia),
        (&inertial, &longer),
        (&frozen, &longer),
        (&frozen, &much_longer),
    ];
    for (before, new) in cases {
        let (mut after, losses) = before.moved_to(new);
        assert_eq!(losses, [(LossKind::Poses, "Base")]);
        after.tick(0.01);
        assert!(!after.needs_memory());
    }

    let (mut instance, mut kinds) = (frozen.instance, Vec::new());
    let snapshot = frozen.save();
    instance.restore(old.machine(), &snapshot, |loss| kinds.push(loss.kind)).unwrap();
    old.restore(&mut instance, &mut [], &snapshot, |loss| kinds.push(loss.kind)).unwrap();
    assert_eq!((instance, kinds), (frozen.instance, vec![LossKind::Poses; 2]));
}

#[test]
fn a_clip_that_gains_a_duration_or_starts_to_loop_lands_inside_it() {
    let with = |clip: &str, looping: bool| {
        machine(&format!(
            r#"(initial_state: "A", clips: [(name: "c", {clip})], states: [(name: "A", clip: "c", looping: {looping})])"#
        ))
    };
    let moved = |old: &bitanim::Machine, new| {
        let mut instance = Instance::new(old).unwrap();
        instance.tick(old, 2.25, &mut ()).unwrap();
        instance.reload(old, &new, |loss| panic!("{loss:?}")).unwrap();
        let layer = instance.view(&new).unwrap().base();
        (layer.clips().next().unwrap().time(), layer.is_finished())
    };
    assert_eq!(moved(&with("", true), with("duration: 1", true)), (0.25, false));
    assert_eq!(moved(&with("", true), with("duration: 1", false)).0, 1.0);
    assert_eq!(moved(&with("duration: 1", false), with("duration: 3", false)), (3.0, true));
    assert_eq!(moved(&with("duration: 1", false), with("duration: 1", true)).0, 0.0);
    assert_eq!(moved(&with("duration: 1", true), with("", true)), (0.25, false));
}

#[test]
fn reloading_is_saving_and_restoring() {
    let old = original();
    let new = rig(&edited(&[
        ("\"held\"", "\"gripped\""),
        ("Wave\", blend", "Wave\", curve: Inertial, blend"),
    ]));
    let before = Character::in_mid_inertial(&old);
    let (Character { mut instance, mut memory, .. }, mut kinds) = (before.clone(), Vec::new());
    new.reload(&old, &mut instance, &mut memory, |loss| kinds.push(loss.kind)).unwrap();
    let expected = before.moved_to(&new).0;
    assert_eq!(
        (instance, &memory, kinds),
        (expected.instance, &expected.memory, vec![LossKind::Parameter])
    );
    assert!(new.memory_len() > old.memory_len() && expected.needs_memory());

    let mut alone = before.instance;
    alone.reload(old.machine(), new.machine(), drop).unwrap();
    assert_eq!(save(new.machine(), &alone), save(new.machine(), &instance));
    assert_eq!(alone.reload(old.machine(), new.machine(), drop), Err(Error::WrongMachine));
}
