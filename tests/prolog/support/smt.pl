:- module(smt, [satisfiable/3, declared_text/4]).
:- use_module(library(clpfd), [op(_, _, _)]).
:- use_module(library(process)).

/** <module> Asks the z3 binary whether arithmetic goals have solutions

A goal is made of the constraints of CLP(FD) or CLP(Q), sq/2, add/3, mul/3, type_set/2, neg/2, neg_eq/3,
=/2, the connectives, and exists(Vars, Goal). Anything else is an error, so that nothing goes unread.
*/

%!  satisfiable(+Sort:atom, +Goals:list, -Verdicts:list) is det.
%
%   Each verdict is `sat`, `unsat` or `unknown`. All variables are of Sort, `'Int'` or `'Real'`.

satisfiable(Sort, Goals, Verdicts) :-
    maplist(assertion_text(Sort), Goals, Texts),
    pairs_keys_values(Questions, Texts, Verdicts),
    ( Sort == 'Real', has_product(Goals) -> Theory = products ; Theory = Sort ),
    findall(Tactic, tactic(Theory, Tactic), Tactics),
    foldl(ask, Tactics, Questions, Open),
    maplist([_-unknown]>>true, Open).

has_product(Goals) :-
    sub_term(Part, Goals),
    compound(Part),
    Part = A * B,
    \+ ground(A),
    \+ ground(B),
    !.

%   No one tactic decides all quantified goals with mod. In Z3 4.8.12, `qe` decides some of them wrongly.
tactic('Real', '(then simplify qe-light qsat)').
tactic(products, '(try-for (then simplify qe-light nlqsat) 2000)').
tactic('Int', '(then simplify qe-light qe_rec smt)').
tactic('Int', '(then simplify qe-light smt)').

%   The limit counts steps, not seconds, so that a verdict does not depend on the machine's load.
step_limit(300_000).

ask(_, [], []) :-
    !.
ask(Tactic, Questions, Open) :-
    step_limit(Limit),
    setup_call_cleanup(
        process_create(path(z3), ['-in', '-T:60'], [stdin(pipe(In)), stdout(pipe(Out)), process(Process)]),
        ( format(In, "(set-option :rlimit ~d)~n", [Limit]),
          exclude(is_decided(Tactic, In, Out), Questions, Open)
        ),
        ( close(In, [force(true)]), close(Out), process_wait(Process, _) )).

is_decided(Tactic, In, Out, Text-Verdict) :-
    format(In, "(push)(assert ~w)(check-sat-using ~w)(pop)~n", [Text, Tactic]),
    flush_output(In),
    read_line_to_string(Out, Line),
    (   memberchk(Line-Found, ["sat"-sat, "unsat"-unsat, "unknown"-unknown])
    ->  Found \== unknown,
        Verdict = Found
    ;   throw(error(domain_error(z3_verdict, Line), context(_, Text)))
    ).

assertion_text(Sort, Goal, Text) :-
    term_variables(Goal, Vars),
    formula(exists(Vars, Goal), Formula),
    copy_term_nat(Formula, Named),
    numbervars(Named, 0, _),
    with_output_to(string(Text), write_smt(Sort, Named)).

%!  declared_text(+Sort:atom, +Free:list, +Goal, -Text:string) is det.
%
%   Text declares the variables of Free as constants, and asserts Goal.

declared_text(Sort, Free, Goal, Text) :-
    formula(Goal, Formula),
    copy_term_nat(Free-Formula, Constants-Named),
    numbervars(Constants-Named, 0, _),
    findall(['declare-const', Constant, Sort], member(Constant, Constants), Declarations),
    append(Declarations, [[assert, Named]], Commands),
    with_output_to(string(Text), maplist(write_smt(Sort), Commands)).

write_smt(_, '$VAR'(N)) =>
    format("v~d", [N]).
write_smt(Sort, declared(Var)) =>
    write_smt(Sort, [Var, Sort]).
write_smt('Int', [is_int, _]) =>
    write(true).
write_smt(Sort, N), number(N), N < 0 =>
    Size is -N,
    write_smt(Sort, [-, Size]).
write_smt('Real', N), rational(N, Numerator, Denominator) =>
    format("(/ ~d.0 ~d.0)", [Numerator, Denominator]).
write_smt(Sort, Items), is_list(Items) =>
    write('('),
    forall(member(Item, Items), ( write_smt(Sort, Item), write(' ') )),
    write(')').
write_smt(_, Word) =>
    write(Word).

formula(Truth, F), ( var(Truth) ; integer(Truth) ) => F = [=, Truth, 1].
formula(_:Goal, F) => formula(Goal, F).
formula({Goal}, F) => formula(Goal, F).
formula(true, F) => F = true.
formula(false, F) => F = false.
formula(exists([], Goal), F) => formula(Goal, F).
formula(exists(Locals, Goal), F) =>
    maplist(local, Locals, Declarations, Types),
    formula(Goal, Body),
    F = [exists, Declarations, [and, Body|Types]].
