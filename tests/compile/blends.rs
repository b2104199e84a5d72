//! `lopsided-blend`.

use bitanim::definition::{Blend, Blend2d, BlendMode, Clip, Code, Definition, State};

use crate::support::*;

const LOPSIDED: &str = "lopsided-blend at states[0].blend_2d.points";
const CENTRE: (f32, f32) = (0.0, 0.0);
const CROSS: [(f32, f32); 4] = [(0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0)];
const CORNERS: [(f32, f32); 4] = [(0.71, 0.71), (0.71, -0.71), (-0.71, -0.71), (-0.71, 0.71)];

fn blending(mode: BlendMode, parts: &[&[(f32, f32)]]) -> Definition {
    let points = parts.concat().into_iter().enumerate().map(|(n, at)| (format!("c{n}"), at));
    let mut state = State::new("A");
    state.blend_2d = Some(Blend2d::new("x", "y", points.clone()).mode(mode));
    let builder = points.fold(Definition::builder(), |it, (name, _)| it.clip(Clip::new(name)));
    builder.state(state).build()
}

#[test]
fn triangles_have_no_fair_way_to_split_a_circle() {
    let triangles = |parts: &[&[_]]| blending(BlendMode::Triangles, parts);
    let square = advised(&triangles(&[&CORNERS]), LOPSIDED);
    assert!(square.starts_with(r#"in "A", "c0", "c1", "c2" and "c3" lie on one circle"#));
    advised(&triangles(&[&CROSS, &CORNERS]), LOPSIDED);
    advised(&triangles(&[&[CENTRE, (0.0, 1.0), (3.0, 0.0), (3.0, 1.0)]]), LOPSIDED);
    assert_clean(&triangles(&[&CORNERS, &[CENTRE]]));
    assert_clean(&triangles(&[&CROSS, &CORNERS, &[CENTRE]]));
    assert_clean(&triangles(&[&[CENTRE, (0.0, 1.0), (1.0, 0.0), (1.1, 1.1)]]));
    assert_clean(&triangles(&[&[CENTRE, (0.1, 0.3), (0.2, 0.6), (0.3, 0.9), (0.7, 2.1)]]));
    for mode in [BlendMode::Free, BlendMode::Directional, BlendMode::Nearest] {
        assert_clean(&blending(mode, &[&CORNERS]));
    }
}

#[test]
fn directions_leave_no_gap_of_over_half_a_turn() {
    let directions = |parts: &[&[_]]| blending(BlendMode::Directional, parts);
    let quarter = advised(&directions(&[&CROSS[..2], &[CENTRE]]), LOPSIDED);
    assert!(quarter.contains(r#"the 270° from "c0" round to "c1""#), "{quarter}");
    advised(&directions(&[&[CENTRE, (0.0, 1.0), (0.0, 4.0)]]), LOPSIDED);
    assert_clean(&directions(&[&CROSS[..3], &[CENTRE]]));
    assert_clean(&directions(&[&CROSS[1..]]));
    assert_clean(&blending(BlendMode::Free, &[&CROSS[..2], &[CENTRE]]));
}

#[test]
fn a_named_blend_is_checked_and_a_state_may_allow_its_own() {
    let mut square = blending(BlendMode::Triangles, &[&CORNERS]);
    square.states[0].allow.push(Code::LopsidedBlend);
    assert_clean(&square);
    square.blends.push(Blend::blend_2d("named", square.states[0].blend_2d.clone().unwrap()));
    advised(&square, "lopsided-blend at blends[0].blend_2d.points");
}
