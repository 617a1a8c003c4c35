:- module(test_loading, []).
:- use_module(library(plunit)).
:- use_module(library(filesex)).
:- use_module(support).

%   Puts the library in reach of a program in Folder, and gives the flags and the directive that load it.
route(module, _, ['-p', Path], ":- use_module(library(negsimp)), use_module(library(negsimp/arith)).") :-
    library_path(Path).
route(link, Folder, [], ":- use_foreign_library(negsimp).") :-
    beside(Folder, Built, Beside),
    link_file(Built, Beside, symbolic).
route(copy, Folder, [], ":- use_foreign_library(negsimp).") :-
    beside(Folder, Built, Beside),
    copy_file(Built, Beside).

beside(Folder, Built, Beside) :-
    built_library(Built),
    file_base_name(Built, Name),
    directory_file_path(Folder, Name, Beside).

library_path(Path) :-
    checkout(Checkout),
    format(atom(Path), 'library=~w/prolog', [Checkout]).

%   The program is run from another folder, and leaves no temporary file.
program_prints(Route, MoreFlags, Lines, Expected) :-
    in_scratch(Folder,
               ( route(Route, Folder, Flags, Directive),
                 maplist(with_directive(Directive), Lines, Program),
                 write_lines(Folder, 'program.pl', Program),
                 directory_file_path(Folder, elsewhere, Elsewhere),
                 make_directory(Elsewhere),
                 append([Flags, MoreFlags, ['-g', main, '-t', halt, '../program.pl']], Arguments),
                 prints(swipl, Arguments, [cwd(Elsewhere), environment(['TMPDIR'=Elsewhere])], Expected),
                 delete_directory(Elsewhere)
               )).

with_directive(Directive, Line, Text) :-
    (   Line == load
    ->  Text = Directive
    ;   Text = Line
    ).

:- begin_tests(loading).

test(the_whole_interface, forall(member(Route, [module, link, copy]))) :-
    program_prints(Route, [],
                   [ load,
                     "parent(ann, bob).",
                     "main :- neg(parent(X, _)), member(X, [ann, bob]),",
                     "        neg(member(Y, [1])), neg_label([Y]), member(Y, [1, 2]),",
                     "        sq(3, S), add(S, 1, A), mul(A, 2, M), print([X, Y, M])."
                   ],
                   "[bob,2,20]").

test(a_program_keeps_its_own_add, forall(member(Route, [link, copy]))) :-
    program_prints(Route, [],
                   [ "mul(a, b, c).",
                     load,
                     "main :- neg(add(X, s(0), s(0))), member(X, [0, s(0)]), mul(a, b, C), sq(2, S), print(X-C-S).",
                     "add(0, Y, Y).",
                     "add(s(X), Y, s(Z)) :- add(X, Y, Z)."
                   ],
                   "s(0)-c-4").

test(use_module_may_follow, forall(( member(Route, [link, copy]), library_path(Path), member(Flags, [[], ['-p', Path]]) ))) :-
    program_prints(Route, Flags,
                   [ load,
                     ":- use_module(library(negsimp)).",
                     ":- use_module(library(negsimp/arith)).",
                     ":- use_module(library(negsimp/debug)).",
                     "main :- check_existence_property(eu(succ(i(integer(0,2)), o(integer))), R), print(R)."
                   ],
                   "no_counterexample(3)").

test(any_module_once_it_is_loaded, forall(member(Route, [module, link, copy]))) :-
    program_prints(Route, [],
                   [ ":- module(first, [main/0]).",
                     load,
                     "other(M, T) :- format(string(S), ':- module(~w, []). :- use_foreign_library(negsimp). ~w', [M, T]),",
                     "               open_string(S, In), load_files(M, [stream(In)]).",
                     ":- other(second, 'p(X) :- neg(X = a).'), other(third, 'p(X) :- neg(sq(2, X)).').",
                     "main :- second:p(X), third:p(Y), member(X, [a, b]), member(Y, [4, 5]),",
                     "        \\+ current_predicate(user:neg/1), print(X-Y)."
                   ],
                   "b-5").

test(a_second_copy_leaves_the_first_in_use) :-
    library_path(Path),
    program_prints(copy, ['-p', Path],
                   [ ":- use_module(library(negsimp)).",
                     "main :- type_set(X, atom), load_foreign_library('../negsimp'), member(X, [1, a]), print(X)."
                   ],
                   "a").

