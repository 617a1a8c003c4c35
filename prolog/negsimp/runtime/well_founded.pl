:- module(negsimp_well_founded,
          [ is_conditional/2,       % :Goal, -IsConditional
            call_watching/3,        % +Watch, :Goal, -Pending
            is_filling_a_table/0,
            outside_tables/3,       % +Goal, -Truth, -Run
            deny_within_table/1,    % +Goal
            sure_or_not/2           % +Text, -IsSure
          ]).
:- use_module('../program/clauses').

/** <module> Negation through tables, with the third truth value that tabling has
*/

:- meta_predicate is_conditional(0, -), call_watching(+, 0, -).

%!  is_conditional(:Goal, -IsConditional:boolean) is nondet.
%
%   Calls Goal, and says whether the solution depends on something undefined.

is_conditional(Goal, IsConditional) :-
    '$tbl_delay_list'(Before),
    call(Goal),
    '$tbl_delay_list'(After),
    ( same_term(Before, After) -> IsConditional = false ; IsConditional = true ).

%!  call_watching(+Watch:atom, :Goal, -Pending:list) is nondet.
%
%   As call_residue_vars/2. Watch is `none` if Goal leaves no constraint, and otherwise `plain` or `with_tables`.
%   A table's answers leave entries on the trail that make SWI-Prolog 9.0.4 corrupt its stack when it looks for
%   constraints. Collecting garbage removes them.

call_watching(none, Goal, []) :-
    call(Goal).
call_watching(plain, Goal, Pending) :-
    call_residue_vars(Goal, Pending).
call_watching(with_tables, Goal, Pending) :-
    (   current_prolog_flag(version, Version),
        Version < 90200
    ->  call_residue_vars(( Goal, garbage_collect ), Pending)
    ;   call_residue_vars(Goal, Pending)
    ).

%!  is_filling_a_table is semidet.

is_filling_a_table :-
    '$tbl_scc'(_).

%!  outside_tables(+Goal, -Truth, -Run) is det.
%
%   For a plan: Run binds Truth to whether Goal has a solution. It fails if that may be undefined.

outside_tables(Goal, Truth, ( \+ '$tbl_scc'(_), ( Goal -> '$tbl_delay_list'([]), Truth = true ; Truth = false ) )).

%!  deny_within_table(+Goal) is semidet.
%
%   Goal, whose variables are local, has no solution. It may depend on the table that is being filled.

deny_within_table(Goal) :-
    (   ground(Goal),
        predicate_property(Goal, tabled),
        \+ is_moded_table(Goal)
    ->  tnot(Goal)
    ;   % A table from an earlier negation could be out of date.
        flag(negsimp_denials, Number, Number + 1),
        copy_term_nat(Goal, Copy),
        fast_term_serialized(Copy, Text),
        tnot(has_solution(Number, Text, _))
    ).

:- table has_solution/3 as incremental.

has_solution(_, Text, IsSure) :-
    sure_or_not(Text, IsSure).

%!  sure_or_not(+Text:string, -IsSure:boolean) is nondet.
%
%   For a table: runs the goal that Text serializes, up to its first sure solution. SWI-Prolog may leave a negation
%   undefined if one answer is found first with a condition and then without, so the two are different answers.

sure_or_not(Text, IsSure) :-
    fast_term_serialized(Goal, Text),
    call(Goal),
    ( '$tbl_delay_list'([]) -> !, IsSure = true ; IsSure = false ).
