:- module(soak_signatures,
          [ library_signatures/2,   % ?Library, -Signatures
            textbook_signatures/1   % -Signatures
          ]).

/** <module> How the installed libraries, and `textbook.pl`, are called

`+Kind` is an input and `-Kind` an output; `calls.pl` has the kinds. one_of(List) is a choice.
*/

%!  library_signatures(?Library:atom, -Signatures:list) is nondet.
%
%   library(lists) has the most predicates, and so two entries.

library_signatures(lists,
    [ append(+list, +list, -list), append(-list, -list, +list), append(+list(list), -list), prefix(-list, +list),
      member(-item, +list), memberchk(+item, +list), memberchk(-pair, +list(pair)), select(-item, +list, -list),
      select(+item, -list, +list), selectchk(+item, +list, -list), select(-item, +list, +item, -list),
      selectchk(+item, +list, +item, -list), nextto(-item, -item, +list), delete(+list, +item, -list),
      nth0(+int, +list, -item), nth1(+int, +list, -item), nth0(-int, +list, +item), nth1(-int, +list, +item),
      nth0(+int, +list, -item, -list), nth1(+int, -list, +item, +list), last(+list, -item), length(+list, -int),
      same_length(+list, -list), proper_length(+list, -int), reverse(+list, -list), permutation(+list, -list),
      flatten(+list(list), -list), clumped(+list, -list(pair))
    ]).
library_signatures(list_sets,
    [ max_member(-item, +list), min_member(-item, +list), max_member(@=<, -item, +list), min_member(@=<, -item, +list),
      sum_list(+list(int), -int), max_list(+list(int), -int), min_list(+list(int), -int),
      numlist(+int, +int, -list(int)), is_set(+list), list_to_set(+list, -list), intersection(+list, +list, -list),
      union(+list, +list, -list), subset(+list, +list), subtract(+list, +list, -list), msort(+list, -list),
      sort(+list, -list), sort(0, @>=, +list, -list), keysort(+list(pair), -list(pair)),
      predsort(compare, +list, -list)
    ]).
library_signatures(apply,
    [ maplist(Test, +list), include(Test, +list, -list), exclude(Test, +list, -list),
      partition(Test, +list, -list, -list), partition(kind_order, +list, -list, -list, -list),
      maplist(Map, +list(int), -list(int)), convlist(Map, +list(int), -list(int)), maplist(edge, +list, -list),
      convlist(edge, +list, -list), convlist(kind_of, +list, -list), maplist(reverse, +list(list), -list(list)),
      maplist(plus, +list(int), +list(int), -list(int)), maplist(max_of, +list, +list, -list),
      foldl(plus, +list(int), +int, -int), foldl(max_of, +list, +item, -item), foldl(select, +list, +list, -list),
      foldl(append, +list(list), +list, -list), scanl(plus, +list(int), +int, -list(int))
    ]) :-
    Test = one_of([atom, integer, colour, =(+item), \=(+item), ==(+item), \==(+item), @<(+item), edge(+item)]),
    Map = one_of([succ, plus(+int), =, half, between(+int)]).
library_signatures(pairs,
    [ pairs_keys_values(+list(pair), -list, -list), pairs_keys_values(-list(pair), +list(key), +list(int)),
      pairs_keys(+list(pair), -list), pairs_values(+list(pair), -list), transpose_pairs(+list(pair), -list(pair)),
      group_pairs_by_key(+list(pair), -list(pair)), map_list_to_pairs(length, +list(list), -list(pair))
    ]).
library_signatures(ordsets,
    [ is_ordset(+list), ord_empty(+set), ord_memberchk(+item, +set), ord_add_element(+set, +item, -set),
      ord_del_element(+set, +item, -set), ord_selectchk(+item, +set, -set), ord_intersect(+set, +set),
      ord_disjoint(+set, +set), ord_intersection(+set, +set, -set), ord_intersection(+list(set), -set),
      ord_intersection(+set, +set, -set, -set), ord_subset(+set, +set), ord_subtract(+set, +set, -set),
      ord_union(+list(set), -set), ord_union(+set, +set, -set), ord_union(+set, +set, -set, -set),
      ord_symdiff(+set, +set, -set), ord_seteq(+set, +set), list_to_ord_set(+list, -set)
    ]).
