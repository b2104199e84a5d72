//! A crowd does what each of its instances would do alone.

use bitanim::{Crowd, Error, Instance, Machine};

use crate::support::{WALKER, compile, parse};

const LAYERED: &str = r#"(edition: 2, initial_state: "A", states: [(name: "A")],
    parameters: [Float(name: "speed", smoothing: 0.1), Bool(name: "grounded")],
    layers: [(name: "Top", weight_param: "speed", initial_state: "A", states: [(name: "A"), (name: "B")], transitions: [
        (from: "A", to: "B", blend_duration: 0.3, conditions: [Trigger(param: "jump"), IntGreaterThan(param: "n", value: 0)]),
        (from: "B", to: "A", conditions: [Any([
            FloatLessThan(param: "speed", threshold: 0.1), FloatLessThan(param: "speed", threshold: 0.2),
            FloatLessThan(param: "speed", threshold: 0.3), FloatLessThan(param: "speed", threshold: 0.4),
            FloatGreaterThan(param: "speed", threshold: 5)])])])])"#;

#[test]
fn a_crowd_gives_the_same_words_and_events() {
    for text in [WALKER, LAYERED] {
        let blob = compile(&parse(text));
        let (machine, mut random) = (&Machine::load(&blob).unwrap(), fastrand::Rng::with_seed(1));
        let mut together = vec![Instance::new(machine).unwrap(); 70];
        let (mut alone, mut heard, mut heard_alone) = (together.clone(), Vec::new(), Vec::new());
        for _ in 0..40 {
            let speeds = [(); 70].map(|()| random.f32() * 6.0);
            let ints = [(); 70].map(|()| random.i32(-2..3));
            let [grounded, jumps] = [2, 20].map(|odds| [(); 70].map(|()| random.u8(..odds) == 0));

            let mut crowd = Crowd::new(machine, &mut together).unwrap();
            crowd.set_float("speed", &speeds).unwrap();
            crowd.set_bool("grounded", &grounded).unwrap();
            crowd.fire("jump", &jumps).unwrap();
            let set_int = crowd.set_int("n", &ints);
            crowd.tick(0.1, &mut |index, event| heard.push((index, event))).unwrap();

            for (index, instance) in alone.iter_mut().enumerate() {
                let mut control = instance.control(machine).unwrap();
                control.set_float("speed", speeds[index]).unwrap();
                control.set_bool("grounded", grounded[index]).unwrap();
                assert_eq!(control.set_int("n", ints[index]), set_int);
                jumps[index].then(|| control.fire("jump").unwrap());
                instance.tick(machine, 0.1, &mut |event| heard_alone.push((index, event))).unwrap();
            }
            assert!(together == alone && heard == heard_alone);
        }
        assert!(heard.len() > 200, "only {} events", heard.len());
    }
}

#[test]
fn a_refused_call_changes_no_instance() {
    let [walker, other] = [WALKER, LAYERED].map(|text| compile(&parse(text)));
    let [machine, other] = [&walker, &other].map(|blob| Machine::load(blob).unwrap());
    let new = [Instance::new(&machine).unwrap(); 2];
    let mut instances = new;
    let mut crowd = Crowd::new(&machine, &mut instances).unwrap();
    assert_eq!(crowd.set_float("speed", &[1.0, f32::NAN]), Err(Error::NotFinite));
    assert_eq!(crowd.set_bool("grounded", &[true]), Err(Error::TooSmall { needed: 2, found: 1 }));
    assert_eq!(crowd.fire("speed", &[true; 2]), Err(Error::WrongType));
    assert_eq!(crowd.tick(-1.0, &mut ()), Err(Error::BadTime));
    assert_eq!(instances, new);

    instances[1] = Instance::new(&other).unwrap();
    assert_eq!(Crowd::new(&machine, &mut instances).err(), Some(Error::WrongMachine));
}
