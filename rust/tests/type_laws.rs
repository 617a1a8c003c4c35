//! The type algebra, held against point membership in the types' descriptions.
//!
//! A claim about all values is tried on many points. A claim that some value exists needs a witness,
//! which the core may suggest but only the model may accept.

mod model;

use std::sync::LazyLock;

use model::{Kind, Value, app, atom, int, kinds, list, values};
use negsimp::{Context, Names, Symbol, SymbolKind, Term, Type};
use proptest::prelude::*;

static CONTEXT: LazyLock<Context> = LazyLock::new(|| {
    let context = Context::new();
    context.consult(model::DECLARATIONS).unwrap();
    context
});

/// Every bound, a number in each gap between bounds, and small members of each recursive type.
static LANDMARKS: LazyLock<Vec<(Value, Term)>> = LazyLock::new(|| {
    let gaps = [-9, -3, -1, 3, 5, 7, 9, 11, 13].map(|quarters| Value::Exact(quarters, 4));
    let floats = [-2.0, 0.0, 0.05, 0.1f64.next_up(), 1.5, 3.0, 9.5].map(Value::Float);
    let others = [int(-7), int(7), Value::Exact(1, 20), Value::Exact(5, 2), Value::Nil, Value::Text("a".into())];
    let mut all = [&model::numbers()[..], &gaps, &floats, &others, &["a", "b", "leaf"].map(atom)].concat();
    for x in [int(0), int(1), Value::Float(1.0), atom("a")] {
        let (leaf, single) = (atom("leaf"), app("g", [x.clone(), Value::Nil]));
        let twig = app("node", [leaf.clone(), x.clone(), leaf.clone()]);
        all.extend([app("f", [x.clone()]), app("f", [app("f", [x.clone()])]), app("[|]", [x.clone(), x.clone()])]);
        all.extend([list(&[int(2), x.clone()]), list(&[list(&[x])]), app("g", [int(2), single.clone()])]);
        all.extend([app("node", [twig.clone(), int(2), leaf]), twig, single.clone()]);
        all.push(app("g", [int(2), list(&[single])]));
    }
    all.into_iter().map(with_term).collect()
});

fn with_term(value: Value) -> (Value, Term) {
    let term = value.to_string().parse().unwrap();
    (value, term)
}

fn read(kind: &Kind) -> Type {
    CONTEXT.read_type(&kind.to_string().parse().unwrap()).unwrap()
}

fn value_of(term: &Term) -> Value {
    match term {
        Term::Number(_) => {
            let text = term.to_text(&Names::new()).unwrap();
            let (numerator, denominator) = text.split_once('r').unwrap_or((&text, "1"));
            Value::Exact(numerator.parse().unwrap(), denominator.parse().unwrap())
        }
        Term::Float(float) => Value::Float(*float),
        Term::Symbol(symbol) if *symbol == Symbol::NIL => Value::Nil,
        Term::Symbol(symbol) if symbol.kind() == SymbolKind::Atom => atom(symbol.text()),
        Term::Symbol(symbol) if symbol.kind() == SymbolKind::String => Value::Text(symbol.text().into()),
        Term::Symbol(symbol) => panic!("{symbol:?} has no text"),
        Term::Compound(node) => app(node.name().text(), node.args().iter().map(value_of).collect::<Vec<_>>()),
        Term::Var(_) => panic!("a member of a type must be ground"),
    }
}

fn samples(of: &Type) -> Vec<(Value, Term)> {
    of.samples(4, 1).unwrap().into_iter().map(|term| (value_of(&term), term)).collect()
}

/// The landmarks, and points on both sides of each type's border.
fn points(types: &[&Type]) -> Vec<(Value, Term)> {
    let near = types.iter().flat_map(|of| [samples(of), samples(&of.complement())]).flatten();
    near.chain(LANDMARKS.iter().cloned()).collect()
}

/// The type has just the points that `expected` accepts, and is called empty only if it has none.
fn check(of: &Type, points: &[(Value, Term)], expected: impl Fn(&Value) -> bool) -> Result<(), TestCaseError> {
    let own = samples(of);
    let mut inhabited = false;
    for (value, term) in points.iter().chain(&own) {
        prop_assert_eq!(of.contains(term).unwrap(), expected(value), "{} in {}", term, of.to_term());
        inhabited |= expected(value);
    }
    prop_assert_eq!(of.is_empty().unwrap(), !inhabited, "emptiness of {}", of.to_term());
    Ok(())
}

