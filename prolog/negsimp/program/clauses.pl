:- module(negsimp_clauses,
          [ with_readings/2,        % :Goal, -Readings
            log/1,                  % +Reading
            currency_tests/2,       % +Readings, -Tests
            generation/2,           % +Head, -Generation
            clauses/2,              % +Head, -Clauses
            is_moded_table/1        % +Head
          ]).
:- use_module('../core').
:- use_module(declarations).
:- use_module(stand_ins).
:- use_module('../solvers/clpb').
:- use_module('../solvers/clpqr').
:- autoload(decompile, [faithful_clause/3]).
:- autoload(properties, [built_in_property/2]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(error), [must_be/2]).

/** <module> Tells the core what a predicate is

The core asks about each predicate once for each goal. The answer is kept until
the predicate, its properties or the declared types change.
*/

%   More clauses than this are never copied.
most_facts(256).
most_rules(1024).

:- dynamic cached/6.                        % Name, Arity, Module, Generation, Declarations, Definition
:- volatile cached/6.

%   The property number_of_clauses/1 counts them all.
has_more_clauses(Head, Most) :-
    Next is Most + 1,
    catch(nth_clause(Head, Next, _), error(_, _), fail).

:- meta_predicate with_readings(0, -).

%!  with_readings(:Goal, -Readings:list(pair)) is semidet.
%
%   Readings pairs each predicate that the core asks about during Goal with its generation, for currency_tests/2.
%   That is `unknown` where the core has learnt something that may change unseen.

with_readings(Goal, Readings) :-
    ( nb_current(negsimp_log, Outer) -> true ; Outer = [] ),
    Log = log([]),
    b_setval(negsimp_log, Log),
    once(Goal),
    b_setval(negsimp_log, Outer),
    arg(1, Log, Logged),
    foldl(add_if_new, Logged, [], Readings).

add_if_new(Reading, Readings, More) :-
    ( member(Known, Readings), Known =@= Reading -> More = Readings ; More = [Reading|Readings] ).

%!  log(+Reading:pair) is det.

log(Reading) :-
    (   nb_current(negsimp_log, Log),
        Log = log(Readings)
    ->  duplicate_term(Reading, Kept),
        nb_linkarg(1, Log, [Kept|Readings])
    ;   true
    ).

%   A property may go with its file, unseen.
log_kept(declared(_, Properties, _), Head-Generation) :-
    (   Properties == []
    ->  log(Head-Generation)
    ;   log(Head-unknown)
    ).

%!  currency_tests(+Readings:list, -Tests:list) is det.
%
%   Tests hold as long as none of these predicates has changed.

currency_tests(Readings, Tests) :-
    foldl(currency_test, Readings, Own, []),
    (   member(Head-_, Readings),
        predicate_property(Head, dynamic)
    ->  Tests = [\+ current_transaction(_)|Own]
    ;   Tests = Own
    ).

currency_test(Head-Generation, [Unchanged, Unwrapped|Tests], Tests) :-
    Unchanged = '$get_predicate_attribute'(Head, last_modified_generation, Generation),
    Unwrapped = ( '$wrapped_predicate'(Head, Wrappers) -> Wrappers = [(table)-_] ; true ).

%!  generation(+Head, -Generation:integer) is semidet.
%
%   It fails where the generation misses a change: within a transaction, and under a wrapper.

generation(Head, Generation) :-
    \+ current_transaction(_),
    '$get_predicate_attribute'(Head, last_modified_generation, Generation),
    (   '$wrapped_predicate'(Head, Wrappers)
    ->  Wrappers = [(table)-_]
    ;   true
    ).

:- public definition/2.

%   Called by the core. It fails for an undefined predicate, which is then opaque.
definition(Module:Name/Arity, Definition) :-
    atom(Name),
    functor(Head, Name, Arity),
    generation(Module:Head, Generation),
    cached(Name, Arity, Module, Generation, Declarations, Definition),
    still_hold(Declarations, Name, Arity),
    !,
    log_kept(Declarations, (Module:Head)-Generation).
definition(Module:Name/Arity, Definition) :-
    atom(Name),
    % It may autoload, and takes bounded time.
    unseen(sig_atomic(fresh_definition(Module, Name, Arity, Definition))).

fresh_definition(Module, Name, Arity, Definition) :-
    functor(Head, Name, Arity),
    ignore(predicate_property(Module:Head, defined)),
    predicate_property(Module:Head, implementation_module(Home)),
    (   generation(Module:Head, Generation)
    ->  true
    ;   Generation = unknown
    ),
    note_dependency(Module:Head),
    declarations_version(Version),
    declared_properties(Name, Arity, Home, Declared),
    read_definition(Home:Head, Declared, Definition),
    (   may_be_kept(Home:Head, Generation)
    ->  retractall(cached(Name, Arity, Module, _, _, _)),
        Declarations = declared(Home, Declared, Version),
        assertz(cached(Name, Arity, Module, Generation, Declarations, Definition)),
        log_kept(Declarations, (Module:Head)-Generation)
    ;   log((Module:Head)-unknown)
    ).

is_tracked_by_tables(Head) :-
    predicate_property(Head, dynamic),
    ( predicate_property(Head, incremental) ; predicate_property(Head, monotonic) ),
    !.

%   An incremental table learns of a dependency from a call, and not from reading clauses.
note_dependency(Head) :-
    (   is_tracked_by_tables(Head)
    ->  \+ \+ '$idg_add_dyncall'(Head)
    ;   true
    ).

still_hold(declared(Home, Declared, Version), Name, Arity) :-
    (   has_declarations(Name, Arity)
    ->  declared_properties(Name, Arity, Home, Now),
        Now =@= Declared,
        declarations_version(Version)
    ;   Declared == []
    ).

