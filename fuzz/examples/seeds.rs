//! Writes each target's first inputs to `corpus/`, in today's blob and snapshot formats.

use std::path::Path;
use std::{fs, io};

use bitanim::compile::Compiler;
use bitanim::{Error, Machine};
use bitanim_fuzz::fixtures::{BLENDED, CLIPS, RICH, RIGS, parse};
use bitanim_fuzz::{Actor, Origin, Plan};
use fastrand::Rng;

const HERO: &str = include_str!("../../examples/character/hero.anim_fsm.ron");
const LOCOMOTION: &str = include_str!("../../examples/character/locomotion.anim_fsm.ron");

/// Clips that the host plays: of known, zero and unknown length.
const HOSTED: &str = r#"(
    clips: [(name: "a", duration: 0.5, frames: 4, events: [(name: "e", at: 0.5)], markers: [(name: "m", at: 0.5)]),
        (name: "b", duration: 0.0, events: [(name: "e", at: 0.0)], markers: [(name: "m", at: 0.2)]), (name: "c")],
    initial_state: "A",
    states: [(name: "A", clip: "a", speed: 1.0, speed_param: "x"), (name: "B", clip: "b", looping: false), (name: "C", clip: "c"),
        (name: "D", blend_1d: (param: "x", points: [(clip: "a", at: 0.0), (clip: "b", at: 1.0)]))],
    transitions: [(from: "A", to: "D", blend_duration: 0.5, sync: true, conditions: [PlayedAtLeast(cycles: 0.3)]),
        (from: "*", to: "B", blend_duration: 0.2, conditions: [IntGreaterThan(param: "n", value: 0)])],
)"#;

const SCRIPT: &str = "set speed 1.5 # walk\nset combo 2\nset armed true\nset x 0.7\ntick 0.1 3\nsave\n\
    fire \"jump\"\nplay Arms Aim 0.1\nfinish Base\ntick 0.016\nrestore\n";

const BVH: &str = "HIERARCHY\nROOT Hips\n{\n OFFSET 0 90 0\n\
    CHANNELS 4 Xposition Zrotation Xrotation Yrotation\n JOINT Left Leg\n {\n  OFFSET 9.5 0 0\n\
    CHANNELS 2 Yscale Xrotation\n  End Site\n  {\n   OFFSET 0 -4e1 0\n  }\n }\n}\n\
    MOTION\nFrames: 2\nFrame Time: 0.04\n0 1 2 3 1 5\n0.5 -10 20 180 2 45\n";

fn main() -> io::Result<()> {
    let mut rng = Rng::with_seed(1);
    let mut plan = || -> Vec<u8> { (0..Plan::BYTES).map(|_| rng.alphanumeric() as u8).collect() };

    let timed = HOSTED.replacen('(', "(edition: 2,", 1);
    let definitions = [RICH, BLENDED, HOSTED, &timed].map(parse);
    let [rich, blended, hosted, hosted_timed] = definitions.each_ref().map(Compiler::new);
    let (rich, blended) = (rich.clips(&CLIPS), blended.clips(&CLIPS));
    let compilers =
        [rich, rich.strip_names(true), blended, blended.omit_clips(true), hosted, hosted_timed];
    let blobs = compilers.map(|it| it.compile().expect("it compiles").into_blob());
    write("blob", blobs.iter().cycle().take(48).map(|blob| [&plan(), &blob[..]].concat()))?;

    let snapshots = (0..96).map(|index| {
        let rig = &RIGS[index % 2];
        let mut actor = Actor::posed(rig, Origin::Honest).expect("it starts");
        actor.follow(Plan::split(&plan()).0);
        crowd_fades(&mut actor, rig.machine(), index / 2).expect("the states exist");
        [plan(), actor.save().expect("it saves")].concat()
    });
    write("snapshot", snapshots)?;

    let texts = [RICH, BLENDED, HOSTED, &timed, RICH, BLENDED, HERO, LOCOMOTION];
    write("definition", texts.map(|text| [b"// ", &plan()[..], b"\n", text.as_bytes()].concat()))?;

    write("bvh", [BVH.into(), utf16(&BVH.replace('\n', "\r\n"))])?;

    let tour = include_bytes!("../../examples/character/hero.script");
    write("script", [SCRIPT.into(), utf16(SCRIPT), tour.to_vec()])
}

fn utf16(text: &str) -> Vec<u8> {
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

/// Starts up to seven fades in every layer. Past four, there are frozen poses.
fn crowd_fades(actor: &mut Actor, machine: &Machine, variant: usize) -> Result<(), Error> {
    for fade in 0..variant % 8 {
        for layer in machine.layers() {
            let states: Vec<_> = machine.states(layer).collect();
            actor.control()?.play(states[(variant + fade) % states.len()], 1.0)?;
        }
        actor.tick(0.02);
    }
    Ok(())
}

fn write(target: &str, inputs: impl IntoIterator<Item = Vec<u8>>) -> io::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
    fs::create_dir_all(&folder)?;
    let mut inputs = inputs.into_iter().enumerate();
    inputs.try_for_each(|(index, input)| fs::write(folder.join(format!("seed-{index}")), input))
}
