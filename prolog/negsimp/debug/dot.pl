:- module(negsimp_debug_dot,
          [ write_digraph/2         % +Derivation, +Stream
          ]).
:- use_module(derivation).
:- use_module(library(apply), [convlist/3, foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(ordsets), [ord_subset/2]).

/** <module> The paper's digraph, in the language of Graphviz

A node is node(Atom, Locals, Fate). Fate is unbound, out(Number, Rule), `unfolded` or `stays`.
*/

%!  write_digraph(+Derivation:dict, +Stream) is det.

write_digraph(Derivation, Stream) :-
    _{goal:Goal, locals:Typed, events:Events} :< Derivation,
    maplist(local_variable, Typed, Locals),
    foldl(number_local, Locals, 1, _),
    conjuncts(Goal, Atoms),
    maplist(node, Atoms, Written),
    foldl(record, Events, Written-1, Nodes-_),
    format(Stream, 'digraph negation {~n  node [fontname="Helvetica", fontsize=11];~n', []),
    foldl(write_local(Derivation, Stream), Typed, 1, _),
    foldl(write_node(Derivation, Stream), Nodes, 1, _),
    format(Stream, '}~n', []).

local_variable(Local, Var) :-
    (   var(Local)
    ->  Var = Local
    ;   Local = Var:_
    ).

number_local(Var, Number, Next) :-
    put_attr(Var, negsimp_debug_dot, Number),
    Next is Number + 1.

attr_unify_hook(_, _).

node(Atom, node(Atom, Locals, _)) :-
    term_variables(Atom, Vars),
    convlist(local_number, Vars, Numbers),
    sort(Numbers, Locals).

local_number(Var, Number) :-
    get_attr(Var, negsimp_debug_dot, Number).

%   An atom that comes from a clause or a disjunction gets a node of its own.
record(Event, Nodes0-Number, Nodes-Next) :-
    (   Event = rule(Rule, Atom, _),
        memberchk(Rule, ['QVT', 'SVT', 'ET', 'RT', projection, chan, cases]),
        \+ is_out_already(Atom, Nodes0),
        (   open_node(Atom, Nodes0, out(Number, Rule))
        ->  Nodes = Nodes0
        ;   Rule \== cases,
            node(Atom, Node),
            arg(3, Node, out(Number, Rule)),
            append(Nodes0, [Node], Nodes)
        )
    ->  Next is Number + 1
    ;   Event = stays(Atom, locals(_)),
        \+ open_node(Atom, Nodes0, _),
        node(Atom, Node),
        \+ ( member(Drawn, Nodes0), resembles(same_predicate, Node, Drawn) )
    ->  arg(3, Node, stays),
        append(Nodes0, [Node], Nodes),
        Next = Number
    ;   Nodes-Next = Nodes0-Number,
        (   Event = rule(unfold, Atom, _)
        ->  ignore(open_node(Atom, Nodes, unfolded))
        ;   Event = stays(Atom, locals(_))
        ->  ignore(open_node(Atom, Nodes, stays))
        ;   true
        )
    ).

is_out_already(Atom, Nodes) :-
    \+ open_node(identical, Atom, Nodes, _),
    node(Atom, Wanted),
    member(Node, Nodes),
    subsumes_term(node(_, _, out(_, _)), Node),
    resembles(identical, Wanted, Node).

%   The core shows an atom as it stands by then, perhaps normalised and with locals substituted.
open_node(Atom, Nodes, Fate) :-
    member(Likeness, [identical, same_predicate, arithmetic]),
    open_node(Likeness, Atom, Nodes, Fate),
    !.

open_node(Likeness, Atom, Nodes, Fate) :-
    node(Atom, Wanted),
    member(Node, Nodes),
    arg(3, Node, Open),
    var(Open),
    resembles(Likeness, Wanted, Node),
    Open = Fate.

resembles(Likeness, node(Wanted, WantedLocals, _), node(Written, Locals, _)) :-
    ord_subset(WantedLocals, Locals),
    strip_module(Wanted, _, Left),
    strip_module(Written, _, Right),
    (   Likeness == identical
    ->  Left == Right
    ;   Likeness == same_predicate
    ->  callable(Left),
        callable(Right),
        functor(Left, Name, Arity, _),
        functor(Right, Name, Arity, _),
        ( WantedLocals \== [] ; is_instance(Left, Right) )
    ;   WantedLocals \== [],
        is_arithmetic(Left),
        is_arithmetic(Right)
    ).

is_instance(Specific, General) :-
    copy_term_nat(General, Pattern),
    subsumes_term(Pattern, Specific).

is_arithmetic(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, _),
    ( sub_atom(Name, 0, _, _, #) ; memberchk(Name, [{}, add, mul, sq]) ),
    !.

write_local(Derivation, Stream, Local, Number, Next) :-
    Next is Number + 1,
    term_text(Derivation, Local, Text),
    label([Text], Label),
    format(Stream, '  local~d [shape=ellipse, label=~w];~n', [Number, Label]).

write_node(Derivation, Stream, node(Atom, Locals, Fate), Number, Next) :-
    Next is Number + 1,
    goal_text(Derivation, Atom, Text),
    look(Fate, Caption, Colour),
    label([Text|Caption], Label),
    format(Stream, '  atom~d [shape=box, style=filled, fillcolor="~w", label=~w];~n', [Number, Colour, Label]),
    forall(member(Local, Locals), format(Stream, '  atom~d -> local~d;~n', [Number, Local])).

look(Fate, Caption, Colour) :-
    (   var(Fate)
    ->  Caption = [],
        Colour = white
    ;   Fate = out(Number, Rule)
    ->  (   Rule == chan
        ->  Name = 'Chan\'s rule'
        ;   Name = Rule
        ),
        format(string(Step), '~d. ~w', [Number, Name]),
        Caption = [Step],
        Colour = '#d5ecd4'
    ;   Fate == stays
    ->  Caption = ["stays"],
        Colour = '#fbdcd2'
    ;   Caption = ["unfolded"],
        Colour = '#e8e8e8'
    ).

%   Graphviz limits the length of one quoted string and the width of a node, so long lines are broken.
label(Texts, Label) :-
    foldl(lines, Texts, Lines, []),
    maplist(escaped, Lines, Escaped),
    atomic_list_concat(Escaped, '\\n" + "', Joined),
    atomic_list_concat(['"', Joined, '"'], Label).

lines(Text, [Line|Lines], Rest) :-
    (   sub_string(Text, 0, 120, After, Line),
        After > 0
    ->  sub_string(Text, 120, After, 0, More),
        lines(More, Lines, Rest)
    ;   Line = Text,
        Lines = Rest
    ).

escaped(Text, Escaped) :-
    string_codes(Text, Codes),
    maplist(escaped_code, Codes, Pieces),
    atomic_list_concat(Pieces, Escaped).

% Graphviz reads entities in any label. They also keep the text whole on a stream of any encoding.
escaped_code(Code, Piece) :-
    (   memberchk(Code, `"\\`)
    ->  format(atom(Piece), '\\~c', [Code])
    ;   Code == 0'&
    ->  Piece = '&amp;'
    ;   between(32, 126, Code)
    ->  char_code(Piece, Code)
    ;   format(atom(Piece), '&#~d;', [Code])
    ).
