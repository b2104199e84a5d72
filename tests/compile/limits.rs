//! A machine at each stated limit compiles, and one just past it is refused by name.

use bitanim::compile::Compiler;
use bitanim::definition::{
    Action, Builder, Clip, Code, Condition, Definition, Group, Parameter, State, Transition,
};
use bitanim::limits;

fn start() -> Builder {
    Definition::builder().state("A")
}

/// `builder` after `add` has been called with each of `count` distinct names.
fn repeat<T>(count: usize, builder: T, mut add: impl FnMut(T, String) -> T) -> T {
    (0..count).fold(builder, |builder, index| add(builder, format!("n{index}")))
}

/// A machine that tests each of `conditions`, a few hundred to a transition.
fn testing(conditions: impl Iterator<Item = Condition>) -> Builder {
    let conditions: Vec<_> = conditions.collect();
    let chunks = conditions.chunks(500).map(|chunk| Condition::any(chunk.to_vec()));
    chunks.fold(start(), |builder, condition| builder.on(condition, "A"))
}

#[track_caller]
fn assert_limit(limit: usize, what: &str, build: impl Fn(usize) -> Builder) {
    let at = build(limit).build();
    if let Err(errors) = Compiler::new(&at).compile() {
        panic!("{limit} {what} should compile: {errors:?}");
    }
    let found = Compiler::new(&build(limit + 1).build()).check();
    assert_eq!(found.iter().map(|found| found.code).collect::<Vec<_>>(), [Code::Limit], "{what}");
    let message = &found[0].message;
    assert!(message.contains(what) && message.contains(&format!("limit is {limit}")), "{message}");
}

#[test]
fn layers() {
    let add = |builder: Builder, name| builder.layer(name).state("A");
    assert_limit(limits::LAYERS, "layers", |count| repeat(count - 1, start(), add));
}

#[test]
fn states_over_all_layers() {
    assert_limit(limits::STATES, "states", |n| repeat(n - 1, start().layer("L"), Builder::state));
}

#[test]
fn transitions() {
    let add = |builder: Builder, _| builder.on("x", "A");
    assert_limit(limits::TRANSITIONS, "transitions", |count| repeat(count, start(), add));
}

#[test]
fn groups() {
    let add = |builder: Builder, name| builder.group(Group::new(name, ["A"]));
    assert_limit(limits::GROUPS, "groups", |count| repeat(count, start(), add));
}

#[test]
fn group_members() {
    assert_limit(limits::GROUP_MEMBERS, "members of groups", |count| {
        // Each mention of the wide group counts it and its 1,023 states.
        let wide = Group::new("Wide", (0..1_023).map(|index| format!("n{index}")));
        let (mentions, singles) = ((count - 1_023) / 1_024, (count - 1_023) % 1_024);
        let members = [vec!["Wide"; mentions], vec!["A"; singles]].concat();
        repeat(1_023, start(), Builder::state).group(wide).group(Group::new("Outer", members))
    });
}

#[test]
fn nesting_of_groups_in_either_order() {
    for outermost_first in [false, true] {
        assert_limit(limits::NESTING, "nesting in groups", |depth| {
            let inner = |level| if level == 0 { "A".into() } else { format!("G{}", level - 1) };
            let mut groups: Vec<_> =
                (0..depth).map(|level| Group::new(format!("G{level}"), [inner(level)])).collect();
            if outermost_first {
                groups.reverse();
            }
            groups.into_iter().fold(start(), Builder::group)
        });
    }
}

#[test]
fn nesting_of_conditions() {
    assert_limit(limits::NESTING, "nesting in conditions", |depth| {
        let mut level = 0;
        let nested = repeat(depth, Condition::flag("x"), |inner, name| {
            level += 1;
            let parts = vec![inner, Condition::flag(name)];
            if level % 2 == 0 { Condition::All(parts) } else { Condition::Any(parts) }
        });
        let mut transition = Transition::to("A");
        transition.conditions.push(nested);
        start().then(transition)
    });
}

