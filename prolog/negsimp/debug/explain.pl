:- module(negsimp_debug_explain,
          [ print_derivation/1      % +Derivation
          ]).
:- use_module(derivation).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, append/3, list_to_set/2, member/2, selectchk/3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_values/2]).

/** <module> Puts a derivation into words

A line is Format-Arguments. An argument may be goal(G), term(T), terms(Ts) or property(P).
*/

%!  print_derivation(+Derivation:dict) is det.

print_derivation(Derivation) :-
    phrase(lines(Derivation), Lines),
    maplist(print_line(Derivation), Lines).

print_line(Derivation, Format-Arguments) :-
    maplist(argument_text(Derivation), Arguments, Texts),
    format(Format, Texts),
    nl.

argument_text(Derivation, Argument, Text) :-
    (   Argument = goal(Goal)
    ->  goal_text(Derivation, Goal, Text)
    ;   Argument = term(Term)
    ->  term_text(Derivation, Term, Text)
    ;   Argument = terms(Terms)
    ->  maplist(term_text(Derivation), Terms, Texts),
        atomic_list_concat(Texts, ', ', Text)
    ;   Argument = property(Property)
    ->  property_text(Derivation, Property, Text)
    ;   Text = Argument
    ).

%   A property's variables are its own.
property_text(Derivation, Property, Text) :-
    copy_term_nat(Property, Copy),
    get_dict(module, Derivation, Module),
    (   Copy = complement(Atom, Module:Other)
    ->  Short = complement(Atom, Other)
    ;   Short = Copy
    ),
    numbervars(Short, 19, _),
    format(string(Text), '~W', [Short, [quoted(true), numbervars(true), spacing(next_argument), module(Module)]]).

lines(Derivation) -->
    { _{goal:Goal, locals:Locals, events:Events, answers:Answers} :< Derivation,
      include(is_event(rule), Events, AllRules),
      list_to_set(AllRules, Distinct),
      most_unfoldings(Most),
      abridged(Distinct, Most, Rules, 0, Omitted),
      include(is_event(inferred), Events, AllInferred),
      list_to_set(AllInferred, Inferred),
      include(is_event(stays), Events, Stays),
      reasons_by_atom(Stays, Groups)
    },
    [ 'Negation of ~w'-[goal(Goal)] ],
    (   { Locals == [] }
    ->  []
    ;   [ '  for all ~w'-[terms(Locals)] ]
    ),
    (   { Inferred == [] }
    ->  []
    ;   [ 'Inferred from the clauses:'-[] ],
        foldl(inference, Inferred)
    ),
    (   { Rules == [] }
    ->  []
    ;   [ 'Rules:'-[] ],
        rules(Rules, 1)
    ),
    (   { Omitted =:= 0 }
    ->  []
    ;   [ '  Chan\'s rule replaces ~d more atoms by their clauses.'-[Omitted] ]
    ),
    (   { Groups == [] }
    ->  []
    ;   [ 'Still negated:'-[] ],
        foldl(stay, Groups)
    ),
    answers(Answers).

is_event(Name, Event) :-
    functor(Event, Name, _).

inference(inferred(Property)) -->
    { Property =.. [Kind, Pattern|_],
      functor(Pattern, Name, Arity),
      (   arg(_, Pattern, o(_))
      ->  claim(Kind, Claim)
      ;   Claim = 'is true'
      )
    },
    [ '  ~w: for inputs of these types, ~w ~w'-[property(Property), term(Name/Arity), Claim] ].

claim(eu,     'has exactly one output').
claim(es,     'has at most one output').
claim(exists, 'has at least one output').

%   A recursion down a long list would print the rest of the list at every step.
most_unfoldings(20).

abridged([], _, [], Omitted, Omitted).
abridged([Rule|Rules], Room, Shown, Omitted0, Omitted) :-
    (   \+ arg(1, Rule, unfold)
    ->  Shown = [Rule|More],
        abridged(Rules, Room, More, Omitted0, Omitted)
    ;   Room > 0
    ->  Shown = [Rule|More],
        Less is Room - 1,
        abridged(Rules, Less, More, Omitted0, Omitted)
    ;   Omitted1 is Omitted0 + 1,
        abridged(Rules, Room, Shown, Omitted1, Omitted)
    ).

