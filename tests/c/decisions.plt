:- module(test_c_decisions, []).
:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module(library(clpfd)).
:- use_module(program).

/** <module> examples/simplify.c decides ground negations as SWI-Prolog runs them

A goal passes if it has the same solutions in the same order in both, or the same kind of error.
tests/c/run.sh names the compiled example in the environment variable SIMPLIFY.
*/

printed(Files, Negation, Output) :-
    getenv('SIMPLIFY', Program),
    append(Files, [Negation], Arguments),
    process_create(Program, Arguments, [stdout(pipe(Out)), stderr(pipe(Out)), process(Process)]),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, _).

%   Verdict is `same` if Run gives Outcome the expected value in the example too.
agreement(File, Run, Outcome, Expected, Verdict) :-
    format(atom(Negation), "neg([], ~k)", [(Run, Outcome =@= Expected)]),
    printed([File], Negation, Output),
    (   Output == "false\n"
    ->  Verdict = same
    ;   Verdict = differs(Run, Expected, Output)
    ).

verdict(Goal, Verdict) :-
    term_variables(Goal, Variables),
    Run = catch(findall(Variables, Goal, Outcome), error(Formal, _), functor(Formal, Outcome, _)),
    findall(Plain, ( decided_program:Run, copy_term_nat(Outcome, Plain) ), [Expected]),
    module_property(decided_program, file(File)),
    agreement(File, Run, Outcome, Expected, Verdict).

sample(Goal) :-
    samples(_, Goals),
    member(Goal, Goals).

samples(control,
        [ first(_), first(last), either(_), guarded(_), passed(!, _), passed((true ; true), _), absent(_), _ likes _,
          ( member(A, [1, 2]) *-> true ; A = 0 ), ( fail *-> B = 1 ; B = 0 ), ( member(_, [1, 2]) -> true ), ( fail -> true ),
          ( C = !, member(_, [1, 2]), C ), call((member(_, [1, 2]), !)), call(member, _, [1]), call(_), ( Z = 1, call(Z) ), not(fail),
          \+ member(_, [1]), once(member(_, [1, 2])), ignore(fail), forall(member(D, [1, 2]), D > 1), lists:last([1], _),
          catch((member(E, [1, 2]), throw(ball(E))), ball(_), true), catch(catch(throw(a), b, fail), a, true),
          ( catch(member(_, [1, 2]), _, true), _ is foo ), outcome(_ is 1 / 0, _),
          kind([], _), kind([1, 1], _), kind([1, _], _), kind([0], _), kind(_, _), between(1, 3, _), between(1, inf, 2),
          between(2, 1, _), between(a, 2, _), phrase(digits(_), [1, 2, x], _), phrase(([a] ; [b], \+ [c]), [_]), phrase(_, []),
          phrase(digits(_), 3), setof(F-G, reaches(F, G), _), cell(1, _), cell(_, a), cell(2, f(_)), cell(1.0, _), cell(_, _),
          maplist([H, I]>>(I is H + 1), [1, 2], _), foldl([J, K, L]>>(L = J-K), [1, 2], 0, _), call([a]>>true, b),
          maplist({M}/[M]>>true, [1, _]), call([_, _]>>true, 1), call([_]>>member(1), a, [1, 1]), apply(member, [_, [1]])
        ]).
samples(terms,
        [ ( member(A, [_, a, [], "s", 1, 1r2, 1.0, f(x), '[]']),
            member(Test, [var, nonvar, atom, number, atomic, compound, callable, integer, float, rational, string, is_list, ground]),
            call(Test, A) ),
          msort([f(b), g(a), f(a, a), "s", b, 'B', [], 2, 1.0, 1, 1r2, _, [x], '', "", 0.0, -0.0, 1.0Inf], _),
          ( member(Order, [==, \==, @<, @>, @=<, @>=, =@=, \=@=, \=, ?=]), member(B, [f(a), f(b), f(_)]), call(Order, f(a), B) ),
          compare(_, 1, 1.0), functor(f(a), _, _), functor(_, f, 2), functor(_, 1, 0), functor(_, _, 1), functor(_, f(a), 1),
          arg(_, f(a, b), _), arg(3, f(a), _), arg(1, a, _), f(a) =.. _, _ =.. [f, _], _ =.. [1], _ =.. _, [a] =.. _,
          copy_term(f(C, C, _), _), term_variables(f(_, g(_)), _), subsumes_term(f(_), f(a)), subsumes_term(f(D, D), f(_, _)),
          compound_name_arguments(_, f, [1]), compound_name_arity(f(1), _, _), compound_name_arity(a, _, _),
          succ(_, 1), succ(_, 0), succ(1, _), succ(-1, _), succ(_, _), plus(1, _, 3), plus(_, 1, 3), plus(1, 2, _),
          ( member(Type, [nonneg, list, positive_integer, boolean, atom, var, ground]), member(E, [_, 0, a, [_], [a|_], true]),
            outcome(must_be(Type, E), _) )
        ]).
