:- module(test_constructs, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(dcg/basics)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/debug)).

/** <module> Prolog as people write it: cuts, =>, term inspection, is/2, findall/3 and the libraries

Each row's negation is posted before its globals have values, and compared with `\+` on each tuple of them.
The rows are model-labelled.
*/

grade(Score, pass) :- Score >= 50, !.
grade(_, fail).

kind(a, vowel) :- !.
kind(b, _) :- !, fail.
kind(_, other).

without(_, [], []).
without(X, [X|Rest], Kept) :- !, without(X, Rest, Kept).
without(X, [Y|Rest], [Y|Kept]) :- without(X, Rest, Kept).

as([a|More]) --> [a], !, as(More).
as([]) --> [].

sign(N, Sign), N < 0 => Sign = minus.
sign(0, Sign) => Sign = zero.
sign(_, Sign) => Sign = plus.

unwrapped(f(X), Y) => $(Y = X).
unwrapped(X, Y) => $, Y = X.

successor(N, M) :- must_be(nonneg, N), succ(N, M).

parent(ann, bob).
parent(ann, dee).
parent(bob, cy).

either_sign(X, Y) :- neg_if(X = plus, Y = 1, Y = -1).

len([], 0).
len([_|Tail], Length) :- len(Tail, Less), Length is Less + 1.

join([], List, List).
join([X|Front], Back, [X|Whole]) :- join(Front, Back, Whole).

final([X], X).
final([_, Y|Rest], X) :- final([Y|Rest], X).

