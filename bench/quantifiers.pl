:- module(bench_quantifiers, [main/0]).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(negsimp)).
:- use_module(measure).
:- use_module('../tests/prolog/support/linear').
:- use_module('../tests/prolog/support/smt').

/** <module> Eliminates the quantifiers of seeded linear formulas, beside Z3's `qe2`

It needs the Z3 of `scripts/install-z3.sh`. A formula that is not solved counts with the time spent on it.
Sizes are counted in symbols, over the formulas that both solve. Z3's are as it prints them, with sharing.
*/

formulas(40).
seconds_each(1).

%!  main is det.

main :-
    format("| Numbers | Depth | Solved | `qe2` | In 50 ms | `qe2` | Time | `qe2` | Size | `qe2` |~n"),
    format("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|~n"),
    findall(Results,
            ( member(Solver-Sort, [clpfd-'Int', clpq-'Real']),
              between(1, 4, Depth),
              results(Solver, Sort, Depth, Results),
              row(Sort, Depth, Results)
            ),
            Rows),
    append(Rows, All),
    row('All', '', All).

results(Solver, Sort, Depth, Results) :-
    formulas(Count),
    findall(Ours-Theirs,
            ( between(1, Count, Number),
              Seed is 1000 * Depth + Number,
              nested_problem(Solver, Depth, Seed, Problem),
              ours(Problem, Ours),
              theirs(Sort, Problem, Theirs)
            ),
            Results).

%   A result is result(Seconds, Size), with the size `unsolved` if a quantifier is left.
ours(problem(_, _, Goal, Locals), result(Seconds, Size)) :-
    neg_simplify(Goal, Locals, Formula),
    % The first call has loaded what is needed. Its answer may have been kept, so this goal has another shape.
    seconds(neg_simplify((true, Goal), Locals, _), 1, Seconds),
    (   sub_term(Part, Formula),
        subsumes_term(neg(_, [_|_]), Part)
    ->  Size = unsolved
    ;   aggregate_all(count, ( sub_term(Part, Formula), \+ subsumes_term({_}, Part) ), Size)
    ).

theirs(Sort, problem(Globals, _, Goal, Locals), result(Seconds, Size)) :-
    declared_text(Sort, Globals, neg(Goal, Locals), Text),
    seconds_each(Limit),
    process_create('build/z3/bin/z3', ['-in'], [stdin(pipe(In)), stdout(pipe(Out)), process(Process)]),
    % The first tactic pays for Z3's start, and is not timed.
    format(In, "~w(apply skip)(echo \"ready\")~n", [Text]),
    flush_output(In),
    once(( repeat, read_line_to_string(Out, Line), memberchk(Line, ["ready", end_of_file]) )),
    get_time(Start),
    format(In, "(apply qe2)(echo \"done\")~n", []),
    flush_output(In),
    (   wait_for_input([Out], [_], Limit)
    ->  get_time(End),
        Seconds is End - Start,
        close(In),
        read_string(Out, _, Answer),
        answer_size(Answer, Size)
    ;   Seconds-Size = Limit-unsolved,
        process_kill(Process, kill),
        close(In, [force(true)])
    ),
    close(Out),
    process_wait(Process, _).

answer_size(Answer, Size) :-
    split_string(Answer, " \n()", " \n()", Words),
    exclude(==(""), Words, Symbols),
    (   append(["goals", "goal"|Formula], [":precision", "precise"|_], Symbols),
        intersection(Formula, ["exists", "forall"], [])
    ->  length(Formula, Length),
        Size is max(1, Length)
    ;   Size = unsolved
    ).

row(Sort, Depth, Results) :-
    pairs_keys_values(Results, Ours, Theirs),
    seconds_each(Limit),
    maplist(solved_within(Limit), [Ours, Theirs], Solved),
    maplist(solved_within(0.05), [Ours, Theirs], Quickly),
    maplist(total_time, [Ours, Theirs], Times),
    findall(A-B, ( member(result(_, A)-result(_, B), Results), integer(A), integer(B) ), Both),
    pairs_keys_values(Both, OurSizes, TheirSizes),
    maplist(sum_list, [OurSizes, TheirSizes], Sizes),
    append([[Sort, Depth], Solved, Quickly, Times, Sizes], Cells),
    atomic_list_concat(Cells, ' | ', Line),
    format("| ~w |~n", [Line]).

solved_within(Limit, Results, Count) :-
    aggregate_all(count, ( member(result(Seconds, Size), Results), integer(Size), Seconds =< Limit ), Count).

total_time(Results, Text) :-
    aggregate_all(sum(Seconds), member(result(Seconds, _), Results), Total),
    duration(Total, Text).
