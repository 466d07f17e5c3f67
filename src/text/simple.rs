//! A fast path for messages that consist only of text and arguments, which is nearly all of them.
//!
//! Fluent's resolver first turns each argument into a string. Writing the pieces straight into the page
//! instead makes an account page about 4% faster. A message that selects a variant, or refers to another
//! message, is left to Fluent.

use fluent_bundle::FluentResource;
use fluent_syntax::ast::{Entry, Expression, InlineExpression, Pattern, PatternElement};

pub(super) enum Piece {
    Text(String),
    Argument(String),
}

/// Returns the file's simple messages, each with its key: `id` or `id.attribute`.
pub(super) fn simple_messages(file: &FluentResource) -> Vec<(String, Vec<Piece>)> {
    let mut patterns = Vec::new();
    for entry in file.entries() {
        let Entry::Message(message) = entry else { continue };
        let id = message.id.name;
        patterns.extend(message.value.iter().map(|value| (id.to_owned(), value)));
        patterns
            .extend(message.attributes.iter().map(|each| (format!("{id}.{}", each.id.name), &each.value)));
    }
    patterns.into_iter().filter_map(|(id, pattern)| Some((id, pieces_of(pattern)?))).collect()
}

fn pieces_of(pattern: &Pattern<&str>) -> Option<Vec<Piece>> {
    let piece_of = |element: &PatternElement<&str>| match element {
        PatternElement::TextElement { value } => Some(Piece::Text((*value).to_owned())),
        PatternElement::Placeable {
            expression: Expression::Inline(InlineExpression::VariableReference { id }),
        } => Some(Piece::Argument(id.name.to_owned())),
        PatternElement::Placeable { .. } => None,
    };
    pattern.elements.iter().map(piece_of).collect()
}
