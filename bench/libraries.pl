:- module(bench_libraries, [main/0]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(ugraphs)).
:- use_module(library(negsimp)).
:- use_module(library_calls).

/** <module> How many of the standard libraries' predicates give an early result

    swipl -p library=prolog -g main -t halt bench/libraries.pl [-- verbose]

Every export of each library counts, as none has effects. `library_calls.pl` has one true, ground call
for each; an export with none is a miss. Each argument of that call in turn is made partly unknown, by a
variable in place of its last constant, while the others stay as they are. A call with no constant gets an
unknown argument. The call is then negated.

The result is _early_ if no answer holds a delayed goal: there are only bindings, types, disequalities,
CLP(FD) constraints, and comparisons of the unknown, which say all that can be said of it.
A predicate is counted in two ways: if _some_ argument gives an early result, and if _every_ one does.
An early result must be right: it has to reject the constant that was taken out, or the run stops.
*/

%   The closures of the calls.
:- public colour/2, order_to/3, zip/4, zip/5, zip/6.

colour(sky, blue).
colour(grass, green).

order_to(Pivot, Item, Order) :- compare(Order, Pivot, Item).

zip(A, B, Rest, [A-B|Rest]).
zip(A, B, C, Rest, [A-B-C|Rest]).
zip(A, B, C, D, Rest, [A-B-C-D|Rest]).

%!  main is det.

main :-
    format("| Library | Exports | Early for some argument | Early for every argument | Never early |~n|---|---|---|---|---|~n"),
    findall(Library-Verdicts, library_verdicts(Library, Verdicts), Rows),
    forall(member(Library-Verdicts, Rows), print_row(Library, Verdicts, names)),
    pairs_values(Rows, Lists),
    append(Lists, All),
    print_row(all, All, none).

library_verdicts(Library, Verdicts) :-
    member(Library-Module, [lists-lists, apply-apply, pairs-pairs, ordsets-ordsets, assoc-assoc, ugraphs-ugraphs,
                            'dcg/basics'-dcg_basics]),
    module_property(Module, exports(Exports)),
    msort(Exports, Sorted),
    maplist(verdict, Sorted, Verdicts).

verdict(Name/Arity, Name/Arity-Verdict) :-
    functor(Call, Name, Arity),
    (   library_call(Call)
    ->  ( \+ \+ call(Call) -> true ; domain_error(true_call, Call) ),
        findall(Result, ( opened(Call, Goal, Unknown, Value), result(Goal, Unknown, Value, Result) ), Results)
    ;   Results = []
    ),
    (   \+ memberchk(early, Results)
    ->  Verdict = never
    ;   memberchk(late, Results)
    ->  Verdict = some
    ;   Verdict = every
    ).

%   A closure stays known.
opened(Call, Goal, Unknown, Value) :-
    Call =.. [Name|Arguments],
    nth1(Place, Arguments, Argument, Others),
    \+ ( predicate_property(Call, meta_predicate(Marks)), arg(Place, Marks, Mark), integer(Mark) ),
    (   without_last_constant(Argument, Open, Unknown, Value)
    ->  true
    ;   \+ ( member(Other, Others), without_last_constant(Other, _, _, _) ),
        Open-Value = Unknown-Argument
    ),
    nth1(Place, Changed, Open, Others),
    Goal =.. [Name|Changed].

%   The ends of lists and trees, and the balance of a tree, are structure.
without_last_constant(Term, Open, Unknown, Value) :-
    (   compound(Term)
    ->  Term =.. [Name|Parts],
        append(Before, [Part|After], Parts),
        \+ ( member(Later, After), without_last_constant(Later, _, _, _) ),
        without_last_constant(Part, Inner, Unknown, Value),
        !,
        append(Before, [Inner|After], Changed),
        Open =.. [Name|Changed]
    ;   \+ memberchk(Term, [[], t, <, -, >]),
        Open-Value = Unknown-Term
    ).

result(Goal, Unknown, Value, Result) :-
    findall(Goals, ( neg(Goal), copy_term(Unknown, _, Goals) ), Answers),
    (   member(Goals, Answers),
        \+ maplist(is_settled, Goals)
    ->  Result = late
    ;   neg(Goal),
        Unknown = Value
    ->  domain_error(sound_negation, Goal)
    ;   Result = early
    ),
    (   current_prolog_flag(argv, [verbose])
    ->  \+ \+ ( numbervars(Goal-Answers), format("% ~w: ~p: ~p~n", [Result, Goal, Answers]) )
    ;   true
    ).

is_settled(Qualified) :-
    strip_module(Qualified, Module, Goal),
    (   ( Module == clpfd ; Goal = type_set(_, _) ; Goal = neg_eq(_, _, _) )
    ->  true
    ;   Goal = neg(Negated, Locals)
    ->  Locals == [],
        is_comparison(Negated)
    ;   Goal = when(_, once(Test))
    ->  is_comparison(Test)
    ).

is_comparison(Qualified) :-
    strip_module(Qualified, _, Goal),
    (   Goal = (First, Second)
    ->  maplist(is_comparison, [First, Second])
    ;   Goal =.. [Name, _, _],
        memberchk(Name, [=, @<, @>, @=<, @>=, <, >, =<, >=, =:=, =\=])
    ->  true
    ;   is_settled(Goal)
    ).

print_row(Library, Verdicts, Detail) :-
    length(Verdicts, Count),
    findall(Text, ( member(Indicator-never, Verdicts), format(string(Text), "`~w`", [Indicator]) ), Never),
    length(Never, Misses),
    Some is Count - Misses,
    aggregate_all(count, member(_-every, Verdicts), Every),
    ( Detail == names -> atomic_list_concat(Never, ', ', Names) ; Names = Misses ),
    format("| ~w | ~d | ~d (~0f%) | ~d (~0f%) | ~w |~n",
           [Library, Count, Some, 100 * Some / Count, Every, 100 * Every / Count, Names]).
