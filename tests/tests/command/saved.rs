//! Sources as editors and word processors leave them, in every dialect.

use bas_tests::sandbox;

/// A program that has no blank where a non-breaking one would be right.
struct Program {
    extension: &'static str,
    options: &'static str,
    /// What opens and closes a comment.
    comment: (&'static str, &'static str),
    text: &'static str,
}

const PROGRAMS: [Program; 5] = [
    Program {
        extension: "bas",
        options: "--cpu x86_64 --format bin",
        comment: ("#", ""),
        text: ".section \"code\"; type vs\n.const n $3\n:l\n mov eax, [rbx, !n]\n jmp :l\n.b \"a\", $1\n ret\n",
    },
    Program {
        extension: "bbae",
        options: "--format bin",
        comment: ("#", ""),
        text: "global i64 g\nfunc f returns i64\n arg a i64\n b = add a 5i64\n goto next b\nblock next\n arg c i64\n \
               asm mov eax, $1\n asm .b \"a\"\n return c\nendfunc\n",
    },
    Program {
        extension: "rym",
        options: "--format bin",
        comment: (";", ""),
        text: "cpu z80\n!n 3\nsection \"code\" $100\n:l\n ld A, [IX+!n]\n jp :l\n byte \"a\", 0 x 2\n ret\n",
    },
    Program {
        extension: "wsa",
        options: "--format ws",
        comment: ("//", ""),
        text: "macro twice [ dup add ]\n.l:\n push 'a' twice\n push 10\n jmp .l\n end\n",
    },
    Program {
        extension: "gold",
        options: "--format prg",
        comment: ("/*", "*/"),
        text: "use mem\nconstant at: &u8 = mem.as-pointer(1024)\nlet s: [u8; 1] = \"a\"\nfun main()\n @at = s[0] + 1\n\
               endfun\n",
    },
];

/// `café` in Latin-1, and `チ、能表` in Shift-JIS, whose second bytes include a backslash and a back-tick.
const LATIN_1: &[u8] = b"caf\xE9 \xA0\x85\xFF";
const SHIFT_JIS: &[u8] = b"\x83\x60\x81\x41\x94\x5C\x95\x5C";

impl Program {
    /// With this comment on a line of its own and after each line.
    fn commented(&self, comment: &[u8]) -> Vec<u8> {
        let (open, close) = self.comment;
        let lines = [""].into_iter().chain(self.text.lines());
        lines
            .flat_map(|line| [format!("{line} {open} ").as_bytes(), comment, close.as_bytes(), b"\n"].concat())
            .collect()
    }

    fn variations(&self) -> Vec<(&'static str, Vec<u8>)> {
        let commented = String::from_utf8(self.commented("“größe”\u{A0}😀".as_bytes())).unwrap();
        let (text, windows) = (self.text, commented.replace('\n', "\r\n"));
        let units = || [0xFEFF].into_iter().chain(windows.encode_utf16());
        vec![
            ("a byte-order mark", format!("\u{FEFF}{text}").into()),
            ("UTF-16, little-endian", units().flat_map(u16::to_le_bytes).collect()),
            ("UTF-16, big-endian", units().flat_map(u16::to_be_bytes).collect()),
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("CR", text.replace('\n', "\r").into()),
            ("CR after comments", commented.replace('\n', "\r").into()),
            ("Latin-1", self.commented(LATIN_1)),
            ("Shift-JIS", self.commented(SHIFT_JIS)),
            ("tabs", text.replace(' ', "\t").into()),
            ("trailing blanks", (text.replace('\n', " \t \n \n") + "  ").into()),
            ("no last newline", text.trim_end().into()),
            ("no newline after a comment", commented.trim_end().into()),
            ("Ctrl-Z", format!("{windows}\x1A").into()),
            ("Ctrl-Z in the last line", format!("{}\x1A", text.trim_end()).into()),
            ("Ctrl-Z to the end of a CP/M record", format!("{windows}{}", "\x1A".repeat(100)).into()),
        ]
    }
}

#[test]
fn every_way_to_save_a_source_gives_the_same_bytes() {
    let sandbox = sandbox!();
    for program in &PROGRAMS {
        let build = |path: &str, bytes: &[u8]| {
            let mut command = sandbox.write(path, bytes).command("bas");
            let output = command.args(["build", path, "-o", "-"]).args(program.options.split(' ')).output().unwrap();
            (output.stdout, String::from_utf8_lossy(&output.stderr).into_owned())
        };
        let name = format!("main.{}", program.extension);
        let clean = build(&name, program.text.as_bytes());
        assert!(!clean.0.is_empty() && clean.1.is_empty(), "{}", clean.1);
        for (variation, bytes) in program.variations() {
            assert_eq!(build(&name, &bytes), clean, "{name} with {variation}");
        }
        for path in [name.to_uppercase(), format!("My Documents/first try.{}", program.extension)] {
            assert_eq!(build(&path, program.text.as_bytes()), clean, "{path}");
        }
    }
}

/// Puts each look-alike in place of each `plain` character in turn.
fn assert_named(plain: &[char], look_alikes: &[&[u8]], name: &str) {
    let (sandbox, mut failures) = (sandbox!(), Vec::new());
    for Program { extension, options, text, .. } in PROGRAMS {
        let places: Vec<_> = text.match_indices(plain).map(|(at, _)| at).collect();
        assert!(!places.is_empty());
        for (at, look_alike) in places.into_iter().flat_map(|at| look_alikes.iter().map(move |it| (at, *it))) {
            let (before, after) = (&text[..at], &text[at + 1..]);
            sandbox.write(&format!("main.{extension}"), [before.as_bytes(), look_alike, after.as_bytes()].concat());
            let said = sandbox.bas(&format!("build main.{extension} {options} -o out")).stderr;
            let place = format!("main.{extension}:{}:", before.matches('\n').count() + 1);
            if !said.split("error: ").any(|message| message.contains(name) && message.contains(&place)) {
                failures.push(format!("{place} with {look_alike:x?} after {:?}\n{said}", before.lines().last()));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_non_breaking_space_is_named_wherever_it_stands() {
    assert_named(&[' '], &["\u{A0}".as_bytes(), b"\xA0"], "non-breaking space");
}

#[test]
fn a_curly_quote_is_named_wherever_it_stands() {
    assert_named(&['"', '\''], &["”".as_bytes(), "‘".as_bytes(), b"\x93"], "curly quote");
}
