:- module(negsimp_requests, []).
:- use_module(clauses).

/** <module> Evaluates what the core asks to have evaluated
*/

:- public value/2.

%   Called by the core. An error is left for the run to raise, if it gets that far.
value(Request, Value) :-
    log(unrepeatable),
    catch(evaluated(Request, Value), error(_, _), fail).

evaluated(Request, Value) :-
    (   Request = solutions(Goal, Limit)
    ->  solutions(Goal, Limit, Value)
    ;   compound(Request),
        compound_name_arity(Request, Name, 2),
        memberchk(Name, [<, >, =<, >=, =:=, =\=])
    ->  (   call(Request)
        ->  Value = true
        ;   Value = false
        )
    ;   Value is Request
    ).

solutions(Goal, Limit, Solutions) :-
    TooMany is Limit + 1,
    once(findnsols(TooMany, Goal, Goal, Solutions)),
    length(Solutions, Count),
    Count < TooMany.
