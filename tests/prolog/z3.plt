:- module(test_z3, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).
:- use_module(support/linear).
:- use_module(support/smt).

/** <module> Z3 proves that the answers to random arithmetic goals are right

Three claims are proved for all values of the globals: no answer is wrong, none is lost, and no two overlap.
*/

sort_of(clpfd, 'Int').
sort_of(clpq, 'Real').

%   Each answer is a goal about the globals: what copy_term/3 shows, with its other variables quantified.
answers(Way, problem(Globals, Given, Goal, Locals), Answers) :-
    findall(Values-Goals, shown(Way, Globals, Given, Goal, Locals, Values, Goals), Shown),
    maplist(about(Globals), Shown, Answers).

shown(Way, Globals, Given, Goal, Locals, Values, [Formula|Goals]) :-
    call(Given),
    negate(Way, Goal, Locals, Unposted),
    copy_term(Globals-Unposted, Values-Formula, Goals).

negate(neg, Goal, Locals, true) :- neg(Goal, Locals).
negate(neg_post, Goal, Locals, true) :- neg_post(Goal, Locals).
negate(neg_simplify, Goal, Locals, Formula) :- neg_simplify(Goal, Locals, Formula).

about(Globals, Values-Goals, exists(Hidden, Body)) :-
    term_variables(Values-Goals, Hidden),
    comma_list(Body, [Values = Globals|Goals]).

