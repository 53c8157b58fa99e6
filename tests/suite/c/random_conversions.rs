//! Random programs that mix all the integer types, with casts, `~` and the preprocessor.
//!
//! The writer works out each value as C does, only so as to drop the expressions in which one outgrows its type.

use fastrand::Rng;

#[derive(Clone, Copy)]
struct Type {
    name: &'static str,
    bits: u32,
    is_signed: bool,
}

const fn ty(name: &'static str, bits: u32, is_signed: bool) -> Type {
    Type { name, bits, is_signed }
}

const INT: Type = ty("int", 32, true);
const UNSIGNED: Type = ty("unsigned", 32, false);
const LONG: Type = ty("long", 64, true);
const UNSIGNED_LONG: Type = ty("unsigned long", 64, false);

const TYPES: [Type; 11] = [
    INT,
    UNSIGNED,
    LONG,
    UNSIGNED_LONG,
    ty("long long", 64, true),
    ty("unsigned int", 32, false),
    ty("char", 8, true),
    ty("signed char", 8, true),
    ty("unsigned char", 8, false),
    ty("short", 16, true),
    ty("unsigned short", 16, false),
];

const LITERALS: [(&str, i128, Type); 14] = [
    ("0", 0, INT),
    ("1", 1, INT),
    ("3", 3, INT),
    ("15", 15, INT),
    ("300", 300, INT),
    ("70000", 70000, INT),
    ("2u", 2, UNSIGNED),
    ("200u", 200, UNSIGNED),
    ("7L", 7, LONG),
    ("9UL", 9, UNSIGNED_LONG),
    ("'a'", 97, INT),
    ("'\\377'", -1, INT),
    ("0xFFFFFFF0", 0xFFFF_FFF0, UNSIGNED),
    ("5000000000", 5_000_000_000, LONG),
];

impl Type {
    fn wrap(self, value: i128) -> i128 {
        let least = if self.is_signed { -(1 << (self.bits - 1)) } else { 0 };
        (value - least).rem_euclid(1 << self.bits) + least
    }

    fn fit(self, value: i128) -> Option<i128> {
        (self.wrap(value) == value).then_some(value)
    }

    fn promoted(self) -> Type {
        if self.bits < 32 { INT } else { self }
    }

    fn common(self, other: Type) -> Type {
        std::cmp::max_by_key(self.promoted(), other.promoted(), |ty| (ty.bits, !ty.is_signed))
    }

    /// What an assignment stores.
    fn store(self, value: i128) -> Option<i128> {
        if self.bits < 32 || (!self.is_signed && value < 0) {
            Some(self.wrap(value))
        } else {
            self.fit(value)
        }
    }
}

#[derive(Clone)]
struct Value {
    text: String,
    number: i128,
    ty: Type,
}

/// Defines `int {prefix}run(int x, unsigned int u)`, which ignores its arguments.
pub fn program(rng: &mut Rng, prefix: &str) -> String {
    let mut writer = Writer { rng, variables: Vec::new(), is_in_directive: false };
    let mut text =
        "#define @AS(type, x) ((type)(x))\nint @run(int x, unsigned int u) {\nlong sum = 0;\n".to_string();
    for _ in 0..12 {
        let (statement, changed) = std::iter::repeat_with(|| writer.statement()).flatten().next().unwrap();
        text += &format!("{statement}\nsum = (sum * 31 + (long)({changed} % 1000003)) % 1000003;\n");
    }
    text += &writer.conditional();
    (text + "return sum;\n}\n").replace('@', prefix)
}

struct Writer<'r> {
    rng: &'r mut Rng,
    variables: Vec<Value>,
    is_in_directive: bool,
}

