:- module(negsimp_sandbox, []).
:- use_module(grammar, [negated_grammar/4]).
:- use_module(negating).
:- use_module('../plans/plans').
:- use_module('../program/declarations').
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- autoload(library(ordsets), [ord_union/3]).

/** <module> Tells library(sandbox) what each of our exports may call

A negation calls its goal, but not only that. An existence property lets it call the predicate with
other arguments, and a `complement` names another goal. So those count too, for every predicate
that the goal can reach. This file does not load library(sandbox).
*/

:- multifile sandbox:safe_meta/3, sandbox:safe_directive/1.

sandbox:safe_meta(Home:Goal, Context, Called) :-
    atom(Home),
    calls(Home, Goal, Context, Called).

% A directive may stand above the clauses that it speaks of. The negations that use it check those.
sandbox:safe_directive(Module:declare_existence_property(Property)) :-
    predicate_property(Module:declare_existence_property(_), implementation_module(negsimp)),
    declared_goals(Module, Property, Goals),
    Goals = [Head|_],
    (   predicate_property(Module:Head, defined)
    ->  true
    ;   % Otherwise a later import would carry the property to a library's predicate.
        strip_module(Head, _, Plain),
        functor(Plain, Name, Arity),
        discontiguous(Module:Name/Arity)
    ),
    Sandbox = sandbox,
    forall(member(Goal, Goals),
           catch(Sandbox:safe_goal(Module:Goal), error(existence_error(procedure, _), _), true)).

calls(Home, Goal, Context, Called) :-
    (   calls_nothing(Home, Goal)
    ->  Called = []
    ;   Home == negsimp_grammar,
        Goal = neg(Body, _, _)
    ->  strip_module(Context:Body, Module, Plain),
        must_be_known(Plain),
        negated_grammar(Module, Plain, _, Negated),
        ( Module == Context -> Qualified = Negated ; Qualified = Module:Negated ),
        negation_calls(Context, [Qualified], Called)
    ;   Home:Goal = negsimp_1:planned(Key, Values, Template)
    ->  planned_negation(Key, Values, Template, Negation),
        calls(negsimp, Negation, Context, Called)
    ;   negating(Goal, Home, _)
    ->  goal_arguments(Goal, Goals),
        negation_calls(Context, Goals, Called)
    ;   declaration_calls(Home, Goal, Context, Called)
    ).

calls_nothing(negsimp,       neg_eq(_, _, _)).
calls_nothing(negsimp,       neg_label(_)).
calls_nothing(negsimp,       type_set(_, _)).
calls_nothing(negsimp,       type_get(_, _)).
calls_nothing(negsimp_1,     direct(_)).
calls_nothing(negsimp_1,     direct(_, _)).
calls_nothing(negsimp_arith, sq(_, _)).
calls_nothing(negsimp_arith, add(_, _, _)).
calls_nothing(negsimp_arith, mul(_, _, _)).

%   The key chooses the plan that runs, so it must be the template's own.
planned_negation(Key, Values, Template, Negation) :-
    (   atom(Key),
        subsumes_term(_^_, Template),
        Template = Variables^Written,
        template(Variables, Written, Key, Copy),
        is_list(Values),
        Copy = Values^Negation,
        negating(Negation, negsimp, _)
    ->  true
    ;   refuse(negsimp_1:planned(Key, Values, Template))
    ).

goal_arguments(Negation, Goals) :-
    (   Negation = neg_dot(_, _, Stream),
        must_be_known(Stream),
        Stream \== current_output
    ->  refuse(Negation)
    ;   ( Negation = neg(First, Second) ; Negation = neg_explain(First, Second) ; Negation = neg_dot(First, Second, _) ),
        is_a_list(First),
        \+ is_a_list(Second)
    ->  Goals = [Second]
    ;   Negation = neg_if(Cond, Then, Else)
    ->  Goals = [Cond, Then, Else]
    ;   Negation = neg_forall(Cond, Action)
    ->  Goals = [Cond, Action]
    ;   arg(1, Negation, Goal),
        Goals = [Goal]
    ).

