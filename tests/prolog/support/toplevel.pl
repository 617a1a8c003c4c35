:- module(toplevel_driver,
          [ toplevel_outputs/2,     % +Steps, -Outputs
            project_file/2,         % +Relative, -Absolute
            with_source_file/3      % +Text, -File, :Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(process)).
:- use_module(library(readutil)).

/** <module> Types queries at a real toplevel, in a process of its own
*/

:- meta_predicate with_source_file(+, -, 0).

%!  project_file(+Relative, -Absolute:atom) is det.

project_file(Relative, Absolute) :-
    module_property(toplevel_driver, file(Here)),
    file_directory_name(Here, Support),
    atomic_list_concat([Support, '../../..', Relative], /, Path),
    absolute_file_name(Path, Absolute).

%!  with_source_file(+Text, -File:atom, :Goal) is semidet.
%
%   Calls Goal once, while a temporary File holds Text.

with_source_file(Text, File, Goal) :-
    setup_call_cleanup(source_file_of(Text, File), once(Goal), delete_file(File)).

source_file_of(Text, File) :-
    tmp_file_stream(File, Out, [extension(pl), encoding(utf8)]),
    call_cleanup(write(Out, Text), close(Out)).

%!  toplevel_outputs(+Steps:list, -Outputs:list(string)) is det.
%
%   A step is query(Text) or program(Text). Its output is all that the toplevel
%   prints for it on either stream, with every answer asked for. The toplevel
%   starts in the project's folder, with library(negsimp) loaded.

toplevel_outputs(Steps, Outputs) :-
    typed_in(Steps, [], Outputs).

typed_in([], Reversed, Outputs) :-
    reverse(Reversed, Queries),
    separator(Separator),
    format(string(Between), "~nformat(\"~~N~w~~n\"), flush_output, fail.~n", [Separator]),
    atomic_list_concat(Queries, Between, Input),
    with_source_file(Input, File, session(File, Printed)),
    atomic_list_concat([Separator, '\nfalse.\n'], Marker),
    atomic_list_concat(Parts, Marker, Printed),
    maplist(trimmed, Parts, Outputs).
typed_in([query(Text)|Steps], Queries, Outputs) :-
    typed_in(Steps, [Text|Queries], Outputs).
typed_in([program(Text)|Steps], Queries, Outputs) :-
    with_source_file(Text, File,
                     ( format(string(Query), "load_files(~q, [encoding(utf8)]).", [File]),
                       typed_in(Steps, [Query|Queries], Outputs)
                     )).

separator('-- next query --').

trimmed(Text, Trimmed) :-
    split_string(Text, "", " \n", [Trimmed]).

session(InputFile, Printed) :-
    current_prolog_flag(executable, Swipl),
    project_file('.', Root),
    project_file('tests/prolog/support/keyboard.pl', Keyboard),
    Arguments = ['-q', '-f', none, '--no-packs', '-p', 'library=prolog', '-g', 'use_module(library(negsimp))', Keyboard],
    setup_call_cleanup(
        open(InputFile, read, In, [type(binary)]),
        process_create(Swipl, Arguments, [cwd(Root), stdin(stream(In)), stdout(pipe(Out)), stderr(pipe(Out)), process(Pid)]),
        close(In)),
    set_stream(Out, encoding(utf8)),
    call_cleanup(read_string(Out, _, Printed), ( close(Out), process_wait(Pid, _) )).
