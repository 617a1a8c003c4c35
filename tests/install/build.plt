:- module(test_build, []).
:- use_module(library(plunit)).
:- use_module(library(filesex)).
:- use_module(support).

install_packages(User, Packages, Status, Output) :-
    checkout(Checkout),
    format(string(Id), 'echo ~w', [User]),
    in_scratch(Folder,
               ( with_tools(Folder, [id-Id, sudo-"exit 1", 'apt-get'-"echo apt-get \"$@\""], Path),
                 run(sh, ['scripts/install-packages.sh'|Packages], [cwd(Checkout), environment([Path])], Status, Output)
               )).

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

%   The body of a script that describes a later release, whose header is in Folder.
later_swipl(Folder, Body) :-
    absolute_file_name(swi('include/SWI-Prolog.h'), Header, [access(read)]),
    read_file_to_string(Header, Text, []),
    split_string(Text, "\n", "", Lines),
    maplist(in_bool_style, Lines, Changed),
    directory_file_path(Folder, include, Include),
    make_directory(Include),
    write_lines(Include, 'SWI-Prolog.h', Changed),
    current_prolog_flag(executable, Real),
    format(string(Body),
           'if [ "$1" = --home ]; then echo "~w"; else "~w" "$@" | sed \'s/^PLVERSION=.*/PLVERSION="990100";/\'; fi',
           [Folder, Real]).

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

test(a_change_of_swipl_rebuilds_and_the_wrong_one_gets_one_message) :-
    checkout(Checkout),
    build_folder(Target),
    in_scratch(Folder,
               ( succeeds(cp, ['-R', prolog, 'pack.pl', 'Makefile', Folder], [cwd(Checkout)]),
                 directory_file_path(Folder, lib, Lib),
                 Build = ['scripts/build-foreign.sh', dev, Target, Lib],
                 Load = ['-p', 'library=prolog', '-g', 'use_module(library(negsimp))'],
                 current_prolog_flag(executable, Real),
                 format(string(Same), 'exec "~w" "$@"', [Real]),
                 with_tools(Folder, [swipl-Same], Path),
                 Options = [cwd(Checkout), environment([Path, 'SWIPL'=swipl, 'SWIPL_INCLUDE_DIRS'=''])],
                 succeeds(sh, Build, Options),
                 append(Load, ['-g', 'neg(a = b)', '-t', halt], Works),
                 prints(swipl, Works, [cwd(Folder)], ""),

                 later_swipl(Folder, Later),
                 with_tools(Folder, [swipl-Later], _),
                 succeeds(sh, Build, Options),
                 declines(Load, [cwd(Folder)], "built for SWI-Prolog 99.1.0, and this is"),
                 write_lines(Folder, 'program.pl', [":- use_module(library(negsimp)).", ":- declare_type(t, [a])."]),
                 declines(['-p', 'library=prolog', 'program.pl'], [cwd(Folder)], "run make"),
                 current_prolog_flag(arch, Arch),
                 directory_file_path(Lib, Arch, Beside),
                 declines(['-g', 'use_foreign_library(negsimp)'], [cwd(Beside)], "built for SWI-Prolog 99.1.0"),
                 succeeds(rm, ['Makefile'], [cwd(Folder)]),
                 declines(Load, [cwd(Folder)], "install the pack that is built for this system")
               )).

test(an_unbuilt_checkout_says_to_run_make) :-
    checkout(Checkout),
    in_scratch(Folder,
               ( succeeds(cp, ['-R', prolog, Folder], [cwd(Checkout)]),
                 declines(['-p', 'library=prolog', '-g', 'use_module(library(negsimp))'], [cwd(Folder)], "run make to build it")
               )).

test(a_failure_on_either_side_fails_the_tests, forall(member(First-Second-Code, [0-0-0, 1-0-1, 0-1-1]))) :-
    checkout(Checkout),
    in_scratch(Folder,
               ( with_tools(Folder, [make-"echo ran $1; exit $1"], Path),
                 run(sh, ['scripts/side-by-side.sh', First, Second], [cwd(Checkout), environment([Path, 'MAKE'=make])],
                     Status, Output)
               )),
    Status == exit(Code),
    format(string(Both), "ran ~w~nran ~w~n", [Second, First]),
    contains(Output, Both).

test(ci_tests_other_versions_if_it_has_micromamba,
     forall(member(Tools-Last, [[micromamba-""]-"make test-versions\n", []-"micromamba is not on the PATH\n"]))) :-
    checkout(Checkout),
    in_scratch(Folder,
               ( with_tools(Folder, [make-"echo make \"$@\""|Tools], _),
                 link_tools(Folder, [sh, dirname]),
                 prints('.ci/run', [], [cwd(Checkout), environment(['PATH'=Folder])], Output)
               )),
    string_concat("make test\n", Rest, Output),
    string_concat(_, Last, Rest).

:- end_tests(build).
