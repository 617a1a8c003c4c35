:- module(negsimp_loading,
          [ load_foreign_half/0
          ]).
:- autoload(library(lists), [member/2]).
:- autoload(library(shlib), [load_foreign_library/2]).

/** <module> Joins the Prolog library and the foreign one, whichever is loaded first

use_module/1 starts here at load_foreign_half/0. use_foreign_library/1 starts at
`install_negsimp` in negsimp.so, which calls load_prolog_half/2 and import_interface/1.
*/

:- dynamic foreign_folder/1, library_folder/1, is_registered/0.
% `install_negsimp` asserts is_registered/0 before it loads this file.
% A saved state has the foreign predicates' names but not their code, and outlives unpacked sources.
:- volatile library_folder/1, is_registered/0.

% The foreign library asserts misfit(BuiltFor, Running) if it cannot work in this version.
:- dynamic misfit/2.
:- volatile misfit/2.

%!  load_foreign_half is det.
%
%   Registers the foreign predicates, unless they are there. A saved state calls it again.
%
%   @throws negsimp_declined(Reason) if the library cannot work here.

load_foreign_half :-
    (   current_prolog_flag(traditional, true)
    ->  decline(traditional)
    ;   is_registered
    ->  true
    ;   % Only the alias `foreign` lets qsave_program/2 store the library. Ours goes in front,
        % so that a checkout does not get the library of an installed pack.
        note_own_foreign_folder,
        catch(load_foreign_library(foreign(negsimp), install_negsimp_core),
              error(shared_object(open, Why), _),
              not_opened(Why)),
        (   misfit(BuiltFor, Running)
        ->  decline(misfit(BuiltFor, Running))
        ;   assertz(is_registered)
        )
    ).

% The ball is no error(_, _), since SWI-Prolog would print that and go on to the directives that need the library.
decline(Reason) :-
    throw(negsimp_declined(Reason)).

not_opened(Why) :-
    (   absolute_file_name(foreign(negsimp), File, [file_type(executable), access(read), file_errors(fail)])
    ->  decline(unloadable(File, Why))
    ;   foreign_folder(Folder),
        current_prolog_flag(shared_object_extension, Extension),
        format(atom(File), '~w/negsimp.~w', [Folder, Extension]),
        decline(unbuilt(File))
    ).

:- multifile prolog:message//1.

prolog:message(negsimp_declined(Reason)) -->
    reason(Reason).
prolog:message(unhandled_exception(negsimp_declined(Reason))) -->
    reason(Reason).

reason(traditional) -->
    [ 'negsimp does not work under --traditional, whose lists are other terms: start swipl without it' ].
reason(unbuilt(File)) -->
    [ 'negsimp has no ~w: '-[File] ],
    remedy('run make to build it').
reason(unloadable(File, Why)) -->
    [ 'negsimp cannot load ~w (~w): '-[File, Why] ],
    remedy('run make in its folder, or pack_rebuild(negsimp)').
reason(misfit(BuiltFor, Running)) -->
    [ 'negsimp was built for SWI-Prolog ~w, and this is ~w: '-[BuiltFor, Running] ],
    remedy('run make in its folder, or pack_rebuild(negsimp)').

% A binary pack has nothing to build from.
remedy(Rebuild) -->
    (   { foreign_folder(Folder),
          file_directory_name(Folder, Lib),
          file_directory_name(Lib, Root),
          absolute_file_name('pack.pl', _, [relative_to(Root), access(exist), file_errors(fail)]),
          \+ absolute_file_name('Makefile', _, [relative_to(Root), access(exist), file_errors(fail)])
        }
    ->  [ 'install the pack that is built for this system, or the source pack' ]
    ;   [ '~w'-[Rebuild] ]
    ).

note_own_foreign_folder :-
    (   foreign_folder(_)
    ->  true
    ;   module_property(negsimp_loading, file(File)),
        file_directory_name(File, Here),
        current_prolog_flag(arch, Arch),
        atomic_list_concat([Here, '/../../lib/', Arch], Relative),
        absolute_file_name(Relative, Folder),
        note_foreign_folder(Folder)
    ).

note_foreign_folder(Folder) :-
    assertz(foreign_folder(Folder)),
    asserta(user:file_search_path(foreign, Folder)).

:- public load_prolog_half/2, import_interface/1.

%   From now on library(negsimp) names the sources in Folder, so that no second copy is loaded.
load_prolog_half(Folder, SharedObject) :-
    file_directory_name(SharedObject, ForeignFolder),
    note_foreign_folder(ForeignFolder),
    assertz(library_folder(Folder)),
    use_module(Folder/negsimp, []).

:- multifile user:file_search_path/2, user:prolog_load_file/2.
:- dynamic user:file_search_path/2, user:prolog_load_file/2.

user:file_search_path(library, Folder) :-
    library_folder(Folder).

user:prolog_load_file(Module:library(Name), Options) :-
    library_folder(Folder),
    (   Name == negsimp
    ->  true
    ;   subsumes_term(negsimp/_, Name)
    ),
    format(atom(File), '~w/~w', [Folder, Name]),
    load_files(Module:File, Options).

%   Module inherits sq/2, add/3 and mul/3 rather than importing them, so it may define its own.
import_interface(Module) :-
    module_property(negsimp, file(File)),
    (   exists_file(File)
    ->  use_module(Module:File)
    ;   import_exports(negsimp, Module)
    ),
    % With a `$` the module inherits from `system`, even in a saved state, so `user` can inherit from it.
    import_exports(negsimp_arith, '$negsimp_arith'),
    add_import_module(Module, '$negsimp_arith', end).

import_exports(From, Into) :-
    module_property(From, exports(Exports)),
    forall(( member(Name/Arity, Exports),
             \+ defines(Into, Name, Arity)
           ),
           Into:import(From:Name/Arity)).

defines(Module, Name, Arity) :-
    functor(Head, Name, Arity),
    current_predicate(Module:Name/Arity),
    predicate_property(Module:Head, implementation_module(Module)).

:- multifile system:goal_expansion/2.
:- dynamic system:goal_expansion/2.

% SWI-Prolog ignores the directive for a library that is loaded, and the module would get no imports.
system:goal_expansion(use_foreign_library(Library), negsimp_loading:import_interface(Module)) :-
    ( Library == negsimp ; Library == foreign(negsimp) ),
    prolog_load_context(module, Module),
    !.

% A plain directive, since initialization/2 would catch the ball of decline/1.
:- load_foreign_half.
