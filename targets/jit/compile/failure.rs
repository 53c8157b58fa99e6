//! Why there is no machine code. The run goes on in the table tier, with the same result, but the user is told.

use cranelift_module::ModuleError;
use std::io::Write;
use std::sync::Once;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("Cranelift does not support this processor ({0})")]
    Unsupported(&'static str),
    /// A fault in mcc or in Cranelift.
    #[error("Cranelift could not compile a part of this program, which is a fault in mcc ({0})")]
    Rejected(String),
    #[error("the system gave no memory for machine code ({0})")]
    Refused(String),
}

impl From<ModuleError> for Failure {
    fn from(error: ModuleError) -> Failure {
        match error {
            ModuleError::Allocation { .. } | ModuleError::Backend(_) => Failure::Refused(error.to_string()),
            _ => Failure::Rejected(format!("{error:?}")),
        }
    }
}

impl Failure {
    /// Warns on standard error. That is done once in a process, since an enumeration would repeat it without end.
    pub fn report(&self) {
        static WARNED: Once = Once::new();
        #[cfg(any(test, fuzzing))]
        assert!(!matches!(self, Failure::Rejected(_)) || is_expected(), "{self}");
        let warning = format!("warning: {self}; the result is not affected, but the run is much slower");
        WARNED.call_once(|| _ = writeln!(std::io::stderr(), "{warning}"));
    }
}

/// Whether this process was started by the test below.
#[cfg(any(test, fuzzing))]
fn is_expected() -> bool {
    std::env::var_os("MCC_TEST_DAMAGES_CODE").is_some()
}

#[cfg(test)]
pub mod tests {
    use crate::{LoadOptions, Program, RunOptions};
    use cranelift_codegen::ir::Function;

    /// Leaves a block without its last instruction.
    pub fn maybe_damage(function: &mut Function) {
        if super::is_expected() {
            let entry = function.layout.entry_block().unwrap();
            let last = function.layout.last_inst(entry).unwrap();
            function.layout.remove_inst(last);
        }
    }

    #[test]
    fn a_failure_of_cranelift_is_reported_once_and_the_result_is_right() {
        if super::is_expected() {
            let text = "int main(int n) { int h = 1; while (n--) h = h * 3 % 1000003; return h; }";
            let program = Program::parse("power.c", text, &LoadOptions::default()).unwrap();
            let expected = (0..30_000).fold(1, |h, _| h * 3 % 1_000_003).to_string();
            for _ in 0..2 {
                let run = program.run(&["30000"], &RunOptions::default()).unwrap();
                assert_eq!(run.result(), Some(&*expected));
            }
            return;
        }
        let mut child = std::process::Command::new(std::env::current_exe().unwrap());
        let output = child.arg("a_failure_of_cranelift").env("MCC_TEST_DAMAGES_CODE", "1").output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{errors}");
        assert_eq!(errors.matches("warning: Cranelift could not compile").count(), 1, "{errors}");
    }
}
