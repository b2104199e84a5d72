//! How the modes of a blend share out the weight, on seeded layouts.

use std::f64::consts::PI;

use bitanim::definition::{Blend, Blend1d, Blend2d, BlendMode, Clip, Definition, State};
use fastrand::Rng;

use crate::random::seeds;
use crate::support::Player;

type At = (f32, f32);

const SMOOTH_MODES: [BlendMode; 3] =
    [BlendMode::Triangles, BlendMode::Free, BlendMode::Directional];
/// So many clips of one state can always have weight at once.
const PROMISED: usize = 16;

/// A state that blends one clip for each point.
struct Space {
    player: Player,
    clips: usize,
}

impl Space {
    fn new(mode: BlendMode, points: &[At]) -> Self {
        Self::of(points.len(), [Blend::blend_2d("top", plane(mode, points, |n| format!("{n}")))])
    }

    /// Its clips are named by number, and it plays the blend `top`.
    fn of(clips: usize, blends: impl IntoIterator<Item = Blend>) -> Self {
        let mut definition = Definition::builder().state(State::new("Blend").clip("top")).build();
        definition.clips = (0..clips).map(|n| Clip::new(format!("{n}")).duration(1.0)).collect();
        definition.blends.extend(blends);
        Self { player: Player::new(&definition), clips }
    }

    /// Each clip's weight. They must sum to 1.
    #[track_caller]
    fn at(&mut self, (x, y): At) -> Vec<f32> {
        self.player.control().set_float("x", x).unwrap();
        self.player.control().set_float("y", y).unwrap();
        self.player.tick(0.0);
        let mut weights = vec![0.0; self.clips];
        for playing in self.player.base().clips() {
            assert!(playing.weight() >= 0.0, "at {x}, {y}");
            weights[usize::from(playing.clip().index())] += playing.weight();
        }
        assert!((weights.iter().sum::<f32>() - 1.0).abs() < 1e-5, "at {x}, {y}: {weights:?}");
        weights
    }

    /// Closes in on the steepest part of each piece of a path. A slope flattens out, and a jump stays.
    #[track_caller]
    fn assert_no_jump(&mut self, from: At, to: At, case: &str) {
        const PIECES: u8 = 24;
        let along = |t: f32| (from.0 + (to.0 - from.0) * t, from.1 + (to.1 - from.1) * t);
        for piece in 0..PIECES {
            let mut ends = [piece, piece + 1].map(|end| f32::from(end) / f32::from(PIECES));
            let mut weights = ends.map(|end| self.at(along(end)));
            while ends[1] - ends[0] > 1e-6 && apart(&weights[0], &weights[1]) > 0.002 {
                let middle = ends[0].midpoint(ends[1]);
                let between = self.at(along(middle));
                let calmer =
                    usize::from(apart(&weights[0], &between) > apart(&between, &weights[1]));
                (ends[calmer], weights[calmer]) = (middle, between);
            }
            let jump = apart(&weights[0], &weights[1]);
            assert!(jump <= 0.002, "{case}: {jump} at {:?}\n{weights:?}", ends.map(along));
        }
    }
}

fn plane(mode: BlendMode, points: &[At], name: impl Fn(usize) -> String) -> Blend2d {
    Blend2d::new("x", "y", points.iter().enumerate().map(|(n, &at)| (name(n), at))).mode(mode)
}

fn apart(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
}

fn anywhere(rng: &mut Rng, reach: f32) -> At {
    (reach * (2.0 * rng.f32() - 1.0), reach * (2.0 * rng.f32() - 1.0))
}

/// Points that are not close together. Half of all layouts lie on a grid, which is full of ties.
fn scatter(rng: &mut Rng, count: usize) -> Vec<At> {
    let (mut points, on_grid) = (Vec::<At>::new(), rng.bool());
    while points.len() < count {
        let (x, y) = anywhere(rng, 3.4);
        let (x, y) = if on_grid { (x.round() + 0.0, y.round() + 0.0) } else { (x, y) };
        points.extend(points.iter().all(|it| (it.0 - x).hypot(it.1 - y) > 0.4).then_some((x, y)));
    }
    points
}

/// The same with a centre and all four directions, so that `Directional` has no excuse to jump.
fn all_round(rng: &mut Rng, count: usize) -> Vec<At> {
    let cross = [(0.0, 0.0), (0.0, 2.0), (2.0, 0.0), (0.0, -2.0), (-2.0, 0.0)];
    let mut points = scatter(rng, count);
    points.retain(|(x, y)| cross.iter().all(|it| (it.0 - x).hypot(it.1 - y) > 0.4));
    points.extend(cross);
    rng.shuffle(&mut points);
    points
}

