:- module(negsimp_decided,
          [ decided_once/3,         % +Key, :Decide, -Result
            outside_decisions/1     % -Test
          ]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Remembers the ground negations within a negation, until that one is decided

This is what keeps a game linear in its positions where no table can: through a cut, or a constraint. The outermost
goal has no effects, so the program stays as it is for that long.
*/

most_key_cells(1024).
most_keys(1_000_000).

:- meta_predicate decided_once(+, 1, -).

%!  decided_once(+Key, :Decide, -Result) is semidet.
%
%   Result is from call(Decide, Result), now or for an earlier variant of Key.

decided_once(Key, Decide, Result) :-
    (   nb_current(negsimp_decided, within(Known))
    ->  recalled(Known, Key, Decide, Result)
    ;   Holder = known(none),
        b_setval(negsimp_decided, within(Holder)),
        call_cleanup(once(call(Decide, Result)), forget(Holder)),
        b_setval(negsimp_decided, outside)
    ).

recalled(Holder, Key, Decide, Result) :-
    (   most_key_cells(Cells),
        '$term_size'(Key, Cells, _),
        term_attvars(Key, [])
    ->  trie_of(Holder, Trie),
        (   trie_lookup(Trie, Key, Known)
        ->  Result = Known
        ;   call(Decide, Result),
            ( trie_property(Trie, value_count(Count)), most_keys(Most), Count < Most -> trie_update(Trie, Key, Result) ; true )
        )
    ;   call(Decide, Result)
    ).

trie_of(Holder, Trie) :-
    ( Holder = known(none) -> trie_new(Trie), nb_setarg(1, Holder, Trie) ; Holder = known(Trie) ).

forget(known(Trie)) :-
    ( Trie == none -> true ; trie_destroy(Trie) ).

%!  outside_decisions(-Test:callable) is det.
%
%   For a plan: Test holds if there is nothing to recall.

outside_decisions(\+ nb_current(negsimp_decided, within(_))).
