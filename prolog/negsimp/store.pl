:- module(negsimp_store,
          [ own_type/2,             % +Var, -Type
            put_type/2,             % +Var, +Type
            suspensions/2,          % +Var, -Suspensions
            suspend/2,              % +Vars, +Suspension
            wake_after_real_solver/1, % +Vars
            retire/1,               % +Suspension
            known/2,                % +Term, -Variables-Types
            ranges/2,               % +Vars, -Ranges
            known_type/2            % +Term, -Type
          ]).
:- use_module(core).
:- use_module(solvers).
:- autoload(show, [variable_goals/3]).
:- use_module(library(apply), [foldl/4, foldl/5]).

/** <module> What negsimp keeps on a variable

The attribute is n(Type, Suspensions), where Type is a handle or `any`.
A suspension is s(Spent, Vars, Propagator, What). Spent is bound once it has
fired or been shown. Propagator is unbound, or the CLP(FD) propagator that
wakes it when a domain shrinks.

The attribute comes first, so that a value of the wrong type fails here before
a solver can raise an error for it. See wake_after_real_solver/1 for the exception.
*/


attr_unify_hook(n(Type, Suspensions), Value) :-
    negsimp_wake:bound(Type, Suspensions, Value).

attribute_goals(Var, Goals, Rest) :-
    on_demand(variable_goals(Var, Goals, Rest)).

%!  own_type(+Var, -Type) is det.
%
%   Type is a handle, or `any`.

own_type(Var, Type) :-
    (   get_attr(Var, negsimp_store, n(Own, _))
    ->  Type = Own
    ;   Type = any
    ).

%!  suspensions(+Var, -Suspensions:list) is det.
%
%   Newest first, and some perhaps spent.

suspensions(Var, Suspensions) :-
    (   get_attr(Var, negsimp_store, n(_, Own))
    ->  Suspensions = Own
    ;   Suspensions = []
    ).

%!  put_type(+Var, +Type) is det.
%
%   Replaces Var's type, and wakes nothing.

put_type(Var, Type) :-
    suspensions(Var, Suspensions),
    put(Var, Type, Suspensions).

put(Var, Type, Suspensions) :-
    (   Suspensions == [],
        Type == any
    ->  del_attr(Var, negsimp_store)
    ;   get_attrs(Var, Others),
        \+ get_attr(Var, negsimp_store, _)
    ->  put_attrs(Var, att(negsimp_store, n(Type, Suspensions), Others))
    ;   put_attr(Var, negsimp_store, n(Type, Suspensions))
    ).

%!  suspend(+Vars:list, +Suspension) is det.

suspend([], _).
suspend([Var|Vars], Suspension) :-
    (   get_attr(Var, negsimp_store, n(Type, Suspensions))
    ->  put_attr(Var, negsimp_store, n(Type, [Suspension|Suspensions]))
    ;   put(Var, any, [Suspension])
    ),
    suspend(Vars, Suspension).

%!  wake_after_real_solver(+Vars:list) is det.
%
%   CLP(Q) and CLP(R) go wrong if they get a constraint before their own hook has
%   run. So on their variables a suspension comes last, and only a guard first.

wake_after_real_solver([]).
wake_after_real_solver([Var|Vars]) :-
    (   get_attr(Var, clpqr_itf, _),
        get_attr(Var, negsimp_store, n(Type, Suspensions)),
        Suspensions \== []
    ->  del_attr(Var, negsimp_store),
        put_attr(Var, negsimp_store, n(Type, Suspensions)),
        (   Type == any,
            \+ get_attr(Var, clpfd, _)
        ->  true
        ;   del_attr(Var, negsimp_solvers),
            get_attrs(Var, Others),
            put_attrs(Var, att(negsimp_solvers, guard(Type), Others))
        )
    ;   true
    ),
    wake_after_real_solver(Vars).

%!  retire(+Suspension) is det.
%
%   Marks it spent, and takes the attribute off variables that have nothing left.

