:- module(bench_library_calls,
          [ library_call/1          % ?Call
          ]).

/** <module> One true call of each predicate that `libraries.pl` measures

The rows are model-labelled, and were written before any was measured.
*/

%!  library_call(?Call:callable) is nondet.

library_call(Call) :-
    ( lists(Call) ; apply(Call) ; pairs(Call) ; ordsets(Call) ; assoc(Call) ; ugraphs(Call) ; basics(Call) ).

lists(append([[a],[b,c]], [a,b,c])).
lists(append([a], [b,c], [a,b,c])).
lists(clumped([a,a,b], [a-2,b-1])).
lists(delete([a,b,c], b, [a,c])).
lists(flatten([a,[b,[c]]], [a,b,c])).
lists(intersection([a,b], [b,c], [b])).
lists(is_set([a,b,c])).
lists(last([a,b,c], c)).
lists(list_to_set([a,b,a], [a,b])).
lists(max_list([1,3,2], 3)).
lists(max_member(c, [a,c,b])).
lists(max_member(@=<, c, [a,c,b])).
lists(member(b, [a,b,c])).
lists(memberchk(b, [a,b,c])).
lists(min_list([2,1,3], 1)).
lists(min_member(a, [b,a,c])).
lists(min_member(@=<, a, [b,a,c])).
lists(nextto(a, b, [a,b,c])).
lists(nth0(1, [a,b,c], b)).
lists(nth0(1, [a,b,c], b, [a,c])).
lists(nth1(2, [a,b,c], b)).
lists(nth1(2, [a,b,c], b, [a,c])).
lists(numlist(1, 3, [1,2,3])).
lists(permutation([a,b], [b,a])).
lists(prefix([a,b], [a,b,c])).
lists(proper_length([a,b], 2)).
lists(reverse([a,b,c], [c,b,a])).
lists(same_length([a,b], [c,d])).
lists(select(b, [a,b,c], [a,c])).
lists(select(b, [a,b], x, [a,x])).
lists(selectchk(b, [a,b,c], [a,c])).
lists(selectchk(b, [a,b], x, [a,x])).
lists(subseq([a,b], [a], [b])).
lists(subset([a,b], [a,b,c])).
lists(subtract([a,b,c], [b], [a,c])).
lists(sum_list([1,2,3], 6)).
lists(union([a,b], [b,c], [a,b,c])).

apply(convlist(colour, [sky,cat], [blue])).
apply(exclude(atom, [a,1,b], [1])).
apply(foldl(plus, [1,2], 0, 3)).
apply(foldl(zip, [a,b], [c,d], [], [b-d,a-c])).
apply(foldl(zip, [a], [b], [c], [], [a-b-c])).
apply(foldl(zip, [a], [b], [c], [d], [], [a-b-c-d])).
apply(include(atom, [a,1,b], [a,b])).
apply(maplist(atom, [a,b])).
apply(maplist(colour, [sky,grass], [blue,green])).
apply(maplist(plus, [1,2], [3,4], [4,6])).
apply(maplist(zip, [a], [b], [[]], [[a-b]])).
apply(partition(atom, [a,1,b], [a,b], [1])).
apply(partition(order_to(b), [a,b,c], [c], [b], [a])).
apply(scanl(plus, [1,2], 0, [0,1,3])).
apply(scanl(zip, [a], [b], [], [[],[a-b]])).
apply(scanl(zip, [a], [b], [c], [], [[],[a-b-c]])).
apply(scanl(zip, [a], [b], [c], [d], [], [[],[a-b-c-d]])).

pairs(group_pairs_by_key([a-1,a-2,b-3], [a-[1,2],b-[3]])).
pairs(map_list_to_pairs(colour, [sky,grass], [blue-sky,green-grass])).
pairs(pairs_keys([a-1,b-2], [a,b])).
pairs(pairs_keys_values([a-1,b-2], [a,b], [1,2])).
pairs(pairs_values([a-1,b-2], [1,2])).
pairs(transpose_pairs([a-2,b-1], [1-b,2-a])).

ordsets(is_ordset([a,b,c])).
ordsets(list_to_ord_set([b,a,c], [a,b,c])).
ordsets(ord_add_element([a,c], b, [a,b,c])).
ordsets(ord_del_element([a,b,c], b, [a,c])).
ordsets(ord_disjoint([a,c], [b,d])).
ordsets(ord_empty([])).
ordsets(ord_intersect([a,b], [b,c])).
ordsets(ord_intersect([a,b], [b,c], [b])).
ordsets(ord_intersection([[a,b],[b,c]], [b])).
ordsets(ord_intersection([a,b], [b,c], [b])).
ordsets(ord_intersection([a,b], [b,c], [b], [c])).
ordsets(ord_memberchk(b, [a,b,c])).
ordsets(ord_selectchk(b, [a,b,c], [a,c])).
ordsets(ord_seteq([a,b], [a,b])).
ordsets(ord_subset([a,b], [a,b,c])).
ordsets(ord_subtract([a,b,c], [b], [a,c])).
ordsets(ord_symdiff([a,b], [b,c], [a,c])).
ordsets(ord_union([[a,b],[b,c]], [a,b,c])).
ordsets(ord_union([a,b], [b,c], [a,b,c])).
ordsets(ord_union([a,b], [b,c], [a,b,c], [c])).

