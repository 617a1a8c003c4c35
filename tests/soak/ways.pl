:- module(soak_ways,
          [ random_way/2,           % +Case, -Way
            outcomes/5,             % +Way, +Module, +Case, +Tuples, -Outcomes
            admits/2                % +Way, +Tuple
          ]).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module(library(time)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).
:- use_module(arithmetic, [domain/1]).
:- use_module(choice).
:- use_module(meaning, [has_type/2, in_domain/2, real_holds/1]).
:- use_module(terms).

/** <module> The ways into the library

A way is way(Entry, Binding, Ranges, Replay):

  - Entry: the predicate that states the negation.
  - Binding: when and how the globals get their values.
  - Ranges: `none`, or before(List) or after(List), with a domain, bound or type for each global.
  - Replay: `direct`, or `replayed` to go on from what copy_term/3 shows.

Unless values come first, the negation is posted once and each tuple is tried on backtracking.
*/

%!  random_way(+Case, -Way) is det.

random_way(Case, way(Entry, Binding, Ranges, Replay)) :-
    Case = case(Globals, _, _, _),
    pick_weighted([ 6-neg, 5-neg_post, 2-neg_label, 3-neg_simplify, 1-truth(after), 1-truth(0), 1-truth(1),
                    1-if(then), 1-if(else), 1-marks, 1-globals_first
                  ], Entry),
    pick_weighted([1-before, 1-first_before, 4-after, 3-reversed, 3-together, 3-aliased, 2-stepwise], Chosen),
    pairs_values(Globals, Sorts),
    maplist(range, Sorts, List),
    pick_weighted([6-none, 2-before(List), 1-after(List)], Ranges),
    pick_weighted([4-direct, 1-replayed], Replay),
    % CLP(Q) itself fails wrongly when one unification binds or aliases two of its variables.
    (   memberchk(Chosen, [together, aliased]),
        sub_term(Part, Case-Ranges),
        ( subsumes_term({_}, Part) ; subsumes_term(bound(_, _), Part) )
    ->  Binding = after
    ;   Binding = Chosen
    ).

range(Sort, Range) :-
    (   Sort == int,
        chance(80)
    ->  domain(Domain),
        Range = domain(Domain)
    ;   Sort == rat,
        chance(50)
    ->  pick([<, >, =<, >=], Op),
        pick([0, 1r2, 1], Bound),
        Range = bound(Op, Bound)
    ;   type(Sort, Type),
        Range = type(Type)
    ).

%!  admits(+Way, +Tuple:list) is semidet.
%
%   The values lie in the way's ranges.

admits(way(_, _, Ranges, _), Tuple) :-
    (   Ranges == none
    ->  true
    ;   arg(1, Ranges, List),
        maplist(in_range, List, Tuple)
    ).

in_range(domain(Domain), Value) :- integer(Value), in_domain(Value, Domain).
in_range(bound(Op, Bound), Value) :- rational(Value), Test =.. [Op, Value, Bound], real_holds(Test).
in_range(type(Type), Value) :- has_type(Value, Type).

restrict(Range, Value) :- nonvar(Value), Range \= type(_), !, in_range(Range, Value).
restrict(domain(Domain), Var) :- Var in Domain.
restrict(bound(Op, Bound), Var) :- Test =.. [Op, Var, Bound], {Test}.
restrict(type(Type), Var) :- type_set(Var, Type).

%!  outcomes(+Way, +Module:atom, +Case, +Tuples:list, -Outcomes:list) is det.
%
%   For each tuple: its number of successes, at_least(N) if the search was cut
%   short, raised(Ball), or `uncovered` if the contract says nothing.

outcomes(Way, Module, case(Pairs, Negations, _, _), Tuples, Outcomes) :-
    pairs_keys(Pairs, Globals),
    maplist(tally, Tuples, Tallies),
    % The limit only turns a hang into a report.
    catch(call_with_time_limit(60, run(Way, Module, Globals, Negations, Tallies)),
          time_limit_exceeded,
          maplist(record(raised(no_end)), Tallies)),
    maplist(arg(2), Tallies, Outcomes).

tally(Tuple, tally(Tuple, 0)).

record(Event, Tally) :-
    arg(2, Tally, Old),
    (   integer(Old)
    ->  (   Event == success
        ->  New is Old + 1
        ;   Event == cut_short
        ->  New = at_least(Old)
        ;   New = Event
        ),
        nb_setarg(2, Tally, New)
    ;   true
    ).

run(Way, Module, Globals, Negations, Tallies) :-
    arg(2, Way, Binding),
    (   Binding == before
    ->  forall(( member(Tally, Tallies), arg(1, Tally, Globals) ),
               post_and_bind(Way, Module, Globals, Negations, [Tally]))
    ;   Binding == first_before
    ->  Globals = [First|_],
        forall(distinct(First, member(tally([First|_], _), Tallies)),
               ( include(subsumes_term(tally([First|_], _)), Tallies, Matching),
                 post_and_bind(Way, Module, Globals, Negations, Matching)
               ))
    ;   post_and_bind(Way, Module, Globals, Negations, Tallies)
    ).

post_and_bind(way(Entry, Binding, Ranges, Replay), Module, Globals, Negations, Tallies) :-
    Post = ( ( Ranges = before(List) -> maplist(restrict, List, Globals) ; true ),
             enter(Entry, Module, Globals, Negations, Truths),
             ( Ranges = after(List) -> maplist(restrict, List, Globals) ; true )
           ),
    Bind = ( replay(Replay, Globals-Truths, Vars-Bits),
             member(Tally, Tallies),
             arg(1, Tally, Tuple),
             recording([Tally], ( bind(Binding, Vars, Tuple), maplist(is_zero(Replay), Bits), record(success, Tally) ))
           ),
    (   Entry == neg_label
    ->  recording(Tallies, ( Post, bounded(neg_label(Globals), Bind, Tallies) ))
    ;   Entry = if(_)
    ->  recording(Tallies, bounded(Post, Bind, Tallies))
    ;   recording(Tallies, ( Post, Bind ))
    ).

