//! The words in the name of a joint or a clip.

use heck::ToSnakeCase;

/// A name in lower case, parted at signs, capitals and numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Words(pub Vec<String>);

impl Words {
    /// What comes before a `|`, a `:` or a `/` names an armature or a file, and is left out.
    pub fn of(name: &str) -> Self {
        let name = name.rsplit(['|', ':', '/']).next().unwrap_or(name);
        let mut spaced = String::new();
        for c in name.chars() {
            if c.is_ascii_digit() != spaced.ends_with(|last: char| last.is_ascii_digit()) {
                spaced.push(' ');
            }
            spaced.push(c);
        }
        let snake = spaced.to_snake_case();
        Self(snake.split('_').filter(|word| !word.is_empty()).map(str::to_owned).collect())
    }

    /// Whether it has any word of a list that spaces part.
    pub fn has(&self, list: &str) -> bool {
        self.0.iter().any(|word| is_in(list, word))
    }

    /// The words that are not in the list.
    pub fn without(&self, list: &str) -> Self {
        Self(self.0.iter().filter(|word| !is_in(list, word)).cloned().collect())
    }
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|other| other == word)
}
