:- module(test_layers, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd), [op(_, _, _)]).
:- use_module(library(filesex)).
:- use_module(library(ugraphs)).
:- use_module(support/toplevel).

/** <module> The shape of the Prolog library, read from its sources
*/

:- table library_file/3.

library_file(File, Module, Terms) :-
    project_file(prolog, Folder),
    directory_member(Folder, File, [extensions([pl]), recursive(true)]),
    read_file_to_terms(File, [(:- module(Module, _))|Terms], [module(test_layers)]).

%   A clause for another module's hook does not call that module.
body_term(Terms, Part) :-
    member(Term, Terms),
    ( Term = (_ :- Body) ; Term = (_ --> Body) ; Term = (:- Body), Body \= multifile(_) ),
    sub_term(Part, Body),
    nonvar(Part).

uses(Module, Used) :-
    library_file(File, Module, Terms),
    body_term(Terms, Part),
    (   Part = Used:_,
        atom(Used)
    ;   member(Part, [use_module(Path), use_module(Path, _), autoload(Path, _)]),
        ground(Path),
        absolute_file_name(Path, Other, [relative_to(File), file_type(prolog), access(read), file_errors(fail)]),
        library_file(Other, Used, _)
    ),
    library_file(_, Used, _),
    Used \== Module,
    \+ is_data(Part).

%   Goals of the public interface are built to be negated or shown, and the loader names the library that it joins.
is_data(negsimp:Goal) :-
    ( var(Goal) ; functor(Goal, Name, _), memberchk(Name, [neg, neg_post, neg_eq, neg_if, type_set]) ).

%   The attributes, global variables and private predicates of a solver.
internal(clpfd, Name) :-
    ( sub_atom(Name, 0, _, _, '$clpfd') ; memberchk(Name, [make_propagator, init_propagator, clpfd_equal, clpfd_geq]) ).
internal(clpb, Name) :-
    sub_atom(Name, 0, _, _, '$clpb').
internal(clpqr, Name) :-
    ( sub_atom(Name, 0, _, _, clpqr_) ; memberchk(Name, [nf_q, nf_r, submit_lt]) ).

:- begin_tests(layers).

test(the_modules_import_in_no_circle, Circular == []) :-
    findall(Module-Used, uses(Module, Used), Edges),
    memberchk(negsimp-negsimp_core, Edges),
    vertices_edges_to_ugraph([], Edges, Graph),
    transitive_closure(Graph, Closure),
    findall(Module, ( member(Module-Reached, Closure), memberchk(Module, Reached) ), Circular).
test(only_its_adapter_knows_a_solver, Users == [clpb-negsimp_clpb, clpfd-negsimp_clpfd,
                                                clpfd-negsimp_clpfd_expansion, clpqr-negsimp_clpqr]) :-
    findall(Solver-Module,
            ( library_file(_, Module, Terms),
              body_term(Terms, Part),
              callable(Part),
              functor(Part, Name, _, _),
              atom(Name),
              ( internal(Solver, Name) ; Part = get_attr(_, Key, _), atom(Key), memberchk(Key, [clpb, clpfd]), Solver = Key )
            ),
            All),
    sort(All, Users).

:- end_tests(layers).