% A predicate changes without its generation doing so while its file is reloaded, or when one of its files goes.
may_be_kept(Head, Generation) :-
    Generation \== unknown,
    \+ predicate_property(Head, thread_local),
    \+ predicate_property(Head, multifile),
    \+ is_tracked_by_tables(Head),
    \+ ( predicate_property(Head, file(File)),
         source_file_property(File, reloading)
       ).

read_definition(Home:Head, Declared, Definition) :-
    (   Declared == [],
        known_library(Home, Head, Library)
    ->  library_definition(Library, Definition)
    ;   Home:Head = error:must_be(_, _)
    ->  new_definition(built_in, [], Home, 0, [], Declared, [], Definition)
    ;   (   is_boolean_goal(Home:Head)
        ->  % Like a large table, it is pure and always ends.
            Visibility-Clauses = facts-[]
        ;   clauses(Home:Head, Clauses)
        ->  Visibility = clauses
        ;   Clauses = [],
            hidden(Home:Head, Visibility)
        ),
        meta_mask(Home:Head, Mask),
        built_in_properties(Home:Head, BuiltIn),
        findall(Trait, trait(Home:Head, Visibility, Trait), Traits),
        new_definition(Visibility, Traits, Home, Mask, Clauses, Declared, BuiltIn, Definition)
    ).

trait(Head, _, dynamic) :-
    predicate_property(Head, dynamic).
trait(Head, _, tabled) :-
    predicate_property(Head, tabled).
trait(Home:Head, clauses, private) :-
    module_property(Home, class(library)),
    \+ predicate_property(Home:Head, exported).
trait(Head, facts, ground_facts) :-
    \+ predicate_property(Head, dynamic),
    \+ ( call(Head), \+ ground(Head) ).

built_in_properties(Home:Head, Properties) :-
    (   ( Home == system ; Home == lists ; Home == pairs ; predicate_property(Home:Head, built_in) )
    ->  findall(Property, built_in_property(Head, Property), Properties)
    ;   Properties = []
    ).

known_library(Home, Head, Library) :-
    (   braces_module(Home, Library)
    ->  true
    ;   library_module(Home)
    ->  Library = Home
    ;   functor(Head, Name, Arity),
        standard(Name, Arity),
        is_from_prolog_itself(Home)
    ->  Library = standard
    ).

is_from_prolog_itself(Module) :-
    module_property(Module, class(Class)),
    memberchk(Class, [system, library]).

standard(dif, 2).
standard(not, 1).
standard(ignore, 1).
standard(forall, 2).
standard(string, 1).
standard(rational, 1).
standard(is_list, 1).
standard(between, 3).
standard(maplist, _).
standard(phrase, _).
standard(>>, _).
standard(findall, 4).
standard(aggregate_all, _).
standard(aggregate, _).
standard(findnsols, _).
standard(foreach, 2).

hidden(Head, Visibility) :-
    (   predicate_property(Head, built_in)
    ->  Visibility = built_in
    ;   is_readable(Head),
        \+ predicate_property(Head, tabled),
        \+ predicate_property(Head, ssu),
        predicate_property(Head, number_of_rules(0))
    ->  Visibility = facts
    ;   Visibility = opaque
    ).

%!  clauses(+Head, -Clauses:list) is semidet.
%
%   The clauses as they were written, if they can be read and are not too many.

clauses(Home:Head, Clauses) :-
    (   \+ \+ stand_in(Home, Head, _)
    ->  findall((Head :- Body), stand_in(Home, Head, Body), Clauses)
    ;   \+ predicate_property(Home:Head, built_in),
        is_readable(Home:Head),
        has_few_clauses(Home:Head),
        catch(findall(Reference, clause(Home:Head, _, Reference), References), error(permission_error(_, _, _), _), fail),
        maplist(faithful_clause(Home), References, Written),
        maplist(with_stand_ins(Home), Written, Clauses)
    ),
    !.

is_readable(Head) :-
    predicate_property(Head, defined),
    \+ predicate_property(Head, foreign),
    \+ is_moded_table(Head),
    \+ ( predicate_property(Head, wrapped(Wrappers)), member(Wrapper, Wrappers), Wrapper \== (table) ),
    (   predicate_property(Head, transparent)
    ->  predicate_property(Head, meta_predicate(_))
    ;   true
    ).

%!  is_moded_table(+Head) is semidet.
%
%   Its answers are not those of its clauses, but the best of them.

is_moded_table(Module:Head) :-
    predicate_property(Module:Head, tabled),
    predicate_property(Module:Head, implementation_module(Home)),
    current_predicate(Home:'$table_mode'/3),
    \+ \+ ( Home:'$table_mode'(Head, Variant, _), Variant \=@= Head ).

has_few_clauses(Head) :-
    (   most_facts(MostFacts),
        has_more_clauses(Head, MostFacts)
    ->  most_rules(MostRules),
        \+ has_more_clauses(Head, MostRules),
        \+ predicate_property(Head, number_of_rules(0))
    ;   true
    ).

meta_mask(Head, Mask) :-
    (   predicate_property(Head, meta_predicate(Spec))
    ->  Spec =.. [_|Marks],
        foldl(meta_bit, Marks, 0-1, Mask-_)
    ;   Mask = 0
    ).

meta_bit(Mark, Mask0-Bit, Mask-Next) :-
    Next is (Bit << 1) /\ 0x7fffffffffffffff,
    (   ( integer(Mark) ; memberchk(Mark, [:, ^, //]) )
    ->  Mask is Mask0 \/ Bit
    ;   Mask = Mask0
    ).
