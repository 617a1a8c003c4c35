:- module(test_pack, []).
:- use_module(library(plunit)).
:- use_module(library(filesex)).
:- use_module(support).

%   The library is built already, perhaps in another profile than the default.
archive(Target, Archive) :-
    checkout(Checkout),
    prints(make, ['-s', '-o', all, Target], [cwd(Checkout)], Output),
    split_string(Output, "", "\n", [Relative]),
    directory_file_path(Checkout, Relative, Archive).

%   A copy of the sources shares the checkout's builds of the dependencies. Under a wrapper, cargo
%   keeps the copy's own crates apart, where it would take them for the checkout's.
compiles_and_installs(Folder, Spec, Environment) :-
    build_folder(Target),
    absolute_file_name(path(env), Wrapper, [access(execute)]),
    installs(Folder, Spec, ['CARGO_TARGET_DIR'=Target, 'PROFILE'=dev, 'RUSTC_WORKSPACE_WRAPPER'=Wrapper|Environment], Log),
    assertion(contains(Log, "negsimp works")).

%   Installs with no server, and then uses the pack in both ways, with its build folder out of reach.
installs(Folder, Spec, Variables, Log) :-
    directory_file_path(Folder, 'my packs', Packs),
    make_directory(Packs),
    Options = [package_directory(Packs), pack_directory(Packs), interactive(false), inquiry(false), register(false)],
    format(atom(Install), '~q', [( set_setting(prolog_pack:server, ''), pack_install(Spec, Options) )]),
    prints(swipl, ['-g', 'use_module(library(prolog_pack))', '-g', Install, '-t', halt],
           [cwd(Folder), environment(Variables)], Log),
    format(atom(Attach), 'attach_packs(~q)', [Packs]),
    forall(member(Directive, [":- use_module(library(negsimp)).", ":- use_foreign_library(foreign(negsimp))."]),
           ( write_lines(Folder, 'program.pl',
                         [ Directive,
                           ":- use_module(library(negsimp/arith)).",
                           "main :- neg(member(X, [1])), member(X, [1, 2]), sq(X, S), print(S),",
                           "        module_property(negsimp, file(F)), sub_atom(F, _, _, _, 'my packs')."
                         ]),
             prints(swipl, ['-g', Attach, '-g', 'consult(program)', '-g', main, '-t', halt], [cwd(Folder)], "4")
           )).

:- begin_tests(pack).

test(the_pack_and_the_crates_have_one_version) :-
    checkout(Checkout),
    maplist(directory_file_path(Checkout), ['pack.pl', 'Cargo.toml'], [Pack, Manifest]),
    read_file_to_terms(Pack, Terms, []),
    memberchk(version(Version), Terms),
    read_file_to_string(Manifest, Text, []),
    format(string(Line), '\nversion = "~w"\n', [Version]),
    once(sub_string(Text, _, _, _, Line)).

test(from_the_archive) :-
    archive(dist, Archive),
    in_scratch(Folder, compiles_and_installs(Folder, Archive, [])).

test(the_binary_pack_needs_no_tools) :-
    archive('dist-binary', Archive),
    in_scratch(Folder,
               ( link_tools(Folder, [sh]),
                 installs(Folder, Archive, ['PATH'=Folder, 'LIBCLANG_PATH'='/nonexistent'], _)
               )).

test(the_binary_pack_has_the_licences_of_its_crates) :-
    archive('dist-binary', Archive),
    in_scratch(Folder,
               ( succeeds(tar, ['-xzf', Archive, '--strip-components=1'], [cwd(Folder)]),
                 prints(sh, ['-c', 'cat lib/*/NOTICES.txt'], [cwd(Folder)], Notices)
               )),
    assertion(contains(Notices, "==== parking_lot v")),
    assertion(contains(Notices, "Permission is hereby granted")).

test(from_a_git_url) :-
    archive(dist, Archive),
    in_scratch(Folder,
               ( directory_file_path(Folder, 'negsimp.git', Origin),
                 make_directory(Origin),
                 succeeds(tar, ['-xzf', Archive, '--strip-components=1'], [cwd(Origin)]),
                 Author = ['-c', 'user.name=test', '-c', 'user.email=test@local.invalid', '-c', 'commit.gpgsign=false'],
                 append(Author, [commit, '-qm', 'All'], Commit),
                 forall(member(Step, [[init, '-q'], [add, '.'], Commit]), succeeds(git, Step, [cwd(Origin)])),
                 % Git rewrites the URL to the local repository, so nothing leaves the machine.
                 format(atom(Key), 'url.file://~w/.insteadOf', [Folder]),
                 Rewrite = ['GIT_CONFIG_COUNT'=1, 'GIT_CONFIG_KEY_0'=Key, 'GIT_CONFIG_VALUE_0'='git://local.invalid/'],
                 compiles_and_installs(Folder, 'git://local.invalid/negsimp.git', Rewrite)
               )).

:- end_tests(pack).
