//! Objects as inputs and as outputs.

use crate::{assert_says, image, sandbox};

#[test]
fn a_partial_link_changes_nothing_in_the_end() {
    let sandbox = sandbox();
    sandbox.write("first.bas", ".import; :start; !status\n.b $1\n.b4 %.+@start+$2, $100/^status, @start-:own\n:own");
    let whole = image(&sandbox, "--cpu x86_64 --base 0x1000 first.bas main.bas finish.bas");
    for (part, rest) in [
        ("first.bas main.bas", "finish.bas"),
        ("first.bas main.bas finish.bas", ""),
        ("first.bas", "main.bas finish.bas"),
    ] {
        sandbox.bas(&format!("build --cpu x86_64 {part} -o part.tab")).ok();
        assert_eq!(image(&sandbox, &format!("--base 0x1000 part.tab {rest}")), whole, "{part}");
    }
}

#[test]
fn a_dec_holds_every_section_and_needs_no_address() {
    let sandbox = sandbox();
    sandbox.write("a.bas", "lea rsi, [:text]\n.section \"text\"; type ro; align $8\n:text .b $9");
    sandbox.bas("build a.bas --cpu x86_64 -o a.dec").ok();
    assert_says(&sandbox.bas("dump a.dec").text(), &["DEC", "section: type vs, align 8, 9 bytes"]);
    assert_eq!(image(&sandbox, "a.dec --base 0x5000"), "488d35010000000009");

    sandbox.write("b.bas", ":here .b2 %.+:here");
    assert_says(&sandbox.bas("build b.bas --cpu z80 -o b.dec").refused(), &["b.bas:1:", "`here`", "--base"]);
    sandbox.bas("build b.bas --cpu z80 -o b.dec --base 0x1234").ok();
    assert_eq!(image(&sandbox, "b.dec"), "3412");
    assert_says(&sandbox.bas("build main.bas finish.bas -o c.dec").refused(), &["`spare`", "one section"]);
}

#[test]
fn a_damaged_object_is_refused_by_name() {
    let sandbox = sandbox();
    let good = sandbox.bas("asm finish.bas -o -").ok();
    let changed = |at: usize| (0..).zip(&good).map(|(index, byte)| byte ^ if index == at { 2 } else { 0 }).collect();
    let cases: [(Vec<u8>, _); _] = [
        (good[..good.len() / 2].to_vec(), "cut short"),
        (Vec::new(), "cut short"),
        (changed(good.len() - 1), "corrupt"),
        (changed(4), "newer"),
        (b"nop\n".to_vec(), "not a TAB"),
    ];
    for (bytes, part) in cases {
        sandbox.write("bad.tab", bytes);
        for call in ["link bad.tab -o x", "build main.bas bad.tab -o x", "dump bad.tab"] {
            assert_says(&sandbox.bas(call).refused(), &["`bad.tab`", part]);
        }
    }
}

#[test]
fn dump_shows_an_object_as_text_and_as_json() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ".import; :far\n.export :top\n:top jp :on\n.skip $200\n:on call @far+$1\n jr :top2\n:top2");
    sandbox.bas("asm a.bas --cpu z80").ok();
    let parts = ["for z80", "208 bytes", "0000cb  cd 00 00 18 00", "import label far", "\"code\"+203: far+1"];
    assert_says(&sandbox.bas("dump a.tab").text(), &parts);

    let json: serde_json::Value = serde_json::from_slice(&sandbox.bas("dump a.tab --json").ok()).unwrap();
    assert_eq!(json["sections"][0]["data"][1], serde_json::json!({ "offset": 203, "bytes": "cd00001800", "times": 1 }));
    assert_eq!(json["exports"], serde_json::json!([{ "name": "top", "kind": "label", "section": 0, "value": 0 }]));
    assert_eq!((&json["kind"], &json["imports"][0]["name"]), (&"TAB".into(), &"far".into()));
}
