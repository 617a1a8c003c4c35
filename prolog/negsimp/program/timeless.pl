:- module(negsimp_timeless,
          [ is_fd_constraint/1,     % +Goal
            is_timeless/2           % +Goal, -Versions
          ]).
:- use_module(library(apply), [foldl/4, foldl/5]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).

/** <module> Goals that may be run early, or twice

Such a goal has no effect, and reads nothing that a program can change while it runs.
*/

%   A goal that reaches more predicates than this is not looked into.
most_predicates(64).
most_clauses(256).

%!  is_fd_constraint(+Goal) is semidet.
%
%   Goal is qualified, and posts a constraint of CLP(FD). It neither searches nor asks about domains.

is_fd_constraint(Qualified) :-
    defined_in(Qualified, clpfd, Goal),
    functor(Goal, Name, _),
    \+ sub_atom(Name, 0, _, _, fd_),
    \+ memberchk(Name, [label, labeling, indomain]).

defined_in(Qualified, Home, Goal) :-
    strip_module(Qualified, Module, Goal),
    callable(Goal),
    Goal \= _:_,
    predicate_property(Module:Goal, defined),
    predicate_property(Module:Goal, implementation_module(Home)).

%!  is_timeless(+Goal, -Versions:list) is semidet.
%
%   Goal calls only static predicates, CLP(FD), and built-ins that compute. Versions changes if one of
%   those predicates is reloaded.

is_timeless(Goal, Versions) :-
    catch(timeless(user, Goal, [], Versions), error(permission_error(_, _, _), _), fail).

timeless(Context, Qualified, Seen0, Seen) :-
    defined_in(Context:Qualified, Home, Goal),
    strip_module(Context:Qualified, Module, _),
    functor(Goal, Name, Arity),
    (   ( Home == clpfd ; memberchk((Home:Name/Arity)-_, Seen0) )
    ->  Seen = Seen0
    ;   calls_arguments(Home, Name)
    ->  predicate_property(Module:Goal, meta_predicate(Marks)),
        Marks =.. [_|Each],
        Goal =.. [_|Arguments],
        foldl(timeless_argument(Module), Each, Arguments, Seen0, Seen)
    ;   computes(Home, Name)
    ->  \+ ( sub_term(Part, Goal), callable(Part), functor(Part, Function, _), is_changing_function(Function) ),
        Seen = Seen0
    ;   is_static(Home:Goal),
        most_predicates(Most),
        length(Seen0, Count),
        Count < Most,
        functor(Head, Name, Arity),
        findall(Body, clause(Home:Head, Body), Bodies),
        predicate_property(Home:Head, last_modified_generation(Version)),
        foldl(timeless(Home), Bodies, [(Home:Name/Arity)-Version|Seen0], Seen)
    ).

timeless_argument(Module, Mark, Argument, Seen0, Seen) :-
    (   integer(Mark)
    ->  strip_module(Module:Argument, Inner, Closure),
        callable(Closure),
        Closure =.. Parts,
        length(Extra, Mark),
        append(Parts, Extra, All),
        Goal =.. All,
        timeless(Inner, Goal, Seen0, Seen)
    ;   Seen = Seen0
    ).

is_static(Head) :-
    predicate_property(Head, number_of_clauses(Count)),
    most_clauses(Most),
    Count =< Most,
    \+ ( member(Property, [dynamic, built_in, foreign, tabled, multifile, transparent, wrapped(_)]),
         predicate_property(Head, Property)
       ).

calls_arguments(system, Name) :-
    memberchk(Name, [',', ;, ->, *->, \+, call, once]).
calls_arguments(apply, Name) :-
    memberchk(Name, [maplist, foldl, include, exclude]).

computes(system, Name) :-
    memberchk(Name, [ true, fail, false, !, =, \=, ==, \==, is, <, >, =<, >=, =:=, =\=, var, nonvar, integer, atom,
                      is_list, length, between, succ, arg, functor, =.., msort, sort, memberchk
                    ]).
computes(dif, dif).
computes(error, must_be).
computes(lists, Name) :-
    \+ memberchk(Name, [max_member, min_member]).
computes(pairs, Name) :-
    memberchk(Name, [pairs_keys_values, pairs_keys, pairs_values]).

is_changing_function(Name) :-
    memberchk(Name, [random, random_float, cputime, realtime]).
