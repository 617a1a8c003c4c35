//! What SWI-Prolog cannot be the oracle for: loops, limits and errors. `tests/c/decisions.plt` has the rest.

use crate::{Context, Decision, Result, Term};

/// The verdict, or `None` if these steps bring none.
fn within(steps: usize, program: &str, negation: &str) -> Option<Result<bool>> {
    let context = Context::new();
    context.consult(program).unwrap();
    let mut decision = Decision::parse(&context, negation).unwrap();
    (0..steps).find_map(|_| decision.step().transpose())
}

fn has_solution(program: &str, goal: &str) -> bool {
    let verdict = within(2_000, program, &format!("neg([], ({goal}))"))
        .unwrap_or_else(|| panic!("{goal} does not end in {program}"));
    !verdict.unwrap_or_else(|error| panic!("{goal}: {error}"))
}

fn assert_raises(program: &str, goal: &str, formal: &str) {
    let error = within(2_000, program, &format!("neg([], ({goal}))")).unwrap().unwrap_err();
    assert_eq!(*error.formal(), formal.parse::<Term>().unwrap(), "{goal}");
}

const PATHS: [&str; 6] = [
    "path(X, Y) :- edge(X, Y). path(X, Y) :- edge(X, Z), path(Z, Y).",
    "path(X, Y) :- path(X, Z), edge(Z, Y). path(X, Y) :- edge(X, Y).",
    "path(X, Y) :- edge(X, Y) ; path(X, Z), path(Z, Y).",
    "path(X, Y) :- edge(X, Z), rest(Z, Y). rest(X, Y) :- path(X, Y) ; X = Y.",
    ":- table path/2. path(X, Y) :- path(X, Z), path(Z, Y). path(X, Y) :- edge(X, Y).",
    ":- table path/2. path(X, Y) :- edge(X, Z), ( Y = Z ; dif(Y, Z), path(Z, Y) ).",
];

#[test]
fn any_spelling_of_a_path_has_the_transitive_closure() {
    const NODES: usize = 6;
    let mut random = fastrand::Rng::with_seed(1);
    let pairs = || (0..NODES).flat_map(|from| (0..NODES).map(move |to| (from, to)));
    for rules in PATHS.iter().cycle().take(3 * PATHS.len()) {
        let mut reaches = [[(); NODES]; NODES].map(|row| row.map(|()| random.u8(0..4) == 0));
        let listed = |matrix: &[[bool; NODES]; NODES], form: fn(usize, usize) -> String| {
            pairs().filter(|(from, to)| matrix[*from][*to]).map(|(from, to)| form(from, to)).collect::<Vec<_>>()
        };
        let program = format!("{} {rules}", listed(&reaches, |from, to| format!("edge({from}, {to}).")).join(" "));
        for (via, (from, to)) in (0..NODES).flat_map(|via| pairs().map(move |pair| (via, pair))) {
            reaches[from][to] |= reaches[from][via] && reaches[via][to];
        }
        let paths = listed(&reaches, |from, to| format!("{from}-{to}")).join(",");
        let ground = "between(0, 5, X), between(0, 5, Y), neg(neg(path(X, Y)))";
        assert!(
            has_solution(&program, &format!("findall(X-Y, ({ground}), [{paths}]), setof(A-B, path(A, B), [{paths}])")),
            "{program}"
        );
    }
}

#[test]
fn a_dense_or_long_cycle_takes_few_steps() {
    let dense = "edge(X, Y) :- between(1, 20, X), between(1, 20, Y).";
    let ring = "edge(X, Y) :- between(1, 500, X), Y is X mod 500 + 1.";
    for program in
        [[dense, PATHS[0]], [dense, PATHS[1]], [ring, PATHS[0]], [ring, PATHS[1]]].map(|parts| parts.join(" "))
    {
        assert!(has_solution(&program, "\\+ path(1, 0), path(2, 1)"), "{program}");
    }
}

#[test]
fn a_loop_is_found_though_its_answers_multiply_with_no_further_call() {
    assert!(has_solution("p(0). p(X) :- p(_), between(1, 20, X).", "aggregate_all(count, p(_), 21)"));
}

#[test]
fn a_loop_is_found_though_it_passes_through_a_table() {
    let program = "s(X, W) :- s(X, X), s(_, W). s(X, X) :- member(X, [1, 2]).
        p(X, Y) :- p(Y, X). p(Z, Z) :- p(Z, _), s(Z, Z). p(Z, Z) :- p(Y, Y), s(Z, _).";
    assert!(has_solution(program, "\\+ s(0, 0), s(2, 1), \\+ s(X, X + 1), \\+ p(_, _), \\+ p(1, 1), \\+ p(2, _)"));
}