%   row(Topic, Globals, Setup, Goal, Values): Goal's other variables are local. Each global takes each of Values.
row(cuts,       [S],   S in 0..100, grade(S, pass),                       [0, 49, 50, 100]).
row(cuts,       [S],   S in 0..100, (grade(S, G), G = fail),              [0, 49, 50, 100]).
row(cuts,       [X,K], true,        kind(X, K),                           [a, b, c, vowel, other]).
row(cuts,       [X,Y], true,        without(a, [X,b], [Y]),               [a, b, c]).
row(cuts,       [X,Y], true,        (phrase(as(As), [X,Y], _), As = [a]), [a, b]).
row(cuts,       [X],   true,        (once(parent(ann, C)), C = X),        [bob, dee]).
row(cuts,       [P,X], true,        (parent(P, C) -> C = X ; X = none),   [ann, bob, dee, cy, none]).
row(rules,      [N],   N in -5..5,  sign(N, zero),                        [-1, 0, 1]).
row(rules,      [X],   true,        (unwrapped(X, Y), Y = a),             [a, b, f(a), f(b)]).
row(rules,      [N],   N in 0..9,   successor(N, 4),                      [0, 3, 4]).
row(inspection, [X],   true,        (var(Y), Y = X, nonvar(Y), Y = a),    [a, b]).
row(inspection, [X],   true,        (functor(T, f, 2), T = X),            [f(a,b), f(a), a]).
row(inspection, [X],   true,        arg(_, f(a,b), X),                    [a, b, c]).
row(inspection, [X,Y], true,        f(X, b) =.. [Y, a, b],                [a, f]).
row(inspection, [X],   X in 0..9,   compare(<, X, 4),                     [3, 4, 5]).
row(inspection, [X],   X in 0..9,   plus(X, 2, 5),                        [2, 3]).
row(inspection, [N],   true,        atom_length(abc, N),                  [2, 3]).
row(evaluation, [N],   N in 0..1000, (C is 2*N+5, C > 100),               [0, 47, 48]).
row(evaluation, [N],   N in -9..9,  N mod 3 =:= 1,                        [-2, -1, 1, 3]).
row(collection, [P],   true,        findall(C, parent(P, C), [_,_|_]),    [ann, bob, cy]).
row(collection, [P,N], true,        aggregate_all(count, parent(P, _), N), [ann, bob, 0, 1, 2]).
row(collection, [L],   true,        setof(C, parent(ann, C), L),          [[bob,dee], [dee,bob]]).
row(collection, [P],   true,        bagof(C, parent(P, C), [_]),          [ann, bob, cy]).
row(collection, [P],   true,        forall(parent(P, C), parent(C, _)),   [ann, bob, cy]).
row(library,    [X],   true,        nth1(2, [a,b,c], X),                  [a, b]).
row(library,    [A],   true,        subset([A], [a,b]),                   [a, b, c]).
row(library,    [P],   true,        permutation([1,2], P),                [[1,2], [2,1], [1,1], []]).
row(library,    [X,Y], true,        either_sign(X, Y),                    [plus, minus, 1, -1]).
row(library,    [S],   true,        ord_add_element([b], a, S),           [[a,b], [b,a]]).
row(library,    [X],   true,        phrase(integer(12), [0'1, X]),        [0'2, 0'3]).
row(library,    [V],   true,        keysort([b-V, a-1], [_, _-2]),        [1, 2]).
row(library,    [X],   X in 0..9,   sort([3, X, 1], [_, _]),              [0, 1, 2, 3]).

%   These leave comparisons, or wait.
open_row([X,Y], sort([X, b, Y], [_, b]),                     [a, b, c, 1, 1.0, f(a)]).
open_row([X,Y], msort([X, 1, Y], [Y, 1, X]),                 [a, 0, 1, 1.0, 2]).
open_row([X,Y], keysort([X-1, b-2, Y-3], [_, _-2, _]),       [a, b, c]).
open_row([X,Y], sort(1, @>, [X-1, b-2, Y-3], [_-1|_]),       [a, b, c]).
open_row([X,Y], sort(2, @>=, [f(1,X), f(2,b), f(3,Y)], [f(2,_)|_]), [a, b, c]).
open_row([X,Y], (msort([X, L], S), L = Y, S = [Y, X]),       [a, b]).
open_row([X,Y], list_to_set([X, b, Y], [a, b]),              [a, b, c]).
open_row([X,Y], is_set([X, b, Y]),                           [a, b, c]).
open_row([X,Y], (phrase(integer(I), [X,Y]), I > 9),          [0'-, 0'0, 0'1, 0'a]).
open_row([X,Y], phrase(atom(X), [Y]),                        [a, 1, 0'a, 0'1]).
open_row([M],   aggregate_all(max(X), member(X, []), M),     [0]).

agrees(Globals, Setup, Goal, Values) :-
    Choose = maplist([Value]>>member(Value, Values), Tuple),
    same_length(Globals, Tuple),
    findall(Tuple, ( Choose, Globals = Tuple, \+ Goal ), Expected),
    findall(Tuple, ( Setup, neg(Globals, Goal), Choose, Globals = Tuple ), Found),
    msort(Expected, Sorted),
    assertion(msort(Found, Sorted)).

leaves_only_constraints(Globals) :-
    copy_term(Globals, _, Goals),
    assertion(maplist(is_constraint, Goals)).

%   What is left may deny that some equations and types all hold, but calls no predicate.
is_constraint(clpfd:_).
is_constraint(negsimp:Goal) :- is_constraint(Goal).
is_constraint(_ = _).
is_constraint(type_set(_, _)).
is_constraint(neg_eq(_, _, _)).
is_constraint(neg(Goal, _)) :- is_constraint(Goal).
is_constraint((First, Second)) :- is_constraint(First), is_constraint(Second).

:- begin_tests(constructs).

test(agrees_with_plain_prolog, forall(( row(_, Globals, Setup, Goal, Values) ; open_row(Globals, Goal, Values), Setup = true ))) :-
    agrees(Globals, Setup, Goal, Values).
test(is_rewritten_at_once, forall(row(_, Globals, Setup, Goal, _))) :-
    Setup,
    forall(neg(Globals, Goal), leaves_only_constraints(Globals)).
test(a_guard_narrows_a_domain, Domain == 0..49) :-
    S in 0..100,
    neg(grade(S, pass)),
    fd_dom(S, Domain).
test(a_red_cut_keeps_its_meaning, fail) :-
    S in 0..100,
    neg(grade(S, fail)).
test(an_evaluation_is_projected, Domain == 0..47) :-
    N in 0..1000,
    neg(C^(C is 2*N+5, C > 100)),
    fd_dom(N, Domain).
test(a_float_keeps_prolog_s_evaluation, all(N == [1, 47.5])) :-
    neg(C^(C is 2*N+5, C > 100)),
    member(N, [1, 47.5, 47.75, 40+8]).
test(the_library_leaves_disequalities,
     forall(member(X-Goal, [X-nth1(2, [a,b,c], X), X-subset([X], [a,b]), X-permutation([1,2], X)]))) :-
    neg(Goal),
    copy_term(X, _, Goals),
    Goals = [_|_],
    forall(member(Shown, Goals), strip_module(Shown, _, neg_eq(_, _, []))).
test(no_answer_calls_a_library_s_private_predicate, Solutions == 1) :-
    aggregate_all(count,
                  ( type_set(Edges, list(any)),
                    neg(vertices_edges_to_ugraph(Vertices, [a-a|Edges], Graph)),
                    copy_term(Vertices-Edges-Graph, Copy, Goals),
                    assertion(\+ ( sub_term(Part, Goals), Part == ugraphs )),
                    maplist(call, Goals),
                    Copy = []-[b-c]-[]
                  ),
                  Solutions).

:- end_tests(constructs).

:- begin_tests(inferred_properties).

test(every_list_has_a_length, fail) :-
    type_set(List, list(any)),
    neg(len(List, _)).
test(another_term_has_none) :-
    neg(len(Term, _)),
    Term = [a|b].
test(each_passes_the_checker, [forall(member(Indicator, [len/2, join/3, final/2, without/3, as//1])), Refuted == []]) :-
    inferred_properties(Indicator, Properties),
    ( memberchk(Indicator, [len/2, join/3]) -> Properties = [_|_] ; true ),
    findall(Property-Result,
            ( member(Property, Properties), check_existence_property(Property, Result), Result \= no_counterexample(_) ),
            Refuted).
test(a_length_is_a_function_of_a_list) :-
    inferred_properties(len/2, Properties),
    memberchk(eu(len(i(list(any)), o(_))), Properties).
test(a_bad_indicator_raises, [forall(member(Indicator-Error, [ _-instantiation_error, len-type_error(predicate_indicator, len),
                                                               len/9-existence_error(procedure, _) ])),
                              error(Error)]) :-
    inferred_properties(Indicator, _).

:- end_tests(inferred_properties).
