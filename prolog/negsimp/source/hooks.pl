:- module(negsimp_source,
          [ query_names/1           % -Names
          ]).
:- use_module('../core').
:- use_module(anonymous).
:- use_module(negating).
:- autoload(sites, [site/4]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [list_to_set/2, member/2]).

/** <module> The hooks by which negations in clauses and queries are expanded

A hook that succeeds keeps later ones from running. So those that only take note of a term fail, and
keep it by nb_linkval/2, which survives failure and copies no variable.
*/

:- multifile system:goal_expansion/2, user:term_expansion/2, user:expand_query/4, user:message_hook/3.
:- dynamic system:goal_expansion/2, user:term_expansion/2, user:expand_query/4, user:message_hook/3.
:- multifile prolog:message//1.

%!  query_names(-Names:list) is det.
%
%   The named variables of the toplevel's latest query that held a negation.

query_names(Names) :-
    (   nb_current(negsimp_query, query(_, Known, _))
    ->  Names = Known
    ;   Names = []
    ).

:- public note_query/2.

note_query(Query, Names) :-
    (   acyclic_term(Query)
    ->  nb_linkval(negsimp_query, query(Query, Names, expanding))
    ;   nb_setval(negsimp_query, [])
    ).

% It goes first, since a program's own hook may succeed.
:- initialization(( Hook = (expand_query(Query, _, Names, _) :- negsimp_source:note_query(Query, Names), fail),
                    ignore(retract(user:Hook)),
                    asserta(user:Hook)
                  ), now).

user:message_hook(toplevel_goal(_, _), silent, _) :-
    nb_current(negsimp_query, Query),
    Query = query(_, _, _),
    nb_setarg(3, Query, running),
    fail.

%   The context of a goal that is being expanded, as `anonymous.pl` describes it.
context(Goal, context(Module, Source, Names, Enclosing)) :-
    prolog_load_context(module, Module),
    (   nb_current(negsimp_query, query(Source, Names, expanding)),
        \+ prolog_load_context(source, _)
    ->  true
    ;   prolog_load_context(term, Source),
        Source \== [],
        ( prolog_load_context(variable_names, Names) -> true ; Names = [] )
    ),
    (   nb_current(negsimp_enclosing, Noted-Earlier),
        same_term(Noted, Source)
    ->  Enclosing = [Goal|Earlier]
    ;   Enclosing = [Goal]
    ),
    nb_linkval(negsimp_enclosing, Source-Enclosing).

expanded(Goal, Expanded) :-
    context(Goal, Context),
    (   negating(Goal, _, _)
    ->  warn_of_unbindable(Goal, Context),
        ( prolog_load_context(source, _) -> load_the_rest ; true )
    ;   % The compiler opens the other control constructs itself.
        ( Goal = '|'(_, _) ; \+ control_places(Goal, _) )
    ->  holds_negation(Goal)
    ),
    (   with_anonymous_locals(Goal, Context, Marked)
    ->  Expanded = Marked
    ;   Context = context(Module, Source, _, _),
        is_compiled_for_good(Source, Module),
        is_our_negation(Goal, Module, _),
        % Only a file that loads the library itself is sure to find its entry point.
        functor(Goal, Name, Arity),
        current_predicate(Module:Name/Arity),
        on_demand(site(Goal, Module, Source, Expanded))
    ).

:- dynamic is_loaded_whole/0.

%   The negation may stand in an expansion hook, which would then be called by the loading of the files that it needs.
load_the_rest :-
    (   is_loaded_whole
    ->  true
    ;   assertz(is_loaded_whole),
        load_declared([]),
        % library(lists) loads what this needs at its first call.
        list_to_set([], _)
    ).

load_declared(Done) :-
    (   current_module(Module),
        sub_atom(Module, 0, _, _, negsimp_),
        \+ memberchk(Module, Done),
        current_predicate(Module:'$autoload'/3)
    ->  forall(( Module:'$autoload'(_, _, import(Imports)), member(Name/Arity, Imports), functor(Head, Name, Arity) ),
               unseen(sig_atomic(ignore(predicate_property(Module:Head, defined))))),
        load_declared([Module|Done])
    ;   true
    ).

%   A dynamic clause may be read back as data, and the sandbox must see the goal itself.
is_compiled_for_good(Source, Module) :-
    prolog_load_context(source, _),
    \+ current_prolog_flag(xref, true),
    \+ current_prolog_flag(sandboxed_load, true),
    (   Source = (Rule --> _)
    ->  Extra = 2
    ;   ( Source = (Rule :- _) ; Source = (Rule => _) )
    ->  Extra = 0
    ),
    ( subsumes_term((_, _), Rule) -> arg(1, Rule, Qualified) ; Qualified = Rule ),
    strip_module(Module:Qualified, Home, Head),
    callable(Head),
    functor(Head, Name, Written, _),
    Arity is Written + Extra,
    \+ ( current_predicate(Home:Name/Arity),
         functor(Defined, Name, Arity),
         predicate_property(Home:Defined, dynamic)
       ).

warn_of_unbindable(Negation, Context) :-
    Context = context(_, Source, _, _),
    (   prolog_load_context(source, _),
        \+ current_prolog_flag(xref, true),
        \+ memberchk(Source, [(:- _), (?- _)]),
        '$style_check'(Style, Style),
        Style /\ 0x2 =\= 0
    ->  unbindable_variables(Negation, Context, Names),
        forall(member(Name, Names), warn_once(Source, Name))
    ;   true
    ).

warn_once(Source, Name) :-
    (   nb_current(negsimp_warned, Noted-Earlier),
        same_term(Noted, Source)
    ->  true
    ;   Earlier = []
    ),
    (   memberchk(Name, Earlier)
    ->  true
    ;   nb_linkval(negsimp_warned, Source-[Name|Earlier]),
        print_message(warning, negsimp(unbindable(Name)))
    ).

prolog:message(negsimp(unbindable(Name))) -->
    [ '~w occurs only inside a negation, where it is global, so nothing can ever bind it.'-[Name], nl,
      'To say "for no value of ~w", write ~w^ before the negated goal.'-[Name, Name]
    ].

expanded_option(Context, Option, Expanded) :-
    (   compound(Option),
        compound_name_arguments(Option, Name, [Goal]),
        memberchk(Name, [condition, setup, cleanup, forall, true]),
        with_anonymous_locals(Goal, Context, Marked)
    ->  compound_name_arguments(Expanded, Name, [Marked])
    ;   Expanded = Option
    ).

expanded_test(Test, (test(Name, Expanded) :- Body)) :-
    Test = (test(Name, Options) :- Body),
    holds_negation(Options),
    current_predicate(plunit:begin_tests/1),
    prolog_load_context(module, Module),
    prolog_load_context(variable_names, Names),
    Context = context(Module, Test, Names, none),
    (   is_list(Options)
    ->  maplist(expanded_option(Context), Options, Expanded)
    ;   expanded_option(Context, Options, Expanded)
    ),
    Expanded \== Options.

% plunit keeps the goals among a test's options as data.
user:term_expansion((test(Name, Options) :- Body), Expanded) :-
    expanded_test((test(Name, Options) :- Body), Expanded).

system:goal_expansion(Goal, Expanded) :-
    compound(Goal),
    expanded(Goal, Expanded).
