:- module(negsimp_requests,
          [ finite_solution/2       % +Manner, +Goal
          ]).
:- use_module('../core').
:- use_module('../plans/cache').
:- use_module('../program/clauses').
:- use_module(bounded).
:- use_module(manner).
:- use_module(well_founded).
:- autoload(least_model, [least_model/5]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [member/2]).

/** <module> Evaluates what the core asks to have evaluated, and lists the solutions of goals that may loop
*/

:- public value/2.

%   Called by the core. An error is left for the run to raise, if it gets that far.
value(Request, Value) :-
    % It may depend on flags or on data, so no dual may rest on it.
    log((system:true)-unknown),
    catch(evaluated(Request, Value), error(_, _), fail).

evaluated(Request, Value) :-
    (   Request = solutions(Goal, Limit)
    ->  solutions(Goal, Limit, Value)
    ;   Request = answers(Template, Goal, Limit)
    ->  answers(Template, Goal, Limit, Value)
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
    few_solutions(Goal, Limit, Goal, Solutions),
    Solutions \== many.

few_solutions(Template, Limit, Goal, Solutions) :-
    TooMany is Limit + 1,
    once(findnsols(TooMany, Template, Goal, Found)),
    ( length(Found, TooMany) -> Solutions = many ; Solutions = Found ).

%   The set of Template's instances, if they are ground and surely true.
answers(Template, Goal, Limit, Answers) :-
    (   is_lookup(Goal)
    ->  Inferences is 100_000 + 20 * min(Limit, 50_000),
        ends_within(Inferences, none, few_solutions(Template, Limit, Goal, Answers))
    ;   run_manner(Goal, Manner),
        Manner \== guarded,
        \+ ( Manner = tabled(_), is_filling_a_table ),
        call_pattern(Goal, Pattern),
        \+ is_kept(endless(Pattern)),
        epoch(Epoch),
        (   answer_set(Manner, Template, Goal, Answers)
        ->  true
        ;   keep(Epoch, [kept(endless(Pattern))]),
            fail
        )
    ),
    is_list(Answers),
    ground(Answers),
    length(Answers, Count),
    Count =< Limit.

%   A call of a table of facts, perhaps for each value of a domain.
is_lookup(Qualified) :-
    strip_module(Qualified, _, Goal),
    ( Goal = (_, once(Call)) -> true ; Call = Qualified ),
    predicate_property(Call, number_of_rules(0)).

answer_set(Manner, Template, Goal, Answers) :-
    ( Manner = tabled(Own) -> true ; Own = Manner ),
    readings(Goal, Readings),
    allowance(Readings, Allowance),
    (   Own = looping(Loop)
    ->  on_demand(least_model(Loop, Goal, sure_answers(Template), Allowance, Answers))
    ;   Allowance = within(_, Inferences),
        ends_within(Inferences, program, sure_answers(Template, Goal, Answers))
    ).

sure_answers(Template, Goal, Answers) :-
    sure_solutions(Template, Goal, Solutions),
    ( is_list(Solutions) -> sort(Solutions, Answers) ; Answers = Solutions ).

sure_solutions(Template, Goal, Solutions) :-
    Doubt = doubt(false),
    findall(Template,
            (   is_conditional(Goal, IsConditional),
                ( IsConditional == true -> nb_setarg(1, Doubt, true) ; true ),
                % A number that is squared at each step takes few inferences, but no end of time.
                ( '$term_size'(Template, 10_000, _) -> true ; throw(error(resource_error(answer_size), _)) )
            ),
            Found),
    ( Doubt = doubt(true) -> Solutions = undefined ; Solutions = Found ).

%!  finite_solution(+Manner, +Goal) is nondet.
%
%   Calls Goal, whose globals are ground. If it may repeat a call for ever, its solutions come from its least
%   model, as long as they are few.

finite_solution(Manner, Goal) :-
    (   Manner = looping(Loop),
        Loop = loop([_|_], _, false, Readings),
        term_variables(Goal, Vars),
        allowance(Readings, Allowance),
        catch(on_demand(least_model(Loop, Goal, sure_solutions(Vars), Allowance, Solutions)), error(_, _), fail),
        is_list(Solutions)
    ->  member(Vars, Solutions)
    ;   call(Goal)
    ).

%   The effort that an answer set is worth grows with the data.
allowance(Readings, within(Cells, Inferences)) :-
    foldl(add_clauses, Readings, 0, Rows),
    Cells is 500 + 4 * Rows,
    Inferences is 50_000 + min(2_000 * Rows, 1_000_000) + 60 * Rows.

add_clauses(Head-_, Rows0, Rows) :-
    ( predicate_property(Head, number_of_clauses(Count)) -> Rows is Rows0 + Count ; Rows = Rows0 ).

%   Which predicate is called, and with which arguments given. One that has used up its allowance is not tried again.
call_pattern(Qualified, Module:Pattern) :-
    strip_module(Qualified, Module, Goal),
    Goal =.. [Name|Arguments],
    maplist(argument_pattern, Arguments, Marks),
    copy_term(Marks, Numbered),
    numbervars(Numbered, 0, _),
    Pattern =.. [Name|Numbered].

argument_pattern(Argument, Mark) :-
    ( var(Argument) -> Mark = Argument ; Mark = given ).
