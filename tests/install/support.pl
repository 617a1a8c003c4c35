:- module(install_support,
          [ checkout/1,             % -Folder
            built_library/1,        % -File
            in_scratch/2,           % -Folder, :Goal
            write_lines/3,          % +Folder, +Name, +Lines
            run/5,                  % +Program, +Arguments, +Options, -Status, -Output
            succeeds/3,             % +Program, +Arguments, +Options
            prints/4,               % +Program, +Arguments, +Options, +Expected
            build_environment/1     % -Environment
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

%!  build_environment(-Environment:list) is det.
%
%   Every copy of the sources builds in one folder, so that the dependencies compile once.
%   It is not the checkout's own, where cargo would take one copy's files for another's.

build_environment(['CARGO_TARGET_DIR'=Target, 'PROFILE'=dev]) :-
    checkout(Checkout),
    directory_file_path(Checkout, 'target/install-tests', Target).