%   Goals that have a solution just if a claim is false.
faults(problem(_, Given, Goal, Locals), Answers, [wrong-(Some, #\ Truth), lost-(Truth, #\ Some), overlap-Twice]) :-
    Truth = (Given, neg(Goal, Locals)),
    foldl([Answer, Others, (Answer ; Others)]>>true, Answers, false, Some),
    twice(Some, Twice).

%   Twice holds where Prolog would find two solutions of Goal.
twice(exists(Vars, Goal), Twice) => twice(Goal, Inner), Twice = exists(Vars, Inner).
twice(_:Goal, Twice) => twice(Goal, Twice).
twice((A ; B), Twice) => twice(A, InA), twice(B, InB), Twice = (A, B ; InA ; InB).
twice((A, B), Twice) =>
    maplist(twice, [A, B], Inner),
    maplist(also, Inner, [B, A], [Left, Right]),
    either(Left, Right, Twice).
twice(_, Twice) => Twice = false.

also(false, _, Both) => Both = false.
also(A, B, Both) => Both = (A, B).

either(false, B, Either) => Either = B.
either(A, B, Either) => Either = (A ; B).

%   Verdict is `proved`, `unknown` or refuted(Faults).
verdict(Solver, Problem, Answers, Verdict) :-
    faults(Problem, Answers, Faults),
    pairs_keys_values(Faults, Names, Goals),
    sort_of(Solver, Sort),
    satisfiable(Sort, Goals, Found),
    findall(Name, ( nth1(Place, Found, sat), nth1(Place, Names, Name) ), Refuted),
    (   Refuted \== []
    ->  Verdict = refuted(Refuted)
    ;   memberchk(unknown, Found)
    ->  Verdict = unknown
    ;   Verdict = proved
    ).

problem(flat, Solver, Seed, Problem) :-
    linear_problem(Solver, Seed, Problem).
problem(nested, Solver, Seed, Problem) :-
    Depth is 2 + Seed mod 2,
    nested_problem(Solver, Depth, Seed, Problem).
problem(polynomial, Solver, Seed, Problem) :-
    polynomial_problem(Solver, Seed, Problem).

%   An answer that only repeats the negation is trivially right, so Form says whether any is left.
outcome(Kind, Solver, Way, Seed, outcome(Seed, Verdict, Form)) :-
    problem(Kind, Solver, Seed, Problem),
    answers(Way, Problem, Answers),
    verdict(Solver, Problem, Answers, Verdict),
    (   sub_term(Part, Answers),
        subsumes_term(neg(_, _), Part)
    ->  Form = delayed
    ;   Form = rewritten
    ).

%   trial(Kind, Solver, Way, FirstSeed, Goals, LeastProved, LeastProvedWithNoNegation)
trial(flat,       clpfd, neg,          1000, 60, 57, 50).
trial(flat,       clpfd, neg_post,     2000, 40, 37, 33).
trial(flat,       clpfd, neg_simplify, 3000, 40, 37, 33).
trial(flat,       clpq,  neg,          4000, 60, 60, 60).
trial(flat,       clpq,  neg_post,     5000, 40, 40, 30).
trial(flat,       clpq,  neg_simplify, 6000, 40, 40, 40).
trial(nested,     clpfd, neg,             8,  5,  4,  4).
trial(nested,     clpfd, neg_post,        1,  2,  2,  2).
trial(nested,     clpq,  neg,             1, 12, 12, 12).
trial(nested,     clpq,  neg_simplify,   13,  8,  8,  8).
trial(polynomial, clpfd, neg,             1, 12, 10, 10).
trial(polynomial, clpq,  neg,             1, 12, 11, 11).
trial(polynomial, clpq,  neg_simplify,   13, 12, 11, 11).

%   tampered(Solver, Problem, Old, New, Fault): writing New for Old in the answers brings in the fault.
tampered(clpfd, problem([X], true, (Y #= X + 1, Y #> 5), [Y]), inf..4, inf..5, wrong).
tampered(clpfd, problem([X], true, (Y #= X + 1, Y #> 5), [Y]), inf..4, inf..3, lost).
tampered(clpq, problem([X], true, {Y > 3, X >= Y}, [Y]), V =< 3, V < 3, lost).

replaced(Old, New, Term, Changed) :-
    subsumes_term(Old, Term),
    copy_term(Old-New, Term-Changed).

:- begin_tests(z3).

test(answers_are_equivalent_to_the_negation, forall(trial(Kind, Solver, Way, First, Count, LeastProved, LeastPlain))) :-
    Last is First + Count - 1,
    numlist(First, Last, Seeds),
    maplist(outcome(Kind, Solver, Way), Seeds, Outcomes),
    findall(Seed-Faults, member(outcome(Seed, refuted(Faults), _), Outcomes), Refuted),
    assertion(Refuted == []),
    aggregate_all(count, member(outcome(_, proved, _), Outcomes), Proved),
    assertion(Proved >= LeastProved),
    aggregate_all(count, member(outcome(_, proved, rewritten), Outcomes), Plain),
    assertion(Plain >= LeastPlain).

test(a_tampered_bound_is_refuted, [forall(tampered(Solver, Problem, Old, New, Fault)), Verdict == refuted([Fault])]) :-
    answers(neg, Problem, Answers),
    assertion(verdict(Solver, Problem, Answers, proved)),
    mapsubterms(replaced(Old, New), Answers, Tampered),
    verdict(Solver, Problem, Tampered, Verdict).

test(a_dropped_or_repeated_answer_is_refuted, Verdicts == [proved, refuted([lost]), refuted([overlap])]) :-
    Problem = problem([X,Y], true, (X #> 0, Y #> X), []),
    answers(neg, Problem, [First|Rest]),
    maplist(verdict(clpfd, Problem), [[First|Rest], Rest, [First, First|Rest]], Verdicts).

test(an_overlap_within_a_formula_is_refuted, Verdict == refuted([overlap])) :-
    verdict(clpfd, problem([X,Y], true, (X #> 0, Y #> 0), []), [(true, (X #=< 0 ; Y #=< 0))], Verdict).

test(z3_is_given_prologs_own_arithmetic, Verdicts == [sat]) :-
    findall(Expression #= Value,
            ( between(-7, 7, A),
              member(N, [-3, 2, 3]),
              member(Expression, [A mod N, A // N, abs(A), min(A, N), max(A, N)]),
              Value is Expression
            ),
            Equations),
    comma_list(All, Equations),
    satisfiable('Int', [All], Verdicts).

:- end_tests(z3).