impl Writer<'_> {
    /// A statement and the variable that it changes.
    fn statement(&mut self) -> Option<(String, String)> {
        let value = self.expression(3)?;
        if self.variables.len() < 3 || self.rng.bool() {
            let ty = self.rng.choice(TYPES)?;
            let name = format!("v{}", self.variables.len());
            let (declared, place, initialiser) = match self.rng.u8(..4) {
                0 => (format!("{name}[2]"), format!("{name}[1]"), format!("{{0, {}}}", value.text)),
                _ => (name.clone(), name, value.text),
            };
            self.variables.push(Value { text: place.clone(), number: ty.store(value.number)?, ty });
            return Some((format!("{} {declared} = {initialiser};", ty.name), place));
        }
        let index = self.rng.usize(..self.variables.len());
        let old = self.variables[index].clone();
        let operator = self.rng.choice(["+", "-", "*", "/", "%", "&", "|", "^", "++", "--"])?;
        let (statement, new) = if operator.len() == 2 {
            let one = Value { text: "1".into(), number: 1, ty: INT };
            (format!("sum += {}{operator} % 7 == 1;", old.text), binary(&old, &operator[1..], &one)?)
        } else {
            (format!("{} {operator}= {};", old.text, value.text), binary(&old, operator, &value)?)
        };
        self.variables[index].number = old.ty.store(new.number)?;
        Some((statement, old.text))
    }

    fn conditional(&mut self) -> String {
        self.is_in_directive = true;
        let mut test = || std::iter::repeat_with(|| self.expression(2)).flatten().next().unwrap().text;
        let tests = format!("#if {} < {}\nsum += 1;\n", test(), test());
        let name = self.rng.choice(["@AS", "@NONE", "__STDC__", "__STDC_VERSION__"]).unwrap();
        let middle = match self.rng.u8(..3) {
            0 => format!("#if 1\n#undef @AS\n#endif\n#elif defined {name} && __STDC_VERSION__ >= 199901L"),
            1 => format!("#elifdef {name}"),
            _ => format!("#elifndef {name}"),
        };
        format!("{tests}{middle}\nsum += 2;\n#else\nsum += 3;\n#endif\n")
    }

    fn leaf(&mut self) -> Option<Value> {
        if !self.is_in_directive && !self.variables.is_empty() && self.rng.u8(..3) > 0 {
            return self.rng.choice(&self.variables).cloned();
        }
        let (text, number, ty) = self.rng.choice(LITERALS)?;
        let widened = if text.contains(['u', 'U']) { UNSIGNED_LONG } else { LONG };
        Some(Value { text: text.into(), number, ty: if self.is_in_directive { widened } else { ty } })
    }

    fn expression(&mut self, depth: u8) -> Option<Value> {
        if depth == 0 || self.rng.u8(..5) == 0 {
            return self.leaf();
        }
        let a = self.expression(depth - 1)?;
        let ty = a.ty.promoted();
        let mut value = match self.rng.u8(..10) {
            0 if ty.is_signed => Value { text: format!("(- {})", a.text), number: ty.fit(-a.number)?, ty },
            0 => Value { text: format!("(- {})", a.text), number: ty.wrap(-a.number), ty },
            1 => Value { text: format!("~{}", a.text), number: ty.wrap(!a.number), ty },
            2 | 3 if !self.is_in_directive => {
                let ty = self.rng.choice(TYPES)?;
                let text = if self.rng.bool() {
                    format!("({}){}", ty.name, a.text)
                } else {
                    format!("@AS({}, {})", ty.name, a.text)
                };
                Value { text, number: ty.wrap(a.number), ty }
            }
            4 => {
                let [b, c] = [self.expression(depth - 1)?, self.leaf()?];
                let ty = b.ty.common(c.ty);
                let number = ty.wrap(if a.number != 0 { b.number } else { c.number });
                Value { text: format!("({} ? {} : {})", a.text, b.text, c.text), number, ty }
            }
            5 => {
                let count = self.rng.u8(..6);
                let (mark, number) =
                    if self.rng.bool() { ("<<", a.number << count) } else { (">>", a.number >> count) };
                Value { text: format!("({} {mark} {count})", a.text), number: ty.fit(number)?, ty }
            }
            _ => {
                let operator = self.rng.choice(["+", "-", "*", "/", "%", "&", "|", "^", "<", "==", ">="])?;
                binary(&a, operator, &self.expression(depth - 1)?)?
            }
        };
        if self.is_in_directive && value.ty.bits < 64 {
            value.ty = LONG;
        }
        Some(value)
    }
}

/// `None` if the result outgrows its type.
fn binary(left: &Value, operator: &str, right: &Value) -> Option<Value> {
    let ty = left.ty.common(right.ty);
    let [a, b] = [left, right].map(|side| ty.wrap(side.number));
    let (number, ty) = match operator {
        "+" => (ty.fit(a + b).or(ty.fit(left.number + right.number))?, ty),
        "-" => (ty.fit(a - b).or(ty.fit(left.number - right.number))?, ty),
        "*" => (ty.fit(a.checked_mul(b).filter(|product| product.abs() < 1 << 100)?)?, ty),
        "/" => (ty.fit(a.checked_div(b)?)?, ty),
        "%" => (ty.fit(a.checked_div(b)?).map(|_| a % b)?, ty),
        "&" => (a & b, ty),
        "|" => (a | b, ty),
        "^" => (a ^ b, ty),
        "<" => ((a < b).into(), INT),
        "==" => ((a == b).into(), INT),
        _ => ((a >= b).into(), INT),
    };
    Some(Value { text: format!("({} {operator} {})", left.text, right.text), number, ty })
}
