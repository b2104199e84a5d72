//! A script's text. What parses is played, and a refusal is rendered with its place.

#![no_main]

use bitanim::{Error, ParameterId};
use bitanim_assets::script::{Command, Script, Value};
use bitanim_fuzz::fixtures::RIGS;
use bitanim_fuzz::{Actor, Origin, show};

/// A script may ask for billions of ticks, and get them. That is not a hang.
const MOST_TICKS: u32 = 3;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let script = match Script::parse("fuzzed.script", text) {
        Ok(script) => script,
        Err(diagnostic) => return show(&diagnostic),
    };
    for rig in RIGS.iter() {
        let (mut actor, mut saved) = (Actor::posed(rig, Origin::Honest).expect("it starts"), None);
        for command in script.commands() {
            if let Err(error) = play(&mut actor, &mut saved, command) {
                assert!(
                    matches!(error, Error::UnknownName | Error::WrongType),
                    "{command:?}: {error}"
                );
            }
        }
        actor.pose();
    }
    if let Some(Command::Set { value, .. }) = script.commands().last() {
        show(&script.error(value.word(), bitanim::definition::Code::BadValue, "not this value"));
    }
});

fn play(actor: &mut Actor, saved: &mut Option<Vec<u8>>, command: &Command) -> Result<(), Error> {
    match command {
        Command::Set { parameter, value, .. } => set(actor, parameter.as_str(), value)?,
        Command::Fire { trigger, .. } => actor.control()?.fire(trigger.as_str())?,
        Command::Finish { layer, .. } => actor.control()?.finish(layer.as_str())?,
        Command::Play { layer, state, seconds, .. } => {
            actor.control()?.play((layer.as_str(), state.as_str()), *seconds)?;
        }
        &Command::Tick { dt, count, .. } => {
            assert!(dt.is_finite() && dt >= 0.0, "the reader let through a dt of {dt}");
            (0..count.min(MOST_TICKS)).for_each(|_| actor.tick(dt));
        }
        Command::Save => *saved = actor.save(),
        Command::Restore => _ = actor.restore(saved.as_ref().expect("a `save` came first"))?,
        _ => panic!("this target does not know {command:?}"),
    }
    Ok(())
}

fn set(actor: &mut Actor, name: &str, value: &Value) -> Result<(), Error> {
    let mut control = actor.control()?;
    let parameter = control.view().machine().id(name)?;
    match (parameter, value.as_float(), value.as_int(), value.as_bool()) {
        (ParameterId::Float(id), Some(value), ..) => control.set_float(id, value),
        (ParameterId::Int(id), _, Some(value), _) => control.set_int(id, value),
        (ParameterId::Bool(id), .., Some(value)) => control.set_bool(id, value),
        _ => Err(Error::WrongType),
    }
}
