//! Formulas as plain trees, with a reader and an evaluator that owe nothing to the library.
//! Unlike the library's, this reader keeps a double negation.

use std::fmt;

use fastrand::Rng;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tree {
    Const(bool),
    Var(String),
    Not(Box<Tree>),
    Op(Op, Vec<Tree>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    Iff,
    Implies,
    Or,
    Xor,
    And,
    Ite,
    AtMost(usize),
    AtLeast(usize),
    Exactly(usize),
}

/// Loosest first.
const INFIX: [(Op, &str); 5] = [
    (Op::Iff, "<->"),
    (Op::Implies, "->"),
    (Op::Or, "|"),
    (Op::Xor, "xor"),
    (Op::And, "&"),
];

pub fn not(tree: &Tree) -> Tree {
    match tree {
        Tree::Const(value) => Tree::Const(!value),
        _ => Tree::Not(Box::new(tree.clone())),
    }
}

/// The and or the or of any number of trees, with no brackets round those of its own kind.
pub fn join(op: Op, trees: impl IntoIterator<Item = Tree>) -> Tree {
    let open = |tree| match tree {
        Tree::Op(inner, operands) if inner == op => operands,
        tree => vec![tree],
    };
    let mut operands = Vec::from_iter(trees.into_iter().flat_map(open));
    match operands.len() {
        0 => Tree::Const(op == Op::And),
        1 => operands.remove(0),
        _ => Tree::Op(op, operands),
    }
}

impl Tree {
    /// With about `size` leaves, and every connective.
    pub fn random(rng: &mut Rng, names: &[&str], size: usize) -> Tree {
        let counts = [Op::AtMost, Op::AtLeast, Op::Exactly];
        let (op, arity) = match rng.usize(..20) {
            0..6 => (Op::And, rng.usize(2..=size.clamp(2, 4))),
            6..12 => (Op::Or, rng.usize(2..=size.clamp(2, 4))),
            12..15 => (Op::Implies, 2),
            15 | 16 => (Op::Iff, 2),
            17 => (Op::Xor, 2),
            18 => (Op::Ite, 3),
            _ => (counts[rng.usize(..3)](rng.usize(..4)), rng.usize(..5)),
        };
        let tree = match size {
            ..=1 if rng.usize(..25) == 0 => Tree::Const(rng.bool()),
            ..=1 => Tree::Var(names[rng.usize(..names.len())].to_owned()),
            _ => {
                let operand = |at| Tree::random(rng, names, (size + at) / arity.max(2));
                Tree::Op(op, (0..arity).map(operand).collect())
            }
        };
        if rng.usize(..3) == 0 {
            not(&tree)
        } else {
            tree
        }
    }

    pub fn read(text: &str) -> Tree {
        let spaced = ["(", ")", ",", "!"].iter();
        let spaced = spaced.fold(text.to_owned(), |text, s| {
            text.replace(s, &format!(" {s} "))
        });
        let mut words = Vec::from_iter(spaced.split_whitespace().rev());
        let tree = read_infix(&mut words, 0);
        assert!(words.is_empty(), "{text}");
        tree
    }

    pub fn holds(&self, value: &dyn Fn(&str) -> bool) -> bool {
        let (op, operands) = match self {
            Tree::Const(value) => return *value,
            Tree::Var(name) => return value(name),
            Tree::Not(inner) => return !inner.holds(value),
            Tree::Op(op, operands) => (*op, operands),
        };
        let v = Vec::from_iter(operands.iter().map(|operand| operand.holds(value)));
        let trues = v.iter().filter(|&&value| value).count();
        match op {
            Op::Iff => trues != 1,
            Op::Implies => v[0] <= v[1],
            Op::Or => trues > 0,
            Op::Xor => trues == 1,
            Op::And => trues == v.len(),
            Op::Ite => v[if v[0] { 1 } else { 2 }],
            Op::AtMost(bound) => trues <= bound,
            Op::AtLeast(bound) => trues >= bound,
            Op::Exactly(bound) => trues == bound,
        }
    }

    /// Its value in each row, where the first name is the highest digit.
    pub fn table(&self, names: &[&str]) -> Vec<bool> {
        let place = |name: &str| names.iter().rev().position(|&n| n == name).expect(name);
        let rows = 0..1 << names.len();
        Vec::from_iter(rows.map(|row| self.holds(&|name| row >> place(name) & 1 == 1)))
    }

    /// Itself and all that it holds.
    pub fn parts(&self) -> Vec<&Tree> {
        let inner = match self {
            Tree::Not(inner) => inner.parts(),
            Tree::Op(_, operands) => operands.iter().flat_map(Tree::parts).collect(),
            _ => Vec::new(),
        };
        inner.into_iter().chain([self]).collect()
    }

    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for part in self.parts() {
            match part {
                Tree::Var(name) if !names.contains(&&**name) => names.push(&**name),
                _ => {}
            }
        }
        names
    }

    /// Without brackets round nested ands and ors, whose operands are then sorted if need be.
    pub fn flat(&self, is_sorted: bool) -> Tree {
        match self {
            Tree::Not(inner) => not(&inner.flat(is_sorted)),
            Tree::Op(op, operands) => {
                let operands = operands.iter().map(|operand| operand.flat(is_sorted));
                if !matches!(op, Op::And | Op::Or) {
                    return Tree::Op(*op, operands.collect());
                }
                let mut tree = join(*op, operands);
                if let (Tree::Op(_, operands), true) = (&mut tree, is_sorted) {
                    operands.sort();
                }
                tree
            }
            _ => self.clone(),
        }
    }

    /// Its operands if it is taken for an and or an or, which may have one or none.
    pub fn split(&self, op: Op) -> Vec<Tree> {
        match self {
            Tree::Op(own, operands) if *own == op => operands.clone(),
            Tree::Const(value) if *value == (op == Op::And) => Vec::new(),
            _ => vec![self.clone()],
        }
    }
}