retire(s(spent, Vars, Propagator, _)) :-
    (   var(Propagator)
    ->  true
    ;   stop_watching_domains(Propagator)
    ),
    tidy(Vars).

% Dropping only the spent ones in front costs constant time for each, and still empties the list in the end.
tidy([]).
tidy([Var|Vars]) :-
    (   get_attr(Var, negsimp_store, n(Type, Suspensions))
    ->  from_first_live(Suspensions, Live),
        put(Var, Type, Live)
    ;   true
    ),
    tidy(Vars).

from_first_live(Suspensions, Live) :-
    (   Suspensions = [s(Spent, _, _, _)|Rest],
        nonvar(Spent)
    ->  from_first_live(Rest, Live)
    ;   Live = Suspensions
    ).

%!  known(+Term, -Known:pair) is det.
%
%   Known is Variables-Types, as solve/4 takes it.

known(Term, Variables-Types) :-
    term_variables(Term, Variables),
    variable_types(Variables, Types).

variable_types([], []).
variable_types([Var|Vars], [Types|Rest]) :-
    (   get_attrs(Var, Attributes)
    ->  attribute_types(Attributes, Var, Types)
    ;   Types = []
    ),
    variable_types(Vars, Rest).

attribute_types([], _, []).
attribute_types(att(Module, Value, Attributes), Var, Types) :-
    (   attribute_type(Module, Value, Var, Type)
    ->  Types = [Type|Rest]
    ;   Types = Rest
    ),
    attribute_types(Attributes, Var, Rest).

attribute_type(negsimp_store, n(Type, _), _, Type) :-
    Type \== any.
attribute_type(clpfd, _, Var, Type) :-
    domain_type(Var, Type).
attribute_type(clpqr_itf, _, Var, Type) :-
    bounds_type(Var, Type).

%!  ranges(+Vars:list, -Ranges:list) is semidet.
%
%   A ground term that fixes what known/2 would say, and costs less. It fails for the real solvers' variables.

ranges([], []).
ranges([Var|Vars], [Range|Ranges]) :-
    (   get_attrs(Var, Attributes)
    ->  attribute_ranges(Attributes, Var, Range)
    ;   Range = []
    ),
    ranges(Vars, Ranges).

attribute_ranges([], _, []).
attribute_ranges(att(Module, Value, Attributes), Var, Ranges) :-
    (   Module == clpfd
    ->  solver_call(clpfd, fd_dom(Var, Domain)),
        Ranges = [Domain|Rest]
    ;   Module == negsimp_store,
        Value = n(Type, _),
        Type \== any
    ->  Ranges = [Type|Rest]
    ;   Module \== clpqr_itf,
        Ranges = Rest
    ),
    attribute_ranges(Attributes, Var, Rest).

%!  known_type(+Term, -Type) is det.
%
%   A handle on a type that covers Term's instances.

known_type(Term, Type) :-
    description(Term, Description, 200, _),
    type_new(Description, Type).

% The description of a large term is cut off where its allowance of nodes runs out.
description(Term, Description, Allowance0, Allowance) :-
    (   var(Term)
    ->  known(Term, _-[Types]),
        foldl(met_with, Types, any, Description),
        Allowance = Allowance0
    ;   atomic(Term)
    ->  Description = oneof([Term]),
        Allowance = Allowance0
    ;   Allowance0 =< 0
    ->  (   is_list(Term)
        ->  Description = list(any)
        ;   Description = compound
        ),
        Allowance = 0
    ;   compound_name_arguments(Term, Name, Arguments),
        Allowance1 is Allowance0 - 1,
        foldl(description, Arguments, Descriptions, Allowance1, Allowance),
        compound_name_arguments(Pattern, Name, Descriptions),
        Description = term(Pattern)
    ).

met_with(Type, Others, and(Description, Others)) :-
    type_term(Type, Description).
