//! Reading scripts.

use bitanim::definition::Code;
use bitanim_assets::script::{Command, Script};

fn parse(text: &str) -> Script {
    Script::parse("s", text.as_bytes()).unwrap()
}

fn summary(command: &Command) -> String {
    match command {
        Command::Set { parameter, value, .. } => {
            let forms = (value.as_float(), value.as_int(), value.as_bool());
            format!("{}={forms:?}", parameter.as_str())
        }
        Command::Fire { trigger: name, .. } | Command::Finish { layer: name, .. } => {
            name.as_str().to_owned()
        }
        Command::Play { layer, state, seconds, .. } => {
            format!("{}/{}/{seconds}", layer.as_str(), state.as_str())
        }
        Command::Tick { dt, count, .. } => format!("{count}x{dt}"),
        other => format!("{other:?}"),
    }
}

#[test]
fn every_command_reads_in_every_encoding() {
    let lines = [
        ("set speed 2.5   # fast", "speed=(Some(2.5), None, None)"),
        ("\tset\tcombo\t16777217", "combo=(Some(16777216.0), Some(16777217), None)"),
        ("set big 3e9", "big=(Some(3000000000.0), None, None)"),
        ("set \"on floor\" true#", "on floor=(None, None, Some(true))"),
        (r#"fire "a #1 \"b\" c\d""#, r#"a #1 "b" c\d"#),
        ("finish 上半身", "上半身"),
        ("play Base l’élan 0.1", "Base/l’élan/0.1"),
        ("play Base \"\"", "Base//0"),
        ("tick .5", "1x0.5"),
        ("tick -0 20", "20x0"),
        ("save", "Save"),
        ("restore", "Restore"),
    ];
    let text = lines.map(|(line, _)| line).join("\r\n\r\n# “note”\r");
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), format!("\u{feff}{text}").as_bytes(), &wide] {
        let script = Script::parse("s", bytes).unwrap();
        let found: Vec<_> = script.commands().iter().map(summary).collect();
        assert_eq!(found, lines.map(|(_, summary)| summary));
    }
}

#[test]
fn slips_are_named_where_they_are() {
    let cases = [
        ("tik 1", 1, "unknown command `tik`; did you mean `tick`?"),
        ("Set a 1", 1, "Upper and lower case differ"),
        ("set é 2,5", 7, "decimal comma; write `2.5`"),
        ("set a NaN", 7, "not finite"),
        ("set a 1e39", 7, "not finite"),
        ("set a True", 7, "write `true` in lower case"),
        ("set a fast", 7, "expected a number, `true` or `false`"),
        ("set a", 1, "too few words for `set PARAMETER VALUE`"),
        ("fire big jump", 10, "goes in double quotes"),
        ("fire “big jump”", 6, "curly quote"),
        ("fire \"big jump”", 6, "curly quote"),
        ("fire \"big jump", 6, "not closed"),
        ("tick inf", 6, "not finite"),
        ("tick -0.1", 6, "cannot be negative"),
        ("play Base Run -1", 15, "cannot be negative"),
        ("tick 0.1 2.5", 10, "a whole number"),
        ("tick 0.1 -1", 10, "a whole number"),
        ("tick 0.1 4294967296", 10, "from 0 to 4294967295"),
        ("\u{1b}[32m", 1, "unknown command `\\u{1b}[32m`"),
        ("tick 1 \0", 8, "NUL"),
        ("restore", 1, "before any `save`"),
    ];
    for (line, column, cause) in cases {
        let error = Script::parse("s", format!("tick 1\n{line}\n").as_bytes()).unwrap_err();
        assert!(error.message().contains(cause), "{line}: {error}");
        assert_eq!((error.line(), error.column()), (Some(2), Some(column)), "{line}: {error}");
    }
}

#[test]
fn a_diagnostic_cannot_break_or_reverse_its_line() {
    let error = Script::parse("a\u{2028}b", "\u{202e}tick".as_bytes()).unwrap_err();
    for shown in [error.to_string(), error.render(false)] {
        assert!(shown.contains(r"a\u{2028}b") && shown.contains(r"\u{202e}tick"), "{shown}");
    }
}

#[test]
fn a_host_can_point_at_a_name() {
    let script = parse("# tour\nplay \"é é\" Rnu 0");
    let [Command::Play { state, .. }] = script.commands() else { panic!("expected a play") };
    let error = script.error(state, Code::UnknownName, "no such state");
    assert_eq!(error.to_string(), "s:2:12: error[unknown-name]: no such state");
}