test(no_flag_changes, forall(member(Route, [module, link, copy]))) :-
    program_prints(Route, [],
                   [ ":- dynamic before/2.",
                     ":- forall(current_prolog_flag(F, V), assertz(before(F, V))).",
                     load,
                     ":- findall(F, ( before(F, V), \\+ current_prolog_flag(F, V) ), Changed), print(Changed).",
                     "main."
                   ],
                   "[]").

test(atoms_are_collected_after_an_unload, forall(member(Route-Library, [module-foreign(negsimp), link-negsimp]))) :-
    format(string(Unload), "unload_foreign_library(~q),", [Library]),
    program_prints(Route, [],
                   [ load,
                     "main :- forall(between(1, 100, N), type_set(_, integer(0, N))),",
                     Unload,
                     "        garbage_collect, garbage_collect_atoms, print(survived)."
                   ],
                   "survived").

test(it_works_again_when_loaded_after_an_unload) :-
    program_prints(link, [],
                   [ load,
                     ":- unload_foreign_library(negsimp), load_foreign_library(negsimp).",
                     "main :- neg(member(X, [1])), member(X, [1, 2]), print(X)."
                   ],
                   "2").

test(traditional_mode_gets_one_message, forall(member(Route, [module, link, copy]))) :-
    in_scratch(Folder,
               ( route(Route, Folder, Flags, Directive),
                 write_lines(Folder, 'program.pl', [Directive]),
                 append(['--traditional'|Flags], ['program.pl'], Arguments),
                 declines(Arguments, [cwd(Folder)], "does not work under --traditional")
               )).

stateful_program(
    [ ":- declare_type(tree(T), [leaf, node(tree(T), T, tree(T))]).",
      ":- declare_existence_property(eu(size(i(tree(any)), o(nonneg)))).",
      "size(leaf, N) :- !, N = 0.",
      "size(node(L, _, R), N) :- size(L, A), size(R, B), N is A + B + 1.",
      "sizeless(T) :- type_set(T, tree(atom)), neg(size(T, _)).",
      ":- \\+ sizeless(_).",
      "main :- \\+ sizeless(_), type_set(T, tree(atom)), neg(N^(size(T, N), N < 1)),",
      "        member(T, [leaf, node(leaf, 1, leaf), node(leaf, a, leaf)]),",
      "        neg(member(X, [1])), neg_label([X]), member(X, [1, 2]), sq(X, S), print(T-S)."
    ]).

test(a_saved_state_runs, forall(member(Route-Foreign, [module-no_save, module-save, link-no_save, copy-no_save]))) :-
    stateful_program(Lines),
    format(atom(Save), 'qsave_program(state, [goal(main), toplevel(halt), foreign(~w)])', [Foreign]),
    in_scratch(Folder,
               ( route(Route, Folder, Flags, Directive),
                 write_lines(Folder, 'program.pl', [Directive|Lines]),
                 append(Flags, ['-q', '-g', Save, '-t', halt, 'program.pl'], Arguments),
                 prints(swipl, Arguments, [cwd(Folder)], ""),
                 directory_file_path(Folder, state, State),
                 prints(swipl, ['-x', State], [cwd(/)], "node(leaf,a,leaf)-4")
               )).

test(a_handle_in_a_saved_state_raises) :-
    library_path(Path),
    in_scratch(Folder,
               ( write_lines(Folder, 'program.pl',
                             [ ":- use_module(library(negsimp)).",
                               ":- dynamic kept/1.",
                               ":- type_set(X, atom), get_attrs(X, Attributes), assertz(kept(Attributes)).",
                               "main :- kept(Attributes), put_attrs(X, Attributes),",
                               "        catch(X = a, error(existence_error(What, _), _), print(What))."
                             ]),
                 Save = 'qsave_program(state, [goal(main), toplevel(halt)])',
                 prints(swipl, ['-p', Path, '-q', '-g', Save, '-t', halt, 'program.pl'], [cwd(Folder)], ""),
                 prints(swipl, ['-x', state], [cwd(Folder)], "negsimp_handle")
               )).

:- end_tests(loading).
