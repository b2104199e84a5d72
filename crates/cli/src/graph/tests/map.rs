use bitanim::definition::Definition;

use super::support::{drawing, holds, overlap, span, tangle, third_person};
use crate::graph::chart::charts;
use crate::graph::layer_svg;
use crate::graph::layout::Point;
use crate::graph::map::Map;

/// The graph's panel in a window of 1280 by 720.
const PANEL: [f32; 2] = [580.0, 440.0];

fn map(definition: &Definition, folded: &[String]) -> Map {
    Map::new(&charts(definition).next().unwrap(), folded, PANEL).unwrap()
}

fn assert_is_sound(Map { chart, nodes, lines, .. }: &Map) {
    let is_inside = |node, outer| chart.ancestry(node).any(|it| it == outer);
    for (a, b) in (0..nodes.len()).flat_map(|a| (0..nodes.len()).map(move |b| (a, b))) {
        assert_eq!(holds(nodes[a], nodes[b]), is_inside(b, a));
        assert_eq!(overlap(nodes[a], nodes[b]), is_inside(b, a) || is_inside(a, b));
    }
    for (links, line) in lines {
        let link = &chart.links[links[0]];
        let touches = |node: usize, point: Point| holds(nodes[node], span(point, point));
        assert!(touches(link.from.node().unwrap_or(nodes.len() - 1), line[0]));
        assert!(touches(link.to, line[line.len() - 1]));
        for &[a, b] in line.array_windows() {
            assert!((a.x == b.x) != (a.y == b.y));
            let mut boxes = (0..nodes.len()).filter(|&node| !chart.nodes[node].is_frame);
            assert!(boxes.all(|node| !overlap(span(a, b), nodes[node])));
        }
    }
}

#[test]
fn every_arrow_joins_its_ends_and_crosses_no_state() {
    for seed in 0..30 {
        let states = 1 + seed as usize % 7;
        let definition = tangle(seed, states, seed as usize % 5, 10);
        let whole = map(&definition, &[]);
        assert_eq!(whole.lines.iter().map(|line| line.0.len()).sum::<usize>(), 10);
        assert_is_sound(&whole);
        assert_is_sound(&map(&definition, &[states.to_string(), (states + 2).to_string()]));
    }
    assert_is_sound(&map(&tangle(1, 30, 6, 80), &[]));
}

#[test]
fn a_third_person_machine_fits_a_small_window_with_names_that_can_be_read() {
    let map = map(&third_person(), &[]);
    assert_is_sound(&map);
    let scale = (PANEL[0] / map.size.width).min(PANEL[1] / map.size.height);
    assert!(14.0 * scale >= 10.0, "{:?}", map.size);
}

#[test]
fn a_folded_group_takes_its_members_arrows_and_hides_those_between_them() {
    for map in [None, Some(PANEL)] {
        let text = layer_svg(&third_person(), &drawing(0, &["Combo", "Ground"], map)).unwrap();
        assert!(
            text.contains(r#"data-group="1" data-states="[0, 1, 2, 3, 4, 7, 8, 9, 10, 11, 12]""#)
        );
        assert!(!text.contains("Combo") && !text.contains("Idle"));
        assert_eq!(text.matches("data-state=").count(), 7);
        let has = |transition: &usize| text.contains(&format!(r#"data-transition="{transition}""#));
        let shown: Vec<_> = (0..34).filter(has).collect();
        assert_eq!(shown, [8, 9, 10, 11, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33]);
    }
}

#[test]
fn folding_a_group_leaves_the_others_as_they_were() {
    let places = |folded: &[String]| {
        let Map { chart, nodes, .. } = map(&third_person(), folded);
        let at = |name| nodes[chart.nodes.iter().position(|node| node.name == name).unwrap()];
        let ground = ["Idle", "Move", "Strafe", "CrouchIdle", "Jab", "Slash", "Roll", "Land"];
        let sides = |a, b| (at(a).x + at(a).width < at(b).x, at(a).y + at(a).height < at(b).y);
        ground.map(|a| ground.map(|b| sides(a, b)))
    };
    assert_eq!(places(&[]), places(&["Water".to_owned(), "Air".to_owned()]));
}
