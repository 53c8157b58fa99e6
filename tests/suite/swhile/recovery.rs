//! Several syntax errors in one file.

use crate::p::assert_errors_at_marks;

#[test]
fn each_slip_gives_one_error() {
    let programs = [
        "X0 := cdr(X1;  --!\nX1 := ε;\nX2 = X1;  --!\nX0 := unknown(X1);",
        "X0 := X1  --!\nX1 := ε X2 := ε;  --!\nX3 := ;  --!",
        "if X1 = then  --!\n  X0 := ;  --!\nelsif X1 X2 then  --!\n  null;\nelse\n  X0 := );  --!\nend if;",
        "while X1 do  --!\n  X1 := cdr X1;  --!\nend loop;\nX0 := ε;",
        "whle X1 loop  --!\n  X1 := cdr(X1);\nend loop;\nX0 := &;  --!",
        "if X1 then\n  null;\nelseif X2 then  --!\n  null;\nelse\n  null;\nend if;\nX0 := &;  --!",
        "while X1 loop\n  X1 := ;  --!\nend if;  --!\nX0 := ε;",
        "while X1 loop\n  if X1 then\n    null;\nend loop;  --!\nX0 := &;  --!",
        "X0 := ε;\nend loop;  --!\nX0 := &;  --!",
        "for I := 1 .. 2 loop  --!\n  X0 := end;  --!\nend loop;",
        "if X1 = or else X2 and then X1 then  --!\n  null;\nend if;\nloop := ε;  --!",
        "case X1 is\n  when 'a' -> null;  --!\n  when 'b' => X0 := ;  --!\n  when others => null;\nend case;",
        "package COMPUTABLES is\n  function f STRING;  --!\n  type T STRING;  --!\nend COMPUTABLES;\nX0 := ;  --!",
        "package COMPUTABLES is\n  type T is STRING;\nX0 := ε;  --!\nX1 := ε;\nX0 := ;  --!",
        "X0 := { X1 := ; };  --!\nX0 := < 'a' 'b' ];  --!",
        "def main(X1) begin  --!\n  X0 := ;  --!\nend def;\ndef f begin\n  X0 = X1;  --!\nend def;",
        "def f begin\n  X0 := X1;\ndef main begin  --!\n  X0 := ;  --!\nend def;",
    ];
    programs.into_iter().for_each(|text| assert_errors_at_marks("t.swhile", text));
}
