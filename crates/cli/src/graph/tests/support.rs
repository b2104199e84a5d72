use bitanim::definition::{Builder, Definition, Group};
use bitanim_assets::DefinitionFile;

use crate::graph::Drawing;
use crate::graph::chart::charts;
use crate::graph::figure::Figure;
use crate::graph::layout::{Point, Rect};

pub fn third_person() -> Definition {
    let path =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/browser/third-person.anim_fsm.ron");
    DefinitionFile::read(path).unwrap().into_definition()
}

/// Groups of random members, so some overlap and some form cycles, and random links between all.
pub fn tangle(mut seed: u32, states: usize, groups: usize, transitions: usize) -> Definition {
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 8) as usize % limit
    };
    let count = states + groups;
    let mut builder = Definition::builder().initial(below(count).to_string());
    builder = (0..states).map(|state| state.to_string()).fold(builder, Builder::state);
    for group in states..count {
        let members = (0..=below(5)).map(|_| below(count).to_string());
        builder = builder.group(Group::new(group.to_string(), members));
    }
    for _ in 0..transitions {
        let from = if below(12) == 0 { "*".to_owned() } else { below(count).to_string() };
        builder = builder.leaving(from).on("flag_".repeat(1 + below(8)), below(count).to_string());
    }
    builder.build()
}

/// Positions are sums of floats.
pub const TOLERANCE: f32 = 0.1;

pub fn overlap(a: Rect, b: Rect) -> bool {
    let before =
        |a: Rect, b: Rect| a.x + a.width < b.x + TOLERANCE || a.y + a.height < b.y + TOLERANCE;
    !before(a, b) && !before(b, a)
}

pub fn holds(outer: Rect, inner: Rect) -> bool {
    let within = |start: f32, length: f32, from: f32, span: f32| {
        start > from - TOLERANCE && start + length < from + span + TOLERANCE
    };
    within(inner.x, inner.width, outer.x, outer.width)
        && within(inner.y, inner.height, outer.y, outer.height)
}

pub fn span(a: Point, b: Point) -> Rect {
    Rect { x: a.x.min(b.x), y: a.y.min(b.y), width: (a.x - b.x).abs(), height: (a.y - b.y).abs() }
}

pub fn figure(definition: &Definition) -> Figure {
    Figure::new(charts(definition).next().unwrap())
}

pub fn drawing(layer: usize, folded: &[&str], map: Option<[f32; 2]>) -> Drawing {
    Drawing { layer, folded: folded.iter().map(|&name| name.to_owned()).collect(), map }
}
