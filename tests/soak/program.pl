:- module(soak_program,
          [ load_program/3          % +Storage, +Clauses, -Module
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(negsimp)).
:- use_module(fixtures).

/** <module> Loads a generated program for the library to see

A static program goes through a file, so that it meets goal expansion and the
compiler's optimisations. The names stay the same from one program to the next,
which also tests that nothing stale is remembered.
*/

:- declare_type(soak_nat, [z, s(soak_nat)]).
:- forall(fixture_property(Property), declare_existence_property(Property)).

:- module_property(soak_fixtures, file(Fixtures)),
   forall(( member(Module, [soak_dynamic, soak_static]),
            member(File, [library(negsimp), library(negsimp/arith), library(clpfd), library(clpq), Fixtures])
          ),
          use_module(Module:File)).

:- dynamic soak_dynamic:p1/2, soak_dynamic:p2/2, soak_dynamic:p3/2.
:- dynamic source/1.

%!  load_program(+Storage:atom, +Clauses:list, -Module:atom) is det.

load_program(dynamic, Clauses, soak_dynamic) :-
    forall(member(Head, [p1(_, _), p2(_, _), p3(_, _)]), retractall(soak_dynamic:Head)),
    forall(member(Clause, Clauses), assertz(soak_dynamic:Clause)).
load_program(static, Clauses, soak_static) :-
    (   Clauses == []
    ->  true
    ;   source_name(File),
        setup_call_cleanup(open(File, write, Stream), write_program(Stream, Clauses), close(Stream)),
        load_files(soak_static:File, [silent(true)])
    ).

source_name(File) :-
    (   source(File)
    ->  true
    ;   tmp_file_stream(File, Stream, [extension(pl)]),
        close(Stream),
        assertz(source(File))
    ).

write_program(Stream, Clauses) :-
    format(Stream, ":- style_check(-singleton), style_check(-no_effect).~n", []),
    forall(( member(Clause, Clauses), numbervars(Clause, 0, _) ),
           format(Stream, "~W.~n", [Clause, [quoted(true), numbervars(true), ignore_ops(true)]])).
