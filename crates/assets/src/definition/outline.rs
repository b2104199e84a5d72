//! Where each value of a well-formed text lies.

use std::iter::Peekable;
use std::ops::Range;

use bitanim::compile::{Place, Step};

use super::tokens::{Token, tokens};

/// A value and those inside it, as byte ranges. `Some(x)` is outlined as `x`.
#[derive(Clone, Debug, Default)]
pub(super) struct Outline {
    /// The name of the field that holds it, if one does.
    pub key: Option<Range<usize>>,
    pub span: Range<usize>,
    pub children: Vec<Outline>,
}

impl Outline {
    /// `text` has been parsed, or was written by `ron`, so its depth is safe to recurse into.
    pub fn of(text: &str) -> Self {
        let mut tokens = tokens(text).peekable();
        // Attributes, such as `#![enable(implicit_some)]`.
        while tokens.next_if(|token| token.text.starts_with('#')).is_some() {
            tokens.find(|token| token.text == "]");
        }
        value(&mut tokens).unwrap_or_default()
    }

    /// The value at `place`, or the nearest one around it that is written down.
    pub fn find(&self, text: &str, place: &Place) -> Range<usize> {
        let mut here = self;
        for step in place.steps() {
            let named = |child: &Self, name| child.key.clone().map(|key| &text[key]) == Some(name);
            let child = match *step {
                Step::Field(name) => here.children.iter().find(|child| named(child, name)),
                Step::Index(index) => here.children.get(index),
                _ => None,
            };
            let Some(child) = child else { break };
            here = child;
        }
        here.span.clone()
    }
}

fn value<'a>(tokens: &mut Peekable<impl Iterator<Item = Token<'a>>>) -> Option<Outline> {
    let mut first = tokens.next_if(|token| !token.closes())?;
    let mut key = None;
    if tokens.next_if(|token| token.text == ":").is_some() {
        key = Some(first.end() - first.name().len()..first.end());
        first = tokens.next()?;
    }
    let (mut children, mut last) = (Vec::new(), first);
    if first.opens() || tokens.next_if(|token| token.text == "(").is_some() {
        while let Some(child) = value(tokens) {
            children.push(child);
            tokens.next_if(|token| token.text == ",");
        }
        last = tokens.next()?;
    }
    // Under `unwrap_variant_newtypes`, a struct's fields stand directly inside `Some(..)`.
    if first.text == "Some" && children.first().is_some_and(|inner| inner.key.is_none()) {
        return children.pop().map(|inner| Outline { key, ..inner });
    }
    Some(Outline { key, span: first.start..last.end(), children })
}
