//! Writes `bootstrap/asm/table.bas` from the x86-64 tables.

use bas_tables::x86_64::{MANUAL, SET, class, code, mark};
use bas_tables::{Class, Field, Half, Mnemonic, Row, Rule, Slot};

const LEGEND: &str = "\
# The instruction table: every x86-64 row but those of AVX and those with a vector register. Do not edit it. It is
# generated from tables/sets/x86_64 by `BAS_BLESS=1 cargo test -p bas-tests --test bootstrap generated`.
#
# A mnemonic has one or more groups, and a group names a family of forms. A row is one group with one of its forms:
# their opcodes are XORed, and their styles put together. Rows are tried in the order written.
";

const CLASSES: [(&str, Class); 19] = [
    ("value", Class::VALUE),
    ("r8", class::R8),
    ("high", class::HIGH),
    ("r16", class::R16),
    ("r32", class::R32),
    ("r64", class::R64),
    ("rip", class::RIP),
    ("eip", class::EIP),
    ("seg", class::SEG),
    ("cs", class::CS),
    ("cr", class::CR),
    ("dr", class::DR),
    ("m", class::M),
    ("m8", class::M8),
    ("m16", class::M16),
    ("m32", class::M32),
    ("m64", class::M64),
    ("m128", class::M128),
    ("m256", class::M256),
];

/// Not a mark of the tables: it says that no row of the mnemonic has operands.
const BARE: u32 = 1 << 31;

const MARKS: [(&str, u32); 8] = [
    ("o16", mark::O16),
    ("a32", mark::A32),
    ("w", mark::W),
    ("lock", mark::LOCK),
    ("rep", mark::REP),
    ("sized", mark::SIZED),
    ("vex", mark::VEX),
    ("bare", BARE),
];

const RULES: [(&str, Rule); 10] = [
    ("is", Rule::Is),
    ("reg", Rule::Own(code::REG)),
    ("rm", Rule::Own(code::RM)),
    ("op", Rule::Own(code::OP)),
    ("both", Rule::Own(code::BOTH)),
    ("vvvv", Rule::Own(code::VVVV)),
    ("immediate", Rule::Own(code::IMMEDIATE)),
    ("target", Rule::Own(code::TARGET)),
    ("offset", Rule::Own(code::OFFSET)),
    ("exactly", Rule::Own(code::EXACTLY)),
];

fn halves(row: Row) -> (&'static Half, &'static Half) {
    (&SET.groups[usize::from(row.group)], &SET.forms[usize::from(row.form)])
}

pub fn slots(row: Row) -> impl Iterator<Item = &'static Slot> {
    SET.shape(halves(row).1).iter().map(|&slot| &SET.slots[usize::from(slot)])
}

/// The rows that the bootstrap assembler has, by mnemonic and then in the order in which they are tried.
pub fn rows() -> Vec<(Mnemonic, Vec<Row>)> {
    let is_kept = |&row: &Row| {
        let (group, form) = halves(row);
        let is_vector = |slot: &Slot| slot.takes(class::XMM) || slot.takes(class::YMM);
        (group.marks | form.marks) & mark::AVX == 0 && !slots(row).any(is_vector)
    };
    let mut all: Vec<(_, Vec<_>)> = SET.mnemonics().map(|it| (it, SET.rows(it).filter(is_kept).collect())).collect();
    all.retain(|(_, rows)| !rows.is_empty());
    all.sort_by_cached_key(|(_, rows)| MANUAL.mnemonic(rows[0]));
    all
}

/// Distinct pieces of text, each with a name that becomes a constant for its index.
#[derive(Default)]
struct List(Vec<(String, String)>);