assoc(assoc_to_keys(t(b,2,<,t(a,1,-,t,t),t), [a,b])).
assoc(assoc_to_list(t(b,2,<,t(a,1,-,t,t),t), [a-1,b-2])).
assoc(assoc_to_values(t(b,2,<,t(a,1,-,t,t),t), [1,2])).
assoc(del_assoc(b, t(b,2,<,t(a,1,-,t,t),t), 2, t(a,1,-,t,t))).
assoc(del_max_assoc(t(b,2,<,t(a,1,-,t,t),t), b, 2, t(a,1,-,t,t))).
assoc(del_min_assoc(t(b,2,<,t(a,1,-,t,t),t), a, 1, t(b,2,-,t,t))).
assoc(empty_assoc(t)).
assoc(gen_assoc(a, t(b,2,<,t(a,1,-,t,t),t), 1)).
assoc(get_assoc(a, t(b,2,<,t(a,1,-,t,t),t), 1)).
assoc(get_assoc(a, t(b,2,<,t(a,1,-,t,t),t), 1, t(b,2,<,t(a,3,-,t,t),t), 3)).
assoc(is_assoc(t(b,2,<,t(a,1,-,t,t),t))).
assoc(list_to_assoc([b-2,a-1], t(b,2,<,t(a,1,-,t,t),t))).
assoc(map_assoc(integer, t(b,2,<,t(a,1,-,t,t),t))).
assoc(map_assoc(succ, t(b,2,<,t(a,1,-,t,t),t), t(b,3,<,t(a,2,-,t,t),t))).
assoc(max_assoc(t(b,2,<,t(a,1,-,t,t),t), b, 2)).
assoc(min_assoc(t(b,2,<,t(a,1,-,t,t),t), a, 1)).
assoc(ord_list_to_assoc([a-1,b-2], t(b,2,<,t(a,1,-,t,t),t))).
assoc(put_assoc(a, t(b,2,-,t,t), 1, t(b,2,<,t(a,1,-,t,t),t))).

ugraphs(add_edges([a-[b],b-[]], [b-a], [a-[b],b-[a]])).
ugraphs(add_vertices([a-[b],b-[]], [c], [a-[b],b-[],c-[]])).
ugraphs(complement([a-[b],b-[]], [a-[],b-[a]])).
ugraphs(compose([a-[b],b-[]], [a-[],b-[a]], [a-[a],b-[]])).
ugraphs(connect_ugraph([1-[2],2-[]], 0, [0-[1,2],1-[2],2-[]])).
ugraphs(del_edges([a-[b],b-[]], [a-b], [a-[],b-[]])).
ugraphs(del_vertices([a-[b],b-[]], [b], [a-[]])).
ugraphs(edges([a-[b],b-[]], [a-b])).
ugraphs(neighbors(a, [a-[b],b-[]], [b])).
ugraphs(neighbours(a, [a-[b],b-[]], [b])).
ugraphs(reachable(a, [a-[b],b-[]], [a,b])).
ugraphs(top_sort([a-[b],b-[]], [a,b])).
ugraphs(top_sort([a-[b],b-[]], [c], [a,b,c])).
ugraphs(transitive_closure([a-[b],b-[c],c-[]], [a-[b,c],b-[c],c-[]])).
ugraphs(transpose_ugraph([a-[b],b-[]], [a-[],b-[a]])).
ugraphs(ugraph_layers([a-[b],b-[]], [[a],[b]])).
ugraphs(ugraph_union([a-[b],b-[]], [b-[c],c-[]], [a-[b],b-[c],c-[]])).
ugraphs(vertices([a-[b],b-[]], [a,b])).
ugraphs(vertices_edges_to_ugraph([c], [a-b], [a-[b],b-[],c-[]])).

basics(alpha_to_lower(0'a, `Ab`, `b`)).
basics(atom(ab, `ab;`, `;`)).
basics(blank(` a`, `a`)).
basics(blanks(`  a`, `a`)).
basics(blanks_to_nl(` \na`, `a`)).
basics(csym(0'a, `a;`, `;`)).
basics(digit(0'1, `1a`, `a`)).
basics(digits(`12`, `12a`, `a`)).
basics(eol(`\na`, `a`)).
basics(eos([], [])).
basics(float(1.5, `1.5;`, `;`)).
basics(integer(12, `12;`, `;`)).
basics(nonblank(0'a, `a `, ` `)).
basics(nonblanks(`ab`, `ab `, ` `)).
basics(number(12, `12;`, `;`)).
basics(prolog_var_name('Ab', `Ab;`, `;`)).
basics(remainder(`ab`, `ab`, [])).
basics(string(`ab`, `ab;`, `;`)).
basics(string_without(`;`, `ab`, `ab;`, `;`)).
basics(white(` a`, `a`)).
basics(whites(`  a`, `a`)).
basics(xdigit(10, `a;`, `;`)).
basics(xdigits([1,10], `1a;`, `;`)).
basics(xinteger(26, `1a;`, `;`)).
