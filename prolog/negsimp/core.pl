:- module(negsimp_core,
          [ on_demand/1,            % :Goal
            unseen/1,               % :Goal
            without_inference_limit/1, % :Goal
            must_be_finite/1,       % +Term
            solve/4,                % +Task, +Mode, +Variables-Types, -Answer
            plan/6,                 % +Task, +Mode, +Variables, +Request, -Plan, -Residuals
            survey/2,               % +Indicator, -Properties
            derive/5,               % +Negation, +Variables, +Types, -Events, -Answers
            library_module/1,       % ?Module
            type_new/2,             % +Description, -Type
            type_and/3,             % +Type, +Type, -Type
            subtype/2,              % +Type, +Type
            type_contains/2,        % +Type, +Term
            type_term/2,            % +Type, -Description
            type_goals/3,           % +Type, ?Subject, -Goals
            type_constraint/4,      % +Type, +Library, ?Subject, -Constraint
            type_values/3,          % +Type, +Limit, -Values
            declare_type_in_core/1, % +Name-Alternatives
            property_trials/3,      % +Property, +Count, -Trials
            library_definition/2,   % +Library, -Definition
            new_definition/8,       % +Visibility, +Traits, +Module, +MetaMask, +Clauses, +Declared, +BuiltIn, -Definition
            residual_goals/3,       % +Residual, +Values, -Goals
            residual_negation/3     % +Residual, +Values, -Negation
          ]).

/** <module> The foreign predicates

Each is a thin cover on the function of `negsimp.h` with a like name, which
documents it. Its codes are atoms here. Types, residuals and definitions are blobs.
*/

:- use_module(loading).
:- use_module(library(apply), [maplist/3]).
:- initialization(load_foreign_half, now).

:- meta_predicate on_demand(0), unseen(0), without_inference_limit(0).

%!  on_demand(:Goal) is nondet.
%
%   Calls a predicate whose file may not be loaded yet. The autoloader loses an interrupt that it meets.

on_demand(Goal) :-
    ( '$get_predicate_attribute'(Goal, defined, 1) -> true ; unseen(sig_atomic(predicate_property(Goal, defined))) ),
    call(Goal).

%!  unseen(:Goal) is semidet.
%
%   Runs bounded work of our own, which the tracer does not show and no inference limit stops. A limit that
%   struck while a file was being loaded would leave it half loaded for good.

unseen(Goal) :-
    without_inference_limit(notrace(Goal)).

%!  without_inference_limit(:Goal) is semidet.

without_inference_limit(Goal) :-
    Unlimited = 0x7fffffffffffffff,
    '$inference_limit'(1_000_000, Limit),
    set_inference_limit(Unlimited),
    % A cleanup handler cannot put the limit back: it may strike at once, and crash SWI-Prolog there.
    ( catch(Goal, Ball, true) -> Succeeded = true ; Succeeded = false ),
    set_inference_limit(Limit),
    ( var(Ball) -> Succeeded == true ; throw(Ball) ).

set_inference_limit(Limit) :-
    ( '$inference_limit_false'(Limit) -> true ; true ).

%!  library_module(?Module:atom) is nondet.
%
%   The modules whose predicates the core knows by name. Each is also the name of its library's code.

library_module(clpfd).
library_module(clpq).
library_module(clpr).
library_module(negsimp_arith).
library_module(negsimp).

name_libraries :-
    forall(library_module(Module), set_library_module(Module, Module)).

hide_from_tracer :-
    forall(( predicate_property(negsimp_core:Head, foreign), functor(Head, Name, Arity) ),
           '$hide'(negsimp_core:Name/Arity)).

:- initialization(hide_from_tracer, now).
:- initialization(hide_from_tracer, restore_state).
:- initialization(name_libraries, now).
:- initialization(name_libraries, restore_state).

%!  solve(+Task, +Mode:atom, +Known:pair, -Answer) is nondet.
%
%   Known is Variables-Types: all the variables of Task, and `[]` or a list of
%   types for each. Answer is answer(Constraints, Origin, Roots).

solve(Task, Mode, Variables-Types, Answer) :-
    task(Task, Kind, Handle, Term),
    solve(Kind, Handle, Term, Mode, Variables, Types, Answer).

%!  plan(+Task, +Mode:atom, +Variables:list, +Request, -Plan, -Residuals:list) is semidet.
%
%   Plan refers to Residuals by their places, from zero.

plan(Task, Mode, Variables, Request, Plan, Residuals) :-
    task(Task, Kind, Handle, Term),
    compile(Kind, Handle, Term, Mode, Variables, Request, answer([goal(Plan)|Delays], _, _)),
    maplist(arg(1), Delays, Residuals).

%!  survey(+Indicator, -Properties:list) is det.
%
%   The existence properties that the core can infer for Module:Name/Arity.

survey(Module:Name/Arity, Properties) :-
    functor(Head, Name, Arity),
    term_variables(Head, Variables),
    ( plan(negation(neg(Module:Head)), post, Variables, properties, Found, _) -> Properties = Found ; Properties = [] ).

task(negation(Call),           negation,   [],       Call).
task(arithmetic(Call),         arithmetic, [],       Call).
task(typed(Term, Type),        typed,      Type,     Term).
task(resume(Residual, Values), resume,     Residual, Values).

%!  must_be_finite(+Term) is det.

must_be_finite(Term) :-
    (   acyclic_term(Term)
    ->  true
    ;   throw(error(type_error(acyclic_term, Term), _))
    ).
