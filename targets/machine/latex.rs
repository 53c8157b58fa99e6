//! Names and tables that pdfLaTeX sets without any package.

use super::grid::Row;
use crate::source::Span;
use crate::targets::Writer;

/// The Greek letters and the signs that textbooks use as symbols, each before its command in math mode.
const MATH: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu \
    ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi \
    ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ▷triangleright ⊳triangleright ◁triangleleft ⊲triangleleft ⊢vdash ⊣dashv ⊥bot \
    ⊤top ⊔sqcup △triangle ▽bigtriangledown ∇nabla ◇diamond ⋄diamond ♢diamondsuit ♯sharp ♭flat ∗ast ⋆star ∘circ \
    ∅emptyset ∞infty ∧wedge ∨vee ⊕oplus ⊗otimes ⟨langle ⟩rangle ′prime ≠neq ≤leq ≥geq ⇒Rightarrow";

pub fn latex_text(name: &str) -> String {
    name.chars().map(escape).collect()
}

fn escape(c: char) -> String {
    match c {
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '␣' => r"\textvisiblespace{}".into(),
        '□' => r"\fbox{\phantom{.}}".into(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        // Braces keep these from forming ligatures.
        '-' | '`' | '\'' | '<' | '>' | ',' => format!("{{{c}}}"),
        '₀'..='₉' => format!("$_{}$", u32::from(c) - u32::from('₀')),
        _ if c.is_ascii() => c.into(),
        _ => (MATH.split(' ').find_map(|entry| entry.strip_prefix(c)))
            .map_or(c.into(), |command| format!("$\\{command}$")),
    }
}

/// A `tabular` does not break, so a table that is larger than a page is several, each with the headings.
/// Where `may_part_columns`, each also has the first column.
pub fn tabulars(writer: &mut Writer, headings: &[String], rows: &[Row], may_part_columns: bool) {
    const ROWS_ON_PAGE: usize = 36;
    const CHARACTERS_ON_LINE: usize = 66;
    for rows in rows.chunks(ROWS_ON_PAGE).chain(rows.is_empty().then_some(rows)) {
        let width =
            |column: usize| 2 + rows.iter().map(|row| set_width(&row.cells[column])).max().unwrap_or(0);
        let mut columns = vec![0];
        let mut used = width(0);
        for column in 1..headings.len() {
            if may_part_columns && columns.len() > 1 && used + width(column) > CHARACTERS_ON_LINE {
                tabular(writer, headings, rows, &columns);
                (columns, used) = (vec![0], width(0));
            }
            columns.push(column);
            used += width(column);
        }
        tabular(writer, headings, rows, &columns);
    }
}

fn tabular(writer: &mut Writer, headings: &[String], rows: &[Row], columns: &[usize]) {
    let cells = |row: &[String]| columns.iter().map(|&column| &*row[column]).collect::<Vec<_>>().join(" & ");
    writer.line(Span::NONE, format_args!(r"\begin{{tabular}}{{c|{}}}", "c".repeat(columns.len() - 1)));
    writer.indent();
    writer.line(Span::NONE, format_args!(r"{} \\ \hline", cells(headings)));
    rows.iter().for_each(|row| writer.line(row.origin, format_args!(r"{} \\", cells(&row.cells))));
    writer.outdent();
    writer.line(Span::NONE, r"\end{tabular}");
    writer.blank_line();
}

/// About how many characters `source` takes when it is set, where a command gives one.
fn set_width(source: &str) -> usize {
    let source = source.replace(r"\texttt", "");
    let mut pieces = source.split('\\');
    let plain = |text: &str| text.chars().filter(|c| !"{}$".contains(*c)).count();
    let after_command = |text: &str| plain(text.trim_start_matches(|c: char| c.is_ascii_alphabetic())).max(1);
    pieces.next().map_or(0, plain) + pieces.map(after_command).sum::<usize>()
}