impl List {
    /// The constant for `text`. If that is new, it is `name`, with a number if need be.
    fn constant(&mut self, name: &str, text: String) -> String {
        if let Some((known, _)) = self.0.iter().find(|(_, known)| *known == text) {
            return format!("!{known}");
        }
        let mut names = [name.to_owned()].into_iter().chain((2..).map(|number| format!("{name}_{number}")));
        let name = names.find(|name| self.0.iter().all(|(known, _)| known != name)).expect("an unused name");
        self.0.push((name.clone(), text));
        assert!(self.0.len() <= 256, "an index is one byte");
        format!("!{name}")
    }

    fn lines(&self, line: impl Fn(&str, String, &str) -> String) -> String {
        self.0.iter().enumerate().map(|(at, (name, text))| line(name, format!(".const {name} ${at}"), text)).collect()
    }
}

#[derive(Default)]
struct Table {
    styles: List,
    slots: List,
    families: List,
}

impl Table {
    /// A half's opcode byte and its style.
    fn half(&mut self, half: &Half, more_marks: u32) -> String {
        let ([opcode, map, prefix, extension], marks) = (half.opcode.to_le_bytes(), half.marks | more_marks);
        let known = MARKS.iter().fold(mark::SYSTEM | mark::BMI | mark::SSE, |all, (_, mark)| all | mark);
        assert_eq!(marks & !known, 0, "the bootstrap assembler needs code for a new mark");
        let set = || MARKS.iter().enumerate().filter(|(_, (_, mark))| marks & mark != 0);
        let bytes = [("p", prefix), ("m", map), ("x", extension)].into_iter().filter(|&(_, byte)| byte != 0);
        let names = bytes.map(|(letter, byte)| format!("{letter}{byte:02x}"));
        let name = names.chain(set().map(|(_, (name, _))| name.to_string())).collect::<Vec<_>>().join("_");
        let bits: u32 = set().map(|(bit, _)| 1 << bit).sum();
        let text = format!(".b $b{bits:08b}, $x{map:02X}, $x{prefix:02X}, $x{extension:02X}");
        format!("$x{opcode:02X}, {}", self.styles.constant(if name.is_empty() { "plain" } else { &name }, text))
    }

    fn slot(&mut self, index: u16) -> String {
        let Slot { classes, known, rule, arg, field, .. } = SET.slots[usize::from(index)];
        let Field { range, origin, bias, .. } = field;
        let (rule, _) = RULES.iter().find(|it| it.1 == rule).expect("a rule that the bootstrap assembler has");
        assert_eq!(field, Field { origin, bias, ..Field::new(range, field.low.width) }, "one plain run from bit 0");
        let classes = CLASSES.iter().enumerate().filter(|(_, (_, class))| classes & class.bit() != 0);
        let classes: u32 = classes.map(|(bit, _)| 1 << bit).sum();
        let numbers = [arg, known.into(), field.low.width.into(), range as u16, origin as u16, bias];
        let numbers = numbers.map(|number| format!("${number}")).join(", ");
        let name = MANUAL.slot(index).0.replace("r/m", "rm").replace(['/', '@'], "_").replace('$', "count_");
        self.slots.constant(&name, format!(".b4 $x{classes:05X} . .b !rule_{rule}, {numbers}"))
    }

    fn form(&mut self, row: Row) -> String {
        let (group, form) = halves(row);
        let (shape, map) = (SET.shape(form), (group.opcode ^ form.opcode).to_le_bytes()[1]);
        assert!(shape.len() <= 3, "the bootstrap assembler reads three operands");
        assert!((group.marks | form.marks) & mark::VEX == 0 || map >= 0x38, "it writes only the long VEX prefix");
        let slots: String = shape.iter().map(|&slot| format!(", {}", self.slot(slot))).collect();
        format!("    .b ${}, {}{slots}\n", shape.len(), self.half(form, 0))
    }

