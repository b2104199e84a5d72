//! Walkers whose true speeds and landings are known.

use std::f32::consts::PI;

use bitanim::compile::bake;
use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};
use bitanim::pose::ClipSet;
use glam::{Quat, Vec3};

use super::{Gauge, Measures};

const KEYS: usize = 100;
const HIPS: usize = 1;

/// A root, hips, a head and a tail, with names that tell nothing. Each leg is a knee and a foot.
#[derive(Clone)]
struct Walker {
    /// Each foot's x and z at rest, and the phase at which it lands.
    feet: Vec<(f32, f32, f32)>,
    speed: f32,
    /// The share of the cycle for which a foot is down.
    stance: f32,
    scale: f32,
    start: f32,
    travels: bool,
}

impl Walker {
    fn biped() -> Self {
        let feet = vec![(0.1, 0.0, 0.1), (-0.1, 0.0, 0.6)];
        Self { feet, speed: 1.2, stance: 0.6, scale: 1.0, start: 0.0, travels: false }
    }

    fn track<const N: usize>(&self, target: Target, value: impl Fn(f32) -> [f32; N]) -> Track {
        let phases = || (0..=KEYS).map(|key| key as f32 / KEYS as f32);
        let times = phases().map(|phase| self.start + phase).collect();
        Track::new(target, Interpolation::Linear, times, phases().flat_map(value).collect())
    }

    fn source(&self) -> Source {
        let (mut source, mut tracks) = (Source::default(), Vec::new());
        let mut add = |parent, translation| {
            let mut joint = Joint::new(format!("bone{}", source.joints.len()), parent);
            (joint.node, joint.translation) = (source.joints.len() as u32, translation);
            source.joints.push(joint);
            source.joints.len() - 1
        };
        add(None, [0.0; 3]);
        add(Some(0), [0.0, 1.0, 0.0]);
        add(Some(HIPS), [0.0, 0.7, 0.0]);
        add(Some(HIPS), [0.0, -0.9, -0.8]);
        for &(x, z, landing) in &self.feet {
            let knee = add(Some(HIPS), [x, -0.5, z]);
            let foot = add(Some(knee), [0.0, -0.45, 0.0]);
            tracks.push(self.track(Target::Translation(foot), |phase| {
                let (since, stride) = ((phase - landing).rem_euclid(1.0), self.speed * self.stance);
                let swing = ((since - self.stance) / (1.0 - self.stance)).max(0.0);
                let back = self.speed * since.min(self.stance) - stride * swing;
                [0.0, -0.45 + 0.15 * (PI * swing).sin(), stride / 2.0 - back]
            }));
        }
        if self.travels {
            tracks.push(self.track(Target::Translation(0), |phase| [0.0, 0.0, self.speed * phase]));
        }
        source.joints[0].scale = [self.scale; 3];
        source.clips.push(Animation::new("clip", tracks));
        source
    }
}

fn measure(source: &Source) -> Measures {
    let baked = bake(source, |_, _| {}).unwrap();
    Gauge::new(&ClipSet::load(baked.blob()).unwrap()).clip(0)
}

#[track_caller]
fn assert_near(found: f32, expected: f32, within: f32) {
    assert!((found - expected).abs() <= within, "{found} is not {expected}");
}

#[track_caller]
fn assert_gait(walker: &Walker, names: &[&str]) -> Measures {
    let measures = measure(&walker.source());
    let speed = walker.speed.abs() * walker.scale;
    assert_near(measures.speed.unwrap(), speed, 0.02 * speed);
    assert_eq!(measures.feet.iter().map(|foot| &*foot.name).collect::<Vec<_>>(), names);
    for (foot, &(.., landing)) in measures.feet.iter().zip(&walker.feet) {
        assert_eq!(foot.landings.len(), 1, "{foot:?}");
        assert_near(foot.landings[0], landing, 0.02);
        assert_near(foot.contacts.iter().map(|[from, to]| to - from).sum(), walker.stance, 0.03);
    }
    assert!(measures.seam.is_none(), "{measures:?}");
    measures
}

