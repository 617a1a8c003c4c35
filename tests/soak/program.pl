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

:- declare_type(soak_nat, [z, s(soak_nat)]).
:- forall(fixture_property(Property), declare_existence_property(Property)).

:- forall(program_module(_, Module),
          ( import_common(Module),
            forall(member(Library, [negsimp, negsimp/arith, clpfd, clpq]), use_module(Module:library(Library)))
          )).

:- dynamic soak_dynamic:p1/2, soak_dynamic:p2/2, soak_dynamic:p3/2.

%!  load_program(+Storage:atom, +Clauses:list) is det.

load_program(dynamic, Clauses) :-
    forall(member(Head, [p1(_, _), p2(_, _), p3(_, _)]), update(Head, Clauses)).
load_program(static, Clauses) :-
    load_source(soak_static, program, Clauses).

:- dynamic asserted/3.              % Head, Clause, Reference

%   Clauses that stay are left alone, so that a change may be a lone assertz/1 or erase/1 in a callee.
update(Head, Clauses) :-
    include(subsumes_term((Head :- _)), Clauses, Wanted),
    findall(Clause-Reference, asserted(Head, Clause, Reference), Present),
    replace(Present, Wanted, Head).

replace([], Wanted, Head) :-
    forall(member(Clause, Wanted),
           ( assertz(soak_dynamic:Clause, Reference),
             assertz(asserted(Head, Clause, Reference))
           )).
replace([Clause-Reference|Present], Wanted, Head) :-
    (   Wanted = [Same|Rest],
        Same =@= Clause
    ->  true
    ;   erase(Reference),
        retractall(asserted(_, _, Reference)),
        Rest = Wanted
    ),
    replace(Present, Rest, Head).

%!  load_caller(+Storage:atom, +Clause) is det.
%
%   Loads Clause from a file of its own, into the program's module.

load_caller(Storage, Clause) :-
    program_module(Storage, Module),
    load_source(Module, caller, [Clause]).