    fn mnemonic(&mut self, mnemonic: Mnemonic, rows: &[Row]) -> String {
        let name = MANUAL.mnemonic(rows[0]).replace('.', "");
        let is_bare = SET.rows(mnemonic).all(|row| halves(row).1.parts().is_empty());
        let mut heads = [word(&name)].into_iter();
        let group = |rows: &[Row]| {
            let forms = rows.iter().map(|&row| self.form(row)).collect();
            let family = self.families.constant(&format!("like_{name}"), forms);
            let half = self.half(halves(rows[0]).0, if is_bare { BARE } else { 0 });
            format!("    .b {:18}{half}, {family}\n", heads.next().unwrap_or("$0,".into()))
        };
        rows.chunk_by(|one, other| one.group == other.group).map(group).collect()
    }
}

/// The start of a word in a list of keywords.
fn word(name: &str) -> String {
    format!("${}, \"{name}\",", name.len())
}

/// Defines and exports constants.
fn constants(prefix: &str, names: &[&str], value: fn(usize) -> usize) -> String {
    let numbered: Vec<_> = names.iter().enumerate().collect();
    let lines = |line: &[(usize, &&str)]| {
        let definitions: Vec<_> = line.iter().map(|(at, name)| format!("{prefix}_{name} ${}", value(*at))).collect();
        let exports: Vec<_> = line.iter().map(|(_, name)| format!("!{prefix}_{name}")).collect();
        format!(".const {}\n.export {}\n", definitions.join("; "), exports.join(", "))
    };
    numbered.chunks(5).map(lines).collect()
}

fn registers() -> String {
    let register = |name: &str| {
        let found = SET.word(name.as_bytes())?;
        let (class, _) = CLASSES.iter().find(|it| it.1 == found.class).filter(|it| it.1.0 < class::M.0)?;
        Some((found.class.0, found.number, format!("    .b {:12}!class_{class}, ${}\n", word(name), found.number)))
    };
    let mut lines: Vec<_> = MANUAL.words().filter_map(register).collect();
    lines.sort();
    lines.into_iter().map(|(.., line)| line).collect()
}

/// The text of the file.
pub fn generate() -> String {
    let mut table = Table::default();
    let mnemonics: String = rows().iter().map(|(mnemonic, rows)| table.mnemonic(*mnemonic, rows)).collect();
    let classes = constants("class", &CLASSES.map(|it| it.0), |at| at);
    let marks = constants("mark", &MARKS.map(|it| it.0), |at| 1 << at);
    let rules = constants("rule", &RULES.map(|it| it.0), |at| at);
    let entry = |_: &str, constant: String, text: &str| format!("    {constant:32} . {text}\n");
    let (styles, slots, registers) = (table.styles.lines(entry), table.slots.lines(entry), registers());
    let offsets = table.families.lines(|name, constant, _| format!("    {constant:32} . .b2 :{name}-:families\n"));
    let forms = table.families.lines(|name, _, forms| format!(":{name}\n{forms}    .b ^end_of_list\n"));
    format!(
        r#"{LEGEND}
.triple; arch "x86_64"; os "linux"

.import; !end_of_list   # keywords.bas
.export :registers, :styles, :slots, :families, :mnemonics

# What kind of thing an operand is.
{classes}
# The marks of the tables, and `bare` for a mnemonic that never has operands.
{marks}
# What a slot does with its operand.
{rules}
.section "tables"; type ro
# A list of keywords. The data of a word is its class and its number.
:registers
    .b $2
{registers}    .b ^end_of_list

# A style is its marks, its opcode map (m), its mandatory prefix (p), and its ModRM extension (x).
:styles
{styles}
# A slot is a bit for each class that it takes, its rule, the rule's argument, whether a value must be known at its
# line, and its field: width, range, origin and bias.
:slots
{slots}
# Where the forms of each family start.
:families
{offsets}
# A form is the number of its operands, its opcode, its style, and a slot for each operand.
{forms}
# A list of keywords. The data of a word is a group: its opcode, its style and its family.
:mnemonics
    .b $3
{mnemonics}    .b ^end_of_list
"#
    )
}
