use bitanim::definition::{
    Action, Builder, Clip, Condition, Curve, Definition, Group, Layer, State, Transition,
};

use super::chart::{Origin, charts};
use super::figure::{Figure, MAX_NODES, MAX_TRANSITIONS};
use super::layout::{Point, Rect};
use super::{dot, layer_svg, mermaid, svg};

fn fighter() -> Definition {
    Definition::builder()
        .clip(Clip::new("swing"))
        .state(State::new("Idle").blend_1d("speed", [("stand", 0.0), ("walk", 1.0)]))
        .on(Condition::above("speed", 0.5) & "!tired", Transition::to("Combo").edge("strike"))
        .state(State::new("Jab").clip_index(0).once())
        .on_over(Transition::to("Idle").fade(0.25).curve(Curve::EaseIn).priority(3).edge("own"))
        .group(Group::new("Combo", ["Jab"]))
        .any_state()
        .on("reset", "Idle")
        .layer(Layer::new("Arms").additive())
        .state("Rest")
        .then(Transition::to("Rest").edge("strike"))
        .build()
}

/// Groups of random members, so some overlap and some form cycles, and random links between all.
fn tangle(mut seed: u32, states: usize, groups: usize, transitions: usize) -> Definition {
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
const TOLERANCE: f32 = 0.1;

fn overlap(a: Rect, b: Rect) -> bool {
    let before =
        |a: Rect, b: Rect| a.x + a.width < b.x + TOLERANCE || a.y + a.height < b.y + TOLERANCE;
    !before(a, b) && !before(b, a)
}

fn holds(outer: Rect, inner: Rect) -> bool {
    let within = |start: f32, length: f32, from: f32, span: f32| {
        start > from - TOLERANCE && start + length < from + span + TOLERANCE
    };
    within(inner.x, inner.width, outer.x, outer.width)
        && within(inner.y, inner.height, outer.y, outer.height)
}

fn span(a: Point, b: Point) -> Rect {
    Rect { x: a.x.min(b.x), y: a.y.min(b.y), width: (a.x - b.x).abs(), height: (a.y - b.y).abs() }
}

fn on_border(point: Point, rect: Rect) -> bool {
    let near = |y: f32| (point.y - y).abs() < TOLERANCE;
    holds(rect, span(point, point)) && (near(rect.y) || near(rect.y + rect.height))
}

fn figure(definition: &Definition) -> Figure {
    Figure::new(charts(definition).next().unwrap())
}

/// The states' boxes, and then the labels.
fn boxes(Figure { chart, layout }: &Figure) -> Vec<Rect> {
    let states = chart.nodes.iter().zip(&layout.nodes).filter(|(node, _)| !node.is_group);
    states.map(|(_, rect)| rect).chain(&layout.labels).copied().collect()
}

fn assert_boxes_are_apart(figure: &Figure) {
    let boxes = boxes(figure);
    for (index, &rect) in boxes.iter().enumerate() {
        assert!(rect.width > 0.0 && holds(Rect::new(0.0, 0.0, figure.layout.size), rect));
        assert!(boxes[..index].iter().all(|&other| !overlap(rect, other)), "{rect:?}");
    }
}

fn assert_groups_hold_their_members_alone(Figure { chart, layout }: &Figure) {
    for group in (0..chart.nodes.len()).filter(|&node| chart.nodes[node].is_group) {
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
    let (Figure { chart, layout }, boxes) = (figure, boxes(figure));
    for (id, (link, line)) in chart.links.iter().zip(&layout.lines).enumerate() {
        let from = link.from.node().filter(|&from| from != link.to);
        assert!(on_border(line[0], from.map_or(layout.labels[id], |from| layout.nodes[from])));
        assert!(on_border(line[line.len() - 1], layout.nodes[link.to]));
        assert!(line.iter().any(|&point| on_border(point, layout.labels[id])));
        let own_label = boxes.len() - chart.links.len() + id;
        for &[a, b] in line.array_windows() {
            let mut hit = (0..boxes.len()).filter(|&other| overlap(span(a, b), boxes[other]));
            assert!(hit.all(|other| other == own_label), "link {id}");
        }
    }
}

#[test]
fn nothing_overlaps_in_random_machines() {
    let small = (0..40).map(|seed| tangle(seed, 1 + seed as usize % 7, seed as usize % 5, 8));
    let large = [tangle(1, 30, 0, 60), tangle(2, 30, 8, 60), tangle(3, 40, 0, 0)];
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
fn every_format_says_what_plays_and_when() {
    let definition = fighter();
    for text in [svg(&definition), dot(&definition), mermaid(&definition)] {
        let phrases = ["blend by speed", "stand, walk", "swing · no loop", "not tired", "Combo"];
        for phrase in
            phrases.into_iter().chain(["0.25 s EaseIn", "priority 3", "Any state", "additive"])
        {
            assert!(text.contains(phrase), "no {phrase:?} in {text}");
        }
        assert!(text.contains("⇄ strike") && !text.contains("⇄ own"));
    }
}

#[test]
fn a_page_can_find_each_state_and_transition() {
    let definition = fighter();
    let whole = svg(&definition);
    for element in [
        r#"class="state initial" data-layer="0" data-state="0"><title>Idle"#,
        r#"class="state" data-layer="0" data-state="1"><title>Jab"#,
        r#"class="state initial" data-layer="1" data-state="0"><title>Rest"#,
        r#"class="transition shared" data-layer="0" data-transition="0""#,
        r#"class="transition" data-layer="0" data-transition="1""#,
        r#"class="transition from-any" data-layer="0" data-transition="2""#,
    ] {
        assert!(whole.contains(element), "no {element}");
    }
    let arms = layer_svg(&definition, 1).unwrap();
    assert!(arms.contains(r#"class="transition shared" data-layer="1" data-transition="0""#));
    assert!(!arms.contains(r#"data-layer="0""#));
    assert_eq!(layer_svg(&definition, 2), None);
}

#[test]
fn colours_have_defaults_where_variables_are_unknown() {
    let text = svg(&fighter());
    let (plain, themed) = text.split_once("@supports").unwrap();
    assert!(plain.contains("text { fill: #1c2433 }") && !plain.contains("var("));
    assert!(themed.contains("text { fill: var(--graph-text, #1c2433) }"));
}

#[test]
fn an_initial_group_gets_the_start_arrow() {
    let definition = Definition::builder().state("A").group(Group::new("G", ["A"])).initial("G");
    let chart = figure(&definition.build()).chart;
    assert_eq!((chart.links[0].from, chart.links[0].to), (Origin::Start, 1));
}

#[test]
fn names_stay_text() {
    let cases = [
        ("<b>&\"", "&lt;b&gt;&amp;\"", r#""<b>&amp;\"""#, r##""#60;b#62;#38;#34;""##),
        ("a\nb\0", r"a\nb\u{0}", r#""a\\nb\\u{0}""#, r#""a#92;nb#92;u#123;0#125;""#),
        (r"\N\", r"\N\", r#""\\N\\""#, r##""#92;N#92;""##),
        ("direction LR", "direction LR", r#""direction LR""#, r#""directio#110; LR""#),
        ("end", "end", r#""end""#, r#""end""#),
        ("走る_é", "走る_é", r#""走る_é""#, r#""走る_é""#),
        ("", "", r#""""#, r##""#32;""##),
    ];
    for (name, in_svg, in_dot, in_mermaid) in cases {
        let definition = Definition::builder().state(name).build();
        assert!(svg(&definition).contains(&format!(">{in_svg}</text>")), "{name:?}");
        assert!(dot(&definition).contains(&format!("l0n0 [label={in_dot}]")), "{name:?}");
        assert!(mermaid(&definition).contains(&format!("l0n0({in_mermaid})")), "{name:?}");
    }
}

#[test]
fn no_field_lets_markup_or_controls_through() {
    let odd = "<x\u{7}\u{ffff}";
    let definition = Definition::builder()
        .state(State::new(odd).clip(odd).speed_param(odd).on_enter(Action::emit(odd)))
        .on(odd, Transition::to(odd).edge(odd))
        .layer(Layer::new(odd).weight_param(odd).mask([(odd, 0.5)]))
        .state(State::new("A").blend_2d(odd, odd, [(odd, (0.0, 0.0))]))
        .group(Group::new(odd, ["A", odd]))
        .then(Transition::to("A").edge(odd))
        .build();
    assert!(!svg(&definition).contains("<x") && !mermaid(&definition).contains("<x"));
    for text in [svg(&definition), dot(&definition), mermaid(&definition)] {
        assert!(!text.contains(['\u{7}', '\u{ffff}']));
    }
}

#[test]
fn a_long_name_is_cut_short_but_kept_in_the_tooltip() {
    let name = "é".repeat(10_000);
    let definition = Definition::builder().state(name.as_str()).build();
    assert!(figure(&definition).layout.size.width < 300.0);
    let text = svg(&definition);
    assert!(text.contains("é…</text>") && text.contains(&format!("<title>{name}</title>")));
}