fn is_same_set(a: &Type, b: &Type) -> bool {
    a.is_subtype(b).unwrap() && b.is_subtype(a).unwrap()
}

proptest! {
    #![proptest_config(model::seeded(100))]

    #[test]
    fn a_type_has_the_members_that_it_describes(a in kinds(4), more in prop::collection::vec(values(), 8)) {
        let of = read(&a);
        let points = [points(&[&of]), more.into_iter().map(with_term).collect()].concat();
        check(&of, &points, |value| a.has(value))?;
        check(&of.complement(), &points, |value| !a.has(value))?;
    }

    #[test]
    fn and_and_or_work_point_by_point(a in kinds(3), b in kinds(3)) {
        let (x, y) = (read(&a), read(&b));
        let points = points(&[&x, &y]);
        check(&x.and(&y), &points, |value| a.has(value) && b.has(value))?;
        check(&x.or(&y), &points, |value| a.has(value) || b.has(value))?;
    }

    #[test]
    fn a_subtype_is_one_with_no_member_outside(a in kinds(3), b in kinds(3), wrapper in 0..4usize) {
        // Two unrelated types mostly differ in a scalar, which would leave the recursive cases untried.
        let [a, b] = [a, b].map(|of| match ["list", "tree", "rose"].get(wrapper) {
            Some(name) => Kind::Declared(name, vec![of]),
            None => of,
        });
        let (x, y) = (read(&a), read(&b));
        let points = points(&[&x, &y, &x.and(&y.complement())]);
        let outside = points.iter().find(|(value, _)| a.has(value) && !b.has(value));
        prop_assert_eq!(x.is_subtype(&y).unwrap(), outside.is_none(), "outside: {:?}", outside);
    }

    #[test]
    fn the_boolean_laws_are_provable(a in kinds(3), b in kinds(3), c in kinds(2)) {
        let (a, b, c) = (read(&a), read(&b), read(&c));
        prop_assert!(a.and(&a.complement()).is_empty().unwrap());
        let laws = [
            ("excluded middle", a.or(&a.complement()), Type::ANY),
            ("double complement", a.complement().complement(), a.clone()),
            ("commutativity", a.and(&b), b.and(&a)),
            ("associativity", a.or(&b).or(&c), a.or(&b.or(&c))),
            ("absorption", a.or(&a.and(&b)), a.clone()),
            ("distribution", a.and(&b.or(&c)), a.and(&b).or(&a.and(&c))),
            ("De Morgan", a.and(&b).complement(), a.complement().or(&b.complement())),
        ];
        for (law, left, right) in laws {
            prop_assert!(is_same_set(&left, &right), "{}", law);
        }
    }

    #[test]
    fn constructors_distribute_over_intersection(a in kinds(2), b in kinds(2)) {
        let both = Kind::And(a.clone().into(), b.clone().into());
        for name in ["list", "tree", "optional", "rose"] {
            let of = |element: &Kind| read(&Kind::Declared(name, vec![element.clone()]));
            prop_assert!(is_same_set(&of(&a).and(&of(&b)), &of(&both)), "{}", name);
        }
    }

    #[test]
    fn a_written_type_reads_back_as_the_same_set(a in kinds(4), b in kinds(2)) {
        let of = read(&a).and(&read(&b).complement());
        let text = of.to_term().to_text(&Names::new()).unwrap();
        let again = CONTEXT.read_type(&text.parse().unwrap()).unwrap();
        check(&again, &points(&[&of, &again]), |value| a.has(value) && !b.has(value))?;
        prop_assert!(is_same_set(&of, &again), "written as {}", text);
    }

    #[test]
    fn a_finite_type_lists_each_member_once(a in kinds(3), members in prop::collection::vec(values(), 0..8)) {
        let digits = Kind::Integers(model::Bound::Closed(int(0)), model::Bound::Open(int(3)));
        let pairs = Kind::Term("g", vec![digits.clone(), digits]);
        let finite = Kind::Or(Kind::OneOf(members.clone()).into(), pairs.into());
        let mut expected = members;
        expected.extend((0..9).map(|n| app("g", [int(n / 3), int(n % 3)])));
        let mut expected: Vec<_> = expected.iter().filter(|value| !a.has(value)).map(Value::to_string).collect();
        expected.sort();
        expected.dedup();

        let listed = read(&finite).and(&read(&a).complement()).values(100).unwrap();
        let mut listed: Vec<_> = listed.unwrap().iter().map(|term| value_of(term).to_string()).collect();
        listed.sort();
        prop_assert_eq!(listed, expected);
    }
}
