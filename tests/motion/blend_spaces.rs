//! Which clips a blend space plays, how much, and how fast.

use crate::actor::{Actor, assert_below, assert_near, compile};
use crate::cast::{Random, SLACK, SWAYS, distance, swaying};
use crate::reference::Pose;

type Point = [f64; 2];

const CROSS: [Point; 5] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];

/// A space with a clip of its own at each place.
fn definition(space: &str, places: impl Iterator<Item = String>) -> String {
    let (mut clips, mut points) = (String::new(), String::new());
    for (index, at) in places.enumerate() {
        clips += &format!(r#"(name: "{index}", duration: {}),"#, 1.0 + 0.25 * index as f64);
        points += &format!(r#"(clip: "{index}", at: {at}),"#);
    }
    format!(
        r#"(initial_state: "S", clips: [{clips}], states: [(name: "S", {space}, points: [{points}]))])"#
    )
}

fn line(places: &[f64]) -> String {
    definition(r#"blend_1d: (param: "x""#, places.iter().map(|at| format!("{at:?}")))
}

fn plane(places: &[Point]) -> String {
    let places = places.iter().map(|[x, y]| format!("({x:?}, {y:?})"));
    definition(r#"blend_2d: (x: "x", y: "y""#, places)
}

fn weights(actor: &Actor, count: usize) -> Vec<f64> {
    let mut weights = vec![0.0; count];
    actor.playing().iter().for_each(|it| weights[it.clip] += it.weight);
    assert_near(weights.iter().sum(), 1.0, 1e-6);
    assert!(weights.iter().all(|&weight| weight >= 0.0), "{weights:?}");
    weights
}

fn weights_at(actor: &mut Actor, [x, y]: Point, count: usize) -> Vec<f64> {
    actor.set("x", x as f32).set("y", y as f32).tick(0.01);
    weights(actor, count)
}

#[track_caller]
fn assert_weights(found: &[f64], expected: &[f64]) {
    let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4);
    assert!(is_near, "found {found:?}, expected {expected:?}");
}

/// The point nearest to `at` in the hull, by trying every triangle and then every segment.
fn nearest_in_hull(places: &[Point], at: Point) -> Point {
    let side = |a: Point, b: Point| (b[0] - a[0]) * (at[1] - a[1]) - (b[1] - a[1]) * (at[0] - a[0]);
    let pairs = || places.iter().flat_map(|&a| places.iter().map(move |&b| (a, b)));
    let holds = |a, b, c| side(a, b) > 0.0 && side(b, c) > 0.0 && side(c, a) > 0.0;
    if pairs().any(|(a, b)| places.iter().any(|&c| holds(a, b, c))) {
        return at;
    }
    let feet = pairs().filter(|(a, b)| a != b).map(|(a, b)| {
        let edge = [b[0] - a[0], b[1] - a[1]];
        let along = (at[0] - a[0]) * edge[0] + (at[1] - a[1]) * edge[1];
        let along = (along / (edge[0] * edge[0] + edge[1] * edge[1])).clamp(0.0, 1.0);
        [a[0] + edge[0] * along, a[1] + edge[1] * along]
    });
    let away = |foot: &Point| (foot[0] - at[0]).hypot(foot[1] - at[1]);
    feet.min_by(|a, b| away(a).total_cmp(&away(b))).unwrap()
}

#[test]
fn a_line_blends_two_neighbours_and_clamps() {
    let mut actor = Actor::without_clips(&line(&[5.0, -1.0, 1.0]));
    for (x, expected) in [
        (f32::MIN, [0.0, 1.0, 0.0]),
        (-1.0, [0.0, 1.0, 0.0]),
        (0.5, [0.0, 0.25, 0.75]),
        (1.0, [0.0, 0.0, 1.0]),
        (2.0, [0.25, 0.0, 0.75]),
        (f32::MAX, [1.0, 0.0, 0.0]),
    ] {
        actor.set("x", x).tick(0.01);
        assert_weights(&weights(&actor, 3), &expected);
    }
}

#[test]
fn one_point_plays_everywhere() {
    for at in [-1e30, 0.0, 2.0, 1e30] {
        let mut actor = Actor::without_clips(&line(&[2.0]));
        actor.set("x", at as f32).tick(0.25);
        assert_eq!((actor.playing()[0].time, weights(&actor, 1)), (0.25, vec![1.0]));
        assert_eq!(
            weights_at(&mut Actor::without_clips(&plane(&[[2.0, 2.0]])), [at, 2.0], 1),
            [1.0]
        );
    }
}

#[test]
fn repeated_points_are_refused() {
    for text in [line(&[1.0, 2.0, 1.0]), plane(&[[0.0, 1.0], [1.0, 1.0], [-0.0, 1.0]])] {
        let error = compile(&text, None).unwrap_err().to_string();
        assert!(error.contains("point"), "{error}");
    }
}

#[test]
fn a_plane_is_right_on_corners_on_edges_and_far_away() {
    let mut actor = Actor::without_clips(&plane(&CROSS));
    for (at, expected) in [
        ([0.0, 0.0], [1.0, 0.0, 0.0, 0.0, 0.0]),
        ([0.0, -1.0], [0.0, 0.0, 0.0, 0.0, 1.0]),
        ([0.3, 0.0], [0.7, 0.3, 0.0, 0.0, 0.0]),
        ([-0.3, 0.7], [0.0, 0.0, 0.7, 0.3, 0.0]),
        ([0.25, 0.25], [0.5, 0.25, 0.25, 0.0, 0.0]),
        ([1.0, 1.0], [0.0, 0.5, 0.5, 0.0, 0.0]),
        ([1000.5, 1000.0], [0.0, 0.75, 0.25, 0.0, 0.0]),
        ([-1e30, 0.3], [0.0, 0.0, 0.0, 1.0, 0.0]),
        ([1e20, 3e38], [0.0, 0.0, 1.0, 0.0, 0.0]),
        ([3e38, -1e25], [0.0, 1.0, 0.0, 0.0, 0.0]),
    ] {
        assert_weights(&weights_at(&mut actor, at, 5), &expected);
    }
}

#[test]
fn weights_give_back_the_nearest_point_of_the_hull() {
    let (mut random, mut worst) = (Random(3), 0.0_f64);
    for count in (2..12).cycle().take(40) {
        let places: Vec<Point> =
            (0..count).map(|_| [random.between(-2.0, 2.0), random.between(-2.0, 2.0)]).collect();
        let mut actor = Actor::without_clips(&plane(&places));
        for _ in 0..60 {
            let at = [random.between(-4.0, 4.0), random.between(-4.0, 4.0)];
            let (weights, expected) =
                (weights_at(&mut actor, at, count), nearest_in_hull(&places, at));
            for axis in 0..2 {
                let found: f64 = weights.iter().zip(&places).map(|(w, at)| w * at[axis]).sum();
                worst = worst.max((found - expected[axis]).abs());
            }
        }
    }
    assert_below("2D blend position", worst, 1e-5);
}

/// Decimal points on a slope are not quite in line once they are floats.
#[test]
fn points_in_a_line_blend_their_neighbours() {
    for [dx, dy] in [[1.0, 0.0], [0.0, 1.0], [1.0, -1.0], [0.1, 0.3], [0.7, -0.1], [1e-3, 33.3]] {
        let places = [3.0, 1.0, 4.0, 2.0, 5.0].map(|step| [dx * step, dy * step]);
        let mut actor = Actor::without_clips(&plane(&places));
        for aside in [0.0, 2.0, -2.0] {
            let mut at =
                |step| weights_at(&mut actor, [dx * step - dy * aside, dy * step + dx * aside], 5);
            assert_weights(&at(-7.0), &[0.0, 1.0, 0.0, 0.0, 0.0]);
            assert_weights(&at(2.0), &[0.0, 0.0, 0.0, 1.0, 0.0]);
            assert_weights(&at(3.25), &[0.75, 0.0, 0.25, 0.0, 0.0]);
            assert_weights(&at(4.5), &[0.0, 0.0, 0.5, 0.0, 0.5]);
        }
    }
}

#[test]
fn a_point_on_the_side_of_the_hull_is_not_passed_over() {
    for tenths in 1..10 {
        let middle = [f64::from(tenths) / 10.0, f64::from(10 - tenths) / 10.0];
        let mut actor = Actor::without_clips(&plane(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], middle]));
        for beyond in [0.0, 0.01, 1.0] {
            let found = weights_at(&mut actor, middle.map(|it| it + beyond), 4);
            assert_weights(&found, &[0.0, 0.0, 0.0, 1.0]);
        }
    }
}

#[test]
fn clips_share_a_phase_and_the_cycle_is_their_mean() {
    let mut actor = Actor::without_clips(&plane(&CROSS));
    let (mut random, mut phase) = (Random(5), 0.0);
    for _ in 0..500 {
        let weights = weights_at(&mut actor, [0; 2].map(|_| random.between(-1.0, 1.0)), 5);
        let duration = |clip: usize| 1.0 + 0.25 * clip as f64;
        phase += 0.01 / (0..5).map(|clip| weights[clip] * duration(clip)).sum::<f64>();
        for playing in actor.playing() {
            assert_near(playing.time, phase.fract() * duration(playing.clip), 1e-5);
        }
    }
}

#[test]
fn the_pose_follows_the_weights_and_crosses_edges_smoothly() {
    let source = swaying();
    let text = r#"(initial_state: "S", states: [(name: "S", blend_2d: (x: "x", y: "y", points: [
        (clip: "a", at: (0, 0)), (clip: "b", at: (1, 0)), (clip: "c", at: (0, 1)), (clip: "d", at: (1.2, 1.2)),
    ]))])"#;
    let mut actor = Actor::new(text, &source);
    actor.set("x", 0.25).tick(0.4);
    let phase = 0.4 / 0.95;
    let [a, b] = [0, 1].map(|clip| Pose::sample(&source, clip, phase * SWAYS[clip].1));
    assert_below("blend space pose", distance(&actor.pose(), &a.mix(&b, |_| 0.25)), SLACK);

    let circle = (0..2000).map(|step| {
        let (sine, cosine) = (step as f32 * 0.0032).sin_cos();
        actor.set("x", 0.5 + 0.6 * cosine).set("y", 0.5 + 0.6 * sine).pose()
    });
    let poses: Vec<Pose> = circle.collect();
    let step = poses.windows(2).map(|pair| distance(&pair[0], &pair[1])).fold(0.0, f64::max);
    assert_below("step for 0.002 of a parameter", step, 6e-3);
}