fn ring(count: u8, radius: f32) -> Vec<At> {
    let point = |n| {
        let (sine, cosine) = (std::f32::consts::TAU * f32::from(n) / f32::from(count)).sin_cos();
        (radius * sine, radius * cosine)
    };
    (0..count).map(point).collect()
}

/// Johansen's gradient bands, as he states them.
fn bands(mode: BlendMode, points: &[At], input: At) -> Vec<f32> {
    let exact = |(x, y): At| [f64::from(x), f64::from(y)];
    let length = |[x, y]: [f64; 2]| x.hypot(y);
    let angle = |a: [f64; 2], b: [f64; 2]| match length(a) * length(b) {
        0.0 => 0.0,
        _ => (a[0] * b[1] - a[1] * b[0]).atan2(a[0] * b[0] + a[1] * b[1]),
    };
    let band = |own: [f64; 2], other: [f64; 2]| {
        let (input, mean) = (exact(input), length(own).midpoint(length(other)));
        let [u, mut v] = [input, other].map(|to| match mode {
            BlendMode::Free => [to[0] - own[0], to[1] - own[1]],
            _ => [(length(to) - length(own)) / mean, 2.0 * angle(own, to)],
        });
        if mode == BlendMode::Directional && v[1].abs() == 2.0 * PI {
            v[1] = v[1].copysign(u[1]);
        }
        1.0 - (u[0] * v[0] + u[1] * v[1]) / (v[0] * v[0] + v[1] * v[1])
    };
    let least = |own: &At| {
        let others = points.iter().filter(|other| *other != own);
        others
            .map(|&other| band(exact(*own), exact(other)))
            .reduce(f64::min)
            .unwrap_or(1.0)
            .max(0.0)
    };
    let total: f64 = points.iter().map(least).sum();
    points.iter().map(|own| (least(own) / total) as f32).collect()
}

fn playing(weights: &[f32]) -> usize {
    weights.iter().filter(|&&weight| weight > 0.0).count()
}

#[test]
fn weights_sum_to_one_anywhere_and_are_whole_at_a_point() {
    for seed in seeds(20) {
        let mut rng = Rng::with_seed(seed);
        let points = scatter(&mut rng, 1 + seed as usize % 24);
        for mode in SMOOTH_MODES.into_iter().chain([BlendMode::Nearest]) {
            let mut space = Space::new(mode, &points);
            for (index, &point) in points.iter().enumerate() {
                let weight = space.at(point)[index];
                assert!(weight > 1.0 - 1e-5, "seed {seed}, {mode:?}: {weight} at {point:?}");
            }
            for reach in [0.0, 1e-30, 1e-3, 1.0, 4.0, 4.0, 4.0, 100.0, 1e12, 1e30, f32::MAX] {
                space.at(anywhere(&mut rng, reach));
            }
        }
    }
}

#[test]
fn gradient_bands_follow_their_formula() {
    for seed in seeds(20) {
        let mut rng = Rng::with_seed(seed);
        let points = all_round(&mut rng, seed as usize % 12);
        for mode in [BlendMode::Free, BlendMode::Directional] {
            let mut space = Space::new(mode, &points);
            for input in (0..20).map(|_| anywhere(&mut rng, 4.0)) {
                let (found, due) = (space.at(input), bands(mode, &points, input));
                assert!(
                    apart(&found, &due) < 1e-3,
                    "seed {seed}, {mode:?}, {input:?}: {found:?}, not {due:?}"
                );
            }
        }
    }
}

#[test]
fn weights_move_continuously() {
    for seed in seeds(10) {
        let mut rng = Rng::with_seed(seed);
        let count = 2 + seed as usize % 12;
        for mode in SMOOTH_MODES {
            let layout = if mode == BlendMode::Directional { all_round } else { scatter };
            let (mut space, case) =
                (Space::new(mode, &layout(&mut rng, count)), format!("seed {seed}, {mode:?}"));
            let (x, y) = anywhere(&mut rng, 5.0);
            space.assert_no_jump((x, y), anywhere(&mut rng, 5.0), &case);
            space.assert_no_jump((x, y), (-x, -y), &case);
            space.assert_no_jump((x, y), (-x, y), &case);
        }
    }
}

#[test]
fn sixteen_clips_play_at_once_and_more_do_not_jump() {
    let mut sixteen = Space::new(BlendMode::Free, &ring(16, 1.0));
    assert!(apart(&sixteen.at((0.0, 0.0)), &[1.0 / 16.0; 16]) < 1e-4);

    let points = ring(40, 1.0);
    let mut forty = Space::new(BlendMode::Free, &points);
    assert!(playing(&bands(BlendMode::Free, &points, (0.01, 0.02))) > 2 * PROMISED);
    assert!(playing(&forty.at((0.01, 0.02))) >= PROMISED);
    forty.assert_no_jump((-1.0, 0.03), (1.0, -0.2), "past the centre");
    forty.assert_no_jump((-1.0, 0.0), (1.0, 0.0), "through the centre, where all forty tie");
}

