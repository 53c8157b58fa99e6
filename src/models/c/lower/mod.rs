//! From a checked program to nat registers and at most one memory.
//!
//! A program is lowered twice, by the same code and with the same steps. The *portable* version holds an `int`
//! as two naturals, and is what translations and traces start from. The *native* version, which the engines
//! run, holds it in one register and has an instruction for each operator.

mod calls;
mod code;
mod edge;
mod expression;
mod inline;
mod native;
mod number;
mod routine;
mod signed;
mod statement;
mod storage;
mod switch;
mod variables;

use super::typed::{FunctionId, LabelId, START, Unit, Variable};
use super::types::Type;
use crate::ir::{Arithmetic, BlockId, Operand, Program, Reg};
use crate::models::Context;
use crate::source::{Diagnostic, Span};
use crate::value::Numeric;
use calls::{CallGraph, Group, Saves, live_across_calls};
use code::{Code, Mode, Role, nat};
use number::Number;
use rustc_hash::FxHashMap;
use statement::Sequel;
use storage::{Home, Place, Storage, declare_parts};

type Lowered = Result<(), Diagnostic>;

pub fn program(unit: &Unit, context: &Context) -> Result<Program, Diagnostic> {
    let graph = CallGraph::of(unit);
    let portable = lower(unit, &graph, context, Mode::Portable, &[])?;
    let inlined = inline::choose(unit, &graph, &portable.sizes);
    let has_native = portable.gains_by_integers() && !portable.may_see_layout();
    let program = portable.code.finish().0.without_unreachable();
    // The portable version runs too, so a native one that is too large is no error.
    Ok(match has_native.then(|| lower(unit, &graph, context, Mode::Native, &inlined)) {
        Some(Ok(native)) => program.with_native(native::finish(native.code.finish().0.without_unreachable())),
        _ => program,
    })
}

fn lower<'u>(
    unit: &'u Unit,
    graph: &'u CallGraph,
    context: &'u Context,
    mode: Mode,
    inlined: &'u [bool],
) -> Result<Lowering<'u>, Diagnostic> {
    let mut saves = Saves::default();
    if graph.has_recursion() {
        let mut draft = Lowering::new(unit, graph, context, mode, inlined, None);
        draft.all()?;
        let (program, roles) = draft.code.finish();
        saves = live_across_calls(&program, &roles, draft.probe);
        context.check_size(saves.as_slice().iter().map(|saved| 4 * saved.len()).sum(), Span::NONE)?;
    }
    let mut lowering = Lowering::new(unit, graph, context, mode, inlined, Some(saves));
    lowering.all()?;
    Ok(lowering)
}

struct Lowering<'u> {
    unit: &'u Unit,
    graph: &'u CallGraph,
    context: &'u Context,
    code: Code,
    storage: Storage,
    /// `None` in a draft.
    saves: Option<Saves>,
    /// What a function returns or the program ends with. The first part is also the output.
    result: Vec<Reg>,
    /// The first free addresses.
    stack: Reg,
    heap: Reg,
    /// Marks the recursive calls of a draft.
    probe: Reg,
    groups: Vec<Group>,
    entries: Vec<BlockId>,
    /// For each function, the registers in which each argument arrives.
    arrivals: Vec<Vec<Vec<Reg>>>,
    /// Which functions are written out at each call. It is empty if none is.
    inlined: &'u [bool],
    /// The instructions that each function has taken.
    sizes: Vec<usize>,
    /// Ends the program with `result`.
    finish: BlockId,
    current: Current,
    /// Whether a cast has turned a pointer into a number or into another pointer, or a number into a pointer.
    reinterprets: bool,
}

/// The function being lowered.
struct Current {
    id: FunctionId,
    exit: BlockId,
    /// The address of its variables on the stack, if it has any.
    frame: Option<Reg>,
    /// Whether the statement at hand runs at most once, and so finds its variables still 0.
    runs_once: bool,
    labels: FxHashMap<LabelId, BlockId>,
}

