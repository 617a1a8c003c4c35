:- module(negsimp_decompile,
          [ faithful_clause/3       % +Module, +Reference, -Clause
          ]).
:- use_module(unexpand).
:- autoload(library(vm), [clause_vm/2]).
:- use_module(library(lists), [member/2]).

/** <module> Clauses as they were written

clause/2 misleads in two ways. With the flag `optimise_unify`, a leading
`Arg = Term` moves into the head, and later uses of Arg may come back as an
unrelated variable. And CLP(FD) compiles a constraint into a tree of tests.
*/

%!  faithful_clause(+Module:atom, +Reference, -Clause) is semidet.
%
%   Fails if the clause cannot be had, which makes its predicate opaque.

faithful_clause(Module, Reference, (Head :- Body)) :-
    clause(Module:Qualified, Decompiled, Reference),
    strip_module(Qualified, _, DecompiledHead),
    (   may_have_lost_argument(DecompiledHead, Decompiled, Reference)
    ->  source_clause(Reference, (DecompiledHead :- Decompiled), (Head :- Expanded))
    ;   Head = DecompiledHead,
        Expanded = Decompiled
    ),
    unexpanded((Head :- Expanded), Body).

%   The body's code uses the slot of an argument that the head does not show as a variable.
%   A dynamic predicate is no exception: its first clause may have been compiled before it became one.
may_have_lost_argument(Head, Body, Reference) :-
    Body \== true,
    compound(Head),
    term_variables(Head, HeadVars),
    term_variables(Head-Body, AllVars),
    HeadVars \== AllVars,
    \+ \+ ( arg(_, Head, Argument), nonvar(Argument) ),
    clause_vm(Reference, Code),
    member(vmi(Instruction, _), Code),
    reads_slot(Instruction, Slot),
    Place is Slot + 1,
    arg(Place, Head, Argument),
    nonvar(Argument),
    !.

reads_slot(Instruction, Slot) :-
    Instruction =.. [Name|Operands],
    (   Operands == []
    ->  atom_concat(Prefix, Digit, Name),
        memberchk(Prefix, [a_var, b_var]),
        atom_number(Digit, Slot)
    ;   slot_operands(Name, Operands, Slots),
        member(Slot, Slots),
        integer(Slot),
        Slot >= 0
    ).

%   Where the operands of an instruction are not known, any of them may be a slot.
slot_operands(Name, Operands, Slots) :-
    (   ( sub_atom(Name, _, _, 0, int) ; sub_atom(Name, _, _, 0, integer) ; sub_atom(Name, 0, _, _, l_) )
    ->  Slots = []
    ;   sub_atom(Name, 0, _, _, c_)
    ->  Slots = []
    ;   sub_atom(Name, 0, _, _, a_func)
    ->  Slots = []
    ;   ( sub_atom(Name, _, _, 0, '_vc') ; Name == a_enter )
    ->  Operands = [Slot|_],
        Slots = [Slot]
    ;   Name == a_add_fc
    ->  Operands = [_, Slot|_],
        Slots = [Slot]
    ;   Slots = Operands
    ).

%   The file may have changed since, so the clause must also fit what was decompiled.
source_clause(Reference, Decompiled, Clause) :-
    clause_property(Reference, file(File)),
    clause_property(Reference, line_count(Line)),
    clause_property(Reference, module(Module)),
    catch(setup_call_cleanup(open(File, read, In),
                             terms_at(In, Line, Module, Terms),
                             close(In)),
          error(_, _),
          fail),
    findall(Candidate,
            ( member(Term, Terms),
              compiled_form(Term, Module, Candidate),
              \+ \+ fits(Candidate, Decompiled)
            ),
            [Clause]).

terms_at(In, Line, Module, Terms) :-
    forall(between(2, Line, _), skip(In, 0'\n)),
    terms_from(In, Line, Module, Terms).

terms_from(In, Line, Module, Terms) :-
    (   read_term(In, Term, [module(Module), term_position(Position), syntax_errors(quiet)]),
        Term \== end_of_file,
        stream_position_data(line_count, Position, Line)
    ->  Terms = [Term|Rest],
        terms_from(In, Line, Module, Rest)
    ;   Terms = []
    ).

compiled_form(Term, Module, (Head :- Body)) :-
    (   Term = (_ --> _)
    ->  dcg_translate_rule(Term, (Head :- Written))
    ;   Term = (Head :- Written)
    ),
    % The head's variables are not fresh, and the expansions must not take them to be.
    expand_goal(Module:(Head = Head, Written), Expanded),
    strip_module(Expanded, _, (_, Body)).

fits((Head :- Body), Decompiled) :-
    with_some_equations_moved(Body, Rest),
    Decompiled = (DecompiledHead :- _),
    DecompiledHead =@= Head,
    unexpanded((Head :- Rest), Plain),
    unexpanded(Decompiled, DecompiledPlain),
    subsumes_term((DecompiledHead :- DecompiledPlain), (Head :- Plain)).

with_some_equations_moved(Body, Body).
with_some_equations_moved((Left = Right, Body), Rest) :-
    (   unify_with_occurs_check(Left, Right),
        with_some_equations_moved(Body, Rest)
    ;   Rest = (Left = Right, Others),
        with_some_equations_moved(Body, Others)
    ).