fn read_infix(words: &mut Vec<&str>, level: usize) -> Tree {
    let Some(&(op, sign)) = INFIX.get(level) else {
        return read_operand(words);
    };
    let mut operands = vec![read_infix(words, level + 1)];
    while words.pop_if(|word| *word == sign).is_some() {
        operands.push(read_infix(words, level + usize::from(op != Op::Implies)));
    }
    if operands.len() > 1 && matches!(op, Op::And | Op::Or) {
        return Tree::Op(op, operands);
    }
    let pair = |left, right| Tree::Op(op, vec![left, right]);
    operands.into_iter().reduce(pair).unwrap()
}

fn read_operand(words: &mut Vec<&str>) -> Tree {
    let bound = |words: &mut Vec<&str>| {
        assert_eq!(words.pop(), Some("("));
        words.pop().unwrap().parse().unwrap()
    };
    let op = match words.pop().unwrap() {
        "!" => return not(&read_operand(words)),
        "(" => {
            let inner = read_infix(words, 0);
            assert_eq!(words.pop(), Some(")"));
            return inner;
        }
        word @ ("true" | "false") => return Tree::Const(word == "true"),
        "ite" => Op::Ite,
        "atmost" => Op::AtMost(bound(words)),
        "atleast" => Op::AtLeast(bound(words)),
        "exactly" => Op::Exactly(bound(words)),
        name => return Tree::Var(name.to_owned()),
    };
    let mut operands = Vec::new();
    while words.pop() != Some(")") {
        operands.push(read_infix(words, 0));
    }
    Tree::Op(op, operands)
}

/// In the standard syntax, with all brackets and with every name in quotes.
impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (op, operands) = match self {
            Tree::Const(value) => return write!(f, "{value}"),
            Tree::Var(name) => return write!(f, "\"{}\"", name.replace('"', "\"\"")),
            Tree::Not(inner) => return write!(f, "!{inner}"),
            Tree::Op(op, operands) => (*op, Vec::from_iter(operands.iter().map(Tree::to_string))),
        };
        let rest = String::from_iter(operands.iter().map(|operand| format!(", {operand}")));
        match (op, INFIX.iter().find(|pair| pair.0 == op)) {
            (_, Some((_, sign))) => write!(f, "({})", operands.join(&format!(" {sign} "))),
            (Op::AtMost(bound), _) => write!(f, "atmost({bound}{rest})"),
            (Op::AtLeast(bound), _) => write!(f, "atleast({bound}{rest})"),
            (Op::Exactly(bound), _) => write!(f, "exactly({bound}{rest})"),
            _ => write!(f, "ite({})", operands.join(", ")),
        }
    }
}
