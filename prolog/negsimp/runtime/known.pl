:- module(negsimp_known,
          [ known/2,                % +Term, -Known
            known_type/2,           % +Term, -Type
            finite_members/2,       % +Type, -Members
            finite_member/2         % +Members, -Value
          ]).
:- use_module('../core').
:- use_module(store).
:- use_module('../solvers/solvers').
:- use_module(library(apply), [foldl/4, foldl/5]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).

/** <module> What is known of a term, as types
*/

%!  known(+Term, -Known:pair) is det.
%
%   Known is Variables-Types, as solve/4 takes it.

known(Term, Variables-Types) :-
    term_variables(Term, Variables),
    variable_types(Variables, Types).

variable_types([], []).
variable_types([Var|Vars], [Types|Rest]) :-
    (   attvar(Var)
    ->  solver_types(Var, OfSolvers),
        own_type(Var, Own),
        ( Own == any -> Types = OfSolvers ; Types = [Own|OfSolvers] )
    ;   Types = []
    ),
    variable_types(Vars, Rest).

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

%!  finite_members(+Type, -Members) is semidet.
%!  finite_member(+Members, -Value) is nondet.

finite_members(Type, Members) :-
    (   type_constraint(Type, clpfd, _, whole(in(_, Domain)))
    ->  \+ ( sub_term(End, Domain), ( End == inf ; End == sup ) ),
        Members = domain(Domain)
    ;   type_values(Type, 1_000_000, Values),
        Values \== many,
        Members = values(Values)
    ).

finite_member(values(Values), Value) :-
    member(Value, Values).
finite_member(domain(Domain), Value) :-
    (   Domain = Left\/Right
    ->  ( finite_member(domain(Left), Value) ; finite_member(domain(Right), Value) )
    ;   Domain = '..'(Low, High)
    ->  between(Low, High, Value)
    ;   Value = Domain
    ).