samples(solutions,
        [ findall(A-_, member(A, [1, 2]), _, _), bagof(B, B likes _, _), bagof(C, D^(C likes D), _), setof(E, _ likes E, _),
          bagof(F, absent(F), _), setof(G-Hs, setof(H, G likes H, Hs), _), bagof(I, member(I-_, [1-f(_), 2-g, 3-f(_)]), _),
          aggregate_all(count, _ likes _, _), aggregate_all(sum(J), member(J, [1, 2.5]), _), aggregate_all(max(K), member(K, [1, 3]), _),
          aggregate_all(min(L, M), member(L-M, [2-a, 1-b, 1-c]), _), aggregate_all(max(N, O), member(N-O, [2-a, 2-b]), _),
          aggregate_all(max(P), absent(P), _), aggregate_all(set(Q), _ likes Q, _), aggregate_all(bag(R), _ likes R, _),
          aggregate(count, S^(_ likes S), _), aggregate(bag(T), T likes _, _), aggregate(sum(U), absent(U), _)
        ]).
samples(lists,
        [ length([a], _), length(_, 2), length([a|_], 0), length(a, _), length(_, -1), length([], a), once(( length(A, _), A = [_, _] )),
          member(_, [1, 2, 1]), memberchk(b, [a|_]), append(_, _, [1, 2]), append([[1], _], [1, 2]), prefix(_, [1]), last([1, 2], _),
          nextto(_, _, [1, 2, 3]), reverse([1, 2], _), once(reverse(_, [1, 2])), select(_, [1, 2], _), select(0, _, [1]),
          selectchk(1, [1, 1], _), select(1, [1, 2, 1], 0, _), permutation([1, 2, 3], _), permutation(_, [1, 2, 3]),
          nth0(_, [a, b], _), nth1(2, [a, b], _), nth1(0, [a], _), nth0(-1, [a], _), nth0(1, _, a), nth1(_, [a, b], _, _),
          nth0(1, _, x, [a, b]), numlist(1, 3, _), numlist(2, 1, _), numlist(1, 0, _), sum_list([1, 2.0], _), sumlist([], _), max_list([1, 3, 2], _),
          min_list([], _), max_member(_, [a, 1, f(x)]), min_member(_, [a, 1]), flatten([a, [b, [_], []], c], _), flatten(a, _),
          delete([f(1), g, f(2)], f(_), _), subtract([1, 2, 1], [2], _), intersection([1, 2], [2, 3], _), union([1, 2], [2, 3], _),
          subset([1], [2, 1]), is_set([1, 1.0]), is_set([a, a]), list_to_set([b, a, b, 1, 1.0], _), same_length([1], _),
          proper_length([1], _), sort([b, a, b], _), sort([a|_], _), sort(1, @>=, [f(1, a), f(2, b), f(1, c)], _), sort(0, @>, [1, 2, 2], _),
          keysort([b-1, a-2, b-0], _), keysort([a], _), predsort(by_length, [ccc, a, bb, d], _), list_to_ord_set([2, 1], _),
          ord_memberchk(1, [1]), ord_subset([1], [0, 1]), ord_union([1], [0, 1], _), ord_intersection([1, 2], [2], _),
          ord_subtract([1, 2], [2], _), ord_add_element([1], 0, _), ord_del_element([1], 1, _), pairs_keys_values(_, [a], [1]),
          pairs_keys([a-1], _), pairs_values([a-1], _), group_pairs_by_key([a-1, a-2, b-3, a-4], _), maplist(between(1, 2), [_, _]),
          maplist(succ, _, [1, 2]), maplist(plus, [1], [2], _), maplist(nth0, [0], [[a]], _, _), foldl(plus, [1, 2], 0, _),
          foldl(nth0, [0], _, a, []), include(atom, [a, 1], _), exclude(atom, [a, 1], _), partition(atom, [a, 1], _, _), convlist(atom_number, [a, '1'], _),
          map_list_to_pairs(succ, [1], _), transpose_pairs([a-2, b-1], _), clumped([a, a, b, a], _)
        ]).
