//! Names as text that pdfLaTeX sets without any package.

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
