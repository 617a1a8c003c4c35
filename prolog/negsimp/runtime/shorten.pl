:- module(negsimp_shorten,
          [ shortened/3,            % +Goal, +Modules, -Short
            calls_private_code/1    % +Goal
          ]).
:- use_module('../core').
:- use_module('../solvers/clpqr').
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).

/** <module> Drops the module qualifiers that a goal does not need
*/

%!  shortened(+Goal, +Modules:list(atom), -Short) is det.
%
%   Short is Goal without the module qualifiers that it does not need when
%   called from any of Modules.

shortened(Goal, Modules, Short) :-
    (   var(Goal)
    ->  Short = Goal
    ;   Goal = Module:Inner,
        atom(Module),
        callable(Inner)
    ->  (   Inner = _:_
        ->  shortened(Inner, Modules, Short)
        ;   goal_places(Module:Inner, Places)
        ->  qualified_at(Places, Module, Inner, Spread),
            (   means_the_same(Modules, Module, Inner)
            ->  shortened_at(Places, Modules, Spread, Short)
            ;   shortened_at(Places, [Module], Spread, Within),
                Short = Module:Within
            )
        ;   (   Modules = [Module|_]
            ->  true
            ;   \+ predicate_property(Module:Inner, transparent),
                means_the_same(Modules, Module, Inner)
            )
        ->  Short = Inner
        ;   Short = Goal
        )
    ;   callable(Goal),
        goal_places(system:Goal, Places)
    ->  shortened_at(Places, Modules, Goal, Short)
    ;   Short = Goal
    ).

means_the_same(Modules, Module, Goal) :-
    (   Goal = {_},
        braces_module(Home, Module)
    ->  true
    ;   predicate_property(Module:Goal, implementation_module(Home))
    ),
    forall(member(Caller, Modules),
           predicate_property(Caller:Goal, implementation_module(Home))).

goal_places(_:(_,_),        [1,2]).
goal_places(_:(_;_),        [1,2]).
goal_places(_:(_->_),       [1,2]).
goal_places(_:(_*->_),      [1,2]).
goal_places(_:(\+ _),       [1]).
goal_places(_:once(_),      [1]).
goal_places(system:when(_,_), [2]).
goal_places(negsimp:neg(_,_), [1]).

% The goals within a negation of ours carry their own modules already.
qualified_at(Places, Module, Goal, Spread) :-
    (   Module == negsimp
    ->  Spread = Goal
    ;   mapped_at(Places, in_module(Module), Goal, Spread)
    ).

in_module(Module, Goal, Module:Goal).

shortened_at(Places, Modules, Goal, Short) :-
    mapped_at(Places, shortened_for(Modules), Goal, Short).

shortened_for(Modules, Goal, Short) :-
    shortened(Goal, Modules, Short).

mapped_at(Places, Map, Goal, Mapped) :-
    compound_name_arguments(Goal, Name, Arguments),
    foldl(mapped_argument(Places, Map), Arguments, MappedArguments, 1, _),
    compound_name_arguments(Mapped, Name, MappedArguments).

mapped_argument(Places, Map, Argument, Mapped, Place, Next) :-
    Next is Place + 1,
    (   memberchk(Place, Places)
    ->  call(Map, Argument, Mapped)
    ;   Mapped = Argument
    ).

%!  calls_private_code(+Goal) is semidet.
%
%   Some goal within Goal is one that a library does not export.

calls_private_code(Goal) :-
    sub_term(Part, Goal),
    nonvar(Part),
    Part = Module:Inner,
    atom(Module),
    is_private(Module, Inner),
    !.

is_private(Module, Goal) :-
    callable(Goal),
    (   goal_places(system:Goal, Places)
    ->  member(Place, Places),
        arg(Place, Goal, Inner),
        is_private(Module, Inner)
    ;   functor(Goal, Name, Arity),
        current_predicate(Module:Name/Arity),
        predicate_property(Module:Goal, implementation_module(Home)),
        (   Home == system
        ->  sub_atom(Name, 0, _, _, $)
        ;   module_property(Home, class(library)),
            \+ predicate_property(Home:Goal, exported),
            \+ library_module(Home),
            \+ braces_module(Home, _)
        )
    ).