rules([], _) -->
    [].
rules([rule(Name, Atom, Detail)|Rules], Number) -->
    { rule_line(Name, Atom, Detail, Words, Arguments),
      atom_concat('  ~d. ', Words, Format),
      Next is Number + 1
    },
    [ Format-[Number|Arguments] ],
    (   { compound(Detail) }
    ->  [ '     by ~w'-[property(Detail)] ]
    ;   []
    ),
    rules(Rules, Next).

rule_line(Name, Atom, Detail, Words, Arguments) :-
    (   Name == projection
    ->  Words = 'Projection: ~w loses the local ~w',
        Arguments = [goal(Atom), term(Detail)]
    ;   Detail == linear
    ->  Words = 'QVT: ~w moves out, solved for its one local',
        Arguments = [goal(Atom)]
    ;   Name == complement,
        strip_module(Atom, _, type_set(Subject, Type))
    ->  Words = 'Complement: what is left says that ~w is in ~w, so it must lie outside',
        Arguments = [term(Subject), term(Type)]
    ;   has_subtypes(Detail),
        rule_words_by_subtype(Name, Words)
    ->  Arguments = [goal(Atom)]
    ;   rule_words(Name, Words),
        Arguments = [goal(Atom)]
    ).

has_subtypes(Property) :-
    sub_term(Part, Property),
    subsumes_term(o([_, _|_]), Part),
    !.

rule_words_by_subtype('QVT', 'QVT: ~w moves out once for each subtype, as each has exactly one output').
rule_words_by_subtype('SVT', 'SVT: for each subtype, ~w either has no output, or moves out with its only one').

rule_words('QVT',      'QVT: ~w moves out, as it has exactly one output').
rule_words('SVT',      'SVT: ~w either has no output, or moves out with its only one').
rule_words('ET',       'ET: ~w is dropped, as it always has an output').
rule_words('RT',       'RT: ~w gives way to its complement').
rule_words(split,      'Split: ~w is taken in cases, as an input is wider than the property asks').
rule_words(unfold,     'Chan\'s rule: ~w is replaced by its clauses').
rule_words(chan,       'Chan\'s rule: ~w either fails, or holds and fixes its locals').
rule_words(answers,    'Answers: ~w is replaced by the finite set of its answers').
rule_words(cases,      'Cases: ~w either fails or holds').
rule_words(complement, 'Complement: ~w is negated directly').

%   The events on one atom are adjacent, and begin with its locals. Several answers may keep the same atom.
reasons_by_atom(Stays, Groups) :-
    adjacent_reasons(Stays, All),
    first_of_each(All, Keyed),
    pairs_values(Keyed, Groups).

adjacent_reasons([], []).
adjacent_reasons([stays(Atom, First)|Stays], [(Atom-First)-(Atom-[First|Reasons])|Groups]) :-
    further_reasons(Stays, Reasons, Rest),
    adjacent_reasons(Rest, Groups).

further_reasons(Stays, Reasons, Rest) :-
    (   Stays = [stays(_, Reason)|Later],
        Reason \= locals(_),
        Reason \== limit
    ->  Reasons = [Reason|More],
        further_reasons(Later, More, Rest)
    ;   Reasons = [],
        Rest = Stays
    ).

first_of_each(Pairs, Firsts) :-
    foldl(unless_seen, Pairs, Lists, [], _),
    append(Lists, Firsts).

unless_seen(Key-Value, Kept, Seen, [Key|Seen]) :-
    (   is_among(Seen, Key)
    ->  Kept = []
    ;   Kept = [Key-Value]
    ).