#[test]
fn nested_weights_multiply_and_do_not_jump_past_the_limit() {
    let mut busiest = 0;
    for seed in seeds(6) {
        let mut rng = Rng::with_seed(seed);
        let outer = ring(3 + seed as u8 % 6, 3.0);
        let inner = Vec::from_iter(outer.iter().map(|_| scatter(&mut rng, 7)));
        let blend = |(index, points): (usize, &Vec<At>)| {
            let clip = |n| format!("{}", 7 * index + n);
            Blend::blend_2d(format!("inner{index}"), plane(BlendMode::Free, points, clip))
        };
        let top = Blend::blend_2d("top", plane(BlendMode::Free, &outer, |n| format!("inner{n}")));
        let mut space =
            Space::of(7 * outer.len(), inner.iter().enumerate().map(blend).chain([top]));
        for input in (0..20).map(|_| anywhere(&mut rng, 3.0)) {
            let shares = bands(BlendMode::Free, &outer, input).into_iter().zip(&inner);
            let due = Vec::from_iter(shares.flat_map(|(share, points)| {
                bands(BlendMode::Free, points, input).into_iter().map(move |it| it * share)
            }));
            busiest = busiest.max(playing(&due));
            assert!(
                playing(&due) > PROMISED || apart(&space.at(input), &due) < 1e-3,
                "seed {seed}"
            );
        }
        let (x, y) = anywhere(&mut rng, 3.0);
        space.assert_no_jump((x, y), (-x, 0.1 - y), &format!("seed {seed}"));
    }
    assert!(busiest > PROMISED + 4, "only {busiest} clips ever had weight");
}

#[test]
fn a_line_is_whole_at_each_point_and_does_not_jump() {
    let places = [0.5, -2.0, 3.0, 0.0, 1.25];
    let line = Blend1d::new("x", places.iter().enumerate().map(|(n, &at)| (format!("{n}"), at)));
    let top = Blend1d::new("y", [("line", 0.0), ("5", 1.0)]);
    let mut space = Space::of(6, [Blend::blend_1d("line", line), Blend::blend_1d("top", top)]);
    for (index, at) in places.into_iter().enumerate() {
        assert_eq!(space.at((at, 0.0))[index], 1.0);
    }
    space.assert_no_jump((-4.0, -0.5), (4.0, 1.5), "a line");
}

#[test]
fn mirrored_inputs_give_mirrored_weights() {
    for seed in seeds(20) {
        let mut rng = Rng::with_seed(seed);
        let mut points = all_round(&mut rng, seed as usize % 10);
        points.retain(|&(x, _)| x == 0.0 || x > 0.2);
        points.extend(points.clone().into_iter().filter(|it| it.0 > 0.0).map(|(x, y)| (-x, y)));
        rng.shuffle(&mut points);
        let twin = |&(x, y): &At| points.iter().position(|&it| it == (-x, y)).unwrap();
        for mode in [BlendMode::Free, BlendMode::Directional] {
            let mut space = Space::new(mode, &points);
            let on_axes = [(0.0, -1.0), (0.0, 3.0), (1.0, 0.0), (1.0, -1.0)];
            for (x, y) in (0..20).map(|_| anywhere(&mut rng, 4.0)).chain(on_axes) {
                let (right, left) = (space.at((x, y)), space.at((-x, y)));
                let left = Vec::from_iter(points.iter().map(|point| left[twin(point)]));
                assert!(
                    apart(&right, &left) < 1e-4,
                    "seed {seed}, {mode:?}, {x}, {y}: {right:?}, {left:?}"
                );
            }
        }
    }
}

#[test]
fn nearest_plays_one_point_and_the_earlier_of_two() {
    for seed in seeds(20) {
        let mut rng = Rng::with_seed(seed);
        let points = scatter(&mut rng, 1 + seed as usize % 12);
        let mut space = Space::new(BlendMode::Nearest, &points);
        for (x, y) in (0..20).map(|_| anywhere(&mut rng, 8.0)) {
            let (x, y) = (x.round() / 2.0, y.round() / 2.0);
            let far = |n: &usize| (points[*n].0 - x).powi(2) + (points[*n].1 - y).powi(2);
            let nearest = (0..points.len()).min_by(|a, b| far(a).total_cmp(&far(b))).unwrap();
            assert_eq!(space.at((x, y))[nearest], 1.0, "seed {seed}, at {x}, {y}");
        }
    }
}