#[test]
fn a_gait_reads_the_same_in_any_units_at_any_start_and_either_way() {
    let walk = Walker::biped();
    let walkers = [
        Walker { scale: 100.0, ..walk.clone() },
        Walker { start: 0.5, ..walk.clone() },
        Walker { speed: -1.2, ..walk.clone() },
        Walker { speed: 6.0, stance: 0.2, ..walk.clone() },
        Walker { feet: vec![(0.1, 0.0, 0.0), (-0.1, 0.0, 0.5)], ..walk.clone() },
        walk,
    ];
    for walker in walkers {
        let measures = assert_gait(&walker, &["left", "right"]);
        assert_eq!((measures.carrier, measures.seconds), (None, 1.0));
    }
}

#[test]
fn a_walk_that_travels_has_the_same_gait_and_still_loops() {
    let measures = assert_gait(&Walker { travels: true, ..Walker::biped() }, &["left", "right"]);
    assert_eq!(measures.carrier, Some(0));
    assert!(Vec3::from(measures.travel).abs_diff_eq(Vec3::Z * 1.2, 0.01), "{measures:?}");
}

#[test]
fn a_quadruped_has_four_feet_and_its_tail_is_none() {
    let feet = vec![(0.1, 0.5, 0.1), (-0.1, 0.5, 0.6), (0.1, -0.5, 0.85), (-0.1, -0.5, 0.35)];
    let names = ["front_left", "front_right", "hind_left", "hind_right"];
    assert_gait(&Walker { feet, ..Walker::biped() }, &names);
}

#[test]
fn a_camera_and_a_rig_s_controls_change_nothing() {
    let mut source = Walker::biped().source();
    let extras = [
        ("Camera", None, [9.0, 30.0, 0.0]),
        ("ik_foot_l", Some(0), [0.1, 0.0, 0.4]),
        ("ik_foot_r", Some(0), [-0.1, 0.0, 0.4]),
    ];
    for (name, parent, translation) in extras {
        let mut joint = Joint::new(name, parent);
        (joint.node, joint.translation) = (source.joints.len() as u32, translation);
        source.joints.push(joint);
    }
    source.joints[HIPS].name = "HipsCtrl".to_owned();
    let measures = measure(&source);
    assert_eq!(measures.feet.iter().map(|foot| foot.joint).collect::<Vec<_>>(), [5, 7]);
    assert_near(measures.speed.unwrap(), 1.2, 0.02);
}

#[test]
fn a_larger_rig_that_stands_by_is_not_measured() {
    let mut source = Walker::biped().source();
    let count = source.joints.len();
    for (index, mut joint) in
        source.joints.clone().into_iter().chain([Joint::new("", Some(0))]).enumerate()
    {
        (joint.node, joint.parent) = ((count + index) as u32, joint.parent.map(|it| it + count));
        source.joints.push(joint);
    }
    assert_near(measure(&source).speed.unwrap(), 1.2, 0.02);
}

#[test]
fn standing_feet_are_down_throughout_and_never_land() {
    let mut source = Walker::biped().source();
    source.clips[0].tracks = vec![Walker::biped().track(Target::Scale(2), |_| [1.0; 3])];
    let measures = measure(&source);
    assert_eq!(measures.speed, Some(0.0));
    for foot in &measures.feet {
        assert_eq!((&foot.contacts[..], foot.landings.len()), (&[[0.0, 1.0]][..], 0));
    }
}

#[test]
fn feet_in_the_air_have_no_speed() {
    let mut source = Walker::biped().source();
    let lifted = Walker::biped().track(Target::Translation(HIPS), |_| [0.0, 1.5, 0.0]);
    source.clips[0].tracks.push(lifted);
    let measures = measure(&source);
    assert_eq!((measures.speed, measures.feet[0].contacts.len()), (None, 0));
}

#[test]
fn a_turn_counts_past_half_a_circle() {
    let mut source = Walker::biped().source();
    let spin = |phase: f32| Quat::from_rotation_y(-1.5 * PI * phase).to_array();
    source.clips[0].tracks.push(Walker::biped().track(Target::Rotation(0), spin));
    let measures = measure(&source);
    assert_near(measures.turn, -270.0, 0.5);
    assert_eq!((measures.carrier, measures.seam.is_none()), (Some(0), true));
}

#[test]
fn a_seam_is_over_ten_degrees() {
    for (degrees, joint) in [(9.0, None), (12.0_f32, Some(2))] {
        let mut source = Walker::biped().source();
        let nod = |phase: f32| Quat::from_rotation_x(degrees.to_radians() * phase).to_array();
        source.clips[0].tracks.push(Walker::biped().track(Target::Rotation(2), nod));
        assert_eq!(measure(&source).seam.map(|seam| seam.joint), joint);
    }
}
