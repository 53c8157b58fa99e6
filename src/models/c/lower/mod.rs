//! From a checked program to nat registers and at most one memory.

mod calls;
mod code;
mod edge;
mod expression;
mod number;
mod routine;
mod statement;
mod storage;
mod switch;
mod variables;

use super::typed::{FunctionId, START, Unit};
use super::types::Type;
use crate::ir::{Arithmetic, BlockId, Operand, Program, Reg};
use crate::models::Context;
use crate::source::{Diagnostic, Span};
use crate::value::Numeric;
use calls::{CallGraph, Group, Saves, live_across_calls};
use code::{Code, Role, nat};
use number::{Number, width};
use statement::Sequel;
use storage::{Home, Place, Storage, declare_parts};

type Lowered = Result<(), Diagnostic>;

pub fn program(unit: &Unit, context: &Context) -> Result<Program, Diagnostic> {
    let graph = CallGraph::of(unit);
    let mut saves = Saves::default();
    if graph.has_recursion() {
        let mut draft = Lowering::new(unit, &graph, context, None);
        draft.all()?;
        let (program, roles) = draft.code.finish();
        saves = live_across_calls(&program, &roles, draft.probe);
        context.check_size(saves.as_slice().iter().map(|saved| 4 * saved.len()).sum(), Span::NONE)?;
    }
    let mut lowering = Lowering::new(unit, &graph, context, Some(saves));
    lowering.all()?;
    Ok(lowering.code.finish().0.without_unreachable())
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
    labels: Vec<BlockId>,
    /// Ends the program with `result`.
    finish: BlockId,
    current: Current,
}

/// The function being lowered.
struct Current {
    id: FunctionId,
    exit: BlockId,
    /// The address of its variables on the stack, if it has any.
    frame: Option<Reg>,
    /// Whether the statement at hand runs at most once, and so finds its variables still 0.
    runs_once: bool,
}

impl<'u> Lowering<'u> {
    fn new(unit: &'u Unit, graph: &'u CallGraph, context: &'u Context, saves: Option<Saves>) -> Lowering<'u> {
        let mut code = Code::new();
        let widest =
            unit.functions.iter().map(|function| function.returns.numeric()).fold(unit.result, Ord::max);
        let result = declare_parts(&mut code, "result", widest, Role::Shared);
        let storage = Storage::lay_out(unit, graph, &mut code);
        let mut shared = |name: &str, is_needed: bool| {
            if is_needed { code.declare(name, Role::Shared) } else { result[0] }
        };
        let (stack, probe) = (shared("stack", graph.has_recursion()), shared("probe", graph.has_recursion()));
        let heap = shared("heap", unit.allocates);
        let group = |_| {
            let (link, exit) = (code.declare("link", Role::Shared), code.builder().block());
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
        let labels = unit.labels.iter().map(|_| builder.block()).collect();
        let finish = builder.block();
        let current = Current { id: START, exit: finish, frame: None, runs_once: true };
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
            labels,
            finish,
            current,
        }
    }

    fn all(&mut self) -> Lowered {
        let mut owned = vec![Vec::new(); self.unit.functions.len()];
        for (id, variable) in self.unit.variables.iter().enumerate() {
            owned[variable.owner.unwrap_or(START)].push(id);
        }
        self.start()?;
        self.describe(&owned[START]);
        for id in (START + 1..self.unit.functions.len()).filter(|&id| self.graph.is_reached(id)) {
            self.function(id)?;
            self.describe(&owned[id]);
        }
        self.returns();
        self.code.builder().start(self.finish);
        self.code.start_function();
        let result = self.code.assemble(self.result[..width(self.unit.result)].iter().copied());
        let encoded = self.code.encode(&result, self.unit.result);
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
            let value = self.code.decode(&input.into(), variable.ty.numeric());
            self.write(&place, variable.ty.numeric(), &value);
        }
    }

    fn function(&mut self, id: FunctionId) -> Lowered {
        let (unit, function) = (self.unit, &self.unit.functions[id]);
        let frame_size = self.storage.frame_sizes[id].clone();
        let frame = (!frame_size.is_zero()).then(|| self.code.declare("frame", Role::Local));
        let runs_once = unit.main == Some(id)
            && !function.has_goto
            && unit.functions.iter().all(|other| !other.callees.contains(&id));
        self.current = Current { id, exit: self.code.builder().block(), frame, runs_once };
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
                let (place, value) = (self.home(parameter), self.code.assemble(arrival));
                self.write(&place, unit.variables[parameter].ty.numeric(), &value);
            }
        }
        self.statements(
            &function.body,
            if function.returns == Type::Void { Sequel::End } else { Sequel::More },
        )?;
        self.code.start_statement(function.span, 0);
        if function.returns != Type::Void {
            self.set_result(&Number::natural(nat(0)), function.returns.numeric());
        }
        self.code.builder().start(self.current.exit);
        if let Some(frame) = frame {
            self.code.assign(self.stack, &frame.into());
        }
        self.code.builder().jump(self.groups[self.graph.group(id)].exit);
        Ok(())
    }

    fn set_result(&mut self, value: &Number, ty: Numeric) {
        self.write(&Place::Registers(self.result.clone()), ty, value);
    }
}