stay(Atom-AllReasons) -->
    { (   selectchk(locals(Listed), AllReasons, Reasons)
      ->  term_variables(Listed, Locals)
      ;   Reasons = AllReasons,
          Locals = []
      ),
      partition(is_misfit, Reasons, Misfits, Causes),
      nearest(Misfits, Nearest)
    },
    [ '  ~w'-[goal(Atom)] ],
    (   { Reasons == [], strip_module(Atom, _, neg(_, _)) }
    ->  why('it is an inner negation, whose own atoms are listed below', [])
    ;   { Reasons == [] }
    ->  why('it is one part of a negation that needs all its parts to hold', [])
    ;   []
    ),
    foldl(cause(Atom), Causes),
    foldl(misfit, Nearest),
    (   { Misfits == [], member(Cause, Causes), property_would_help(Cause), \+ takes_goals(Atom) }
    ->  suggest_property(Atom, Locals)
    ;   []
    ),
    (   { Causes == [evaluation], Locals \== [], \+ strip_module(Atom, _, _ is _) }
    ->  to_free('free the atom that computes ~w, or write both with CLP(FD) or CLP(Q)', [terms(Locals)])
    ;   { member(Reason, Causes), remedy(Reason, Remedy) }
    ->  to_free(Remedy, [])
    ;   []
    ),
    { term_variables(Locals-Atom, All),
      append(Locals, Globals, All)
    },
    (   { Globals == [] }
    ->  []
    ;   [ '    waits for: ~w'-[terms(Globals)] ]
    ).

why(Words, Arguments) -->
    { atom_concat('    why: ', Words, Format) },
    [ Format-Arguments ].

to_free(Words, Arguments) -->
    { atom_concat('    to free it: ', Words, Format) },
    [ Format-Arguments ].

is_misfit(too_wide(_, _, _)).
is_misfit(local_in_input(_, _)).
is_misfit(no_gain(_)).

%   Of a predicate's properties, only those that come closest to applying are worth a line.
nearest(Misfits, Nearest) :-
    (   member(Kind, [no_gain, too_wide, local_in_input]),
        include(is_event(Kind), Misfits, OfKind),
        OfKind \== []
    ->  map_list_to_pairs(complaint, OfKind, Pairs),
        first_of_each(Pairs, Distinct),
        pairs_values(Distinct, Nearest)
    ;   Nearest = []
    ).

complaint(Misfit, Complaint) :-
    Misfit =.. [_, _Property|Complaint].

misfit(too_wide(Property, Input, Needed)) -->
    why('the type of ~w is too wide for ~w', [term(Input), property(Property)]),
    to_free('call ~w first', [term(type_set(Input, Needed))]).
misfit(local_in_input(Property, Input)) -->
    why('a local is in the input ~w of ~w', [term(Input), property(Property)]),
    to_free('free the atom that computes ~w, or declare a property with that place as an output', [term(Input)]).
misfit(no_gain(Property)) -->
    why('~w fits, but its rule does not apply to the atom in this place', [property(Property)]),
    (   { functor(Property, Kind, _), condition(Kind, Words) }
    ->  to_free(Words, [])
    ;   []
    ).

condition(exists,     'rule ET needs outputs that are locals of this atom alone, with types that cover them').
condition(complement, 'rule RT needs the atom alone in its negation').
condition(es,         'rule SVT needs another atom that uses an output; alone, the atom needs eu or exists').
condition(eu,         'rule QVT needs another atom that uses an output, and no opaque atom to the left that shares it').

cause(Atom, Cause) -->
    (   { Cause == impure(!) }
    ->  why('it is opaque, as a cut stands in a disjunction that follows a choice', [])
    ;   { Cause = impure(Culprit) }
    ->  why('it is opaque, as it calls ~q, which is not pure', [Culprit])
    ;   { memberchk(Cause, [opaque, built_in]), hidden_by(Property, Words), has_property(Atom, Property) }
    ->  why(Words, [])
    ;   { cause_words(Cause, Words) }
    ->  why(Words, [])
    ;   why('~w', [term(Cause)])
    ).

has_property(Atom, undefined) :-
    !,
    \+ predicate_property(Atom, defined).
has_property(Atom, built_in) :-
    !,
    predicate_property(Atom, implementation_module(system)).
has_property(Atom, Property) :-
    predicate_property(Atom, Property).

hidden_by(undefined, 'it is opaque, as its predicate is not defined').
hidden_by(built_in,  'it is opaque, as it is built in').
hidden_by(foreign,   'it is opaque, as it is foreign').
hidden_by(tabled,    'it is opaque, as its table keeps only the best answers or its clauses cannot be read').

