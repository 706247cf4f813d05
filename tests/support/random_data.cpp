#include "tests/support/random_data.hpp"

#include <map>

namespace uriel::tests {
namespace {

struct Productions {
    std::vector<std::string_view> leaves;
    /// `$` and a sort stand for a term. The bound variables are spelt apart in each copy.
    std::vector<std::string_view> compounds;
};

// clang-format off
const std::map<char, Productions> grammar{
    {'B', {{"u = v"},
           {"$Z in $Q", "$Z in $S", "$Z in $G", "$S subset $S", "$Q = $Q", "$Q = []", "$S = $S", "$G = $G",
            "$M = $M", "$T = $T", "$R = $R", "$T is node", "$Z <= $Z", "$Z = $Z", "$H < $H", "not $B",
            "$B & $B", "($Z, $S) = ($Z, $S)", "forall x% : Z | x% in $Q @ x% < $Z",
            "exists x% : Z | x% in $S @ x% > $Z", "forall x%, y% : Z | x% in $Q & y% in $G @ x% <= y%"}}},
    {'Z', {{"u", "v", "0", "1", "2"},
           {"#$Q", "#$S", "#$G", "sum($Q)", "sum($S)", "sum($G)", "min($Q)", "max($S)", "hd($Q)", "$Q[$Z]",
            "$G[$Z]", "$M[$Z]", "$T.key", "$R.n", "$Z + $Z", "$Z - $Z", "($Z, $Z).2",
            "sum{x% : Z | x% in $S & x% /= $Z @ x% * x%}", "max{x% : Z | x% in $Q @ -x%}",
            "#{x% : Z | x% in $Q or x% = $Z}", "product{x% : Z | x% in $S & x% /= $Z @ x% + u}",
            "sum{x%, y% : Z | x% in $S & y% in $Q & x% < y% @ x% + 2 * y%}",
            "#{x%, y% : Z | (x%, y%) in {($Z, $Z), ($Z, 1)} & x% <= y%}",
            "product{x%, y% : Z | x% + y% in $S & 0 <= y% < 2 & -9 < x% < 9 @ x% + 2}"}}},
    {'Q', {{"q", "r"},
           {"[$Z]", "[$Z, $Z]", "$Q ++ $Q", "$Q[$Z..$Z]", "$Q[..$Z]", "rev($Q)", "tl($Q)", "$Q[$Z := $Z]",
            "$R.items", "seq{i% : Z | 0 <= i% < $Z @ i% + u}", "if $B then $Q else $Q",
            "seq{i% : Z | u <= i% < $Z & i% in $S @ 2 * i%}", "seq{i% : Z | i% in $S @ i%}"}}},
    {'S', {{"s", "t"},
           {"{$Z}", "{$Z, $Z}", "$S union $S", "$S inter $S", "$S - $S", "set($Q)", "set($G)", "dom($M)",
            "ran($M)", "{x% : Z | u <= x% < $Z}", "{x% : Z | x% in $S @ x% div 2}", "if $B then $S else $S"}}},
    {'G', {{"g"},
           {"bag{$Z, $Z}", "bag($Q)", "bag($S)", "$G + $G", "$G - $G", "bag{x% : Z | x% in $S @ x% div 2}"}}},
    {'M', {{"m"}, {"map{$Z |-> $Z, $Z |-> $Z}", "$M[$Z := $Z]", "$M - $S", "if $B then $M else $M"}}},
    {'T', {{"tree", "leaf"}, {"node($T, $Z, $T)", "$T.left", "if $B then $T else $T"}}},
    {'R', {{"row"}, {"Row($Z, $Q)"}}},
    {'H', {{"c", "char(\"b\")"}, {"hd([c, char(\"a\")])"}}},
};
// clang-format on

} // namespace

RandomData::RandomData(std::uint64_t seed)
    : words_("u, v : Z; q, r : seq of Z; s, t : set of Z; g : bag of Z; m : map Z to Z; tree : "
             "Tree; row : Row; c : Char",
             "type Tree = leaf | node(left : Tree; key : Z; right : Tree)\ntype Row = record n : "
             "Z; items : seq of Z end"),
      drawer_({}, seed) {}

std::string RandomData::text(char sort, int depth) {
    const Productions& productions = grammar.at(sort);
    const auto& choices =
        depth == 0 || drawer_.chance(15) ? productions.leaves : productions.compounds;
    const std::string_view form =
        choices[static_cast<std::size_t>(drawer_.below(std::ssize(choices)))];
    std::string result = "(";
    for (std::size_t at = 0; at < form.size(); ++at) {
        if (form[at] == '$') {
            result += text(form[++at], depth - 1);
        } else {
            result += form[at] == '%' ? static_cast<char>('a' + depth) : form[at];
        }
    }
    return result + ")";
}

logic::Valuation RandomData::valuation() {
    drawer_.restart(3, 1);
    logic::Valuation values;
    for (const char* name : {"u", "v", "q", "r", "s", "t", "g", "m", "tree", "row", "c"}) {
        const logic::Term term = words_.term(name);
        values.emplace(term, drawer_.value(term.type()));
    }
    return values;
}

} // namespace uriel::tests