#[test]
fn a_generator_keeps_its_order_and_a_finite_search_its_duplicates() {
    let program = "bits([]). bits([B|Bs]) :- bits(Bs), member(B, [0, 1]). up(0). up(N) :- up(M), N is M + 1.";
    assert!(has_solution(program, "once((bits(Bs), sum_list(Bs, 2), length(Bs, 4))), Bs == [1, 1, 0, 0]"));
    assert!(has_solution(program, "up(N), N > 300, !, N == 301"));
    let diamond = format!("edge(a, b). edge(a, c). edge(b, d). edge(c, d). {}", PATHS[0]);
    assert!(has_solution(&diamond, "findall(Y, path(a, Y), [b, c, d, d])"));
}

#[test]
fn a_table_may_be_infinite_left_recursive_or_beneath_a_negation() {
    assert!(has_solution(":- table up/1. up(N) :- up(M), N is M + 1. up(0).", "up(N), N > 50"));
    let sums = "sum(S) --> sum(A), [+, B], { S is A + B }. sum(N) --> [N].";
    assert!(has_solution(sums, "phrase(sum(6), [1, +, 2, +, 3]), \\+ phrase(sum(_), [1, +])"));
    let game = ":- table wins/1. wins(N) :- member(Taken, [1, 2]), Left is N - Taken, Left >= 0, \\+ wins(Left).";
    assert!(has_solution(game, "wins(200), \\+ wins(201)"));
    let fib =
        ":- table fib/2. fib(N, N) :- N < 2, !. fib(N, F) :- A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.";
    assert!(has_solution(fib, "fib(100, 354224848179261915075)"));
}

#[test]
fn a_table_forgets_no_constraint() {
    let program =
        ":- table small/1, cycle/0. small(X) :- X in 1..2. cycle :- X #\\= Y, Y #\\= Z, Z #\\= X, [X, Y, Z] ins 1..2.";
    assert!(has_solution(program, "small(X), X = 2, \\+ (small(Y), Y = 3), \\+ cycle"));
}

#[test]
fn what_cannot_be_known_is_an_error_that_no_catch_hides() {
    assert_raises("p :- q(1).", "catch(p, _, fail)", "existence_error(procedure, q/1)");
    assert_raises("p :- format(hello).", "p", "existence_error(procedure, format/1)");
    assert_raises(":- table p/0. p :- \\+ p.", "p", "undecided(p)");
    assert_raises("", "catch(_ is random(6), _, fail)", "undecided(random(6))");
    assert_raises("p :- throw(up).", "p", "unhandled_exception(up)");
    assert_raises("p(a) => true.", "p(b)", "existence_error(matching_rule, p(b))");
    let doubt = within(100, "", "neg(X^freeze(X, fail))").unwrap().unwrap_err();
    assert_eq!(doubt.formal().parts().0, "undecided");
}

#[test]
fn rewriting_settles_what_a_run_cannot() {
    assert_eq!(within(1, "", "neg((X > 3, X < 2), [X:integer])"), Some(Ok(true)));
    assert_eq!(within(200, "up(0). up(s(N)) :- up(N).", "neg(N^(up(N), N = none))"), Some(Ok(true)));
}

#[test]
fn a_run_that_never_ends_returns_at_each_step() {
    assert_eq!(within(3, "", "neg(N^(between(1, inf, N), var(N)))"), None);
}

#[test]
fn a_global_is_refused_and_later_clauses_are_not_seen() {
    let context = Context::new();
    context.consult("p(a).").unwrap();
    for negation in ["neg(p(X))", "neg(sq(X:real, Y), [Y:integer(1, 0)])"] {
        assert_eq!(
            Decision::parse(&context, negation).err().unwrap().cause().formal().parts().0,
            "instantiation_error"
        );
    }
    let mut decision = Decision::parse(&context, "neg(p(b))").unwrap();
    context.consult("p(b).").unwrap();
    let verdicts = std::thread::spawn(move || (decision.step(), decision.step())).join().unwrap();
    assert_eq!(verdicts, (Ok(Some(true)), Ok(Some(true))));
}

#[test]
fn a_library_predicate_ignores_a_program_s_own_of_the_same_name() {
    assert!(has_solution("member(mine, _).", "member(mine, []), \\+ memberchk(mine, []), lists:member(a, [a])"));
    assert!(has_solution("neg(_, _).", "true"));
}

#[test]
fn deep_recursion_and_shared_terms_need_no_stack_and_little_time() {
    let program = "size([], 0). size([_|T], N) :- size(T, M), N is M + 1.
        double(0, T, T) :- !. double(N, T, D) :- M is N - 1, double(M, f(T, T), D).";
    assert!(has_solution(program, "length(L, 30000), size(L, 30000)"));
    assert!(has_solution(
        program,
        "double(100, X, A), double(100, Y, B), A @< B, A = B, X == Y, copy_term(A, C), C =@= A"
    ));
    assert!(!has_solution("", "X = f(X)"));
}
