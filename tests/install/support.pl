:- module(install_support,
          [ checkout/1,             % -Folder
            built_library/1,        % -File
            in_scratch/2,           % -Folder, :Goal
            write_lines/3,          % +Folder, +Name, +Lines
            run/5,                  % +Program, +Arguments, +Options, -Status, -Output
            succeeds/3,             % +Program, +Arguments, +Options
            prints/4,               % +Program, +Arguments, +Options, +Expected
            build_folder/1,         % -Folder
            with_tools/3,           % +Folder, +Tools, -Path
            link_tools/2,           % +Folder, +Names
            contains/2,             % +Text, +Part
            declines/3              % +Arguments, +Options, +Words
          ]).
:- use_module(library(filesex)).
:- use_module(library(process)).

/** <module> Runs programs in scratch folders, as a user would
*/

:- meta_predicate in_scratch(-, 0).

%!  checkout(-Folder:atom) is det.

checkout(Folder) :-
    module_property(install_support, file(File)),
    absolute_file_name('../..', Folder, [relative_to(File), file_type(directory)]).

%!  built_library(-File:atom) is det.

built_library(File) :-
    checkout(Checkout),
    current_prolog_flag(arch, Arch),
    current_prolog_flag(shared_object_extension, Extension),
    format(atom(File), '~w/lib/~w/negsimp.~w', [Checkout, Arch, Extension]).

%!  in_scratch(-Folder:atom, :Goal) is semidet.

in_scratch(Folder, Goal) :-
    tmp_file(negsimp, Folder),
    setup_call_cleanup(make_directory(Folder), once(Goal), succeeds(rm, ['-rf', Folder], [])).

%!  write_lines(+Folder:atom, +Name:atom, +Lines:list(string)) is det.

write_lines(Folder, Name, Lines) :-
    directory_file_path(Folder, Name, File),
    setup_call_cleanup(open(File, write, Out), forall(member(Line, Lines), writeln(Out, Line)), close(Out)).

%!  run(+Program:atom, +Arguments:list, +Options:list, -Status, -Output:string) is det.
%
%   Output holds both of the program's streams. Options are those of process_create/3.

run(Name, Arguments, Options, Status, Output) :-
    (   Name == swipl
    ->  current_prolog_flag(executable, Program)
    ;   Program = Name
    ),
    % A make that runs these tests must not pass its own variables down.
    process_create(path(sh), ['-c', 'unset MAKEFLAGS MAKELEVEL MFLAGS; exec "$@" 2>&1', sh, Program|Arguments],
                   [stdin(null), stdout(pipe(Out)), process(Process)|Options]),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, Status).

%!  succeeds(+Program:atom, +Arguments:list, +Options:list) is det.

succeeds(Program, Arguments, Options) :-
    prints(Program, Arguments, Options, _).

%!  prints(+Program:atom, +Arguments:list, +Options:list, ?Expected:string) is det.
%
%   The program exits with 0 and prints just that: no warning either. Otherwise this raises.

prints(Program, Arguments, Options, Expected) :-
    run(Program, Arguments, Options, Status, Output),
    (   Status-Output = exit(0)-Expected
    ->  true
    ;   throw(error(format('~w ~q ended with ~w, and printed:~n~w', [Program, Arguments, Status, Output]), _))
    ).

%!  build_folder(-Folder:atom) is det.
%
%   The checkout's own, so that what the Rust tests have compiled is not compiled again.

build_folder(Folder) :-
    checkout(Checkout),
    (   getenv('CARGO_TARGET_DIR', Given)
    ->  true
    ;   Given = target
    ),
    directory_file_path(Checkout, Given, Folder).

%!  with_tools(+Folder:atom, +Tools:list(pair), -Path) is det.
%
%   Writes a script for each Name-Body. Path is the setting that puts them ahead of the real tools.

with_tools(Folder, Tools, 'PATH'=Path) :-
    forall(member(Name-Body, Tools),
           ( write_lines(Folder, Name, ["#!/bin/sh", Body]),
             directory_file_path(Folder, Name, File),
             chmod(File, +x)
           )),
    getenv('PATH', Old),
    atomic_list_concat([Folder, Old], :, Path).

%!  link_tools(+Folder:atom, +Names:list(atom)) is det.
%
%   Links these real tools into Folder, for a PATH that has nothing else.

link_tools(Folder, Names) :-
    forall(member(Name, Names),
           ( absolute_file_name(path(Name), Tool, [access(execute)]),
             directory_file_path(Folder, Name, Link),
             link_file(Tool, Link, symbolic)
           )).

%!  contains(+Text, +Part) is semidet.

contains(Text, Part) :-
    once(sub_string(Text, _, _, _, Part)).

%!  declines(+Arguments:list, +Options:list, +Words:string) is semidet.
%
%   swipl prints one error, which has these words, and no other message.

declines(Arguments, Options, Words) :-
    append(['--no-packs', '-q'|Arguments], ['-t', halt], All),
    run(swipl, All, Options, _, Output),
    split_string(Output, "\n", "", Lines),
    % A message from a directive starts with a line for its place.
    exclude([Line]>>( Line == "" ; string_concat(_, ":", Line) ), Lines, Said),
    assertion(Said = [_]),
    assertion(contains(Output, Words)).
