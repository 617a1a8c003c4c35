:- module(negsimp_negating,
          [ negating/3,             % ?Goal, -Home, -Places
            control_places/2,       % +Goal, -Places
            holds_negation/1,       % +Term
            is_globals_list/1,      % +Term
            is_our_negation/3       % +Goal, +Module, -Places
          ]).
:- use_module(library(lists), [member/2]).

/** <module> Which goals of a source text are our negations
*/

%!  negating(?Goal:callable, -Home:atom, -Places:list(integer)) is nondet.
%
%   Module Home exports Goal, whose arguments at Places are negated goals.

negating(neg(_),                negsimp,       [1]).
negating(neg(_, _),             negsimp,       [1]).
negating(neg_post(_),           negsimp,       [1]).
negating(neg_post(_, _),        negsimp,       [1]).
negating(neg_simplify(_, _, _), negsimp,       [1]).
negating(neg_if(_, _, _),       negsimp,       [1]).
negating(neg_forall(_, _),      negsimp,       [1, 2]).
negating(neg_truth(_, _),       negsimp,       [1]).
negating(neg_eq(_, _, _),       negsimp,       []).
negating(neg_explain(_, _),     negsimp_debug, [1]).
negating(neg_dot(_, _, _),      negsimp_debug, [1]).

%!  control_places(+Goal:compound, -Places:list(integer)) is semidet.
%
%   Goal is a control construct, whose arguments at Places are goals.

control_places((_, _),           [1, 2]).
control_places((_ ; _),          [1, 2]).
control_places('|'(_, _),        [1, 2]).
control_places((_ -> _),         [1, 2]).
control_places((_ *-> _),        [1, 2]).
control_places(\+ _,             [1]).
control_places(_^_,              [2]).
control_places(_:_,              [2]).
control_places(once(_),          [1]).
control_places(call(_),          [1]).
control_places(forall(_, _),     [1, 2]).
control_places(findall(_, _, _), [2]).
control_places(_>>_,             [2]).

%!  holds_negation(+Term) is semidet.
%
%   Some part of Term has the name and arity of one of our negations.

holds_negation(Term) :-
    compound(Term),
    (   negating(Term, _, _)
    ->  true
    ;   arg(_, Term, Argument),
        holds_negation(Argument)
    ->  true
    ).

%!  is_globals_list(+Term) is semidet.
%
%   As the first argument of neg/2, Term lists the globals.

is_globals_list(Term) :-
    nonvar(Term),
    ( Term == [] ; Term = [_|_] ),
    !.

%!  is_our_negation(+Goal:compound, +Module:atom, -Places:list(integer)) is semidet.
%
%   Called in Module, Goal will be ours, and not a predicate of the same name.

is_our_negation(Goal, Module, Places) :-
    negating(Goal, Home, Places),
    functor(Goal, Name, Arity),
    current_predicate(Home:Name/Arity),
    (   default_module(Module, Default),
        current_predicate(Default:Name/Arity)
    ->  resolves_to(Default:Goal, Home)
    ;   resolves_to(Module:Goal, Home)
    ),
    \+ is_defined_further_on(Module, Name/Arity).

resolves_to(Goal, Home) :-
    (   predicate_property(Goal, implementation_module(Home))
    ->  true
    ;   predicate_property(Goal, autoload(File)),
        module_property(Home, file(File))
    ->  true
    ).

:- thread_local read_ahead/3.               % Stream, Module, Indicators
:- volatile read_ahead/3.

%   A file may define its own neg/2 below the clauses that call it.
is_defined_further_on(Module, Indicator) :-
    prolog_load_context(module, Module),
    prolog_load_context(stream, In),
    \+ stream_property(In, alias(user_input)),
    (   read_ahead(In, Module, Known)
    ->  Defined = Known
    ;   catch(definitions_further_on(In, Module, Defined), error(_, _), Defined = []),
        forall(( read_ahead(Old, _, _), \+ is_stream(Old) ), retractall(read_ahead(Old, _, _))),
        assertz(read_ahead(In, Module, Defined))
    ),
    memberchk(Indicator, Defined).

definitions_further_on(In, Module, Indicators) :-
    rest_of_stream(In, 65536, Text),
    % Reading would otherwise move the compiler's place in the source.
    setup_call_cleanup(( '$push_input_context'(negsimp), open_string(Text, Copy) ),
                       findall(Indicator, defined_in(Copy, Module, Indicator), Indicators),
                       ( close(Copy), '$pop_input_context' )).

rest_of_stream(In, Length, Text) :-
    peek_string(In, Length, Peeked),
    (   string_length(Peeked, Length)
    ->  More is Length * 4,
        rest_of_stream(In, More, Text)
    ;   Text = Peeked
    ).

defined_in(In, Module, Name/Arity) :-
    repeat,
    read_term(In, Term, [module(Module), syntax_errors(quiet), quasi_quotations(_)]),
    (   Term == end_of_file
    ->  !,
        fail
    ;   nonvar(Term),
        once(( member(Term-Head, [((Head, _) => _)-Head, (Head => _)-Head, (Head :- _)-Head]) ; Head = Term )),
        compound(Head),
        negating(Head, _, _),
        functor(Head, Name, Arity)
    ).