is_a_list(Qualified) :-
    strip_module(Qualified, _, Term),
    is_globals_list(Term).

negation_calls(Context, Goals, Called) :-
    (   Goals = [Cond, Then, Else]
    ->  unmarked(Context, Cond, Plain),
        Direct = [Plain, Then, Else]
    ;   maplist(unmarked(Context), Goals, Direct)
    ),
    reached(Context, Goals, Modules, Predicates),
    forall(member(Module, Modules), must_keep_control(Module)),
    findall(Home:Goal, ( member(Home:Head, Predicates), property_goal(Home:Head, Goal) ), Indirect),
    maplist(as_own_call, Indirect, Checks),
    append(Direct, Checks, Called).

%   The sandbox lets no goal name a module's private predicate, but it follows an ISO control construct there.
as_own_call(Home:Qualified, Module:call(Goal)) :-
    strip_module(Home:Qualified, Module, Goal).

%   Marks go only where the core takes them out. Elsewhere `V:Type^Goal` would call Goal in the module V.
unmarked(Module, Goal, Plain) :-
    unmarked(Module, Goal, Plain, _, _).

unmarked(Module, Goal, Plain, _, _) :-
    (   \+ compound(Goal)
    ->  Plain = Goal
    ;   goal_mark(Goal, _, Inner),
        ( Goal = _:Type^_ -> ground(Type), Type \== [] ; true )
    ->  unmarked(Module, Inner, Plain)
    ;   Goal = Other:Inner
    ->  Plain = Other:Within,
        ( atom(Other) -> unmarked(Other, Inner, Within) ; Within = Inner )
    ;   Goal = '|'(Left, Right)
    ->  unmarked(Module, (Left ; Right), Plain)
    ;   Goal \= (_>>_),
        control_places(Goal, Places),
        \+ is_redefined(Module, Goal)
    ->  at_places(Places, unmarked(Module), Goal, Plain, _, _)
    ;   Plain = Goal
    ).

%   The core reads these by their names, where the sandbox would read a module's own clauses.
must_keep_control(Module) :-
    (   (   member(Head, [_^_, '|'(_, _), (_ *-> _), ($), $(_), '$neg'(_), '$global'(_, _)])
        ;   current_predicate(call, Module:Head)
        ),
        is_redefined(Module, Head)
    ->  refuse(Module:Head)
    ;   true
    ).

is_redefined(Module, Head) :-
    default_module(Module, Default),
    current_predicate(_, Default:Head),
    predicate_property(Default:Head, implementation_module(Home)),
    \+ module_property(Home, class(system)).

%   Predicates holds all that Goals can reach, and more: those of any of Modules that bear any name which
%   has been met. The sandbox accepts no call of a name that is computed. Libraries are not looked into.
reached(Context, Goals, Modules, Predicates) :-
    walk(Goals, [Context]-[]-[], Modules, Predicates).

walk(Terms, Modules0-Names0-Known, Modules, Predicates) :-
    findall(Name, ( sub_term(Part, Terms), callable(Part), functor(Part, Name, _, _), atom(Name) ), Met),
    findall(Module, ( sub_term(Part, Terms), nonvar(Part), Part = Module:_, atom(Module), current_module(Module) ), Named),
    with_more(Names0, Met, Names),
    with_more(Modules0, Named, Modules1),
    findall(Predicate,
            ( member(Module, Modules1), member(Name, Names), visible(Module, Name, Predicate),
              \+ memberchk(Predicate, Known)
            ),
            Found),
    sort(Found, New),
    (   New == []
    ->  Modules = Modules1,
        maplist(general_goal, Known, Predicates)
    ;   ord_union(Known, New, All),
        findall(Term, ( member(Predicate, New), general_goal(Predicate, Head), leads_to(Head, Term) ), Next),
        walk(Next, Modules1-Names-All, Modules, Predicates)
    ).

