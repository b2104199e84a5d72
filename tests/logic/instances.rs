//! Storage, refused calls, starting again and the dump.

use bitanim::{Error, FloatId, Instance, LayerId, Machine, StateId};

use crate::support::{Player, WALKER, compile, parse};

fn walking() -> Player {
    let mut player = Player::from_ron(WALKER);
    player.control().set_float("speed", 2.0).unwrap();
    player.tick(0.125);
    player
}

#[test]
fn five_states_and_four_parameters_fit_128_bytes() {
    let player = walking();
    let machine = player.shared.machine();
    assert_eq!((machine.states(LayerId::BASE).len(), machine.parameters().len()), (5, 4));
    let instance = Instance::with_storage(machine, [0; 32]).unwrap();
    assert_eq!(size_of_val(&instance), 128);
}

#[test]
fn small_storage_is_refused() {
    let player = walking();
    let (machine, words) = (player.shared.machine(), player.instance.words());
    for found in 0..words.len() {
        let too_small = Some(Error::TooSmall { needed: words.len(), found });
        assert_eq!(Instance::with_storage(machine, vec![0; found]).err(), too_small);
        let mut cut = Instance::from_words(words[..found].to_vec());
        assert_eq!(cut.tick(machine, 0.1, &mut ()).err(), too_small);
        assert_eq!(cut.words(), &words[..found]);
    }
}

#[test]
fn another_machine_is_refused_until_a_reset() {
    let retuned = compile(&parse(&WALKER.replace("threshold: 4.0", "threshold: 3.0")));
    let other = Machine::load(&retuned).unwrap();
    let mut instance = walking().instance;
    assert_eq!(instance.tick(&other, 0.1, &mut ()), Err(Error::WrongMachine));
    assert_eq!(instance.start_in(&other, "Run"), Err(Error::WrongMachine));
    assert_eq!(instance.control(&other).err(), Some(Error::WrongMachine));
    assert_eq!(instance.view(&other).err(), Some(Error::WrongMachine));
    assert_eq!(instance, walking().instance);

    instance.reset(&other).unwrap();
    assert_eq!(instance.tick(&other, 0.1, &mut ()), Ok(()));
}

#[test]
fn a_refused_call_changes_nothing() {
    let mut player = walking();
    for dt in [-0.1, f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        let mut deaf = |event| panic!("{event:?}");
        let result = player.instance.tick(player.shared.machine(), dt, &mut deaf);
        assert_eq!(result, Err(Error::BadTime));
        assert_eq!(player.control().play("Run", dt), Err(Error::BadTime));
    }
    let mut control = player.control();
    for value in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        assert_eq!(control.set_float("speed", value), Err(Error::NotFinite));
    }
    assert_eq!(control.set_float("sped", 1.0), Err(Error::UnknownName));
    assert_eq!(control.set_int("speed", 1), Err(Error::WrongType));
    assert_eq!(control.set_bool("jump", true), Err(Error::WrongType));
    assert_eq!(control.fire("grounded"), Err(Error::WrongType));
    assert_eq!(control.set_float(FloatId::from_index(4), 1.0), Err(Error::BadId));
    assert_eq!(control.play(StateId::from_index(5), 0.0), Err(Error::BadId));
    assert_eq!(control.play(("Arms", "Run"), 0.0), Err(Error::UnknownName));
    assert_eq!(control.finish(LayerId::from_index(1)), Err(Error::BadId));
    assert_eq!(player.instance, walking().instance);
}

#[test]
fn a_reset_instance_is_as_new() {
    let mut player = walking();
    player.control().fire("jump").unwrap();
    player.control().play("Run", 0.5).unwrap();
    player.instance.reset(player.shared.machine()).unwrap();
    assert_eq!(player.instance, Player::from_ron(WALKER).instance);
    assert_eq!(player.tick(0.1), "+Idle");
}

#[test]
fn start_in_enters_that_state_and_keeps_the_parameters() {
    for mut player in [Player::from_ron(WALKER), walking()] {
        let speed = player.view().float("speed");
        player.instance.start_in(player.shared.machine(), "Run").unwrap();
        assert_eq!(player.tick(0.125), "+Run");
        assert_eq!(player.clips(), [(0.25, 1.0)]);
        assert_eq!(player.view().float("speed"), speed);
    }
}

#[test]
fn a_play_before_the_first_tick_fades_out_of_the_start() {
    let mut player = Player::from_ron(WALKER);
    player.instance.start_in(player.shared.machine(), "Walk").unwrap();
    player.control().play("Jump", 0.5).unwrap();
    assert_eq!(player.tick(0.125), "+Walk -Walk +Jump");
}

#[test]
fn a_cancelled_trigger_does_nothing() {
    let mut player = Player::from_ron(WALKER);
    player.control().fire("jump").unwrap();
    player.control().fire("swing").unwrap();
    player.control().cancel("swing").unwrap();
    assert_eq!(player.tick(0.1), "+Idle -Idle +Jump");
}

#[test]
fn the_dump_shows_states_fades_and_parameters() {
    let mut player = walking();
    player.control().fire("swing").unwrap();
    assert_eq!(
        format!("{:?}", player.view()),
        "Base: Walk (from Idle, 25% faded) | idle 0.125 s x 0.75 | walk 0.125 s x 0.25\n\
         speed = 2.0, jump = clear, swing = pending, grounded = false"
    );
}
