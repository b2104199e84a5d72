//! Quaternius's mannequin, from its glTF file to poses, footsteps and travel. The file is not in
//! the repository, so these tests run only when asked for.

#[path = "../../../tests/support/reference_pose.rs"]
mod reference;

use std::path::Path;
use std::sync::LazyLock;

use bitanim::compile::{Compiler, bake};
use bitanim::definition::source::Source;
use bitanim::{Control, Event, Instance, Rig, RootMotion};
use bitanim_assets::{Character, DefinitionFile};
use reference::{Pose, furthest};

const FILE: &str = "../../../shared/data/Quaternius_UAL/AnimationLibrary_Godot_Standard.gltf";

const DEFINITION: &str = r#"(
    root_motion: (joint: "root"),
    clips: [
        (name: "Walk_Loop", markers: [(name: "L", at: 0.02), (name: "R", at: 0.52)],
            events: [(name: "DEF-foot.L", at: 0.02), (name: "DEF-foot.R", at: 0.52)]),
        (name: "Jog_Fwd_Loop", markers: [(name: "L", at: 0.05), (name: "R", at: 0.55)],
            events: [(name: "DEF-foot.L", at: 0.05), (name: "DEF-foot.R", at: 0.55)]),
        (name: "Sprint_Loop", markers: [(name: "L", at: 0.04), (name: "R", at: 0.54)],
            events: [(name: "DEF-foot.L", at: 0.04), (name: "DEF-foot.R", at: 0.54)]),
    ],
    initial_state: "Move",
    states: [
        (name: "Move", blend_1d: (param: "speed", points: [
            (clip: "Walk_Loop", at: 1), (clip: "Jog_Fwd_Loop", at: 3), (clip: "Sprint_Loop", at: 6)])),
        (name: "Crouch", clip: "Crouch_Idle_Loop"),
        (name: "Aim", clip: "Pistol_Aim_Neutral", speed: 0),
        (name: "Roll", clip: "Roll_RM", looping: false),
        (name: "Unroll", clip: "Roll_RM", speed: -1),
    ],
    transitions: [
        (from: "Move", to: "Roll", curve: Inertial, blend_duration: 0.25, conditions: [Trigger(param: "roll")]),
    ],
    layers: [
        (name: "Arms", mask: [(joint: "DEF-spine.002")], initial_state: "Ready",
            states: [(name: "Ready"), (name: "Punch", clip: "Punch_Cross", looping: false)],
            transitions: [(from: "Punch", to: "Ready", blend_duration: 0.2, conditions: [ClipFinished])]),
        (name: "Look", blend: Additive, weight_param: "up", initial_state: "Up",
            states: [(name: "Up", clip: "Pistol_Aim_Up", speed: 0, reference: "Pistol_Aim_Neutral")]),
    ],
)"#;

/// The source, cut down to the clips in use, and the blob.
static MANNEQUIN: LazyLock<(Source, Vec<u8>)> = LazyLock::new(|| {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(FILE);
    let mut source = Character::read(path).unwrap().source;
    source.clips.retain(|clip| DEFINITION.contains(&format!("{:?}", clip.name)));
    let baked = bake(&source, |_, _| {}).unwrap();
    let file = DefinitionFile::parse("mannequin.ron", DEFINITION.as_bytes()).unwrap();
    let compiled = Compiler::new(file.definition()).clips(&baked.clip_set()).compile().unwrap();
    (source, compiled.into_blob())
});

#[derive(Clone)]
struct Mannequin {
    source: &'static Source,
    rig: Rig<'static>,
    instance: Instance,
    memory: Vec<f32>,
    scratch: Vec<f32>,
}

impl Mannequin {
    fn new() -> Self {
        let (source, blob) = &*MANNEQUIN;
        let rig = Rig::load(blob).unwrap();
        let (memory, scratch) = (vec![0.0; rig.memory_len()], vec![0.0; rig.scratch_len()]);
        Self { source, instance: Instance::new(rig.machine()).unwrap(), rig, memory, scratch }
    }

    fn control(&mut self) -> Control<'_> {
        self.instance.control(self.rig.machine()).unwrap()
    }

    /// The travel, and the feet that landed.
    fn tick(&mut self, dt: f32) -> (RootMotion, Vec<usize>) {
        let (rig, mut feet) = (&self.rig, Vec::new());
        let mut host = |event| {
            if let Event::Clip { event, .. } = event {
                feet.push(rig.clips().find_joint(rig.machine().name(event).unwrap()).unwrap());
            }
        };
        let travel =
            rig.tick(&mut self.instance, &mut self.memory, &mut self.scratch, dt, &mut host);
        (travel.unwrap(), feet)
    }

    fn pose(&mut self) -> Pose {
        let pose = self.rig.pose(&self.instance, &self.memory, &mut self.scratch).unwrap();
        Pose::read(self.rig.clips(), pose)
    }

    fn joint(&self, name: &str) -> usize {
        self.rig.clips().find_joint(name).unwrap()
    }

    fn sample(&self, clip: &str, time: f64) -> Pose {
        Pose::sample(self.source, self.rig.clips().find_clip(clip).unwrap(), time)
    }

    fn places(&self, pose: &Pose) -> Vec<[f64; 3]> {
        pose.model(self.source).iter().map(|it| [it[12], it[13], it[14]]).collect()
    }

    /// Within what baking and one blend allow.
    #[track_caller]
    fn assert_pose(&mut self, expected: &Pose) {
        let mut limit = reference::Gap::baking(self.source);
        limit.radians += 0.001;
        let gap = self.pose().gap(expected);
        assert!(gap.within(limit), "{gap:?}");
    }
}

