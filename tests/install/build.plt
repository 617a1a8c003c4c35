:- module(test_build, []).
:- use_module(library(plunit)).
:- use_module(library(filesex)).
:- use_module(support).

%   Stand-ins for system tools, ahead of the real ones on the PATH.
with_tools(Folder, Tools, 'PATH'=Path) :-
    forall(member(Name-Body, Tools),
           ( write_lines(Folder, Name, ["#!/bin/sh", Body]),
             directory_file_path(Folder, Name, File),
             chmod(File, +x)
           )),
    getenv('PATH', Old),
    atomic_list_concat([Folder, Old], :, Path).

install_packages(User, Packages, Status, Output) :-
    checkout(Checkout),
    format(string(Id), 'echo ~w', [User]),
    in_scratch(Folder,
               ( with_tools(Folder, [id-Id, sudo-"exit 1", 'apt-get'-"echo apt-get \"$@\""], Path),
                 run(sh, ['scripts/install-packages.sh'|Packages], [cwd(Checkout), environment([Path])], Status, Output)
               )).

contains(Text, Part) :-
    once(sub_string(Text, _, _, _, Part)).

%   Later releases return `bool` from the functions that succeed or fail, and count references in `size_t`.
in_bool_style(Line, Changed) :-
    (   member(Counting, ["PL_term_type(", "PL_foreign_control(", "PL_handle_signals("]),
        contains(Line, Counting)
    ->  Changed = Line
    ;   foldl(replaced,
              [ 'PL_EXPORT(int)'-'PL_EXPORT(_Bool)', 'PL_new_term_refs(int'-'PL_new_term_refs(size_t',
                '#define PLVERSION '-'#define PLVERSION 990100 //'
              ],
              Line, Changed)
    ).

replaced(Old-New, Text, Changed) :-
    atomic_list_concat(Parts, Old, Text),
    atomic_list_concat(Parts, New, Changed).

:- begin_tests(build).

missing('CARGO', "cargo is missing").
missing('SWIPL', "swipl is missing").
missing('SWIPL_INCLUDE_DIRS', "SWI-Prolog.h is missing").
missing('LIBCLANG_PATH', "libclang is missing").

test(a_missing_tool_gives_one_line, forall(missing(Variable, Words))) :-
    checkout(Checkout),
    run(make, [], [cwd(Checkout), environment([Variable='/nonexistent'])], Status, Output),
    Status \== exit(0),
    split_string(Output, "\n", "", [Line, FromMake, ""]),
    contains(Line, Words),
    contains(Line, "install"),
    contains(FromMake, "make").

test(root_installs_only_what_is_missing, Status == exit(0)) :-
    install_packages(0, [sh, 'no-such-tool'], Status, Output),
    contains(Output, "installing the missing packages: no-such-tool\n"),
    contains(Output, "apt-get install -y -qq --no-install-recommends no-such-tool\n").

test(another_user_is_told_the_command, Status == exit(1)) :-
    install_packages(1000, ['no-such-tool'], Status, Output),
    split_string(Output, "\n", "", [Line, ""]),
    contains(Line, "sudo apt-get install --no-install-recommends no-such-tool").

test(nothing_is_installed_when_nothing_is_missing, Status-Output == exit(0)-"") :-
    install_packages(0, ['swi-prolog-nox', 'libclang-dev'], Status, Output).

test(the_c_library_needs_no_swipl) :-
    checkout(Checkout),
    prints(make, ['-n', 'install-c', 'SWIPL=/nonexistent/swipl'], [cwd(Checkout)], Output),
    \+ contains(Output, "/nonexistent").

test(macos_takes_the_dylib, Text == "built\n") :-
    checkout(Checkout),
    in_scratch(Folder,
               ( succeeds(cp, ['-R', 'Makefile', 'pack.pl', scripts, Folder], [cwd(Checkout)]),
                 succeeds(mkdir, ['-p', 'c-api', 'out/release'], [cwd(Folder)]),
                 write_lines(Folder, 'c-api/hosts.mk', []),
                 with_tools(Folder, [uname-"echo Darwin", cargo-"echo built >out/release/libnegsimp_swipl.dylib"], Path),
                 succeeds(make, ['CARGO=cargo', 'PROFILE=release', 'CARGO_TARGET_DIR=out', 'SWIPL_ARCH=arm64-darwin'],
                          [cwd(Folder), environment([Path])]),
                 directory_file_path(Folder, 'lib/arm64-darwin/negsimp.so', Library),
                 read_file_to_string(Library, Text, [])
               )).

test(it_builds_for_a_later_series_and_then_declines_this_one) :-
    checkout(Checkout),
    absolute_file_name(swi('include/SWI-Prolog.h'), Header, [access(read)]),
    read_file_to_string(Header, Text, []),
    split_string(Text, "\n", "", Lines),
    maplist(in_bool_style, Lines, Changed),
    build_environment(Build),
    in_scratch(Folder,
               ( write_lines(Folder, 'SWI-Prolog.h', Changed),
                 succeeds(cargo, [build, '--locked', '-p', 'negsimp-swipl'],
                          [cwd(Checkout), environment(['SWIPL_INCLUDE_DIRS'=Folder|Build])])
               )),
    memberchk('CARGO_TARGET_DIR'=Target, Build),
    atom_concat(Target, '/debug/libnegsimp_swipl.{so,dylib}', Pattern),
    expand_file_name(Pattern, [Library]),
    format(atom(Load), 'load_foreign_library(~q, install_negsimp)', [Library]),
    run(swipl, ['-g', Load, '-t', halt], [], _, Output),
    split_string(Output, "\n", "", [Line, ""]),
    contains(Line, "built for SWI-Prolog 99.1").

test(an_unbuilt_checkout_says_to_run_make) :-
    checkout(Checkout),
    in_scratch(Folder,
               ( succeeds(cp, ['-R', prolog, Folder], [cwd(Checkout)]),
                 run(swipl, ['--no-packs', '-p', 'library=prolog', '-g', 'use_module(library(negsimp))', '-t', halt],
                     [cwd(Folder)], _, Output)
               )),
    contains(Output, "run make to build it").

:- end_tests(build).
