//! `lopsided-blend`: points that do not suit their blend's mode.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::f64::consts::{PI, TAU};

use delaunator::{EMPTY, Point, next_halfedge, prev_halfedge};

use super::findings::{Findings, listed};
use super::written::Mixer;
use crate::definition::{Blend2d, BlendMode, Code, Definition};

/// Radians that cover writing coordinates with few digits.
const SLACK: f64 = 0.01;

pub(super) fn check(definition: &Definition, findings: &mut Findings<'_>) {
    for Mixer { name, place, state, blend_2d, .. } in Mixer::all(definition) {
        let allowed = state.is_some_and(|state| findings.state_allows(state, Code::LopsidedBlend));
        let Some(blend) = blend_2d.filter(|_| !allowed) else { continue };
        let fault = match blend.mode {
            BlendMode::Triangles => tie(blend),
            BlendMode::Directional => gap(blend),
            _ => None,
        };
        if let Some(fault) = fault {
            let place = place.field("blend_2d").field("points");
            findings.advise(Code::LopsidedBlend, place, format!("in {name:?}, {fault}"));
        }
    }
}

fn places(blend: &Blend2d) -> Vec<Point> {
    blend.points.iter().map(|point| Point { x: point.at.0.into(), y: point.at.1.into() }).collect()
}

/// Two triangles whose corners lie on one circle could as well be split the other way.
fn tie(blend: &Blend2d) -> Option<String> {
    let places = places(blend);
    let mesh = delaunator::triangulate(&places);
    let corners = |edge: usize| {
        [edge, next_halfedge(edge), prev_halfedge(edge)].map(|edge| mesh.triangles[edge])
    };
    let facing_angle = |edge: usize| {
        let [from, to, apex] = corners(edge).map(|corner| &places[corner]);
        let [u, v] = [from, to].map(|end| [end.x - apex.x, end.y - apex.y]);
        libm::atan2((u[0] * v[1] - u[1] * v[0]).abs(), u[0] * v[0] + u[1] * v[1])
    };
    let shared = mesh.halfedges.iter().copied().enumerate().filter(|&(_, twin)| twin != EMPTY);
    let (edge, twin) = shared.into_iter().find(|&(edge, twin)| {
        let (near, far) = (facing_angle(edge), facing_angle(twin));
        // Points on a line are no tie, though rounding may make slivers of them.
        (near + far - PI).abs() < SLACK && near.min(far) > SLACK
    })?;
    let ([a, b, c], [.., d]) = (corners(edge), corners(twin));
    let mut four = [a, b, c, d];
    four.sort_unstable();
    Some(format!(
        "{} lie on one circle, so `Triangles` has to favour two of them: add a point between them, \
         or use `mode: Free` or `mode: Directional`",
        listed(four.map(|point| format!("{:?}", blend.points[point].clip)))
    ))
}

/// Over half a turn with no point in it, where weights may jump.
fn gap(blend: &Blend2d) -> Option<String> {
    let named = places(blend).into_iter().zip(&blend.points);
    let off_centre = named.filter(|(at, _)| (at.x, at.y) != (0.0, 0.0));
    let mut ring: Vec<_> = off_centre.map(|(at, it)| (libm::atan2(at.y, at.x), &it.clip)).collect();
    ring.sort_by(|a, b| a.0.total_cmp(&b.0));
    let &(angle, clip) = ring.first()?;
    ring.push((angle + TAU, clip));
    let [from, to] = ring.array_windows().find(|[from, to]| to.0 - from.0 > PI + SLACK)?;
    let fault = match (to.0 - from.0).to_degrees() {
        359.5.. => format!("every point lies in the direction of {:?}", from.1),
        gap => format!("no point lies in the {gap:.0}° from {:?} round to {:?}", from.1, to.1),
    };
    Some(format!(
        "{fault}, and `Directional` weights can jump in a gap of over half a turn: add a point in \
         the gap, or use `mode: Free`"
    ))
}