samples(text,
        [ atom_codes(ab, _), atom_codes(_, `12`), atom_codes(12, `12`), atom_chars(_, []), atom_chars(ab, [_, b]),
          atom_chars(_, [a|_]), atom_chars(1.5, _), atom_string(_, "a"), atom_string(1, _), string_chars(_, [a]), string_codes("a", _),
          string_to_atom("a", _), char_code(_, 97), char_code(a, _), char_code(_, _), number_codes(_, ` 12`), number_codes(_, `1x`),
          number_chars(-1.5, _), number_chars(_, ['0', x, f]), atom_number('-3', _), atom_number('+3', _), atom_number('3.', _),
          atom_number(a, _), atom_number('', _), atom_number('1e3', _), atom_length(abc, _), atom_length(12, 2), atom_length(_, _),
          string_length("é", _), atom_concat(a, 1, _), atom_concat(_, _, ab), atom_concat(_, b, ab), atom_concat(a, _, _),
          string_concat(a, _, "ab"), string_concat(1, 2, _), sub_atom(abc, _, _, _, _), sub_atom(abab, _, _, _, ab), sub_atom(abc, _, 2, 0, _),
          sub_atom(abc, 1, _, 1, _), sub_atom(abc, 4, _, _, _), sub_string("abc", 0, 1, _, _), upcase_atom('a1B', _), downcase_atom('aB', _),
          atomic_list_concat([a, 1, "s"], _), atomic_list_concat([a, b], -, _), atomic_list_concat(_, ', ', 'a, , 1'),
          atomic_list_concat([a, _], _), atomic_list_concat([], _)
        ]).
