:- module(negsimp_differ,
          [ differ/3,               % ?A, ?B, -Posted
            is_plain/1,             % +Term
            binding_sides/3,        % +Bindings, -Lefts, -Rights
            hand_to_core/1          % +Term
          ]).
:- use_module(store).
:- use_module(library(apply), [include/3, maplist/2]).

/** <module> Disequalities that need no trip to the core

differ(A, B) is one between plain variables and ground terms. long_differ(Pairs, Wakes)
has many parts, and watches only the first that is not yet equal. It is looked at
whole once Wakes have passed, so that binding all its variables takes linear time.
*/

%!  differ(?A, ?B, -Posted:boolean) is semidet.
%
%   Posts that A and B differ, if Prolog's own unification says all that the
%   core could: no type or domain is involved, and nothing needs an occurs check.

differ(A, B, Posted) :-
    (   is_flat(A),
        is_flat(B)
    ->  A \== B,
        Posted = true,
        term_variables(A-B, Vars),
        new_suspension(Vars, differ(A, B), Suspension),
        suspend(Vars, Suspension)
    ;   acyclic_term(A-B),
        \+ current_prolog_flag(occurs_check, error)
    ->  (   unifiable(A, B, Bindings)
        ->  Bindings \== [],
            (   disequality(Bindings, A, B, What)
            ->  term_variables(Bindings, Vars),
                new_suspension(Vars, What, Suspension),
                suspend(Vars, Suspension),
                Posted = true
            ;   Posted = false
            )
        ;   Posted = true
        )
    ;   Posted = false
    ).

is_flat(Term) :-
    ( atomic(Term) -> true ; is_plain(Term) ).

disequality(Bindings, A, B, What) :-
    (   Bindings = [_,_,_,_,_,_,_,_|_],
        length(Bindings, Length),
        Length > 32
    ->  Wakes is Length // 2,
        What = long_differ(Bindings, Wakes)
    ;   plain_bindings(Bindings),
        ( Bindings = [Var=Value] -> What = differ(Var, Value) ; What = differ(A, B) )
    ).

plain_bindings([]).
plain_bindings([Var=Value|Bindings]) :-
    is_plain(Var),
    (   var(Value)
    ->  is_plain(Value)
    ;   ground(Value)
    ),
    plain_bindings(Bindings).

%!  is_plain(+Term) is semidet.
%
%   Term is a variable with no type, and with no attribute but ours.

is_plain(Var) :-
    (   get_attrs(Var, Attributes)
    ->  Attributes = att(negsimp_store, attribute(any, _), [])
    ;   var(Var)
    ).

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
