//! Finding a library's files and clips.

use bitanim::definition::Code;
use bitanim_assets::{Asset, Catalog, Project};

use crate::motion::Motion;
use crate::rig::{KAYKIT, MIXAMO, Rig, Style};
use crate::studio::{Studio, clip_names};

pub const ANIMS: &str = r#"libraries: [(file: "anims/*.glb")],"#;

pub fn studio() -> Studio {
    let (studio, rig) = (Studio::new(), Style::new(KAYKIT).build());
    let files: [(&str, &[&str]); 5] = [
        ("hero.glb", &["Armature|Idle", "Wave"]),
        ("anims/moves.glb", &["Armature|Walk", "Run", "Wave"]),
        ("anims/jump.GLB", &["mixamo.com"]),
        ("anims/roll.glb", &["mixamo.com"]),
        ("anims/more/deep/climb.glb", &[""]),
    ];
    let mut travel = 0.0;
    for (file, names) in files {
        let clip = |name: &&str| {
            travel += 1.0;
            Motion { travel, ..Motion::default() }.performed_by(&rig, name)
        };
        studio.export(file, &rig.source, &names.iter().map(clip).collect::<Vec<_>>());
    }
    studio.write("anims/._roll.glb", "not a character");
    studio.write("anims/roll.glb.meta", "nor is this");
    studio
}

#[test]
fn a_clip_has_several_names_and_is_baked_once() {
    let names = [
        "Walk",
        "moves/Armature|Walk",
        "moves/Walk",
        "Armature|Walk",
        "jump",
        "jump/mixamo.com",
        "Idle",
    ];
    let project = studio().load(ANIMS, &names).unwrap();
    assert_eq!(clip_names(&project), ["Armature|Idle", "Wave", "Walk", "jump"]);
    let played: Vec<_> =
        project.definition().states.iter().map(|it| it.clip.as_deref().unwrap()).collect();
    assert_eq!(played, ["Walk", "Walk", "Walk", "Walk", "jump", "jump", "Armature|Idle"]);
    assert_eq!(project.warnings(), []);
}

#[test]
fn a_name_anywhere_brings_its_clip_in() {
    let fields = r#"libraries: [(file: "anims/**/*")],
        clips: [(name: "climb"), (name: "short", from: "moves/Wave", end: 0.5)],
        blends: [(name: "Pick", select: (param: "n", options: ["Idle", "Walk"]))],
        layers: [(name: "Top", blend: Additive, initial_state: "A", states: [
            (name: "A", reference: "roll", blend_1d: (param: "x", points: [(clip: "Run", at: 0)])),
            (name: "B", blend_2d: (x: "x", y: "y", points: [(clip: "jump", at: (0, 0))])),
        ])],"#;
    let project = studio().load(fields, &["Pick"]).unwrap();
    assert_eq!(clip_names(&project)[2..], ["climb", "short", "roll", "Run", "jump", "Walk"]);
}

