:- module(soak_source,
          [ import_common/1,        % +Module
            load_source/3           % +Module, +Name, +Terms
          ]).
:- use_module(library(lists)).
:- use_module(fixtures, []).
:- use_module(textbook, []).

/** <module> Loads generated terms as a source file
*/

%!  import_common(+Module:atom) is det.
%
%   Imports the plain Prolog that any generated goal may call.

import_common(Module) :-
    forall(( member(Own, [soak_fixtures, soak_textbook]), module_property(Own, file(File)) ),
           use_module(Module:File)),
    forall(member(Library, [lists, apply, pairs, ordsets, assoc, ugraphs, dcg/basics, aggregate, error, sort, when]),
           use_module(Module:library(Library))).

%   The oracles run under inference limits, and one that strikes while a library is autoloaded leaves it half
%   loaded. So the libraries that generated goals call are loaded first, with all that they would autoload.
load_ahead(Library) :-
    use_module(library(Library), []),
    absolute_file_name(library(Library), File, [file_type(prolog), access(read)]),
    module_property(Module, file(File)),
    forall(( current_predicate(Module:'$autoload'/3),
             Module:'$autoload'(_, _, import(Imports)),
             member(Name/Arity, Imports),
             functor(Head, Name, Arity)
           ),
           ignore(predicate_property(Module:Head, defined))).

:- forall(member(Library, [ lists, apply, pairs, ordsets, assoc, ugraphs, dcg/basics, aggregate, error, sort, when, dif,
                            yall, terms, occurs, solution_sequences
                          ]),
          load_ahead(Library)).

:- dynamic source/3, loaded/2.

%!  load_source(+Module:atom, +Name:atom, +Terms:list) is det.
%
%   Terms take the place of what was last loaded into Module under Name.

load_source(Module, Name, Terms) :-
    source_name(Module, Name, File),
    (   loaded(File, Same),
        Same =@= Terms
    ->  true
    ;   forall(retract(loaded(File, Old)), forget_tables(Module, File, Old)),
        setup_call_cleanup(open(File, write, Stream), write_source(Stream, Terms), close(Stream)),
        load_files(Module:File, [silent(true)]),
        assertz(loaded(File, Terms))
    ).

:- multifile user:message_hook/3.

%   library(arithmetic) and library(apply_macros) remark on goals that the generators write on purpose.
user:message_hook(Message, _, _) :-
    prolog_load_context(source, File),
    source(_, _, File),
    ( Message = error(type_error(evaluable, _), _) ; Message = maplist(_) ).

%   SWI-Prolog 9.0.4 loses the tabling of a predicate whose file is loaded again.
forget_tables(Module, File, Terms) :-
    (   memberchk((:- table Tabled), Terms)
    ->  abolish_all_tables,
        ( Tabled = (Listed as _) -> true ; Listed = Tabled ),
        untable(Module:Listed),
        unload_file(File)
    ;   true
    ).

source_name(Module, Name, File) :-
    (   source(Module, Name, File)
    ->  true
    ;   tmp_file_stream(File, Stream, [extension(pl)]),
        close(Stream),
        assertz(source(Module, Name, File))
    ).

write_source(Stream, Terms) :-
    format(Stream, ":- style_check(-singleton), style_check(-no_effect), style_check(-discontiguous).~n", []),
    forall(( member(Term, Terms), numbervars(Term, 0, _) ),
           format(Stream, "~W.~n", [Term, [quoted(true), numbervars(true), ignore_ops(true)]])).
