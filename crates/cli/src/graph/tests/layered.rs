use bitanim::definition::{Builder, Definition, Group};

use super::support::{TOLERANCE, figure, holds, overlap, span, tangle, third_person};
use crate::graph::figure::{Figure, MAX_NODES, MAX_TRANSITIONS};
use crate::graph::layout::{Arrow, Point, Rect};
use crate::graph::{dot, mermaid, svg};

fn on_border(point: Point, rect: Rect) -> bool {
    let near = |y: f32| (point.y - y).abs() < TOLERANCE;
    holds(rect, span(point, point)) && (near(rect.y) || near(rect.y + rect.height))
}

/// The states' boxes, and then the labels.
fn boxes(Figure { chart, layout, .. }: &Figure) -> Vec<Rect> {
    let states = chart.nodes.iter().zip(&layout.nodes).filter(|(node, _)| !node.is_frame);
    states.map(|(_, rect)| rect).chain(&layout.labels).copied().collect()
}

fn assert_boxes_are_apart(figure: &Figure) {
    let boxes = boxes(figure);
    for (index, &rect) in boxes.iter().enumerate() {
        assert!(rect.width > 0.0 && holds(Rect::new(0.0, 0.0, figure.layout.size), rect));
        assert!(boxes[..index].iter().all(|&other| !overlap(rect, other)), "{rect:?}");
    }
}

fn assert_groups_hold_their_members_alone(Figure { chart, layout, .. }: &Figure) {
    for group in (0..chart.nodes.len()).filter(|&node| chart.nodes[node].is_frame) {
        for (node, &rect) in layout.nodes.iter().enumerate() {
            if chart.ancestry(node).any(|outer| outer == group) {
                assert!(holds(layout.nodes[group], rect));
            } else if chart.ancestry(group).all(|outer| outer != node) {
                assert!(!overlap(layout.nodes[group], rect));
            }
        }
    }
}

fn assert_lines_join_their_ends_and_touch_nothing_else(figure: &Figure) {
    let (Figure { bundles, layout, .. }, boxes) = (figure, boxes(figure));
    for (id, (bundle, line)) in bundles.iter().zip(&layout.lines).enumerate() {
        let (nodes, label) = (&layout.nodes, layout.labels[id]);
        let (from, to) = match bundle.arrow {
            Arrow::Between(from, to) => (nodes[from], nodes[to]),
            Arrow::Into(to) | Arrow::Loop(to) => (label, nodes[to]),
            Arrow::OutOf(from) => (nodes[from], label),
        };
        assert!(on_border(line[0], from) && on_border(line[line.len() - 1], to));
        assert!(line.iter().any(|&point| on_border(point, label)));
        let own_label = boxes.len() - bundles.len() + id;
        for &[a, b] in line.array_windows() {
            let mut hit = (0..boxes.len()).filter(|&other| overlap(span(a, b), boxes[other]));
            assert!(hit.all(|other| other == own_label), "link {id}");
        }
    }
}

#[test]
fn nothing_overlaps_in_random_machines() {
    let small = (0..40).map(|seed| tangle(seed, 1 + seed as usize % 7, seed as usize % 5, 8));
    let large = [tangle(1, 30, 0, 60), tangle(2, 30, 8, 60), tangle(3, 40, 0, 0), third_person()];
    for definition in small.chain(large) {
        let figure = figure(&definition);
        assert_eq!(figure.chart.links.len(), definition.transitions.len() + 1);
        assert_boxes_are_apart(&figure);
        assert_groups_hold_their_members_alone(&figure);
        assert_lines_join_their_ends_and_touch_nothing_else(&figure);
    }
}

#[test]
fn a_layer_is_drawn_up_to_the_limits_and_listed_past_them() {
    let is_drawn = |states, transitions| {
        let figure = figure(&tangle(7, states, 0, transitions));
        assert_boxes_are_apart(&figure);
        figure.layout.lines.iter().any(|line| !line.is_empty())
    };
    assert!(is_drawn(MAX_NODES, MAX_TRANSITIONS));
    assert!(!is_drawn(MAX_NODES + 1, 1));
    assert!(!is_drawn(2, MAX_TRANSITIONS + 1));
}

#[test]
fn a_listed_layer_keeps_every_state_and_transition() {
    let text = svg(&tangle(1, 4096, 100, 8192));
    assert_eq!(text.matches("data-state=").count(), 4096);
    assert_eq!(text.matches("data-transition=").count(), 8192);
    assert!(text.contains("Too large for arrows"));
}

#[test]
fn groups_nested_without_end_are_all_shown() {
    for (count, step) in [(100, 1), (100, 99), (5000, 1), (5000, 4999)] {
        let group = |id: usize| Group::new(format!("G{id}"), [format!("G{}", (id + step) % count)]);
        let definition =
            (0..count).map(group).fold(Definition::builder().state("A"), Builder::group).build();
        assert_eq!(svg(&definition).matches(r#"class="group""#).count(), count);
        assert_eq!(dot(&definition).matches("subgraph").count(), count + 1);
        assert_eq!(mermaid(&definition).matches("subgraph").count(), count + 1);
    }
}

#[test]
fn a_group_with_dozens_of_transitions_stays_narrow() {
    let name = |index: usize| format!("State{}", index % 40);
    let shapes: [&dyn Fn(usize) -> (String, String); 5] = [
        &|_| ("Group".into(), name(39)),
        &|index| ("Group".into(), name(index + 20)),
        &|index| (name(index + 20), "Group".into()),
        &|index| (name(index % 20), name(index % 20 + 20)),
        &|index| ("*".into(), name(index)),
    ];
    for (shape, ends) in shapes.into_iter().enumerate() {
        let mut builder = (0..40).map(name).fold(Definition::builder(), Builder::state);
        builder = builder.group(Group::new("Group", (0..20).map(name)));
        for index in 0..36 {
            let (from, to) = ends(index);
            builder = builder.leaving(from).on(format!("some_flag_{index}"), to);
        }
        let definition = builder.build();
        let figure = figure(&definition);
        assert!(figure.layout.size.width < 1300.0, "{shape}: {:?}", figure.layout.size);
        assert_boxes_are_apart(&figure);
        assert_lines_join_their_ends_and_touch_nothing_else(&figure);
        let text = svg(&definition);
        assert_eq!(text.matches("data-transition=").count(), 36);
        assert_eq!(text.contains(">from Group<"), shape == 1);
        assert_eq!(text.contains(">to Group<"), shape == 2);
    }
}
