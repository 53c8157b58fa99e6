//! What a model tells `graph` about a program that has states.

pub struct StateDiagram {
    /// An index into `states`.
    pub start: usize,
    pub states: Vec<DiagramState>,
}

pub struct DiagramState {
    pub name: String,
    pub is_final: bool,
    /// The index of the state that each transition leads to, and its label.
    pub transitions: Vec<(usize, String)>,
}
