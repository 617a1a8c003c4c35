:- module(negsimp_decompile,
          [ faithful_clause/3       % +Module, +Reference, -Clause
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module(unexpand).
:- use_module('../solvers/clpfd_expansion').
:- use_module(library(apply), [maplist/2]).

/** <module> Clauses as they were written

clause/2 misleads in two ways. With the flag `optimise_unify`, a leading
`Arg = Term` moves into the head, and later uses of Arg come back as an
unrelated variable. And goals are expanded: a constraint of CLP(FD) into a tree
of tests, and a negation into a call of its plan.
*/

%!  faithful_clause(+Module:atom, +Reference, -Clause) is semidet.
%
%   Fails if the clause cannot be had, which makes its predicate opaque.

faithful_clause(Module, Reference, Clause) :-
    '$clause'(Module:Qualified, Expanded, Reference, Slots),
    strip_module(Qualified, _, Head),
    maplist(restore_argument(Head), Slots),
    written_body(Expanded, Unplanned),
    unexpanded((Head :- Unplanned), Body),
    (   predicate_property(Module:Head, ssu)
    ->  '$rule'(_, Rule, Reference),
        matching_rule(Rule, Head, Body, Clause)
    ;   Clause = (Head :- Body)
    ).

%   A guard is compiled into the body, followed by a cut.
matching_rule((_ => _), Head, Body, (Head => Body)).
matching_rule(?=>(_, _), Head, Whole, (Head, Guard => Body)) :-
    guard_and_body(Whole, Guard, Body).

guard_and_body(!, true, true).
guard_and_body((First, Rest), Guard, Body) :-
    (   First == !
    ->  Guard = true,
        Body = Rest
    ;   Guard = (First, More),
        guard_and_body(Rest, More, Body)
    ).

%   The first slots of a clause's frame hold its arguments.
restore_argument(Head, Slot = Variable) :-
    Place is Slot + 1,
    (   compound(Head),
        arg(Place, Head, Argument)
    ->  unify_with_occurs_check(Variable, Argument)
    ;   true
    ).