formula(neg(Goal, Locals), F) => formula(#\ exists(Locals, Goal), F).
formula(neg_eq(A, B, Locals), F) => formula(neg(A = B, Locals), F).
formula(#\ Goal, F) => formula(Goal, Inner), F = [not, Inner].
formula(type_set(X, Type), F) => has_type(Type, X, F).
formula(add(A, B, Sum), F) => formula(A + B = Sum, F).
formula(sq(A, Square), F) => formula(A * A = Square, F).
formula(mul(A, B, Product), F) => formula(A * B = Product, F).
formula(X in Domain, F) => in_domain(Domain, X, F).
formula([A|As] = [B|Bs], F) => formula((A = B, As = Bs), F).
formula([] = [], F) => F = true.
% As an equation, so that Z3 can substitute the truth value away.
formula(Goal #<==> Truth, F), var(Truth) => formula(Goal, Inner), F = [=, Truth, [ite, Inner, 1, 0]].
formula(Goal, F), Goal =.. [Name, A, B], connective(Name, Operator) =>
    maplist(formula, [A, B], Operands),
    F = [Operator|Operands].
formula(Goal, F), Goal =.. [Name, A, B], comparison(Names, Operator), memberchk(Name, Names) =>
    maplist(expression, [A, B], Operands),
    F = [Operator|Operands].

connective(',', and).
connective(;, or).
connective(#/\, and).
connective(#\/, or).
connective(#==>, =>).
connective(#<==>, =).

comparison([=, #=, =:=], =).
comparison([#\=, =\=], distinct).
comparison([#<, <], <).
comparison([#>, >], >).
comparison([#=<, =<], <=).
comparison([#>=, >=], >=).

local(Var:Type, Declaration, F) => Declaration = declared(Var), has_type(Type, Var, F).
local(Var, Declaration, F) => Declaration = declared(Var), F = true.

in_domain(A \/ B, X, F) => in_domain(A, X, InA), in_domain(B, X, InB), F = [or, InA, InB].
in_domain(Low..High, X, F) => has_type(real(Low, High), X, F).
in_domain(N, X, F), rational(N) => F = [=, X, N].

has_type(Type, _, F), memberchk(Type, [any, real]) => F = true.
has_type(float, _, F) => F = false.
has_type(integer, X, F) => F = [is_int, X].
has_type(integer(Low, High), X, F) => has_type(and(integer, real(Low, High)), X, F).
has_type(real(Low, High), X, F) => bound(Low, X, >, >=, Above), bound(High, X, <, <=, Below), F = [and, Above, Below].
has_type(oneof(Members), X, F) => foldl([N, Rest, N \/ Rest]>>true, Members, 1..0, Domain), in_domain(Domain, X, F).
has_type(not(Type), X, F) => has_type(Type, X, Inner), F = [not, Inner].
has_type(Type, X, F), Type =.. [Name, A, B], memberchk(Name, [and, or]) =>
    has_type(A, X, InA),
    has_type(B, X, InB),
    F = [Name, InA, InB].

bound(open(N), X, Strict, _, F) => F = [Strict, X, N].
bound(N, X, _, Weak, F), rational(N) => F = [Weak, X, N].
bound(End, _, _, _, F), memberchk(End, [inf, sup, minf, pinf]) => F = true.

expression(X, E), ( var(X) ; rational(X) ) => E = X.
expression(-A, E) => expression(0 - A, E).
expression(abs(A), E) => expression(max(A, -A), E).
expression(min(A, B), E) => expression(A, X), expression(B, Y), E = [ite, [<, X, Y], X, Y].
expression(max(A, B), E) => expression(A, X), expression(B, Y), E = [ite, [>, X, Y], X, Y].
% SMT-LIB's mod and div agree with Prolog's for a positive divisor only, and // rounds towards zero.
expression(A mod N, E), integer(N), N < 0 => Size is -N, expression(-(-A mod Size), E).
expression(A // N, E), integer(N), N < 0 => Size is -N, expression(-(A // Size), E).
expression(A // N, E), integer(N), N > 0 =>
    expression(A, X),
    E = [ite, [>=, X, 0], [div, X, N], [-, [div, [-, X], N]]].
expression(A mod N, E), integer(N), N > 0 => expression(A, X), E = [mod, X, N].
expression(A div N, E), integer(N), N > 0 => expression(A, X), E = [div, X, N].
expression(Term, E), Term =.. [Name, A, B], memberchk(Name, [+, -, *, /]) =>
    maplist(expression, [A, B], Operands),
    E = [Name|Operands].
