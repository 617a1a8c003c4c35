:- module(negsimp_anonymous,
          [ with_anonymous_locals/3, % +Goal, +Context, -Marked
            unbindable_variables/3   % +Negation, +Context, -Names
          ]).
:- use_module(grammar, [grammar_negation/5, with_phrases_opened/3]).
:- use_module(negating).
:- use_module(library(apply), [foldl/4, include/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [occurrences_of_var/3, sub_term/2]).

/** <module> Makes `_` local to the innermost negation around it

A context is context(Module, Source, Names, Enclosing). Source is the term that was read, and Names its
named variables. Enclosing lists the goals that have been expanded so far on its behalf, which also hold
the variables that other expansions have made. It is `none` where those cannot be trusted to be all.
*/

%!  with_anonymous_locals(+Goal, +Context, -Marked) is semidet.
%
%   Marked is Goal with `^` marks added. Fails if it needs none.

with_anonymous_locals(Goal, Context, Renamed) :-
    localised(Context, Goal, Marked, [], Taken),
    Marked \== Goal,
    anonymous(Taken, Goal, Context, [], Anonymous),
    % The compiler warns of a `_Name` that it finds twice.
    term_variables(Anonymous-Marked, All),
    append(Anonymous, Kept, All),
    copy_term_nat(Kept-Marked, Kept-Renamed).

%   Inner negations take their anonymous variables first. Taken holds those that have a scope by now.
localised(Context, Goal, Marked, Taken0, Taken) :-
    arg(1, Context, Module),
    (   \+ compound(Goal)
    ->  Marked = Goal,
        Taken = Taken0
    ;   Goal = neg_eq(A, B, Locals),
        is_our_negation(Goal, Module, _),
        is_list(Locals)
    ->  anonymous(A-B, A-B, Context, Locals-Taken0, Anonymous),
        append(Anonymous, Locals, More),
        Marked = neg_eq(A, B, More),
        Taken = More-Taken0
    ;   Goal = neg(Body, List, Rest),
        is_written(Context, neg(Body)),
        is_our_nonterminal(Module)
    ->  localised_grammar(Context, neg(Body), neg(MarkedBody), Taken0, Taken),
        grammar_negation(Module, MarkedBody, List, Rest, Marked)
    ;   is_our_negation(Goal, Module, Places),
        \+ ( Goal = neg(First, _), is_globals_list(First) )
    ->  at_places(Places, marked(Context, Goal), Goal, Marked, Taken0, Taken)
    ;   Goal = Mark^_
    ->  at_places([2], localised(Context), Goal, Marked, Mark-Taken0, Taken)
    ;   control_places(Goal, Places)
    ->  at_places(Places, localised(Context), Goal, Marked, Taken0, Taken)
    ;   meta_arguments(Goal, Module, Spec)
    ->  findall(Place, ( arg(Place, Spec, Mark), takes_goal(Mark, Place, Goal) ), Goals),
        findall(Place, arg(Place, Spec, //), Grammars),
        at_places(Goals, localised(Context), Goal, WithGoals, Taken0, Taken1),
        at_places(Grammars, localised_grammar(Context), WithGoals, Marked, Taken1, Taken)
    ;   Marked = Goal,
        Taken = Taken0
    ).

%   A call that is written as neg/3 may be meant for a predicate that another file will define.
is_written(context(_, Source, _, _), Nonterminal) :-
    sub_term(Part, Source),
    Part == Nonterminal,
    !.

localised_grammar(Context, Body, Marked, Taken0, Taken) :-
    (   var(Body)
    ->  Marked = Body,
        Taken = Taken0
    ;   Body = {_}
    ->  at_places([1], localised(Context), Body, Marked, Taken0, Taken)
    ;   Body = neg(Negated),
        arg(1, Context, Module),
        is_our_nonterminal(Module)
    ->  localised_grammar(Context, Negated, Inner, Taken0, Taken1),
        with_anonymous_marked(Context, Negated, Negated, Inner, MarkedInner, Taken1, Taken),
        Marked = neg(MarkedInner)
    ;   Body = Mark^_
    ->  at_places([2], localised_grammar(Context), Body, Marked, Mark-Taken0, Taken)
    ;   grammar_places(Body, Places)
    ->  at_places(Places, localised_grammar(Context), Body, Marked, Taken0, Taken)
    ;   Marked = Body,
        Taken = Taken0
    ).

%   Goal expansion passes over the arguments of a library's meta-predicate until that is imported.
meta_arguments(Goal, Module, Spec) :-
    compound_name_arity(Goal, Name, Arity),
    atom(Name),
    holds_negation(Goal),
    (   ( current_predicate(Module:Name/Arity) ; current_predicate(system:Name/Arity) )
    ->  Home = Module
    ;   predicate_property(Module:Goal, autoload(File)),
        use_module(File, []),
        predicate_property(Module:Goal, implementation_module(Home))
    ),
    predicate_property(Home:Goal, meta_predicate(Spec)).

takes_goal(0, _, _).
takes_goal(^, _, _).
takes_goal(Extra, Place, Goal) :-
    integer(Extra),
    Extra > 0,
    arg(Place, Goal, Closure),
    subsumes_term(_>>_, Closure).

marked(Context, Negation, Goal, Marked, Taken0, Taken) :-
    localised(Context, Goal, Localised, Taken0, Taken1),
    arg(1, Context, Module),
    with_phrases_opened(Module, Localised, Opened),
    with_foreach_globals(Context, Goal, Opened, Inner),
    scope(Negation, Goal, Scope),
    with_anonymous_marked(Context, Goal, Scope, Inner, Marked, Taken1, Taken).

with_anonymous_marked(Context, Goal, Scope, Inner, Marked, Taken, Anonymous-Taken) :-
    (   nonvar(Goal),
        anonymous(Goal, Scope, Context, Taken, Anonymous),
        Anonymous \== []
    ->  Marked = Anonymous^Inner
    ;   Anonymous = [],
        Marked = Inner
    ).

%   What the two goals of foreach/2 share is local, unless the negation has it elsewhere too. A variable
%   that the rest of the clause uses must stay global, so it is given such another occurrence.
with_foreach_globals(context(_, Source, _, _), Goal, Inner, Protected) :-
    term_variables(Goal, Vars),
    include(is_shared_by_foreach_alone(Goal), Vars, Shared),
    include(occurs_outside(Goal, Source), Shared, Globals),
    (   Globals == []
    ->  Protected = Inner
    ;   Protected = (Globals = Globals, Inner)
    ).

is_shared_by_foreach_alone(Goal, Var) :-
    sub_term(Part, Goal),
    subsumes_term(foreach(_, _), Part),
    forall(arg(_, Part, Side), occurs_in(Side, Var)),
    \+ occurs_outside(Part, Goal, Var),
    !.

occurs_in(Term, Var) :-
    \+ occurrences_of_var(Var, Term, 0).

occurs_outside(Part, Whole, Var) :-
    occurrences_of_var(Var, Part, Inside),
    occurrences_of_var(Var, Whole, All),
    All > Inside.

%   A condition's locals reach into what follows from it.
scope(Negation, Goal, Scope) :-
    (   ( Negation = neg_forall(Cond, Next) ; Negation = neg_if(Cond, Next, _) ),
        Cond == Goal
    ->  Scope = Cond-Next
    ;   Scope = Goal
    ).

anonymous(Goal, Scope, Context, Taken, Anonymous) :-
    term_variables(Taken, Scoped),
    term_variables(Scoped-Goal, All),
    append(Scoped, Others, All),
    include(is_anonymous(Scope, Context), Others, Anonymous).

is_anonymous(Scope, context(_, Source, Names, Enclosing), Var) :-
    \+ is_named(Names, Var, _),
    occurs_in(Scope, Var),
    \+ occurs_outside(Scope, Source, Var),
    \+ ( Enclosing \== none, member(Goal, Enclosing), occurs_outside(Scope, Goal, Var) ),
    (   occurs_in(Source, Var)
    ->  true
    ;   % Another expansion has made it. It is not fresh if it stands in the head of the clause.
        Enclosing \== none,
        var_property(Var, fresh(true))
    ).

is_named(Names, Var, Name) :-
    member(Name=Named, Names),
    Named == Var,
    \+ sub_atom(Name, 0, _, _, '_').

%!  unbindable_variables(+Negation, +Context, -Names:list(atom)) is det.
%
%   The named globals of Negation that occur nowhere else in the source, so that nothing can bind them.

unbindable_variables(Negation, context(Module, Source, Names, _), Unbindable) :-
    (   is_our_negation(Negation, Module, _),
        \+ ( Negation = neg(First, _), is_globals_list(First) )
    ->  quantified(Negation, [], Quantified),
        term_variables(Negation, Vars),
        findall(Name,
                ( member(Var, Vars),
                  is_named(Names, Var, Name),
                  \+ occurs_in(Quantified, Var),
                  occurs_in(Source, Var),
                  negated_part(Negation, Negated),
                  occurs_in(Negated, Var),
                  \+ occurs_outside(Negated, Source, Var)
                ),
                Unbindable)
    ;   Unbindable = []
    ).

negated_part(neg(Goal), Goal).
negated_part(neg(Goal, _), Goal).
negated_part(neg_post(Goal), Goal).
negated_part(neg_post(Goal, _), Goal).
negated_part(neg_if(Cond, _, _), Cond).
negated_part(neg_forall(Cond, Action), Cond-Action).
negated_part(neg_truth(Goal, _), Goal).

%   Terms that hold every variable that is local somewhere within Term.
quantified(Term, Found0, Found) :-
    (   compound(Term)
    ->  (   binder(Term, Locals)
        ->  Found1 = [Locals|Found0]
        ;   Found1 = Found0
        ),
        compound_name_arguments(Term, _, Arguments),
        foldl(quantified, Arguments, Found1, Found)
    ;   Found = Found0
    ).

binder(Var:Rest, Var) :- subsumes_term(_^_, Rest).
binder(Locals^_, Locals).
binder(Parameters>>_, Parameters).
binder(neg(First, Second), Second) :- nonvar(First).
binder(neg_post(_, Locals), Locals).
binder(neg_eq(_, _, Locals), Locals).
binder(findall(Template, _, _), Template).
binder(findall(Template, _, _, _), Template).
binder(findnsols(_, Template, _, _), Template).
binder(findnsols(_, Template, _, _, _), Template).
binder(bagof(Template, _, _), Template).
binder(setof(Template, _, _), Template).
binder(aggregate(Template, _, _), Template).
binder(aggregate(Template, Key, _, _), Template-Key).
binder(aggregate_all(Template, _, _), Template).
binder(aggregate_all(Template, Key, _, _), Template-Key).
binder(foreach(_, Goal), Goal).
