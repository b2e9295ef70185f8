//! Short lists of names, packed into one string each.

/// Names, each followed by a blank, and what they stand for. None may come after one that it starts with.
pub(super) struct Keywords<T: 'static>(pub &'static str, pub &'static [T]);

macro_rules! keywords {
    ($($name:literal => $meaning:expr),* $(,)?) => {
        $crate::dialect::bas::keywords::Keywords(concat!($($name, " "),*), &[$($meaning),*])
    };
}
pub(super) use keywords;

impl<T> Keywords<T> {
    /// Takes a keyword off the start of `text`.
    pub fn strip(&self, text: &mut &[u8]) -> Option<&'static T> {
        self.1.get(strip(self.0, text))
    }

    pub fn find(&self, mut text: &[u8]) -> Option<&'static T> {
        self.strip(&mut text).filter(|_| text.is_empty())
    }
}

/// Takes the first of `names` that it can off `text`, and gives the number of those before it.
fn strip(names: &str, text: &mut &[u8]) -> usize {
    let (mut count, mut rest, mut agrees) = (0, text.iter(), true);
    for byte in names.as_bytes() {
        if *byte != b' ' {
            agrees &= rest.next() == Some(byte);
        } else if agrees {
            *text = rest.as_slice();
            break;
        } else {
            (count, rest, agrees) = (count + 1, text.iter(), true);
        }
    }
    count
}