with_more(Set, List, Union) :-
    sort(List, More),
    ord_union(Set, More, Union).

visible(Module, Name, Home:Name/Arity) :-
    (   default_module(Module, Default),
        Default \== system,
        current_predicate(Default:Name/Arity)
    ;   % A library's predicate may have properties before it is autoloaded.
        declared_property(Name, Arity, _, _)
    ),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Home)).

general_goal(Home:Name/Arity, Home:Head) :-
    functor(Head, Name, Arity).

leads_to(Home:Head, Home:(Head :- Body)) :-
    \+ is_shared(Home),
    \+ predicate_property(Home:Head, number_of_rules(0)),
    catch(clause(Home:Head, Body), error(permission_error(_, _, _), _), fail).
leads_to(Predicate, Goal) :-
    property_goal(Predicate, Goal).

%   A negation may call Goal on the strength of a property of this predicate.
property_goal(Home:Head, Goal) :-
    functor(Head, Name, Arity),
    declared_properties(Name, Arity, Home, Properties),
    Properties \== [],
    ( Goal = Home:Head ; member(complement(_, Goal), Properties) ).

%   Its predicates serve every program.
is_shared(Module) :-
    (   sub_atom(Module, 0, _, _, negsimp)
    ->  true
    ;   module_property(Module, class(Class)),
        memberchk(Class, [system, library])
    ).

% All modules share the types, so one that exists must keep its meaning.
declaration_calls(negsimp, declare_type(Name, Alternatives), _, []) :-
    must_be_known(Name),
    (   latest_declaration(Name, Latest),
        Latest \=@= Name-Alternatives
    ->  refuse(declare_type(Name, Alternatives))
    ;   true
    ).
declaration_calls(negsimp, declare_existence_property(Property), Context, Called) :-
    declared_goals(Context, Property, Called).
declaration_calls(negsimp_debug, check_existence_property(Property, _), Context, Called) :-
    property_goals(Context, Property, Called).
declaration_calls(negsimp_debug, inferred_properties(Indicator, _), Context, [Goal]) :-
    strip_module(Context:Indicator, Module, Plain),
    ( ground(Plain) -> true ; must_be_known(_) ),
    ( Plain = Name/Arity -> true ; Plain = Name//Given, Arity is Given + 2 ),
    strip_module(Module:Name, Home, Functor),
    functor(Head, Functor, Arity),
    from_context(Context, Home:Head, Goal).

%   A property changes the answers for every caller of its predicate, so it is the owner's to declare.
declared_goals(Context, Property, Goals) :-
    property_goals(Context, Property, Goals),
    Goals = [Head|_],
    (   \+ is_shared(Context),
        predicate_property(Context:Head, implementation_module(Context))
    ->  true
    ;   refuse(declare_existence_property(Property))
    ).

%   The most general call of the property's predicate, and the complement if it has one.
property_goals(Context, Qualified, Goals) :-
    strip_module(Context:Qualified, Caller, Property),
    must_be_known(Property),
    Property =.. [Kind, Pattern|Rest],
    strip_module(Caller:Pattern, Module, Atom),
    must_be_known(Atom),
    functor(Atom, Name, Arity, _),
    functor(Head, Name, Arity),
    (   Kind-Rest = complement-[Other]
    ->  Named = [Module:Head, Caller:Other]
    ;   Named = [Module:Head]
    ),
    maplist(from_context(Context), Named, Goals).

from_context(Context, Module:Goal, Called) :-
    ( Module == Context -> Called = Goal ; Called = Module:Goal ).

%   On this error the sandbox tries again with what the caller passes. strip_module/3 leaves an unbound module on.
must_be_known(Term) :-
    (   ( var(Term) ; Term = _:_ )
    ->  throw(error(instantiation_error, sandbox(Term, [])))
    ;   true
    ).

refuse(Goal) :-
    throw(error(permission_error(call, sandboxed, Goal), sandbox(Goal, []))).
