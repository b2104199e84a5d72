//! Generated constants, put through real compilers.

use std::collections::BTreeSet;

use crate::sandbox::{Sandbox, assert_has, finished};

const AWKWARD: &str = "type|self|Self|crate|gen|int|class|states|2hands|_|__|_2hands|walk|Walk|WALK|\
    wa lk|wa_lk|wa-lk|é|É|e\u{301}|歩く|U6B69|ß|ss|🙂|*/|/*|??/|a\\\nb|a\\|\"|\r|\0|\u{202e}abc|\
    \u{2066}|```\nfn|[link]|unnamed|a|a b|b|b c|c";

/// Uses each name as a layer, a state of several layers, a parameter, an event and a guard.
fn definition(names: &[String]) -> String {
    let each = |item: &dyn Fn(&String) -> String| names.iter().map(item).collect::<String>();
    let states = each(&|name| format!("(name: {name:?}, on_enter: [Emit({name:?})]),"));
    let tests =
        each(&|name| format!("Guard({:?}), BoolTrue(param: {name:?}),", format!("{name} ?")));
    let layer = format!("initial_state: \"a\", states: [{states}]");
    let layers = each(&|name| format!("(name: {name:?}, {layer}),"));
    format!(
        "({layer}, transitions: [(from: \"a\", to: \"b\", conditions: [{tests}])], layers: [{layers}])"
    )
}

fn awkward_names() -> Vec<String> {
    let long = ["x", "y"].map(|end| "long ".repeat(2000) + end);
    AWKWARD.split('|').map(str::to_owned).chain(long).collect()
}

fn generate(names: &[String]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write_gltf("box.gltf", &["", "", "run", "run", "run_2", "Run", "*/"]);
    sandbox.write("3d.ron", definition(names));
    sandbox.ok("compile 3d.ron --clips box.gltf -o x --emit-rust ids.rs --emit-c ids.h");
    sandbox
}

#[test]
fn any_names_give_valid_rust() {
    let sandbox = generate(&awkward_names());
    // Stand-ins for the id types save building the crate again. examples/precompiled has the real ones.
    let host = r#"//! A host.
        extern crate self as bitanim;
        macro_rules! ids { ($($name:ident)*) => {$(
            /// An id.
            pub struct $name(pub u16);
            impl $name { const fn from_index(index: u16) -> Self { Self(index) } }
        )*} }
        ids!(LayerId StateId BoolId EventId GuardId ClipId);
        macro_rules! loaders { ($($name:ident)*) => {$(
            /// What a blob holds.
            pub struct $name<'a>(pub &'a [u8]);
            impl<'a> $name<'a> {
                fn load_with_features(blob: &'a [u8], _: &Features) -> Result<Self, LoadError> { Ok(Self(blob)) }
            }
        )*} }
        loaders!(Machine Rig);
        /// A refusal.
        pub struct LoadError;
        /// What is linked.
        pub struct Features;
        enum Feature { Guards }
        impl Features {
            const NONE: Self = Self;
            const fn with(self, _: Feature) -> Self { self }
        }
        include!("ids.rs");
        const _: () = assert!(states::type_::TYPE.0 == states::base::TYPE.0 + COUNT);
        const _: BoolId = parameters::CLASS;
    "#;
    sandbox.write("host.rs", host.replace("COUNT", &awkward_names().len().to_string()));
    let rustc = std::env::var("RUSTC").unwrap_or("rustc".into());
    let options =
        "host.rs --edition 2024 --crate-type lib --emit metadata -W missing-docs -D warnings";
    finished(0, sandbox.program(&rustc, options).output().unwrap());
}

#[test]
fn any_names_give_valid_c_and_cpp() {
    let sandbox = generate(&awkward_names());
    let header = sandbox.text("ids.h");
    let macros: Vec<_> = defines(&header).map(|(name, _)| name).collect();
    let (names, sizes, clips) = (awkward_names().len(), 4, 7);
    let expected = (names + 1) * (names + 1) + 3 * names + sizes + clips;
    assert_eq!(BTreeSet::from_iter(&macros).len(), expected);
    assert!(header.is_ascii() && !macros.iter().any(|name| name.contains("__")));

    let uses = format!("const uint16_t ids[] = {{{}}};", macros.join(",\n"));
    let includes = "#include \"ids.h\"\n".repeat(2);
    sandbox.write("host.c", format!("{includes}{uses}\nint main(void) {{ return ids[0]; }}\n"));
    for (compiler, language) in [("cc", "-std=c99"), ("c++", "-x c++ -std=c++17")] {
        let options = format!("{language} -pedantic -Wall -Wextra -Werror -fsyntax-only host.c");
        let output = sandbox.program(compiler, &options).output();
        finished(0, output.unwrap_or_else(|error| panic!("this test needs {compiler}: {error}")));
    }
}

#[test]
fn reordering_never_changes_what_a_constant_names() {
    let meanings = |names: &[String]| -> BTreeSet<_> {
        let header = generate(names).text("ids.h");
        defines(&header).map(|(name, comment)| format!("{name} {comment}")).collect()
    };
    let reversed: Vec<_> = awkward_names().into_iter().rev().collect();
    assert!(meanings(&awkward_names()) == meanings(&reversed));
}

#[test]
fn plain_names_stay_plain_even_when_stripped() {
    let sandbox = Sandbox::new();
    sandbox.ok("compile hero.ron -o x --strip-names --emit-rust ids.rs --emit-c ids.h");
    let rust =
        ["pub mod upper_body {", "JUMP: ::bitanim::TriggerId", "const INSTANCE_WORDS: usize"];
    assert_has(&sandbox.text("ids.rs"), &rust);
    assert_has(&sandbox.text("ids.h"), &["#define HERO_STATE_UPPER_BODY_PUNCH UINT16_C(7)"]);
    sandbox.ok("compile small.ron -o x --emit-c ids.h --c-prefix npc");
    assert_has(&sandbox.text("ids.h"), &["#define NPC_CLIP_HOP UINT16_C(1)"]);
}

/// Each macro that has a comment, with that comment.
fn defines(header: &str) -> impl Iterator<Item = (&str, &str)> {
    header.lines().filter_map(|line| {
        let (name, rest) = line.strip_prefix("#define ")?.split_once(' ')?;
        Some((name, rest.split_once("/*")?.1))
    })
}
