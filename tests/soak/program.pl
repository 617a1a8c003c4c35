:- module(soak_program,
          [ program_module/2,       % ?Storage, ?Module
            load_program/2,         % +Storage, +Clauses
            load_caller/2           % +Storage, +Clause
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(clpr), []).
:- use_module(library(negsimp)).
:- use_module(fixtures).
:- use_module(source).

/** <module> Loads a generated program for the library to see

A static program goes through a file, so that it meets goal expansion and the
compiler's optimisations. The names stay the same from one program to the next,
which also tests that nothing stale is remembered.
*/

%!  program_module(?Storage:atom, ?Module:atom) is nondet.

program_module(dynamic, soak_dynamic).
program_module(static, soak_static).
program_module(incremental, soak_incremental).

:- declare_type(soak_nat, [z, s(soak_nat)]).
:- forall(fixture_property(Property), declare_existence_property(Property)).

:- forall(program_module(_, Module),
          ( import_common(Module),
            forall(member(Library, [negsimp, negsimp/arith, clpfd, clpq]), use_module(Module:library(Library)))
          )).

%   The predicates whose clauses are asserted.
asserted_head(soak_dynamic, Head) :-
    member(Name, [p1, p2, p3]),
    between(1, 3, Arity),
    functor(Head, Name, Arity).
asserted_head(Module, Head) :-
    member(Module, [soak_dynamic, soak_incremental]),
    member(Head, [e1(_, _), e2(_, _), e3(_)]).

:- forall(( asserted_head(Module, Head), functor(Head, Name, Arity) ),
          (   Module == soak_incremental
          ->  dynamic([Module:Name/Arity], [incremental(true)])
          ;   dynamic(Module:Name/Arity)
          )).

%!  load_program(+Storage:atom, +Clauses:list) is det.

load_program(Storage, Clauses) :-
    program_module(Storage, Module),
    exclude(is_asserted(Module), Clauses, Static),
    load_source(Module, program, Static),
    forall(asserted_head(Module, Head), update(Module, Head, Clauses)).

is_asserted(Module, (Head :- _)) :-
    \+ \+ asserted_head(Module, Head).

:- dynamic asserted/4.              % Head, Module, Clause, Reference

%   Clauses that stay are left alone, so that a change may be a lone assertz/1 or erase/1 in a callee.
update(Module, Head, Clauses) :-
    include(subsumes_term((Head :- _)), Clauses, Wanted),
    findall(Clause-Reference, asserted(Head, Module, Clause, Reference), Present),
    replace(Present, Wanted, Module:Head).

replace([], Wanted, Module:Head) :-
    forall(member(Clause, Wanted),
           ( assertz(Module:Clause, Reference),
             assertz(asserted(Head, Module, Clause, Reference))
           )).
replace([Clause-Reference|Present], Wanted, Head) :-
    (   Wanted = [Same|Rest],
        Same =@= Clause
    ->  true
    ;   erase(Reference),
        retractall(asserted(_, _, _, Reference)),
        Rest = Wanted
    ),
    replace(Present, Rest, Head).

%!  load_caller(+Storage:atom, +Clause) is det.
%
%   Loads Clause from a file of its own, into the program's module.

load_caller(Storage, Clause) :-
    program_module(Storage, Module),
    load_source(Module, caller, [Clause]).