#[test]
fn the_source_s_own_clip_wins_with_a_warning() {
    let studio = studio();
    let project = studio.load(ANIMS, &["Wave", "Wave"]).unwrap();
    let [warning] = project.warnings() else { panic!("{:?}", project.warnings()) };
    assert_eq!((warning.code(), warning.line()), (Code::AmbiguousClip, Some(3)));
    assert!(warning.message().contains(r#"not "moves/Wave""#), "{warning}");
    assert_eq!(clip_names(&project).len(), 2);

    let text = std::fs::read_to_string(studio.path("hero.ron")).unwrap();
    let quiet =
        studio.write("quiet.ron", text.replace("allow: [", r#"allow: ["ambiguous-clip", "#));
    assert_eq!(Project::load(quiet).unwrap().warnings(), []);
}

#[test]
fn each_mistake_is_named_at_its_line() {
    let studio = studio();
    studio.export("empty.glb", &Style::new(KAYKIT).build().source, &[]);
    studio.write("cut.glb", &std::fs::read(studio.path("hero.glb")).unwrap()[..99]);
    let library = |file: &str| format!("libraries: [(file: {file:?})],");
    let counted = ANIMS.to_owned()
        + r#"layers: [(name: "L", initial_state: "A", states: [(name: "A", clip_index: 2)])],"#;
    let cases = [
        (
            library("anims/*.glb"),
            "mixamo.com",
            r#"3: duplicate-name: "mixamo.com" could mean "jump/mixamo.com" in anims/jump.GLB or "roll/mixamo.com" in anims/roll.glb"#,
        ),
        (
            library("anims/*.glb"),
            "Wlak",
            r#"3: unknown-name: unknown clip "Wlak"; did you mean "Walk"?"#,
        ),
        (
            library("anims/*.glb"),
            "moves",
            r#"3: unknown-name: unknown clip "moves"; that file has 3 clips"#,
        ),
        (library("anims/*.fbx"), "Idle", "2: bad-value: no file matches anims/*.fbx"),
        (library("gone.glb"), "Idle", "2: bad-value: gone.glb: no such file"),
        (library("empty.glb"), "Idle", "2: bad-value: empty.glb: the file has no clips"),
        (library("cut.glb"), "Idle", "2: syntax: cut.glb: the GLB is cut short"),
        (
            counted,
            "Run",
            "2: bad-value: there is no clip 2: `clip_index` counts the source's clips alone",
        ),
        ("tolerance: 0,".to_owned(), "Idle", "2: bad-value: `tolerance` must be"),
    ];
    for (fields, clip, expected) in cases {
        let error = studio.error(&fields, &[clip]);
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn a_pattern_passes_over_the_character() {
    let fields =
        r#"libraries: [(file: "*.glb"), (file: "anims\\r?ll.glb"), (file: "anims/roll.glb")],"#;
    let project = studio().load(fields, &["Wave", "mixamo.com"]).unwrap();
    assert_eq!((project.warnings(), project.catalog().unwrap().libraries().len()), (&[][..], 1));
}

#[test]
fn every_file_and_folder_is_watched() {
    let studio = studio();
    let names =
        ["hero.ron", "hero.glb", "anims", "anims/jump.GLB", "anims/moves.glb", "anims/roll.glb"];
    let files = names.map(|name| studio.path(name));
    assert_eq!(studio.load(ANIMS, &["Run"]).unwrap().files(), files);
    assert_eq!(studio.load(ANIMS, &["Gone"]).unwrap_err().files(), files);
    let error = studio.load(r#"libraries: [(file: "new/*.glb")],"#, &["Idle"]).unwrap_err();
    assert_eq!(error.files()[2..], [studio.path("new")]);
}

#[test]
fn a_catalog_has_every_clip_under_its_plainest_name() {
    let studio = studio();
    let hero = Asset::read(studio.path("hero.glb")).unwrap();
    let catalog = Catalog::open(hero, &[studio.path("anims/*.glb")]).unwrap();
    let names: Vec<_> = catalog.entries().into_iter().map(|entry| entry.name.unwrap()).collect();
    assert_eq!(names, ["Idle", "Wave", "jump", "Walk", "Run", "moves/Wave", "roll"]);
    let baked = catalog.bake(&[4], |_, _| {}).unwrap();
    let end = baked.clip_set().sample_joint(0, 1.0, 0).unwrap().translation[2];
    assert!((end - 4.0).abs() < 0.01, "{end}");
}

#[test]
fn the_guide_s_definitions_load() {
    let (studio, hero) =
        (Studio::new(), Style { prefix: "mixamorig:", ..Style::new(MIXAMO) }.build());
    let mut actor = Style::new(KAYKIT).build();
    let clip = |rig: &Rig, name| [Motion::default().performed_by(rig, name)];
    // A file's content decides its format.
    studio.export("hero.fbx", &hero.source, &[]);
    for file in ["anims/idle.fbx", "anims/walk.fbx"] {
        studio.export(file, &hero.source, &clip(&hero, "mixamo.com"));
    }
    studio.export("pack.glb", &actor.source, &clip(&actor, "Punch_Cross"));
    let chest = actor.joint("UpperChest");
    actor.source.joints[chest].name = "Ribcage".to_owned();
    studio.export("mocap.glb", &actor.source, &clip(&actor, "Walk"));

    let guide = include_str!("../../../../docs/characters.md").split("```");
    let blocks: Vec<_> = guide.filter_map(|block| block.strip_prefix("ron")).collect();
    assert_eq!(blocks.len(), 3);
    for (fields, first) in blocks.into_iter().zip(["Idle", "Punch", "Left"]) {
        let text = format!(
            r#"(edition: 2, initial_state: "{first}", allow: ["unreachable-state"], {fields})"#
        );
        assert_eq!(Project::load(studio.write("guide.ron", text)).unwrap().warnings(), []);
    }
}