#[test]
#[ignore = "needs real characters in ../shared/data"]
fn gaits_blend_by_speed() {
    let mut mannequin = Mannequin::new();
    mannequin.control().set_float("speed", 2.0).unwrap();
    for tick in 1..40 {
        mannequin.tick(0.05);
        let phase = f64::from(tick) * 0.05 / ((32.0 + 22.0) / 2.0 / 24.0);
        let walk = mannequin.sample("Walk_Loop", phase.fract() * 32.0 / 24.0);
        let jog = mannequin.sample("Jog_Fwd_Loop", (phase + 0.03).fract() * 22.0 / 24.0);
        mannequin.assert_pose(&walk.mix(&jog, |_| 0.5));
    }
}

#[test]
#[ignore = "needs real characters in ../shared/data"]
fn footsteps_alternate_and_fall_when_that_foot_is_down_and_ahead() {
    let mut mannequin = Mannequin::new();
    let both = mannequin.joint("DEF-foot.L") + mannequin.joint("DEF-foot.R");
    let mut steps = Vec::new();
    for tick in 0..1200 {
        mannequin.control().set_float("speed", 3.5 - 3.0 * (tick as f32 / 100.0).cos()).unwrap();
        let (travel, feet) = mannequin.tick(1.0 / 60.0);
        assert_eq!(travel, RootMotion::default());
        for foot in feet {
            let pose = mannequin.pose();
            let places = mannequin.places(&pose);
            let ([_, height, ahead], other) = (places[foot], places[both - foot]);
            assert!(height < 0.17 && height < other[1] && ahead > other[2], "tick {tick}");
            steps.push(foot);
        }
    }
    assert!((30..60).contains(&steps.len()) && steps.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
#[ignore = "needs real characters in ../shared/data"]
fn a_punch_takes_the_chest_and_leaves_the_crouch() {
    let mut mannequin = Mannequin::new();
    let (chest, clips) = (mannequin.joint("DEF-spine.002"), *mannequin.rig.clips());
    let is_upper =
        |joint| std::iter::successors(joint, |&it| clips.parent(it)).any(|it| it == chest);
    mannequin.control().play("Crouch", 0.0).unwrap();
    mannequin.control().play(("Arms", "Punch"), 0.1).unwrap();
    for tick in 1..48 {
        mannequin.tick(1.0 / 32.0);
        let time = f64::from(tick) / 32.0;
        let weight = (time / 0.1).min((1.2 - time) / 0.2).clamp(0.0, 1.0);
        let crouch = mannequin.sample("Crouch_Idle_Loop", time);
        let punch = mannequin.sample("Punch_Cross", time);
        mannequin.assert_pose(&crouch.mix(&punch, |it| if is_upper(it) { weight } else { 0.0 }));
    }
}

#[test]
#[ignore = "needs real characters in ../shared/data"]
fn an_additive_aim_gives_back_its_clip_and_raises_the_hand() {
    let mut mannequin = Mannequin::new();
    let hand = mannequin.joint("DEF-hand.R");
    mannequin.control().play("Aim", 0.0).unwrap();
    let heights = [0.0, 0.5, 1.0].map(|up| {
        mannequin.control().set_float("up", up).unwrap();
        mannequin.tick(0.1);
        let pose = mannequin.pose();
        mannequin.places(&pose)[hand][1]
    });
    assert!(heights[0] + 0.05 < heights[1] && heights[1] + 0.05 < heights[2], "{heights:?}");
    mannequin.assert_pose(&mannequin.sample("Pistol_Aim_Up", 0.0));
}

#[test]
#[ignore = "needs real characters in ../shared/data"]
fn the_roll_travels_forwards_though_its_root_is_rotated() {
    let start = Mannequin::new();
    let root = start.joint("root");
    let length = start.places(&start.sample("Roll_RM", 9.0))[root][2];
    assert!(length > 4.9 && start.source.joints[root].rotation[0] < -0.7);

    for (state, seconds, expected) in [("Roll", 2.0, length), ("Unroll", 4.375, -3.0 * length)] {
        for ticks in [1, 7, 240] {
            let mut mannequin = start.clone();
            mannequin.control().play(state, 0.0).unwrap();
            let total = (0..ticks).fold(0.0, |total, _| {
                let RootMotion { translation, rotation, .. } =
                    mannequin.tick(seconds / ticks as f32).0;
                assert!(translation[0].abs() < 1e-4 && rotation[1].abs() < 1e-5);
                total + f64::from(translation[2])
            });
            assert!((total - expected).abs() < 1e-3, "{state} in {ticks}: {total}");
        }
    }
}

#[test]
#[ignore = "needs real characters in ../shared/data"]
fn the_roll_starts_without_a_jump_and_its_travel_and_pose_give_back_the_clip() {
    let mut mannequin = Mannequin::new();
    mannequin.control().set_float("speed", 6.0).unwrap();
    mannequin.tick(0.4);
    let sprinting = mannequin.pose();
    mannequin.control().fire("roll").unwrap();
    mannequin.tick(0.0);
    assert!(mannequin.pose().gap(&sprinting).radians < 1e-5);

    let mut travelled = f64::from(mannequin.tick(0.25).0.translation[2]);
    for tick in 1..30 {
        travelled += f64::from(mannequin.tick(0.05).0.translation[2]);
        let (pose, clip) =
            (mannequin.pose(), mannequin.sample("Roll_RM", 0.25 + f64::from(tick) * 0.05));
        let (places, root) = (mannequin.places(&pose), mannequin.joint("root"));
        assert!(furthest(&places[root], &[0.0; 3]) < 1e-4);
        for ([x, y, z], expected) in places.into_iter().zip(mannequin.places(&clip)).skip(root) {
            assert!(furthest(&[x, y, z + travelled], &expected) < 5e-3, "tick {tick}");
        }
    }
}
