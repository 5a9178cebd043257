//! XML elements by their local names.

use roxmltree::{Document, Node, ParsingOptions};

use crate::{Error, Result};

/// A node takes some seventy bytes.
const MAX_NODES: u32 = 40_000_000;

pub(super) fn parse<'a>(name: &str, text: &'a str) -> Result<Document<'a>> {
    let options = ParsingOptions {
        nodes_limit: MAX_NODES,
        // Entities could make a short file a very long one.
        allow_dtd: !text.contains("<!ENTITY"),
        ..ParsingOptions::default()
    };
    Document::parse_with_options(text.trim_start(), options).map_err(|cause| match cause {
        roxmltree::Error::NodesLimitReached => {
            Error::limit(format!("{name} has more than {MAX_NODES} XML nodes"))
                .with_hint("save it as CSV or GeoJSON")
        }
        _ => Error::input(format!("{name} is not valid XML: {cause}")),
    })
}

pub(super) fn children<'a, 'i>(
    node: Node<'a, 'i>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children()
        .filter(move |child| child.tag_name().name() == name)
}

pub(super) fn descendants<'a, 'i>(
    node: Node<'a, 'i>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'i>> {
    node.descendants()
        .filter(move |child| child.tag_name().name() == name)
}

pub(super) fn attribute<'a>(node: Node<'a, '_>, name: &str) -> &'a str {
    node.attributes()
        .find(|found| found.name() == name)
        .map_or("", |found| found.value())
}

/// All of an element's own text, which comments may have cut into parts.
pub(super) fn text(node: Node) -> String {
    node.children()
        .filter(Node::is_text)
        .filter_map(|part| part.text())
        .collect()
}