library_signatures(assoc,
    [ empty_assoc(+assoc), is_assoc(+assoc), get_assoc(+key, +assoc, -int), gen_assoc(-key, +assoc, -int),
      get_assoc(+key, +assoc, -int, -assoc, +int), put_assoc(+key, +assoc, +int, -assoc),
      list_to_assoc(+sorted_pairs, -assoc), ord_list_to_assoc(+sorted_pairs, -assoc),
      assoc_to_list(+assoc, -list(pair)), assoc_to_keys(+assoc, -list), assoc_to_values(+assoc, -list),
      max_assoc(+assoc, -key, -int), min_assoc(+assoc, -key, -int), del_assoc(+key, +assoc, -int, -assoc),
      del_min_assoc(+assoc, -key, -int, -assoc), del_max_assoc(+assoc, -key, -int, -assoc),
      map_assoc(<(+int), +assoc), map_assoc(succ, +assoc, -assoc)
    ]).
library_signatures(ugraphs,
    [ vertices(+graph, -keys), edges(+graph, -list(edge)), vertices_edges_to_ugraph(+keys, +list(edge), -graph),
      add_vertices(+graph, +keys, -graph), del_vertices(+graph, +keys, -graph), add_edges(+graph, +list(edge), -graph),
      del_edges(+graph, +list(edge), -graph), transpose_ugraph(+graph, -graph), neighbours(+key, +graph, -keys),
      neighbors(+key, +graph, -keys), reachable(+key, +graph, -keys), top_sort(+graph, -list(key)),
      transitive_closure(+graph, -graph), complement(+graph, -graph), compose(+graph, +graph, -graph),
      ugraph_union(+graph, +graph, -graph), connect_ugraph(+graph, -key, -graph)
    ]).
library_signatures(dcg_basics, [phrase(Rule, +codes, -codes), phrase(Rule, +codes, -codes), phrase((Rule, Rule), +list(code))]) :-
    Rule = one_of([ string_without(+list(code), -codes), string(-codes), blanks, blank, nonblanks(-codes),
                    nonblank(-code), blanks_to_nl, whites, white, alpha_to_lower(-code), digits(-codes), digit(-code),
                    integer(-int), float(-int), number(-int), xinteger(-int), xdigits(-list(int)), xdigit(-int), eos,
                    eol, remainder(-codes), prolog_var_name(-key), atom(+key)
                  ]).

%!  textbook_signatures(-Signatures:list) is det.

textbook_signatures(
    [ quicksort(+list(int), -list(int)), insertion_sort(+list, -list), merge_sorted(+set, +set, -list),
      largest(+list(int), -int), gcd_of(+int, +int, -int), factorial(+int, -int), fibonacci(+int, -int),
      grade(+int, -key), sign_of(+int, -int), size(+list, -int), count_of(+item, +list, -int), take(+int, +list, -list),
      without(+item, +list, -list), compress(+list(key), -list), run_lengths(+list(key), -list(pair)),
      leaves(+list(list), -list), tree_of(+list(int), -item), tree_has(+list, +item), depth(+item, -int),
      depth(+list, -int), substitute(+item, +item, +list, -list), is_sorted(+list(int)), is_palindrome(+list(key)),
      is_prime(+int), collatz(+int, -int), lookup(+key, +list(pair), -int), two_successors(+item),
      phrase(balanced, +list(key), -list), phrase(words(-list), +list(key)), range(+int, +int, -list(int)),
      same_ends(+list(key)), positives(+list(int), -int), slope(+item, -item)
    ]).
