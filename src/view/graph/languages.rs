//! A graph in the languages of Graphviz and Mermaid.

use super::{Graph, Node, Shape};

pub fn dot(graph: &Graph) -> String {
    let label = |lines: &[String], line_end: &str| {
        let escaped = |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        lines.iter().map(escaped).collect::<Vec<_>>().join(line_end)
    };
    let mut text = format!("digraph {{\n  rankdir={};\n", if graph.is_horizontal { "LR" } else { "TB" });
    text += "  node [fontname=monospace];\n  edge [fontname=monospace];\n";
    for (id, Node { shape, lines }) in graph.nodes.iter().enumerate() {
        let (form, end) = match shape {
            Shape::Point => ("point", ""),
            Shape::State => ("ellipse", ""),
            Shape::FinalState => ("ellipse, peripheries=2", ""),
            Shape::Terminal => ("box, style=rounded", ""),
            Shape::Statements => ("box", "\\l"),
            Shape::Test => ("hexagon", ""),
        };
        text += &format!("  n{id} [shape={form}, label=\"{}{end}\"];\n", label(lines, "\\l"));
    }
    for edge in &graph.edges {
        let label = if edge.lines.is_empty() {
            String::new()
        } else {
            format!(" [label=\"{}\"]", label(&edge.lines, "\\n"))
        };
        text += &format!("  n{} -> n{}{label};\n", edge.from, edge.to);
    }
    text + "}\n"
}

pub fn mermaid(graph: &Graph) -> String {
    // A label is read as Markdown and as HTML, so what either gives a meaning to is written as its code.
    let escaped = |line: &String| -> String {
        let is_inner = |at: usize| {
            line[..at].ends_with(char::is_alphanumeric) && line[at + 1..].starts_with(char::is_alphanumeric)
        };
        let one = |(at, c): (usize, char)| match c {
            '_' if is_inner(at) => c.to_string(),
            '"' | '#' | '&' | '<' | '>' | '`' | '*' | '_' | '\\' | '|' | '$' | '%' | '~' | '[' => {
                format!("#{};", c as u32)
            }
            '-' | '+' if at == 0 => format!("#{};", c as u32),
            _ => c.to_string(),
        };
        line.char_indices().map(one).collect()
    };
    let label = |lines: &[String]| match lines.iter().map(escaped).collect::<Vec<_>>().join("<br>") {
        text if text.is_empty() => "\" \"".to_string(),
        text => format!("\"{text}\""),
    };
    let mut text = format!("flowchart {}\n", if graph.is_horizontal { "LR" } else { "TD" });
    for (id, Node { shape, lines }) in graph.nodes.iter().enumerate() {
        let (open, close) = match shape {
            Shape::Point | Shape::State => ("((", "))"),
            Shape::FinalState => ("(((", ")))"),
            Shape::Terminal => ("([", "])"),
            Shape::Statements => ("[", "]"),
            Shape::Test => ("{{", "}}"),
        };
        text += &format!("  n{id}{open}{}{close}\n", label(lines));
    }
    for edge in &graph.edges {
        let label = if edge.lines.is_empty() { String::new() } else { format!("|{}|", label(&edge.lines)) };
        text += &format!("  n{} -->{label} n{}\n", edge.from, edge.to);
    }
    text
}