cause_words(opaque,         'it is opaque, as its clauses cannot be read or are too many').
cause_words(late,           'it is dynamic or reaches a dynamic predicate, which behind a cut is read only when it runs').
cause_words(order,          'the standard order of its terms is not yet known').
cause_words(function,       'the term that it takes apart is unbound').
cause_words(raises,         'it raises an error if a run gets this far').
cause_words(built_in,       'it is opaque, as it is built in').
cause_words(table,          'its table of facts is too large to copy, and is looked up instead').
cause_words(recursive,      'it is recursive, and no bound argument shrinks').
cause_words(moded,          'its result depends on what is bound when it runs').
cause_words(has_properties, 'it has properties, which unfolding would lose').
cause_words(evaluation,     'Prolog evaluates it, and an operand is unbound').
cause_words(expression,     'an atom to its left may yet bind one of its locals to an expression').
cause_words(frozen,         'it shares a local with an opaque atom to its left').
cause_words(inexact,        'its local is linked to an atom, and cannot be eliminated exactly over the integers').
cause_words(nonlinear,      'a local is inside an operation that is not linear').
cause_words(shared_local,   'its local also occurs in an atom that is not linear').
cause_words(limit,          'rewriting it ran past a limit').

remedy(recursive,    'bind the argument that it recurses on, or call neg_label/1').
remedy(late,         'make that predicate static, as compile_predicates/1 does').
remedy(order,        'bind its terms, or give them the type integer or one with few values').
remedy(function,     'bind that term').
remedy(raises,       'narrow the globals, so that the guard to its left fails').
remedy(table,        'bind an argument').
remedy(evaluation,   'write it with CLP(FD) or CLP(Q)').
remedy(expression,   'give the local a numeric type, or free that atom').
remedy(frozen,       'free the atom to its left').
remedy(inexact,      'free the atom that its local is linked to').
remedy(nonlinear,    'bind its globals, and give the local finite bounds').
remedy(shared_local, 'free that atom').
remedy(limit,        'bind or narrow its globals').

property_would_help(impure(_)).
property_would_help(opaque).
property_would_help(built_in).
property_would_help(moded).
property_would_help(recursive).

takes_goals(Atom) :-
    predicate_property(Atom, meta_predicate(_)).

%   The outputs are the arguments that hold a local.
suggest_property(Qualified, Locals) -->
    { strip_module(Qualified, _, Atom) },
    (   { \+ compound(Atom) }
    ->  []
    ;   { Locals == [] }
    ->  { compound_name_arity(Atom, Name, Arity) },
        to_free('declare a complement of ~w', [term(Name/Arity)])
    ;   { compound_name_arguments(Atom, Name, Arguments),
          maplist(direction(Locals), Arguments, Directions),
          atomic_list_concat(Directions, ', ', Pattern)
        },
        to_free('declare a property (eu, es or exists) that is true of ~q(~w)', [Name, Pattern])
    ).

direction(Locals, Argument, Direction) :-
    term_variables(Argument, Vars),
    (   member(Var, Vars),
        is_among(Locals, Var)
    ->  Direction = 'o(Type)'
    ;   Direction = 'i(Type)'
    ).

answers([]) -->
    !,
    [ 'No answer: the negation fails.'-[] ].
answers(Answers) -->
    answers(Answers, 1).

answers([], _) -->
    [].
answers([Answer|Answers], Number) -->
    (   { Answer == '...' }
    ->  [ 'There are more answers.'-[] ]
    ;   { conjuncts(Answer, Goals) },
        [ 'Answer ~d:'-[Number] ],
        foldl(answer_goal, Goals)
    ),
    { Next is Number + 1 },
    answers(Answers, Next).

answer_goal(Goal) -->
    (   { strip_module(Goal, _, neg(Negated, Locals)),
          term_variables(Locals, Bound),
          term_variables(Bound-Negated, All),
          All == Bound
        }
    ->  [ '  ~w  % no globals: it runs at once'-[goal(Goal)] ]
    ;   [ '  ~w'-[goal(Goal)] ]
    ).
