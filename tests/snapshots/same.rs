//! Into the machine that wrote it, a snapshot changes nothing at all.

use bitanim::{Control, Error, Host, Instance, StateId};

use crate::support::{Character, MACHINE, machine, parse, rig, rig_of, save, source};

#[track_caller]
fn assert_same_future(mut original: Character, mut restored: Character, seed: u64, ticks: usize) {
    assert_eq!(original.pose(), restored.pose());
    let mut random = fastrand::Rng::with_seed(seed);
    for _ in 0..ticks {
        restored.steer(&mut random.clone());
        let dt = original.steer(&mut random);
        assert_eq!(original.tick(dt), restored.tick(dt));
    }
}

#[track_caller]
fn assert_round_trip(character: &Character, seed: u64, ticks: usize) {
    let restored = character.moved_whole_to(character.rig);
    assert_eq!(restored.instance, character.instance);
    assert_eq!(restored.save(), character.save());
    assert_same_future(character.clone(), restored, seed, ticks);
}

#[test]
fn in_mid_fade() {
    let rig = rig(&parse(MACHINE));
    let character = Character::in_mid_fade(&rig);
    assert_eq!(character.clips().len(), 3);
    assert_round_trip(&character, 1, 100);
}

#[test]
fn with_a_frozen_pose_or_an_inertial_offset() {
    let rig = rig(&parse(MACHINE));
    for character in [Character::with_frozen_pose(&rig), Character::in_mid_inertial(&rig)] {
        assert!(character.needs_memory());
        assert_round_trip(&character, 2, 100);
    }
}

#[test]
fn before_the_first_tick() {
    let rig = rig(&parse(MACHINE));
    let mut character = Character::new(&rig);
    assert_round_trip(&character, 3, 10);
    character.instance.start_in(rig.machine(), "Back").unwrap();
    character.control().play(("Arms", "Wave"), 0.2).unwrap();
    assert_round_trip(&character, 3, 10);
}

#[test]
fn at_every_moment_of_a_random_run() {
    let rig = rig(&parse(MACHINE));
    let (mut character, mut random) = (Character::new(&rig), fastrand::Rng::with_seed(4));
    let mut with_poses = 0;
    for seed in 0..300 {
        let dt = character.steer(&mut random);
        assert_round_trip(&character, seed, 2);
        character.tick(dt);
        assert_round_trip(&character, seed, 2);
        with_poses += usize::from(character.needs_memory());
    }
    assert!(with_poses > 30, "{with_poses}");
}

#[test]
fn after_a_trigger_is_taken_back() {
    let rig = rig(&parse(MACHINE));
    let mut character = Character::in_mid_fade(&rig);
    character.control().cancel("hop").unwrap();
    assert_round_trip(&character, 5, 10);
}

#[test]
fn with_work_that_a_hook_left_for_the_next_tick() {
    struct Eager;
    impl Host for Eager {
        fn exit(&mut self, control: &mut Control, _: StateId) {
            control.fire("go").unwrap();
            control.play("A", 0.5).unwrap();
        }
    }
    let machine = machine(
        r#"(initial_state: "A", parameters: [Trigger(name: "go")], states: [(name: "A"), (name: "B")],
            transitions: [(from: "A", to: "B")])"#,
    );
    let [mut instance, mut restored] = [Instance::new(&machine).unwrap(); 2];
    instance.tick(&machine, 0.1, &mut Eager).unwrap();
    restored.restore(&machine, &save(&machine, &instance), |loss| panic!("{loss:?}")).unwrap();
    assert_eq!(restored, instance);
    assert_eq!(restored.view(&machine).unwrap().is_pending("go"), Ok(true));
}

#[test]
fn stripped_names_make_no_difference() {
    let [named, stripped] =
        [false, true].map(|strip| rig_of(&parse(MACHINE), &source(3, 1.0), strip));
    let character = Character::in_mid_inertial(&named);
    assert_eq!(Character::in_mid_inertial(&stripped).save(), character.save());
    let back = character.moved_whole_to(&stripped).moved_whole_to(&named);
    assert_same_future(character, back, 6, 50);
}

#[test]
fn saving_and_restoring_do_not_allocate() {
    let rig = rig(&parse(MACHINE));
    let Character { mut instance, mut memory, .. } = Character::in_mid_inertial(&rig);
    let mut bytes = vec![0; rig.snapshot_len()];
    let allocations = allocation_counter::measure(|| {
        let length = rig.save(&instance, &memory, &mut bytes).unwrap();
        rig.restore(&mut instance, &mut memory, &bytes[..length], drop).unwrap();
        let length = instance.save(rig.machine(), &mut bytes).unwrap();
        instance.restore(rig.machine(), &bytes[..length], drop).unwrap();
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn a_short_buffer_is_refused_with_the_length_to_use() {
    let rig = rig(&parse(MACHINE));
    let character = Character::in_mid_inertial(&rig);
    for found in 0..character.save().len() {
        let refusal = rig.save(&character.instance, &character.memory, &mut vec![0; found]);
        assert_eq!(refusal, Err(Error::TooSmall { needed: rig.snapshot_len(), found }));
    }
}

#[test]
fn the_longest_numbers_fit_and_come_back() {
    let machine = machine(
        r#"(initial_state: "A", parameters: [Int(name: "n", default: -2147483648)],
            clips: [(name: "timed", duration: 65536), (name: "endless")],
            states: [(name: "A", clip: "timed", speed: -1e30), (name: "B", clip: "endless", speed: 1e30)])"#,
    );
    let [mut instance, mut restored] = [Instance::new(&machine).unwrap(); 2];
    for state in ["A", "B", "A", "B", "A", "B"] {
        instance.control(&machine).unwrap().play(state, f32::MAX).unwrap();
        for _ in 0..3 {
            instance.tick(&machine, 1e30, &mut ()).unwrap();
            restored.restore(&machine, &save(&machine, &instance), drop).unwrap();
            assert_eq!(restored, instance);
        }
    }
}