impl Current {
    fn new(id: FunctionId, exit: BlockId) -> Current {
        Current { id, exit, frame: None, runs_once: false, labels: FxHashMap::default() }
    }
}

impl<'u> Lowering<'u> {
    fn new(
        unit: &'u Unit,
        graph: &'u CallGraph,
        context: &'u Context,
        mode: Mode,
        inlined: &'u [bool],
        saves: Option<Saves>,
    ) -> Lowering<'u> {
        let mut code = Code::new(mode);
        let widest =
            unit.functions.iter().map(|function| function.returns.numeric()).fold(unit.result, Ord::max);
        let result = declare_parts(&mut code, "result", widest, Role::Shared);
        let storage = Storage::lay_out(unit, graph, &mut code);
        let mut shared = |name: &str, is_needed: bool| {
            if is_needed { code.declare(name, Role::Shared) } else { result[0] }
        };
        let stack = shared("stack", graph.has_recursion());
        let probe = shared("probe", graph.has_recursion());
        let heap = shared("heap", unit.allocates);
        let group = |_| {
            let link = code.declare("link", Role::Shared);
            let exit = code.builder().block();
            Group { link, exit, first_resume: None, other_resumes: Vec::new() }
        };
        let groups = (0..graph.group_count()).map(group).collect();
        let mut arrival = |&parameter: &usize| match (&storage.homes[parameter], &unit.variables[parameter]) {
            (Home::Registers(parts), _) => parts.clone(),
            (_, variable) => declare_parts(&mut code, &variable.name, variable.ty.numeric(), Role::Local),
        };
        let arrivals =
            unit.functions.iter().map(|function| function.parameters.iter().map(&mut arrival).collect());
        let arrivals = arrivals.collect();
        let builder = code.builder();
        let entries = unit.functions.iter().map(|_| builder.block()).collect();
        let finish = builder.block();
        let current = Current::new(START, finish);
        Lowering {
            unit,
            graph,
            context,
            code,
            storage,
            saves,
            result,
            stack,
            heap,
            probe,
            groups,
            entries,
            arrivals,
            inlined,
            sizes: vec![0; unit.functions.len()],
            finish,
            current,
            reinterprets: false,
        }
    }

    /// Arithmetic on `unsigned int` variables alone is as quick in the portable version.
    fn gains_by_integers(&self) -> bool {
        let gains = |variable: &Variable| variable.is_in_memory || variable.ty.numeric() != Numeric::Natural;
        self.code.works_on_bits || self.unit.allocates || self.unit.variables.iter().any(gains)
    }

    /// Whether the result may depend on how many cells a number takes, in which the two versions differ.
    fn may_see_layout(&self) -> bool {
        let is_untyped = |ty: &Type| {
            std::iter::successors(ty.scalar().pointee(), |ty| ty.scalar().pointee())
                .any(|ty| *ty == Type::Void)
        };
        self.reinterprets
            || self.unit.variables.iter().any(|variable| is_untyped(&variable.ty))
            || self.unit.functions.iter().any(|function| is_untyped(&function.returns))
    }

    fn all(&mut self) -> Lowered {
        let mut owned = vec![Vec::new(); self.unit.functions.len()];
        for (id, variable) in self.unit.variables.iter().enumerate() {
            owned[variable.owner.unwrap_or(START)].push(id);
        }
        self.start()?;
        self.describe(&owned[START]);
        for id in (START + 1..self.unit.functions.len()).filter(|&id| self.graph.is_reached(id)) {
            let before = self.code.builder().size();
            self.function(id)?;
            self.sizes[id] = self.code.builder().size() - before;
            self.describe(&owned[id]);
        }
        self.returns();
        self.code.builder().start(self.finish);
        self.code.start_function();
        let result = self.code.assemble(self.result.iter().copied(), self.unit.result);
        let encoded = self.code.output(&result, self.unit.result);
        self.code.assign(self.result[0], &encoded);
        Ok(())
    }

    fn start(&mut self) -> Lowered {
        let unit = self.unit;
        self.code.builder().here();
        self.inputs();
        if self.graph.has_recursion() {
            self.code.assign(self.stack, &Operand::nat(self.storage.stack_start.clone()));
        }
        if unit.allocates {
            self.code.assign(self.heap, &Operand::nat(self.storage.heap_start.clone()));
        }
        self.current.runs_once = !unit.functions[START].has_goto;
        self.statements(&unit.functions[START].body, Sequel::More)?;
        self.code.start_statement(Span::NONE, 0);
        unit.main.into_iter().for_each(|main| self.enter(main, false));
        if unit.main.is_none_or(|main| unit.functions[main].returns == Type::Void) {
            self.set_result(&Number::natural(nat(0)), unit.result);
        }
        self.code.builder().jump(self.finish);
        Ok(())
    }

    fn inputs(&mut self) {
        for (position, &id) in self.unit.inputs.iter().enumerate() {
            let variable = &self.unit.variables[id];
            self.code.start_statement(variable.span, 0);
            let place = match self.unit.main {
                Some(main) => Place::Registers(self.arrivals[main][position].clone()),
                None => self.home(id),
            };
            let input = match &place {
                Place::Registers(parts) => parts[0],
                Place::Memory(_) => self.code.declare(variable.name.clone(), Role::Shared),
            };
            self.code.builder().declarations.inputs.push(input);
            let value = self.code.input(&input.into(), variable.ty.numeric());
            self.write(&place, variable.ty.numeric(), &value);
        }
    }

    fn function(&mut self, id: FunctionId) -> Lowered {
        let unit = self.unit;
        let function = &self.unit.functions[id];
        let frame_size = self.storage.frame_sizes[id].clone();
        let frame = (!frame_size.is_zero()).then(|| self.code.declare("frame", Role::Local));
        let runs_once = unit.main == Some(id)
            && !function.has_goto
            && unit.functions.iter().all(|other| !other.callees.contains(&id));
        self.current = Current { frame, runs_once, ..Current::new(id, self.code.builder().block()) };
        self.code.start_function();
        self.code.builder().set_label(Some(function.name.clone()));
        self.code.builder().start(self.entries[id]);
        self.code.start_statement(function.span, 0);
        if let Some(frame) = frame {
            self.code.assign(frame, &self.stack.into());
            self.code.update(self.stack, Arithmetic::Add, &Operand::nat(frame_size));
        }
        for (&parameter, arrival) in function.parameters.iter().zip(self.arrivals[id].clone()) {
            if unit.variables[parameter].is_in_memory {
                let ty = unit.variables[parameter].ty.numeric();
                let place = self.home(parameter);
                let value = self.code.assemble(arrival, ty);
                self.write(&place, ty, &value);
            }
        }
        self.body()?;
        if let Some(frame) = frame {
            self.code.assign(self.stack, &frame.into());
        }
        self.code.builder().jump(self.groups[self.graph.group(id)].exit);
        Ok(())
    }

    /// Writes the statements of the current function, and goes on at its exit.
    fn body(&mut self) -> Lowered {
        let function = &self.unit.functions[self.current.id];
        self.statements(
            &function.body,
            if function.returns == Type::Void { Sequel::End } else { Sequel::More },
        )?;
        self.code.start_statement(function.span, 0);
        if function.returns != Type::Void {
            self.set_result(&Number::natural(nat(0)), function.returns.numeric());
        }
        self.code.builder().start(self.current.exit);
        Ok(())
    }

    fn label(&mut self, label: LabelId) -> BlockId {
        *self.current.labels.entry(label).or_insert_with(|| self.code.builder().block())
    }

    fn set_result(&mut self, value: &Number, ty: Numeric) {
        self.write(&Place::Registers(self.result.clone()), ty, value);
    }
}