#[test]
fn conditions_on_one_transition() {
    assert_limit(limits::CONDITIONS, "conditions", |count| {
        start().on(Condition::any((1..count).map(Condition::flag)), "A")
    });
}

#[test]
fn parameters_declared_or_not() {
    let declare = |builder: Builder, name| builder.parameter(Parameter::float(name, 0.0));
    assert_limit(limits::PARAMETERS, "parameters", |count| repeat(count, start(), declare));
    assert_limit(limits::PARAMETERS, "parameters", |n| testing((0..n).map(Condition::flag)));
}

#[test]
fn comparisons_count_once_each() {
    assert_limit(limits::COMPARISONS, "comparisons", |count| {
        testing((0..count).chain(0..10).map(|index| Condition::above("f", index as f32)))
    });
}

#[test]
fn actions() {
    let add = |transition: Transition, _| transition.action(Action::Emit("e".into()));
    assert_limit(limits::ACTIONS, "actions", |n| start().then(repeat(n, Transition::to("A"), add)));
}

#[test]
fn names_of_events_guards_and_edges() {
    let emit =
        |builder: Builder, name| builder.then(Transition::to("A").action(Action::Emit(name)));
    assert_limit(limits::NAMES, "event names", |count| repeat(count, start(), emit));
    assert_limit(limits::NAMES, "guards", |count| {
        testing((0..count).map(|index| Condition::guard(index.to_string())))
    });
    let share = |builder: Builder, name| builder.then(Transition::to("A").edge(name));
    assert_limit(limits::NAMES, "shared edges", |count| {
        repeat(count, repeat(count, start(), share).layer("L").state("A"), share)
    });
}

#[test]
fn clips_listed_or_numbered() {
    let add = |builder: Builder, name| builder.clip(Clip::new(name));
    assert_limit(limits::CLIPS, "clips", |count| repeat(count, start(), add));
    assert_limit(limits::CLIPS, "clips", |n| {
        start().state(State::new("B").clip_index(n as u32 - 1))
    });
}

#[test]
fn what_a_clip_holds() {
    let clip = || Clip::new("c").duration(1.0);
    let cues = |count, add: fn(Clip, String, f32) -> Clip| {
        start().clip(repeat(count, clip(), |clip, name| add(clip, name, 0.5)))
    };
    assert_limit(limits::CLIP_EVENTS, "events", |count| cues(count, Clip::event));
    assert_limit(limits::CLIP_MARKERS, "markers", |count| cues(count, Clip::marker));
    assert_limit(limits::CLIP_FRAMES, "frames", |count| start().clip(clip().frames(count as u32)));
    let seconds = limits::CLIP_SECONDS as usize;
    assert_limit(seconds, "too long", |seconds| start().clip(clip().duration(seconds as f32)));
}

#[test]
fn blend_spaces() {
    let space = |points: Vec<f32>| {
        let state = State::new("B").blend_1d("f", points.into_iter().map(|at| ("c", at)));
        start().clip(Clip::new("c").duration(1.0)).state(state)
    };
    assert_limit(limits::BLEND_POINTS, "points", |n| space((0..n).map(|at| at as f32).collect()));
    let limit = limits::BLEND_COORDINATE;
    assert_limit(limit as usize, "too far", |size| {
        space(vec![0.0, if size == limit as usize { -limit } else { -limit.next_up() }])
    });
}

#[test]
fn errors() {
    let codes = |count| {
        let broken = repeat(count, start(), |builder, name| builder.then(name)).build();
        Compiler::new(&broken).check().iter().map(|found| found.code).collect::<Vec<_>>()
    };
    let mut expected = vec![Code::UnknownName; limits::ERRORS];
    assert_eq!(codes(limits::ERRORS), expected);
    expected.push(Code::Limit);
    assert_eq!(codes(limits::ERRORS + 1), expected);
    assert_eq!(codes(limits::TRANSITIONS), expected);
}