:- meta_predicate recording(+, 0), bounded(0, 0, +).

recording(Tallies, Goal) :-
    catch(forall(Goal, true), Ball, true),
    (   var(Ball)
    ->  true
    ;   ( Ball = error(_, _) ; Ball = broken(_) )
    ->  copy_term_nat(Ball, Plain),
        maplist(record(raised(Plain)), Tallies)
    ;   Ball == uncovered
    ->  maplist(record(uncovered), Tallies)
    ;   throw(Ball)
    ).

%   There may be no end to the answers, or to the search for the next.
bounded(Search, Bind, _) :-
    call_with_inference_limit(\+ ( call_nth(Search, Nth), forall(Bind, true), Nth >= 8 ), 30_000, Result),
    Result \== inference_limit_exceeded,
    !.
bounded(_, _, Tallies) :-
    maplist(record(cut_short), Tallies).

enter(Entry, Module, Globals, Negations, Truths) :-
    foldl(enter_one(Entry, Module, Globals), Negations, Truths, []).

enter_one(truth(When), Module, _, neg(Goal, Locals), Truths, Rest) :- !,
    neg_truth(Module:(Locals^Goal), Bit),
    (   When == after
    ->  Truths = [Bit|Rest]
    ;   Bit = When,
        Truths = Rest
    ).
enter_one(Entry, Module, Globals, neg(Goal, Locals), Truths, Truths) :-
    state(Entry, Module, Globals, Goal, Locals),
    (   Entry \= if(_),
        member(Local, Locals),
        \+ is_untouched(Local)
    ->  throw(broken(local_touched))
    ;   true
    ).

is_untouched(Local) :-
    ( nonvar(Local) -> Local = Var:_ ; Var = Local ),
    var(Var),
    \+ attvar(Var).

state(neg, Module, _, Goal, Locals) :-
    neg(Module:Goal, Locals).
state(marks, Module, _, Goal, Locals) :-
    neg(Module:(Locals^Goal)).
state(globals_first, Module, Globals, Goal, Locals) :-
    (   maplist(var, Locals),
        term_variables(Globals, [Var|Vars])
    ->  neg([Var|Vars], Module:Goal)
    ;   neg(Module:Goal, Locals)
    ).
state(neg_post, Module, _, Goal, Locals) :-
    call_cleanup(neg_post(Module:Goal, Locals), Finished = true),
    (   Finished == true
    ->  true
    ;   throw(broken(choice_point))
    ).
state(neg_label, Module, _, Goal, Locals) :-
    neg_post(Module:Goal, Locals).
state(neg_simplify, Module, _, Goal, Locals) :-
    neg_simplify(Module:Goal, Locals, Formula),
    call(Module:Formula).
state(if(then), Module, _, Goal, Locals) :-
    neg_if(Module:(Locals^Goal), true, fail).
state(if(else), Module, _, Goal, Locals) :-
    neg_if(Module:(Locals^Goal), Taken = then, Taken = else),
    Taken == else.

%   The residual goals tie the bit to the goal, but need not bind it unasked.
is_zero(Replay, Bit) :-
    (   var(Bit),
        Replay == direct
    ->  throw(broken(truth_unknown))
    ;   Bit = 0
    ).

replay(direct, Term, Term).
replay(replayed, Term, Copy) :-
    copy_term(Term, Copy, Goals),
    maplist(call, Goals).

bind(together, Vars, Tuple) :- !,
    (   sub_term(Float, Tuple),
        float(Float)
    ->  maplist(give, Vars, Tuple)
    ;   Vars = Tuple
    ).
bind(reversed, Vars, Tuple) :- !,
    reverse(Vars, Backwards),
    reverse(Tuple, Values),
    maplist(give, Backwards, Values).
bind(aliased, Vars, Tuple) :- !,
    pairs_keys_values(Pairs, Tuple, Vars),
    alias_equals(Pairs),
    maplist(stand_in, Vars, Others),
    maplist(give, Others, Tuple).
bind(stepwise, Vars, Tuple) :- !,
    pairs_keys_values(Queue, Vars, Tuple),
    symbol_by_symbol(Queue).
bind(_, Vars, Tuple) :-
    maplist(give, Vars, Tuple).

give(Var, Value) :-
    (   float(Value),
        rational(Var),
        Var =:= Value
    ->  throw(uncovered)
    ;   Var = Value
    ).

alias_equals([]).
alias_equals([Value-Var|Pairs]) :-
    (   var(Var),
        \+ float(Value),
        memberchk(Value-Other, Pairs),
        var(Other)
    ->  unify_with_occurs_check(Var, Other)
    ;   true
    ),
    alias_equals(Pairs).

stand_in(Var, Other) :-
    freeze(Other, true),
    Other = Var.

symbol_by_symbol([]).
symbol_by_symbol([Var-Value|Queue]) :-
    (   compound(Value)
    ->  Value =.. [Name|Arguments],
        pairs_keys_values(Next, Holes, Arguments),
        Shell =.. [Name|Holes],
        Var = Shell,
        append(Queue, Next, Rest)
    ;   give(Var, Value),
        Rest = Queue
    ),
    symbol_by_symbol(Rest).
