:- module(negsimp_core,
          [ on_demand/1,            % :Goal
            solve/4,                % +Task, +Mode, +Variables-Types, -Answer
            derive/5,               % +Negation, +Variables, +Types, -Events, -Answers
            library_code/2,         % ?Module, ?Code
            type_new/2,             % +Description, -Type
            type_and/3,             % +Type, +Type, -Type
            subtype/2,              % +Type, +Type
            type_contains/2,        % +Type, +Term
            type_term/2,            % +Type, -Description
            type_goals/3,           % +Type, ?Subject, -Goals
            type_constraint/4,      % +Type, +LibraryCode, ?Subject, -Constraint
            type_values/3,          % +Type, +Limit, -Values
            declare_type_in_core/1, % +Name-Alternatives
            property_trials/3,      % +Property, +Count, -Trials
            library_definition/2,   % +LibraryCode, -Definition
            new_definition/7,       % +Visibility, +Module, +MetaMask, +Clauses, +Declared, +BuiltIn, -Definition
            residual_goals/3,       % +Residual, +Values, -Goals
            residual_negation/3     % +Residual, +Values, -Negation
          ]).

/** <module> The foreign predicates

Each is a thin cover on the function of `negsimp.h` with a like name, which
documents it. Types, residuals and definitions are blobs.
*/

:- use_module(loading).
:- initialization(load_foreign_half, now).

:- meta_predicate on_demand(0).

%!  on_demand(:Goal) is nondet.
%
%   Calls a predicate whose file may not be loaded yet. The autoloader loses an interrupt that it meets.

on_demand(Goal) :-
    sig_atomic(predicate_property(Goal, defined)),
    call(Goal).

%!  library_code(?Module:atom, ?Code:integer) is nondet.
%
%   The modules whose predicates the core knows by name.

library_code(clpfd,         1).
library_code(clpq,          2).
library_code(clpr,          3).
library_code(negsimp_arith, 4).
library_code(negsimp,       5).

name_libraries :-
    forall(library_code(Module, Code), set_library_module(Code, Module)).

:- initialization(name_libraries, now).
:- initialization(name_libraries, restore_state).

%!  solve(+Task, +Mode:atom, +Known:pair, -Answer) is nondet.
%
%   Known is Variables-Types: all the variables of Task, and `[]` or a list of
%   types for each. Answer is answer(Constraints, Origin, Roots).

solve(Task, Mode, Variables-Types, Answer) :-
    task(Task, Kind, Handle, Term),
    mode(Mode, Code),
    solve(Kind, Handle, Term, Code, Variables, Types, Answer).

task(negation(Call),           0, [],       Call).
task(arithmetic(Call),         1, [],       Call).
task(typed(Term, Type),        2, Type,     Term).
task(resume(Residual, Values), 3, Residual, Values).

mode(branch,   0).
mode(post,     1).
mode(label,    2).
mode(simplify, 3).
mode(decide,   4).
mode(inspect,  5).

:- public value/2.

%   Called by the core. An error is left for the run to raise, if it gets that far.
value(Request, Value) :-
    negsimp_clauses:log(unrepeatable),
    catch(evaluated(Request, Value), error(_, _), fail).

evaluated(Request, Value) :-
    (   compound(Request),
        compound_name_arity(Request, Name, 2),
        memberchk(Name, [<, >, =<, >=, =:=, =\=])
    ->  (   call(Request)
        ->  Value = true
        ;   Value = false
        )
    ;   Value is Request
    ).
