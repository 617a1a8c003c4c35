:- module(negsimp_source, []).
:- use_module(library(apply), [exclude/3, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [occurrences_of_var/3, sub_term/2]).

/** <module> Negations in source code

Makes `_` local, and shows the cross-referencer which arguments are goals.
*/

%   negating(?Goal, -Home, -Places): the arguments at Places are negated goals.
negating(neg(_),               negsimp,       [1]).
negating(neg(_, _),            negsimp,       [1]).
negating(neg_post(_),          negsimp,       [1]).
negating(neg_post(_, _),       negsimp,       [1]).
negating(neg_simplify(_, _, _), negsimp,      [1]).
negating(neg_if(_, _, _),      negsimp,       [1]).
negating(neg_forall(_, _),     negsimp,       [1, 2]).
negating(neg_truth(_, _),      negsimp,       [1]).
negating(neg_eq(_, _, _),      negsimp,       []).
negating(neg_explain(_, _),    negsimp_debug, [1]).
negating(neg_dot(_, _, _),     negsimp_debug, [1]).

%   The arguments of control constructs, in which a negation may stand.
goal_places((_, _),                [1, 2]).
goal_places((_ ; _),               [1, 2]).
goal_places((_ -> _),              [1, 2]).
goal_places((_ *-> _),             [1, 2]).
goal_places(\+ _,                  [1]).
goal_places(_^_,                   [2]).
goal_places(_:_,                   [2]).
goal_places(once(_),               [1]).
goal_places(call(_),               [1]).
goal_places(forall(_, _),          [1, 2]).
goal_places(findall(_, _, _),      [2]).
goal_places(_>>_,                  [2]).

%   Goal expansion passes over the arguments of a library's meta-predicate until that is imported.
meta_places(Goal, context(Module, _, _), Places) :-
    compound_name_arity(Goal, Name, Arity),
    atom(Name),
    holds_negation(Goal),
    (   current_predicate(Module:Name/Arity)
    ->  Home = Module
    ;   predicate_property(Module:Goal, autoload(File)),
        use_module(File, []),
        predicate_property(Module:Goal, implementation_module(Home))
    ),
    predicate_property(Home:Goal, meta_predicate(Spec)),
    findall(Place, ( arg(Place, Spec, Mark), takes_goal(Mark, Place, Goal) ), Places).

takes_goal(0, _, _).
takes_goal(^, _, _).
takes_goal(Extra, Place, Goal) :-
    integer(Extra),
    Extra > 0,
    arg(Place, Goal, Closure),
    subsumes_term(_>>_, Closure).

holds_negation(Term) :-
    \+ \+ ( sub_term(Goal, Term),
            compound(Goal),
            negating(Goal, _, _)
          ).

is_globals_list(Term) :-
    nonvar(Term),
    ( Term == [] ; Term = [_|_] ),
    !.

%   The term being compiled or the query being run, with the names of its variables.
source(Term, Names) :-
    nb_current(negsimp_query, Term-Names).
source(Term, Names) :-
    prolog_load_context(term, Term),
    prolog_load_context(variable_names, Names).

%   Inner negations take their anonymous variables first. Taken lists those that have a scope by now.
localised(Goal, Context, Marked, Taken0, Taken) :-
    (   \+ compound(Goal)
    ->  Marked = Goal,
        Taken = Taken0
    ;   Goal = neg_eq(A, B, Locals),
        is_ours(Goal, Context, _),
        is_list(Locals)
    ->  anonymous(A-B, A-B, Context, Locals-Taken0, Anonymous),
        append(Anonymous, Locals, More),
        Marked = neg_eq(A, B, More),
        Taken = More-Taken0
    ;   is_ours(Goal, Context, Places),
        \+ ( Goal = neg(First, _), is_globals_list(First) )
    ->  at_places(Places, with_anonymous_locals(Context, Goal), Goal, Marked, Taken0, Taken)
    ;   ( goal_places(Goal, Places) ; meta_places(Goal, Context, Places) )
    ->  (   Goal = Mark^_
        ->  Taken1 = Mark-Taken0
        ;   Taken1 = Taken0
        ),
        at_places(Places, localised_in(Context), Goal, Marked, Taken1, Taken)
    ;   Marked = Goal,
        Taken = Taken0
    ).

localised_in(Context, Goal, Marked, Taken0, Taken) :-
    localised(Goal, Context, Marked, Taken0, Taken).

is_ours(Goal, context(Module, _, _), Places) :-
    negating(Goal, Home, Places),
    functor(Goal, Name, Arity),
    current_predicate(Home:Name/Arity),
    (   current_predicate(Module:Name/Arity)
    ->  predicate_property(Module:Goal, implementation_module(Home))
    ;   \+ \+ ( default_module(Module, Default),
                current_predicate(Default:Name/Arity),
                predicate_property(Default:Goal, implementation_module(Home))
              )
    ).

with_anonymous_locals(Context, Negation, Goal, Marked, Taken0, Anonymous-Taken) :-
    localised(Goal, Context, Inner, Taken0, Taken),
    (   nonvar(Goal),
        scope(Negation, Goal, Scope),
        anonymous(Goal, Scope, Context, Taken, Anonymous),
        Anonymous \== []
    ->  Marked = Anonymous^Inner
    ;   Anonymous = [],
        Marked = Inner
    ).

%   A condition's locals reach into what follows from it.
scope(Negation, Goal, Scope) :-
    (   ( Negation = neg_forall(Cond, Next) ; Negation = neg_if(Cond, Next, _) ),
        Cond == Goal
    ->  Scope = Cond-Next
    ;   Scope = Goal
    ).

%   The compiler warns of a `_Name` that it finds twice.
renamed(Vars, Term, Renamed) :-
    term_variables(Vars-Term, All),
    append(Vars, Kept, All),
    copy_term_nat(Kept-Term, Kept-Renamed).

at_places(Places, Map, Goal, Mapped, State0, State) :-
    compound_name_arguments(Goal, Name, Arguments),
    at_places(Arguments, 1, Places, Map, MappedArguments, State0, State),
    compound_name_arguments(Mapped, Name, MappedArguments).

at_places([], _, _, _, [], State, State).
at_places([Argument|Arguments], Place, Places, Map, [Mapped|Rest], State0, State) :-
    (   memberchk(Place, Places)
    ->  call(Map, Argument, Mapped, State0, State1)
    ;   Mapped = Argument,
        State1 = State0
    ),
    Next is Place + 1,
    at_places(Arguments, Next, Places, Map, Rest, State1, State).

anonymous(Goal, Scope, Context, Taken, Anonymous) :-
    term_variables(Taken, Scoped),
    term_variables(Scoped-Goal, All),
    append(Scoped, Others, All),
    include(is_anonymous(Scope, Context), Others, Anonymous).

%   A variable that another expansion has made does not occur in the source, and is left alone.
is_anonymous(Goal, context(_, Source, Names), Var) :-
    \+ ( member(Name=Named, Names),
         Named == Var,
         \+ sub_atom(Name, 0, _, _, '_')
       ),
    occurrences_of_var(Var, Source, Count),
    Count > 0,
    occurrences_of_var(Var, Goal, Count).

:- multifile system:goal_expansion/2, user:expand_query/4, prolog:called_by/4.
:- dynamic system:goal_expansion/2, user:expand_query/4.

system:goal_expansion(Goal, Expanded) :-
    compound(Goal),
    prolog_load_context(module, Module),
    (   negating(Goal, _, _)
    ->  true
    ;   \+ goal_places(Goal, _),
        ( current_predicate(Module:neg/1) ; current_predicate(Module:neg/2) ; current_predicate(Module:neg_post/1) )
    ->  holds_negation(Goal)
    ),
    source(Source, Names),
    Context = context(Module, Source, Names),
    localised(Goal, Context, Marked, [], Taken),
    Marked \== Goal,
    !,
    anonymous(Taken, Goal, Context, [], Anonymous),
    renamed(Anonymous, Marked, Expanded).

%   Only notes the query, for the goal expansion that follows. A hook that succeeds
%   takes the place of the toplevel's own, so `$Var` is expanded here.
user:expand_query(Query, Expanded, Names, ExpandedNames) :-
    acyclic_term(Query),
    holds_negation(Query),
    (   Hook = toplevel_variables,
        current_predicate(Hook:expand_query/4),
        Hook:expand_query(Query, Expanded, Names, ExpandedNames)
    ->  true
    ;   Expanded = Query,
        ExpandedNames = Names
    ),
    b_setval(negsimp_query, Query-Names).

prolog:called_by(Goal, Definer, Caller, Called) :-
    negating(Goal, Home, Places),
    (   Definer == Home
    ->  true
    ;   Definer == Caller,
        is_imported_in_unloaded_file(Goal, Home)
    ),
    (   Goal = neg(First, Second),
        is_globals_list(First)
    ->  Negated = [Second]
    ;   Goal = neg_if(Cond, Then, Else)
    ->  Negated = [Cond, Then, Else]
    ;   maplist(argument_of(Goal), Places, Negated)
    ),
    exclude(var, Negated, Bound),
    maplist(without_marks, Bound, Called).

is_imported_in_unloaded_file(Goal, Home) :-
    module_property(Home, file(File)),
    Xref = prolog_xref,
    current_predicate(Xref:xref_defined/3),
    \+ \+ Xref:xref_defined(_, Goal, imported(File)),
    !.

argument_of(Goal, Place, Argument) :-
    arg(Place, Goal, Argument).

without_marks(Goal, Plain) :-
    (   ( subsumes_term(_^_, Goal) ; subsumes_term(_:_^_, Goal), arg(1, Goal, Var), var(Var) )
    ->  arg(2, Goal, Inner),
        without_marks(Inner, Plain)
    ;   subsumes_term((_, _), Goal)
    ->  Goal = (First, Second),
        Plain = (FirstPlain, SecondPlain),
        without_marks(First, FirstPlain),
        without_marks(Second, SecondPlain)
    ;   Plain = Goal
    ).
