use bitanim::definition::{
    Action, Clip, Condition, Curve, Definition, Group, Layer, State, Transition,
};
use bitanim_assets::DefinitionFile;

use super::support::{drawing, figure};
use crate::graph::chart::{Origin, charts};
use crate::graph::{dot, layer_svg, mermaid, svg};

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
    let arms = layer_svg(&definition, &drawing(1, &[], None)).unwrap();
    assert!(arms.contains(r#"class="transition shared" data-layer="1" data-transition="0""#));
    assert!(!arms.contains(r#"data-layer="0""#));
    assert_eq!(layer_svg(&definition, &drawing(2, &[], None)), None);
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

#[test]
fn captions_spell_out_blends_and_what_drives_them() {
    let text = br#"(
        root_motion: (joint: "Root", axes: [Y, Z]),
        parameters: [Float(name: "x", smoothing: 0.1)],
        clips: [(name: "jab", frame_durations: [0.1, 0.2]), (name: "climb", root_axes: [])],
        blends: [
            (name: "strafe", blend_2d: (x: "x", y: "y", mode: Directional, points: [
                (clip: "idle", at: (0, 0), sync: false), (clip: "walk", at: (0, -1), speed: -1)])),
            (name: "armed", select: (param: "weapon", options: ["strafe", "armed"])),
        ],
        initial_state: "A",
        states: [
            (name: "A", clip: "armed", offset_param: "seed"),
            (name: "B", select: (param: "move", options: ["jab", "climb"]), phase_param: "x"),
        ],
        layers: [(name: "Aim", space: Model, initial_state: "C", states: [(name: "C")])],
    )"#;
    let definition = DefinitionFile::parse("a.ron", text).unwrap().into_definition();
    let [base, aim] = &charts(&definition).collect::<Vec<_>>()[..] else { panic!() };
    assert_eq!(base.title.unabridged(), "Base\nroot motion [Y, Z] of Root");
    assert_eq!(aim.title.unabridged(), "Aim\nmodel space");
    assert_eq!(
        base.nodes[0].caption.unabridged(),
        "A\narmed: select by weapon\nstrafe, armed\n\
         strafe: Directional blend by x (smoothed 0.1 s), y\n\
         idle (own time), walk (×-1) · offset seed",
    );
    assert_eq!(
        base.nodes[1].caption.unabridged(),
        "B\nselect by move\njab (2 timed frames), climb (no root motion) · phase x (smoothed 0.1 s)",
    );
    for text in [svg(&definition), dot(&definition), mermaid(&definition)] {
        assert!(text.contains("select by move") && text.contains("model space"));
    }
}