samples(constraints,
        [ ( dif(A, 1), member(A, [1, 2]) ), ( dif(f(B, C), f(1, 2)), B = 1, member(C, [2, 3]) ), ( dif(D, E), D = E ),
          once(( dif(F, a), member(F, [a, b, c]) )), ( freeze(G, member(_, [1, 2])), G = 0 ), ( when(ground(H-I), H < I), H = 1, member(I, [0, 2]) ),
          ( dif(J, a), copy_term(J, K), K = a ), ( findall(L, dif(L, a), [M]), member(M, [a, b]) ), factorial(10, _), once(factorial(_, 120)),
          queens(5, _), 3 #= _ + 1, 3 #= 2 * _, ( N #> 2, N #< 4, _ is N ), ( O #> 3, O #< 2 -> true ; true ), 7 // 2 #= _, 1 #= 1 // 0,
          ( P in 1..3 \/ 7, P #\= 2, label([P]) ), ( Q in 0..3, R #= Q * Q, indomain(R), indomain(Q) ), label([_]), ( S #<==> 1 #< 2, _ is S ),
          ( length(Ts, 3), Ts ins 0..2, all_different(Ts), sum(Ts, #=, 3), labeling([], Ts) ), ( {U = 2 * 3}, _ is U ),
          ( {V > 1, V < 1} -> true ; true ), sq(3, _), ( add(1, W, 3), _ is W ), mul(2, 3, 7), ( type_set(X, atom), member(X, [1, a]) )
        ]).
samples(negations,
        [ lonely(_), neg(Z^(bob likes Z)), neg(neg(A^(A likes jam))), ( neg(B = 1), member(B, [1, 2]) ), neg([C:integer(0, 2)]^large(C)),
          neg([D:integer(0, 3)]^large(D)), neg([E:atom]^member(E, [1, 2])), neg(F^(F #> 1, F #< 2)), neg(G^(G in 1..9, G * G #= 50)),
          neg([H, I]^([H, I] ins 1..9, H * I #= 35)), neg_forall(J^member(J, [3, 4]), large(J)), neg_forall(K^(K likes tea), K likes jam),
          neg_eq(f(1), f(L), [L:atom]), neg_if(ann likes tea, M = 1, M = 2), neg_truth(cy likes tea, _), small_domain,
          neg([O:integer(1, 4)]^(neg(large(O)), O > 1)), neg(P^sq(P, 2)), neg(Q^sq(Q, -1)), neg([], (findall(R, R likes _, Rs), Rs = [_]))
        ]).

function(Name/1) :-
    member(Name, [-, +, abs, sign, floor, ceiling, truncate, round, integer, float, sqrt, exp, log, sin, acos, \,
                  float_integer_part, float_fractional_part, nonesuch]).
function(Name/2) :-
    member(Name, [+, -, *, /, //, mod, rem, div, gcd, min, max, /\, \/, xor]).

%   A predicate whose clauses mix cuts, conditions and negations at random.
random_clause((p(X, Y) :- Body)) :-
    random_body(3, [X, Y, _], Body).

random_body(0, Variables, Goal) =>
    random_member(X, Variables),
    random_member(Y, Variables),
    random_member(Goal, [!, member(X, [1, 2]), member(X, [2, 3]), X = Y, X \== Y, nonvar(X), X = 1, true]).
random_body(Depth, Variables, Goal) =>
    Lower is Depth - 1,
    length(Parts, 3),
    maplist(random_part(Lower, Variables), Parts),
    Parts = [A, B, C],
    random_member(Goal, [(A, B), (A, B, C), (A ; B), (A -> B ; C), (A *-> B ; C), \+ A, call(A), (A -> B)]).

random_part(Deepest, Variables, Goal) :-
    random_between(0, Deepest, Depth),
    random_body(Depth, Variables, Goal).

as_branch(Call, (Head :- Body), Earlier, (Earlier ; Call = Head, Body)).

:- begin_tests(c_decisions).

test(a_sample_runs_alike, Differing == []) :-
    findall(Verdict, ( sample(Goal), verdict(Goal, Verdict), Verdict \== same ), Differing).

test(arithmetic_is_alike, [forall(function(Name/Arity)), Verdict == same]) :-
    length(Operands, Arity),
    Expression =.. [Name|Operands],
    Numbers = [0, 2, -7, 1r2, 2.5, -0.25, 12345678901234567890123],
    Goal = ( maplist([Operand]>>member(Operand, Numbers), Operands), outcome(_ is Expression, _) ),
    verdict(Goal, Verdict).

test(powers_shifts_and_comparisons_are_alike, Verdict == same) :-
    Goal = ( member(A, [-1, 2, 2r3, 2.5]), member(B, [-2, 1, 70]), member(Name, [**, ^, <<, >>]), Expression =.. [Name, A, B],
             outcome(_ is Expression, _), include([Test]>>call(Test, A, 2.0), [<, >, =<, >=, =:=, =\=], _) ),
    verdict(Goal, Verdict).

test(random_control_is_alike, [forall(between(1, 100, Seed)), Verdict == same]) :-
    set_random(seed(Seed)),
    length(Clauses, 3),
    maplist(random_clause, Clauses),
    tmp_file_stream(File, Out, [extension(pl)]),
    forall(member(Clause, Clauses), format(Out, "~k.~n", [Clause])),
    close(Out),
    % The oracle is one disjunction, since some releases miscompile a clause that opens with a unification.
    foldl(as_branch(Call), Clauses, fail, Cases),
    Call = p(_, _),
    findall(Call, Cases, Expected),
    call_cleanup(agreement(File, findall(Call, Call, Solutions), Solutions, Expected, Verdict), delete_file(File)).

test(the_examples_are_read_and_run, [forall(member(Name-Negation-Expected,
        [ access-'neg(allowed(cy, write, page(pricing)))'-"true\n", access-'neg(allowed(bo, write, page(_)))'-"false\n",
          typecheck-'neg([], (program(P), type(neg, [], P, int)))'-"false\n", schedule-'neg(schedule(_))'-"false\n",
          paper-'neg(log(1000, 3))'-"false\n", access-'neg(role(Who, guest))'-"neg_eq(Who,dev,[])\n"
        ])), Output == Expected]) :-
    format(atom(File), 'examples/~w.pl', [Name]),
    printed([File], Negation, Output).

test(a_library_of_swi_prolog_is_read_and_run, [forall(member(Library-Goal,
        [ assoc-(list_to_assoc([b-1, a-2], Small), put_assoc(c, Small, 3, Large), assoc_to_list(Large, _)),
          ugraphs-(vertices_edges_to_ugraph([], [1-2, 2-3], Graph), transitive_closure(Graph, _)),
          lists-sum_list([1, 2], _)
        ])), Verdict == same]) :-
    absolute_file_name(library(Library), File, [file_type(prolog), access(read)]),
    findall(Goal, Goal, Expected),
    agreement(File, findall(Goal, Goal, Solutions), Solutions, Expected, Verdict).

:- end_tests(c_decisions).
