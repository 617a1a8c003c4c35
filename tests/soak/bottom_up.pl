:- module(soak_bottom_up,
          [ model_verdicts/5        % +Clauses, +Globals, +Negations, +Tuples, -Verdicts
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(fixtures, [wide_table/2]).

/** <module> The well-founded model of a Datalog program, bottom up

This is Van Gelder's alternating fixpoint, with no tabling and no resolution. It
keeps two sets of atoms: the `certain` and the `possible`. Each is derived anew
with negation read against the other, until the certain set stops growing. For a
stratified program the two then agree, and are its perfect model.
*/

:- dynamic atom_in/4.               % Set, Name, First, Last

%!  model_verdicts(+Clauses:list, +Globals:list, +Negations:list, +Tuples:list, -Verdicts:list) is det.
%
%   A verdict's truth may also be `undefined`. All are `unsure` if the model is too large.

model_verdicts(Clauses, Globals, [neg(Goal, _)], Tuples, Verdicts) :-
    retractall(atom_in(_, _, _, _)),
    call_with_inference_limit(alternate(Clauses, 0), 300_000, Result),
    findall(Verdict,
            ( member(Globals, Tuples),
              ( Result == inference_limit_exceeded -> Verdict = unsure ; verdict(Goal, Verdict) )
            ),
            Verdicts).

verdict(Goal, verdict(Truth, [])) :-
    (   holds(Goal, certain)
    ->  Truth = false
    ;   holds(Goal, possible)
    ->  Truth = undefined
    ;   Truth = true
    ).

alternate(Clauses, Before) :-
    maplist(derive(Clauses), [possible, certain]),
    aggregate_all(count, atom_in(certain, _, _, _), Count),
    (   Count =:= Before
    ->  true
    ;   alternate(Clauses, Count)
    ).

derive(Clauses, Set) :-
    retractall(atom_in(Set, _, _, _)),
    saturate(Clauses, Set).

saturate(Clauses, Set) :-
    findall(Row, ( member((Head :- Body), Clauses), holds(Body, Set), row(Set, Head, Row), \+ Row ), Found),
    sort(Found, New),
    (   New == []
    ->  true
    ;   maplist(assertz, New),
        saturate(Clauses, Set)
    ).

row(Set, Atom, atom_in(Set, Name, First, Last)) :-
    functor(Atom, Name, Arity),
    arg(1, Atom, First),
    arg(Arity, Atom, Last).

%   Conditions come last, when the atoms have bound their variables.
holds(true, _) :- !.
holds((A, B), Set) :- !,
    comma_list((A, B), Goals),
    partition(is_condition, Goals, Conditions, Atoms),
    append(Atoms, Conditions, Ordered),
    all_hold(Ordered, Set).
holds((A ; B), Set) :- !,
    ( holds(A, Set) ; holds(B, Set) ).
holds(A = B, _) :- !,
    A = B.
holds(wide_table(A, B), _) :- !,
    wide_table(A, B).
holds(Condition, Set) :-
    negated(Condition, Goal),
    !,
    opposite(Set, Other),
    \+ holds(Goal, Other).
holds(Atom, Set) :-
    row(Set, Atom, Row),
    call(Row).

all_hold([], _).
all_hold([Goal|Goals], Set) :-
    holds(Goal, Set),
    all_hold(Goals, Set).

is_condition(Goal) :-
    negated(Goal, _).

negated(neg(_^Goal), Goal) :- !.
negated(neg(Goal), Goal).
negated(neg_post(Goal), Goal).
negated(tnot(Goal), Goal).
negated(\+ Goal, Goal).
negated(A \= B, A = B).
negated(A \== B, A = B).

opposite(certain, possible).
opposite(possible, certain).
