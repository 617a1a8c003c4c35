:- module(negsimp_twin,
          [ twin_body/3,            % +Body, +Context, -Twin
            walk_of/4               % +Clauses, :Head, -Arguments, -Parts
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module(marks).
:- use_module(library(apply), [foldl/5, foldl/6, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [append/3, member/2, reverse/2, same_length/2]).
:- use_module(library(occurs), [occurrences_of_var/3, sub_term/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(prolog_code), [comma_list/2]).

/** <module> Rewrites a clause body to call the twins of its predicates

The result runs in `least_model.pl`, which defines the predicates that it calls.
*/

%!  twin_body(+Body, +Context, -Twin) is det.
%
%   Context is context(Module, Twins, Constrains). Twins pairs each predicate with tabled(Name) or copied(Name).
%   A table cannot hold a constraint, so one that is not yet ground is put off until the end of the body.

twin_body(Body, Context, Twin) :-
    conjunct(Body, Context, Early, true, Late),
    ( Late == true -> Twin = Early ; Twin = (Early, Late) ).

conjunct(Goal, Context, Twin, Late0, Late) :-
    Context = context(Module, Twins, Constrains),
    (   var(Goal)
    ->  conjunct(call(Goal), Context, Twin, Late0, Late)
    ;   Goal = Other:Inner,
        atom(Other)
    ->  conjunct(Inner, context(Other, Twins, Constrains), Twin, Late0, Late)
    ;   Goal = (First, Second)
    ->  Twin = (TwinFirst, TwinSecond),
        conjunct(First, Context, TwinFirst, Late0, Late1),
        conjunct(Second, Context, TwinSecond, Late1, Late)
    ;   home(Module:Goal, Home),
        spelt_out(Home, Module, Goal, Plain)
    ->  conjunct(Plain, Context, Twin, Late0, Late)
    ;   home(Module:Goal, Home),
        constraint(Home, Goal, Context, Globals, Check)
    ->  Twin = ( ground(Globals) -> Check, Done = true ; Done = false ),
        Late = ( Late0, ( Done == true -> true ; ground(Globals) -> Check ; unconstrained(Module:Goal) ) )
    ;   Late = Late0,
        other_goal(Goal, Context, Twin)
    ).

home(Goal, Home) :-
    strip_module(Goal, _, Plain),
    callable(Plain),
    predicate_property(Goal, implementation_module(Home)).

spelt_out(negsimp, Module, neg_forall(Cond, Action), negsimp:neg((Plain, negsimp:neg(Module:Action)), Locals)) :-
    unmarked(Module:Cond, Locals, Plain).
spelt_out(Home, Module, phrase(Body, List), Goal) :-
    spelt_out(Home, Module, phrase(Body, List, []), Goal).
spelt_out('$dcg', _, phrase(Body, List, Rest), ( Before = List, After = Rest, Goal )) :-
    is_known(Body),
    \+ has_cut(Body),
    dcg_translate_rule((body --> Body), (body(Before, After) :- Goal)).

%   Check decides Goal once Globals are ground.
constraint(dif, Goal, _, Goal, dif:Goal).
constraint(clpfd, Goal, _, Goal, clpfd:Goal) :-
    functor(Goal, Name, 2),
    % An equation is left out, as it may be there to compute a variable.
    memberchk(Name, ['#\\=', '#<', '#>', '#=<', '#>=']).
constraint(negsimp, type_set(Term, Type), _, Term, negsimp:type_set(Term, Type)).
constraint(negsimp, neg_eq(A, B, Locals), _, A-B, A \== B) :-
    Locals == [].
constraint(negsimp, Goal, Context, Globals, Denial) :-
    Context = context(Module, _, _),
    negation_in(Goal, Negated, Listed),
    unmarked(Module:Negated, Marked, Plain),
    \+ has_cut(Plain),
    append(Listed, Marked, Locals),
    maplist(var, Locals),
    term_variables(Locals, Distinct),
    term_variables(Distinct-Plain, All),
    append(Distinct, Globals, All),
    twin_body(Plain, Context, Twin),
    denial(Twin, Denial).

denial(Twin, Denial) :-
    ( reaches_a_twin(Twin) -> Denial = denied(Twin) ; Denial = (\+ Twin) ).

reaches_a_twin(Twin) :-
    sub_term(Part, Twin),
    compound(Part),
    ( Part = tabled(_, _) ; Part = twin_rule(_, _) ; Part = called_twin(_, _, _, _) ; Part = mapped_twin(_, _, _, _) ),
    !.

negation_in(neg(Goal), Goal, []).
negation_in(neg_post(Goal), Goal, []).
negation_in(neg(Goal, Qualified), Goal, Locals) :-
    strip_module(Qualified, _, Locals),
    is_list(Locals).
negation_in(neg_post(Goal, Locals), Goal, Locals) :-
    is_list(Locals).

other_goal(Goal, Context, Twin) :-
    Context = context(Module, Twins, Constrains),
    (   Goal = (First ; Second),
        \+ is_condition(First)
    ->  Twin = (TwinFirst ; TwinSecond),
        twin_body(First, Context, TwinFirst),
        twin_body(Second, Context, TwinSecond)
    ;   home(Module:Goal, Home),
        functor(Goal, Name, Arity),
        memberchk((Home:Name/Arity)-Kind, Twins)
    ->  with_modules(Module, Goal, Call, Twin, Entry),
        ( Kind = tabled(Own) -> Entry = ( note_call, tabled(Own, Call) ) ; Kind = copied(Own), Entry = twin_rule(Own, Call) )
    ;   compound(Goal),
        compound_name_arguments(Goal, call, [Closure|Extra])
    ->  (   is_known(Closure)
        ->  called_twin(Closure, Extra, Context, Twin)
        ;   Twin = ( negsimp_twin:called_twin(Closure, Extra, Context, Late), Late )
        )
    ;   compound(Goal),
        compound_name_arguments(Goal, maplist, [Closure|Lists]),
        home(Module:Goal, apply),
        may_call_a_twin(Closure, Lists, Context)
    ->  Twin = ( negsimp_twin:mapped_twin(Closure, Lists, Context, Late), Late )
    ;   \+ has_cut(Goal),
        control(Goal, Context, Control)
    ->  Twin = Control
    ;   Constrains == true
    ->  Twin = unconstrained(Module:Goal)
    ;   is_condition(Goal)
    ->  Twin = call(Module:Goal)
    ;   Twin = Module:Goal
    ).

%   Body gives the meta-arguments of Goal their modules, as a call would, and goes on with Entry.
with_modules(Module, Goal, Call, Body, Entry) :-
    (   predicate_property(Module:Goal, meta_predicate(Marks))
    ->  maplist(compound_name_arguments, [Goal, Marks], [Name, _], [Arguments, Each]),
        foldl(with_module(Module), Each, Arguments, Qualified, Body, Entry),
        compound_name_arguments(Call, Name, Qualified)
    ;   Call-Body = Goal-Entry
    ).

with_module(Module, Mark, Argument, Qualified, Body, Rest) :-
    (   ( integer(Mark) ; memberchk(Mark, [:, ^, //]) )
    ->  Body = ( strip_module(Module:Argument, Own, Plain), Qualified = Own:Plain, Rest )
    ;   Qualified-Body = Argument-Rest
    ).

is_known(Closure) :-
    strip_module(Closure, _, Plain),
    callable(Plain),
    Plain \= _:_.

extended(Closure, Extra, Module:Goal) :-
    strip_module(Closure, Module, Plain),
    Plain =.. Parts,
    append(Parts, Extra, All),
    Goal =.. All.

may_call_a_twin(Closure, Lists, Context) :-
    (   is_known(Closure)
    ->  same_length(Lists, Elements),
        called_twin(Closure, Elements, Context, Twin),
        reaches_a_twin(Twin)
    ;   true
    ).

:- public called_twin/4, mapped_twin/4.

mapped_twin(_, Lists, _, true) :-
    maplist(=([]), Lists).
mapped_twin(Closure, Lists, Context, ( First, negsimp_twin:mapped_twin(Closure, Tails, Context, Rest), Rest )) :-
    maplist(cell, Lists, Heads, Tails),
    called_twin(Closure, Heads, Context, First).

cell([Head|Tail], Head, Tail).

called_twin(Closure, Extra, Context, Twin) :-
    arg(1, Context, Module),
    Call =.. [call, Closure|Extra],
    (   is_known(Closure),
        extended(Module:Closure, Extra, Called),
        \+ has_cut(Called)
    ->  twin_body(Called, Context, Twin)
    ;   Twin = unconstrained(Module:Call)
    ).

%   These depend only on whether a goal has a solution, and not on the order of its solutions.
control(\+ Goal, Context, Denial) :-
    twin_body(Goal, Context, Twin),
    denial(Twin, Denial).
control(neg_if(Cond, Then, Else), Context, ( ground(Globals) -> Choice ; unconstrained(Module:neg_if(Cond, Then, Else)) )) :-
    arg(1, Context, Module),
    home(Module:neg_if(_, _, _), negsimp),
    constraint(negsimp, neg(Cond), Context, Globals, Denial),
    unmarked(Module:Cond, _, Plain),
    \+ has_cut((Plain, Then, Else)),
    maplist(body_in(Context), [Plain, Then, Else], [TwinCond, TwinThen, TwinElse]),
    Choice = ( TwinCond, TwinThen ; Denial, TwinElse ).
control(neg_truth(Goal, B), Context, Twin) :-
    arg(1, Context, Module),
    home(Module:neg_truth(_, _), negsimp),
    home(Module:neg_if(_, _, _), negsimp),
    control(neg_if(Goal, B = 1, B = 0), Context, Twin).
control(not(Goal), Context, Twin) :-
    control(\+ Goal, Context, Twin).
control(forall(Cond, Action), Context, Twin) :-
    control(\+ ( Cond, \+ Action ), Context, Twin).
control((Choice ; Else), Context, Twin) :-
    Choice = (Cond -> Then),
    Context = context(Module, _, _),
    maplist(body_in(Context), [Cond, Then, Else], [TwinCond, TwinThen, TwinElse]),
    Plain = ( unconstrained(Module:Cond) -> TwinThen ; TwinElse ),
    (   reaches_a_twin(TwinCond)
    ->  Twin = ( ground(Cond) -> ( TwinCond, TwinThen ; denied(TwinCond), TwinElse ) ; Plain )
    ;   Twin = Plain
    ).

body_in(Context, Body, Twin) :-
    twin_body(Body, Context, Twin).

is_condition(Goal) :-
    ( subsumes_term((_ -> _), Goal) ; subsumes_term((_ *-> _), Goal) ).

has_cut(Goal) :-
    (   Goal == !
    ->  true
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, [First, Second]),
        memberchk(Name, [',', ;, ->, *->, :]),
        ( has_cut(First) -> true ; has_cut(Second) )
    ).

%!  walk_of(+Clauses:list, :Head, -Arguments:pair, -Parts:list) is semidet.
%
%   The clauses walk from place to place: some end in a call of their own predicate, and those only hand certain
%   arguments on. Arguments is Place-Carried, the other arguments of Head and those. Parts has step(Place, Next, Body)
%   for each such clause, and end(Place, Carried, Body) for the rest.

walk_of(Written, Module:Head, Place-Carried, Parts) :-
    functor(Head, _, Arity),
    ( maplist(recursion_last(Module), Written, Clauses) -> true ; Clauses = Written ),
    once(( member(Clause, Clauses), tail_call(Clause, _, _, _) )),
    findall(Number, ( between(1, Arity, Number), maplist(hands_on(Number), Clauses) ), Numbers),
    Numbers \== [],
    arguments(Numbers, Head, Place, Carried),
    maplist(walk_part(Numbers), Clauses, Parts).

%   Calls of facts may come in any order, so a left recursion over them is a walk too, taken from its end.
recursion_last(Module, (Head :- Body), (Head :- Reordered)) :-
    comma_list(Body, Goals),
    partition(calls_own(Head), Goals, Own, Others),
    maplist(calls_facts(Module), Others),
    reverse(Others, Backwards),
    ( Goals = [First|_], Own == [First] -> append(Backwards, Own, Ordered) ; Ordered = Goals ),
    comma_list(Reordered, Ordered).

calls_own(Head, Goal) :-
    callable(Goal),
    functor(Head, Name, Arity),
    functor(Goal, Name, Arity).

calls_facts(Module, Goal) :-
    ( Goal == true -> true ; callable(Goal), predicate_property(Module:Goal, number_of_rules(0)) ).

tail_call((Head :- Body), Head, Before, Call) :-
    comma_list(Body, Goals),
    append(Earlier, [Call], Goals),
    callable(Call),
    functor(Head, Name, Arity),
    functor(Call, Name, Arity),
    !,
    comma_list(Before, [true|Earlier]).

hands_on(Number, Clause) :-
    (   tail_call(Clause, Head, _, Call)
    ->  arg(Number, Head, Var),
        var(Var),
        arg(Number, Call, Same),
        Same == Var,
        occurrences_of_var(Var, Clause, 2)
    ;   true
    ).

arguments(Numbers, Goal, Place, Carried) :-
    Goal =.. [_|Arguments],
    foldl(numbered, Arguments, Pairs, 1, _),
    partition(is_keyed_by(Numbers), Pairs, HandedOn, Others),
    maplist(pairs_values, [Others, HandedOn], [Moved, Kept]),
    Place =.. [place|Moved],
    Carried =.. [carried|Kept].

numbered(Argument, Number-Argument, Number, Next) :-
    Next is Number + 1.

is_keyed_by(Numbers, Number-_) :-
    memberchk(Number, Numbers).

walk_part(Numbers, Clause, Part) :-
    Clause = (Head :- Body),
    arguments(Numbers, Head, Place, Carried),
    (   tail_call(Clause, _, Before, Call)
    ->  arguments(Numbers, Call, Next, _),
        Part = step(Place, Next, Before)
    ;   Part = end(Place, Carried, Body)
    ).
