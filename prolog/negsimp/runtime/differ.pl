:- module(negsimp_differ,
          [ differ/3,               % ?A, ?B, -Posted
            flat_differ/4,          % +A, +B, +Otherwise, -Goal
            binding_sides/3,        % +Bindings, -Lefts, -Rights
            hand_to_core/1          % +Term
          ]).
:- use_module(store).
:- use_module(library(apply), [foldl/4, include/3, maplist/2]).
:- use_module(library(lists), [reverse/2]).

/** <module> Disequalities that need no trip to the core

differ(A, B) is one between plain variables and ground terms. long_differ(Pairs, Wakes)
has many parts, and watches only the first that is not yet equal. It is looked at
whole once Wakes have passed, so that binding all its variables takes linear time.
*/

goal_expansion(Goal, Body) :-
    accessor(Goal, Body).

%!  differ(?A, ?B, -Posted:boolean) is semidet.
%
%   Posts that A and B differ, if Prolog's own unification says all that the
%   core could: no type or domain is involved, and nothing needs an occurs check.

differ(A, B, Posted) :-
    (   acyclic_term(A-B),
        \+ current_prolog_flag(occurs_check, error)
    ->  (   unifiable(A, B, Bindings)
        ->  Bindings \== [],
            term_variables(Bindings, Vars),
            (   Bindings = [_,_,_,_,_,_,_,_|_],
                length(Bindings, Length),
                Length > 32
            ->  Wakes is Length // 2,
                new_suspension(Vars, long_differ(Bindings, Wakes), Suspension),
                suspend(Vars, Suspension),
                Posted = true
            ;   have_simple_values(Bindings),
                ( Bindings = [Var=Value] -> What = differ(Var, Value) ; What = differ(A, B) ),
                new_suspension(Vars, What, Suspension),
                suspend_if_plain(Vars, Suspension)
            ->  Posted = true
            ;   Posted = false
            )
        ;   Posted = true
        )
    ;   Posted = false
    ).

have_simple_values([]).
have_simple_values([_=Value|Bindings]) :-
    ( compound(Value) -> ground(Value) ; true ),
    have_simple_values(Bindings).

%!  flat_differ(+A, +B, +Otherwise, -Goal) is det.
%
%   For a plan: Goal posts that A and B differ, where each is a variable or a constant, or a list of those.
%   It leaves all but the commonest values to Otherwise.

flat_differ(A, B, Otherwise, Goal) :-
    term_variables(A-B, Vars),
    (   compound(A)
    ->  Cases = [Vars-[]]
    ;   Vars = [X, Y]
    ->  Cases = [[]-Vars, [X]-[Y], [Y]-[X], Vars-[]]
    ;   Cases = [[]-Vars, Vars-[]]
    ),
    reverse(Cases, LastFirst),
    foldl(flat_case(A, B), LastFirst, Otherwise, Goal).

flat_case(A, B, Unbound-Constants, Later, Goal) :-
    (   Unbound == []
    ->  foldl(tested(atomic), Constants, true, Test),
        Goal = ( Test -> A \== B ; Later )
    ;   new_suspension(Unbound, differ(A, B), Suspension),
        foldl(tested(atomic), Constants, ( A \== B, negsimp_store:suspend_if_plain(Unbound, Suspension) ), Post),
        foldl(tested(var), Unbound, Post, Test),
        Goal = ( Test -> true ; Later )
    ).

tested(Name, Var, Rest, Tests) :-
    Test =.. [Name, Var],
    ( Rest == true -> Tests = Test ; Tests = (Test, Rest) ).

%!  binding_sides(+Bindings:list, -Lefts:list, -Rights:list) is det.

binding_sides([], [], []).
binding_sides([Left=Right|Bindings], [Left|Lefts], [Right|Rights]) :-
    binding_sides(Bindings, Lefts, Rights).

%!  hand_to_core(+Term) is semidet.
%
%   Lets the core see the disequalities on Term's variables that differ/3 has kept from it.

hand_to_core(Term) :-
    term_variables(Term, Vars),
    maplist(hand_over_disequalities, Vars).

hand_over_disequalities(Var) :-
    suspensions(Var, Suspensions),
    include(is_disequality, Suspensions, Kept),
    wake_narrowed(Kept).

is_disequality(Suspension) :-
    suspension_kind(Suspension, differ(_, _)).
