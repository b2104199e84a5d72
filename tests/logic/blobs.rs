//! Making and loading blobs.

use bitanim::compile::Compiler;
use bitanim::definition::{Clip, Code, Condition, Definition, State, Transition};
use bitanim::{ClipId, Error, FloatId, Instance, LoadError, Machine, Rig, SharedMachine, StateId};

use crate::random::{self, Shape};
use crate::support::{WALKER, compile, parse};

#[test]
fn every_cut_and_every_flipped_bit_is_refused() {
    let blob = compile(&parse(WALKER));
    for length in 0..blob.len() {
        let error = Machine::load(&blob[..length]).unwrap_err();
        assert!(matches!(error, LoadError::NotABlob | LoadError::WrongLength { .. }), "{error}");
    }
    for index in 0..blob.len() {
        let mut altered = blob.clone();
        altered[index] ^= 1 << (index % 8);
        assert!(Machine::load(&altered).is_err(), "byte {index}");
    }
    let longer = Machine::load(&[&blob[..], &[0]].concat()).unwrap_err();
    assert_eq!(longer, LoadError::WrongLength { expected: blob.len(), found: blob.len() + 1 });
}

#[test]
fn a_newer_version_says_so() {
    let mut blob = compile(&parse(WALKER));
    blob[4..6].copy_from_slice(&999_u16.to_le_bytes());
    assert_eq!(Machine::load(&blob).unwrap_err(), LoadError::UnsupportedVersion(999));
}

#[test]
fn a_blob_loads_at_any_alignment() {
    let blob = compile(&parse(WALKER));
    for padding in 0..8 {
        let shifted = [&vec![0; padding], &blob[..]].concat();
        let machine = Machine::load(&shifted[padding..]).unwrap();
        assert_eq!(machine.duration(ClipId::from_index(2)), Some(0.5));
    }
}

#[test]
fn a_definition_and_its_ron_give_the_same_bytes() {
    let shape = Shape { states: 5, transitions: 10, parameters: 3, ..Shape::LAYERED };
    for seed in 0..10 {
        let definition = random::case(seed, shape).definition;
        let reread = parse(&ron::to_string(&definition).unwrap());
        assert_eq!(compile(&definition), compile(&reread), "seed {seed}");
    }
}

#[test]
fn the_builder_gives_the_same_bytes_as_a_file() {
    let built = Definition::builder()
        .clip(Clip::new("hop").duration(0.5))
        .state("Idle")
        .on(Condition::flag("IsHop") & "!IsTired", Transition::to("Hop").fade(0.1))
        .state(State::new("Hop").clip("hop").once())
        .on_over("Idle");
    let written = parse(
        r#"(clips: [(name: "hop", duration: 0.5)], initial_state: "Idle",
        states: [(name: "Idle"), (name: "Hop", clip: "hop", looping: false)],
        transitions: [
            (from: "Idle", to: "Hop", blend_duration: 0.1,
                conditions: [BoolTrue(param: "IsHop"), BoolFalse(param: "IsTired")]),
            (from: "Hop", to: "Idle", conditions: [ClipFinished], release_entry: true)])"#,
    );
    assert_eq!(compile(&built.build()), compile(&written));
}

#[test]
fn a_way_out_before_any_state_is_a_diagnostic() {
    let definition = Definition::builder().on("IsRun", "Run").state("Run").build();
    let error = Compiler::new(&definition).compile().unwrap_err();
    let [diagnostic] = error.diagnostics() else { panic!("{error}") };
    assert_eq!(diagnostic.code, Code::UnknownName);
    assert_eq!(diagnostic.place.to_string(), "transitions[0].from");
}

#[test]
fn stripped_names_still_look_up() {
    let definition = parse(WALKER);
    let stripped = Compiler::new(&definition).strip_names(true).compile().unwrap();
    assert!(!stripped.blob().windows(5).any(|bytes| bytes == b"speed"));

    let machine = Machine::load(stripped.blob()).unwrap();
    let walk: StateId = machine.id("Walk").unwrap();
    assert_eq!((walk.index(), machine.name(walk)), (1, None));
    assert_eq!(machine.id::<FloatId>("sped"), Err(Error::UnknownName));

    let mut instance = Instance::new(&machine).unwrap();
    instance.control(&machine).unwrap().set_float("speed", 1.0).unwrap();
    instance.tick(&machine, 0.25, &mut ()).unwrap();
    let dump = format!("{:?}", instance.view(&machine).unwrap());
    assert!(dump.starts_with("#0: #1 (from #0, 50% faded)"), "{dump}");
}

fn leaving_a_clip_of_unknown_length_on(condition: Condition) -> Vec<u8> {
    let swing = State::new("Swing").clip_index(1).once();
    compile(&Definition::builder().state(swing).on(condition, "Rest").state("Rest").build())
}

#[test]
fn the_host_can_supply_durations() {
    let blob = leaving_a_clip_of_unknown_length_on(Condition::ClipFinished);
    let rests_after_a_second = |durations| {
        let machine = Machine::load_with_durations(&blob, durations).unwrap();
        let mut instance = Instance::new(&machine).unwrap();
        (0..3).for_each(|_| instance.tick(&machine, 0.5, &mut ()).unwrap());
        instance.view(&machine).unwrap().is_in("Rest").unwrap()
    };
    assert!(rests_after_a_second(&[9.0, 1.0]));
    assert!(!rests_after_a_second(&[9.0, 1.5]));
    assert!(!rests_after_a_second(&[]));
}

#[test]
fn a_missing_or_bad_duration_names_its_clip() {
    let blob = leaving_a_clip_of_unknown_length_on(Condition::PlayedAtLeast { cycles: 0.5 });
    let load = |durations: &[f32]| Machine::load_with_durations(&blob, durations).err();
    assert_eq!(load(&[1.0]), Some(LoadError::MissingDuration { clip: 1 }));
    for bad in [-1.0, f32::NAN, f32::INFINITY] {
        assert_eq!(load(&[1.0, bad]), Some(LoadError::BadDuration { clip: 1 }));
    }
    assert_eq!(load(&[1.0, 0.0]), None);
}

#[test]
fn threads_share_one_machine() {
    fn is_sync<T: Send + Sync>() {}
    is_sync::<(Machine, Rig, Instance)>();

    let shared = SharedMachine::load(compile(&parse(WALKER))).unwrap();
    assert!(shared.rig().is_none());
    let threads = [0.0, 1.0, 5.0].map(|speed| {
        let shared = shared.clone();
        std::thread::spawn(move || {
            let machine = shared.machine();
            let mut instance = Instance::new(machine).unwrap();
            instance.control(machine).unwrap().set_float("speed", speed).unwrap();
            (0..2).for_each(|_| instance.tick(machine, 0.1, &mut ()).unwrap());
            machine.name(instance.view(machine).unwrap().base().state()).unwrap().to_owned()
        })
    });
    drop(shared);
    assert_eq!(threads.map(|thread| thread.join().unwrap()), ["Idle", "Walk", "Run"]);
}
