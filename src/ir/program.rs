//! Programs: their registers and their graph of blocks.

use super::{Exit, Expr, Instruction, Op, Operand, Scope, Variable};
use crate::source::Span;
use crate::value::{Alphabet, Kind, TapeConvention};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;
use std::ops::Index;
use std::sync::Arc;

pub type BlockId = NodeIndex;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reg(u32);

impl Reg {
    pub fn at(index: usize) -> Reg {
        Reg(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub struct Register {
    /// A wish: names may repeat, and emitters adapt them to their syntax.
    pub name: Arc<str>,
    pub kind: Kind,
}

/// All of a program but its code. Registers other than the inputs start empty.
#[derive(Clone, Debug)]
pub struct Declarations {
    pub registers: Vec<Register>,
    /// Distinct registers. The output may be one of them.
    pub inputs: Vec<Reg>,
    pub output: Reg,
    /// The symbols of all words or of all tapes: no program has both. On tapes the first is the blank.
    pub alphabet: Alphabet,
    pub convention: TapeConvention,
    /// What a trace shows. It describes the program as its front end left it: passes do not keep it true.
    pub variables: Vec<Variable>,
}

impl Default for Declarations {
    /// No registers yet; the first one declared is the output unless another is named.
    fn default() -> Declarations {
        Declarations {
            registers: Vec::new(),
            inputs: Vec::new(),
            output: Reg(0),
            alphabet: Alphabet::default(),
            convention: TapeConvention::default(),
            variables: Vec::new(),
        }
    }
}

impl Declarations {
    pub fn declare(&mut self, name: impl Into<Arc<str>>, kind: Kind) -> Reg {
        self.registers.push(Register { name: name.into(), kind });
        Reg::at(self.registers.len() - 1)
    }

    /// Declares a register that is one of the user's variables throughout the program.
    pub fn declare_variable(&mut self, name: impl Into<Arc<str>>, kind: Kind) -> Reg {
        let name = name.into();
        let reg = self.declare(name.clone(), kind);
        self.variables.push(Variable::new(name, reg, Scope::Everywhere));
        reg
    }

    pub fn regs(&self) -> impl DoubleEndedIterator<Item = Reg> + Clone + use<> {
        (0..self.registers.len()).map(Reg::at)
    }

    pub fn name(&self, reg: Reg) -> &str {
        &self.registers[reg.index()].name
    }

    pub fn kind(&self, reg: Reg) -> Kind {
        self.registers[reg.index()].kind
    }

    pub fn kind_of(&self, operand: &Operand) -> Kind {
        match operand {
            Operand::Reg(reg) => self.kind(*reg),
            Operand::Const(value) => value.kind(),
        }
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.registers.iter().any(|register| register.kind == kind)
    }
}

#[derive(Clone, Debug)]
pub struct Block {
    /// The state or label that this block belongs to. Like a register's name, it is only a wish.
    pub label: Option<Arc<str>>,
    /// Whether a state or a labelled instruction starts here, which the textbook style keeps apart.
    pub anchor: bool,
    pub instructions: Vec<Instruction>,
    pub exit: Exit,
    pub exit_cost: u32,
    pub exit_span: Span,
}

impl Block {
    /// A block with no label that does nothing but leave, at no cost.
    pub fn leaving(exit: Exit) -> Block {
        Block {
            label: None,
            anchor: false,
            instructions: Vec::new(),
            exit,
            exit_cost: 0,
            exit_span: Span::NONE,
        }
    }

    /// The steps of one pass through the block.
    pub fn cost(&self) -> u64 {
        self.instructions.iter().map(|instruction| u64::from(instruction.cost)).sum::<u64>()
            + u64::from(self.exit_cost)
    }

    /// The place of the instruction at `index`, or of the exit if that is past the last one.
    pub fn span_at(&self, index: usize) -> Span {
        self.instructions.get(index).map_or(self.exit_span, |instruction| instruction.span)
    }

    /// Whether `index` is that of a free jump or halt. It is no statement's own, and has the span of whichever
    /// was lowered last.
    pub fn is_glue(&self, index: usize) -> bool {
        index == self.instructions.len()
            && self.exit_cost == 0
            && matches!(self.exit, Exit::Jump(_) | Exit::Halt { .. })
    }
}

/// Blocks are numbered in the order in which they are laid out, and the first is the entry.
#[derive(Clone, Debug)]
pub struct Program {
    pub declarations: Declarations,
    /// Has an edge for each successor of each exit.
    graph: DiGraph<Block, ()>,
    native: Option<Arc<Program>>,
}

impl Program {
    pub fn new(declarations: Declarations, blocks: Vec<Block>) -> Program {
        let mut graph = DiGraph::with_capacity(blocks.len(), 2 * blocks.len());
        for block in blocks {
            graph.add_node(block);
        }
        let mut successors = Vec::new();
        for id in graph.node_indices() {
            successors.extend(graph[id].exit.successors());
            // petgraph lists the newest edge first.
            for successor in successors.drain(..).rev() {
                graph.add_edge(id, successor, ());
            }
        }
        Program { declarations, graph, native: None }
    }

    /// A version for the engines, with the same inputs, result and steps, that uses operations which no
    /// target can express. A pass builds a new program, and so drops it.
    pub fn native(&self) -> Option<&Program> {
        self.native.as_deref()
    }

    pub fn with_native(self, native: Program) -> Program {
        Program { native: Some(Arc::new(native)), ..self }
    }

    /// Whether its nats are the codes of integers, for [`Expr::Integer`].
    pub fn is_signed(&self) -> bool {
        self.instructions().any(|instruction| matches!(instruction.op, Op::Assign(_, Expr::Integer(..))))
    }

    /// Takes the program apart, for a pass to change and put together with [`Program::new`].
    pub fn into_parts(self) -> (Declarations, Vec<Block>) {
        let (nodes, _) = self.graph.into_nodes_edges();
        (self.declarations, nodes.into_iter().map(|node| node.weight).collect())
    }

    /// Gives each instruction and exit the span that `span_for` finds from its block and its index there.
    pub fn map_spans(&mut self, span_for: impl Fn(&Block, usize) -> Span) {
        for block in self.graph.node_weights_mut() {
            for index in 0..block.instructions.len() {
                block.instructions[index].span = span_for(block, index);
            }
            block.exit_span = span_for(block, block.instructions.len());
        }
    }

    pub fn entry(&self) -> BlockId {
        BlockId::new(0)
    }

    pub fn graph(&self) -> &DiGraph<Block, ()> {
        &self.graph
    }

    pub fn block_count(&self) -> usize {
        self.graph.node_count()
    }

    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = (BlockId, &Block)> {
        self.graph.node_indices().map(|id| (id, &self.graph[id]))
    }

    /// The blocks that may come just before `id`, once for each edge.
    pub fn predecessors(&self, id: BlockId) -> impl Iterator<Item = BlockId> {
        self.graph.neighbors_directed(id, petgraph::Incoming)
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.graph.node_weights().flat_map(|block| &block.instructions)
    }

    /// The number of instructions and exits.
    pub fn size(&self) -> usize {
        self.graph.node_weights().map(|block| block.instructions.len() + 1).sum()
    }

    /// The same program with only the blocks that the entry leads to.
    pub fn without_unreachable(self) -> Program {
        let mut search = Dfs::new(&self.graph, self.entry());
        while search.next(&self.graph).is_some() {}
        let order: Vec<BlockId> = search.discovered.ones().map(BlockId::new).collect();
        if order.len() == self.block_count() {
            return self;
        }
        let (declarations, blocks) = self.into_parts();
        Program::arranged(declarations, blocks, &order)
    }

    /// A program of the blocks listed in `order`, renumbered. They may lead only to each other.
    pub fn arranged(declarations: Declarations, blocks: Vec<Block>, order: &[BlockId]) -> Program {
        let mut new_ids = vec![BlockId::end(); blocks.len()];
        for (position, id) in order.iter().enumerate() {
            new_ids[id.index()] = BlockId::new(position);
        }
        let mut blocks: Vec<Option<Block>> = blocks.into_iter().map(Some).collect();
        let take = |id: &BlockId| {
            let mut block = blocks[id.index()].take().expect("a block is listed once");
            block.exit.retarget(|target| new_ids[target.index()]);
            block
        };
        Program::new(declarations, order.iter().map(take).collect())
    }
}

impl Index<BlockId> for Program {
    type Output = Block;

    fn index(&self, id: BlockId) -> &Block {
        &self.graph[id]
    }
}
