#include "engine/b/rules/application/firing.hpp"
#include "engine/b/rules/application/search.hpp"
#include "engine/b/rules/formulas/normal_form.hpp"
#include "engine/b/rules/formulas/notation.hpp"
#include "engine/b/rules/typing/translation.hpp"
#include "tests/support/rules.hpp"

#include <deque>

#include <catch2/catch.hpp>
#include <fmt/format.h>

namespace uriel::tests {
namespace {

using namespace engine::b::rules;

/// `hypotheses |- goal`, with the types that the text implies and INTEGER where it implies none.
obligations::sets::Sequent sequent(const std::string& hypotheses, const std::string& goal) {
    const auto terms =
        Typist({}).terms_of({with_maplets(formula(hypotheses)), with_maplets(formula(goal))});
    return {nullptr, {terms.value()[0]}, terms.value()[1]};
}

std::vector<Hypothesis> stack_of(const Formula& hypotheses) {
    std::vector<Hypothesis> stack;
    for (const Formula& hypothesis : conjuncts(hypotheses)) {
        stack.push_back({hypothesis});
    }
    return stack;
}

/// The jokers that the guards instantiate, or "fails".
std::string evaluate(const std::string& guards, const std::string& hypotheses) {
    const std::vector<Hypothesis> stack = stack_of(normal_form(formula(hypotheses)));
    std::vector<Guard> parsed;
    for (const Formula& guard : conjuncts(formula(guards))) {
        parsed.push_back(guard_of(guard));
    }
    Fuel fuel(100'000);
    const auto match = satisfy(parsed, {}, {stack, fuel, [](const Formula&) { return false; }});
    std::string text = match ? "" : "fails";
    for (const auto& [name, value] : match ? match->filter.values() : Assignment()) {
        text += fmt::format("{}{}: {}", text.empty() ? "" : "; ", name, to_string(value));
    }
    return text;
}

/// What one application leaves, or "none".
std::string apply_once(const std::string& rule, const std::string& hypotheses,
                       const std::string& goal) {
    const auto claim = sequent(hypotheses, goal);
    const std::vector<Hypothesis> stack = stack_of(formula_of(claim.local[0]));
    Fuel fuel(100'000);
    const Situation situation{stack, fuel, {}, {}, formula_of(claim.goal)};
    const auto firing = fire(UsableRule(theory(rule).at(0), {}), situation, Typist({}));
    std::string text = firing ? "" : "none";
    for (const Formula& result : firing ? firing->results : Formulas()) {
        text += (text.empty() ? "" : "; ") + to_string(result);
    }
    return text;
}

/// By the rules alone, last first.
SearchResult prove(const std::string& rules, const std::string& hypotheses,
                   const std::string& goal) {
    std::deque<UsableRule> usable;
    std::vector<const UsableRule*> in_order;
    for (const Rule& rule : theory(rules)) {
        in_order.insert(in_order.begin(), &usable.emplace_back(rule, logic::sets::IntegerBounds()));
    }
    const Solver none = [](const auto&) { return obligations::Verdict(); };
    return search(in_order, sequent(hypotheses, goal), none, {.fuel = 50'000});
}

std::string leaned_on(const SearchResult& result) {
    std::string text = result.closed ? "" : "open";
    for (const auto& fact : result.leans_on) {
        text += (text.empty() ? "" : ", ") + fact->name;
    }
    return text;
}

TEST_CASE("formulas have Atelier B's normal forms", "[rules]") {
    const auto [written, normal] = GENERATE(table<const char*, const char*>({
        {"m < n & n > m & n >= m", "m + 1 <= n & m + 1 <= n & m <= n"},
        {"a <=> b", "(a => b) & (b => a)"},
        {"a <: b & a /<: b", "a : POW(b) & not(a : POW(b))"},
        {"a <<: b", "a : POW(b) & not(a = b)"},
        {"a /<<: b", "a : POW(b) => a = b"},
        {"a /: b & a /= b", "not(a : b) & not(a = b)"},
        {"a : NATURAL", "a : INTEGER & 0 <= a"},
        {"NATURAL1 * NAT1", "(NATURAL - {0}) * (NAT - {0})"},
        {"POW1(FIN1(A))", "POW(FIN(A) - {{}}) - {{}}"},
        {"seq1(A) = iseq1(A)", "seq(A) - {{}} = iseq(A) - {{}}"},
        {"perm(E)", "iseq(E) /\\ (NATURAL - {0} +->> E)"},
        {"{x, y, z} = []", "{x} \\/ {y} \\/ {z} = {}"},
    }));
    CHECK(to_string(normal_form(formula(written))) == normal);
}

TEST_CASE("a term and its formula are each other's translation", "[rules]") {
    const std::string text = GENERATE(
        "!(xx, yy).(xx |-> yy : rr => #zz.(zz + 1 <= xx * yy - -2 / 3 mod 4 ** 5))",
        "%(xx, yy).(xx : NAT & yy = TRUE | bool(xx = MAXINT))[{1} * BOOL] : FIN(SS - {TRUE})",
        "SIGMA(xx).(xx : 1..nn | succ(xx)) = card(UNION(yy).(yy : {zz | zz <= 0} | {yy}))",
        "rec(aa : 1, bb : \"s\")'aa = size([1, 2] ^ tail(ss) <- 3) or rr : struct(cc : INTEGER)",
        "(prj1(AA, BB) ; iterate(ff~, 2)) <+ gg : CC >->> dom(id(DD))",
        "real(floor(xx rplus 0.5)) rle rmax({1.0} \\/ SS) rdiv 2.0 & ceiling(xx) = min(TT)");
    CHECK(to_string(formula_of(sequent("btrue", text).goal)) == text);
}

TEST_CASE("each guard does what the reference says", "[rules]") {
    const auto [guards, hypotheses,
                outcome] = GENERATE(table<const char*, const char*, const char*>({
        {"binhyp(ff(x))", "ff(1) & ff(2) & gg(3)", "x: 2"},
        {"binhyp(ff(x)) & binhyp(gg(x))", "ff(1) & ff(2) & gg(1)", "fails"},
        {"band(binhyp(ff(x)), band(binhyp(cc), binhyp(gg(x))))", "gg(1) & ff(1) & cc & ff(2)",
         "x: 1"},
        {"binhyp(1, H)", "aa & bb", "H: aa"},
        {"binhyp(n, a + b)", "aa & bb + cc & dd", "a: bb; b: cc; n: 2"},
        {"binhyp(2, n, H)", "aa & bb & cc", "H: bb; n: 2"},
        {"bgetallhyp(H)", "aa & bb", "H: aa & bb"},
        {"bgethyp(H)", "btrue", "fails"},
        {"bnot(binhyp(x = 1))", "aa = 2", ""},
        {"bnot(btest(8 = 8))", "aa", "fails"},
        {"bfresh((xx, yy), (aa + xx - xx$1), V)", "aa", "V: xx$2, yy$1"},
        {"bfresh(xx, !xx.(xx = aa), V)", "aa", "V: xx"},
        {"blvar(Q) & Q\\aa", "aa", "Q: ?"},
        {"(xx, yy)\\(!xx.(xx = zz))", "aa", ""},
        {"(xx, yy)\\(!xx.(xx = yy))", "aa", "fails"},
        {"bmatch((xx, yy), pp(xx + 1, yy), pp(aa * 2 + 1, bb), E)", "aa", "E: aa * 2, bb"},
        {"bmatch(xx, pp(xx, xx), pp(aa, bb), E)", "aa", "fails"},
        {"bmatch(xx, #yy.(yy = xx), #yy.(yy = yy), E)", "aa", "fails"},
        {"bnum(2147483647) & bnot(bnum(2147483648)) & bnot(bnum(-1))", "aa", ""},
        {"bpattern(aa + bb + cc, a + b)", "aa", "a: aa + bb; b: cc"},
        {"bsearch(a - {x}, (aa \\/ bb - {xx} \\/ cc), r)", "aa", "a: bb; r: aa \\/ cc; x: xx"},
        {"bsearch(a - {x}, (aa \\/ bb - {xx}), r, a)", "aa", "a: bb; r: aa \\/ bb; x: xx"},
        {"band(bsearch(a, (1 + 2 + 3), r), btest(2 <= a))", "aa", "a: 2; r: 1 + 3"},
        {"bstring(\"a \\\"b\\\"\") & bnot(bstring(aa))", "aa", ""},
        {"bsubfrm(x + 0, x, #yy.(!zz.(zz + 0 = yy)), (q, v))", "aa",
         "q: #yy.(!zz.(zz = yy)); v: zz, yy; x: zz"},
        {"btest(3 <= 5) & btest(5 >= 5) & btest(aa = aa) & bnot(btest(8 = aa))", "aa", ""},
        {"btest(aa + 1 = aa + 1)", "aa", "fails"},
        {"btest(0 < 1)", "aa", "fails"},
        {"bvrb(aa_3, xx$2) & bnot(bvrb(aa, aa)) & bnot(bvrb(_a)) & bnot(bvrb(aa$10000))", "aa", ""},
    }));
    CAPTURE(guards);
    CHECK(evaluate(guards, hypotheses) == outcome);
}

TEST_CASE("one application of a rule", "[rules]") {
    const auto [rule, hypotheses, goal,
                left] = GENERATE(table<const char*, const char*, const char*, const char*>({
        {"x <= z & y <= z => x + y <= 2 * z", "btrue", "aa + bb + cc <= 2 * (cc + dd)",
         "aa + bb <= cc + dd; cc <= cc + dd"},
        {"a + b == b + a", "btrue", "aa + bb + cc = cc + bb + aa", "aa + bb + cc = aa + (cc + bb)"},
        {"btest(p <= q) => (max({p} \\/ {q}) == q)", "btrue", "0 <= max({3, 5}) - max({2, 1})",
         "0 <= 5 - max({2} \\/ {1})"},
        {"binhyp(a < b) => a <= b", "yy > xx", "xx <= yy", ""},
        {"binhyp(a : NATURAL) => -1 <= a", "xx : NATURAL", "-1 <= xx", ""},
        {"f(a, b) == b", "btrue", "ff(1 |-> 2) = 0", "2 = 0"},
        // Binders
        {"binhyp(x = 0) & blvar(Q) & Q\\x => (x == 0)", "xx = 0", "xx <= 1 & !xx.(xx = 2)",
         "0 <= 1 & !xx.(xx = 2)"},
        {"x\\E => (#x.(x = E & P) == [x := E]P)", "btrue", "#xx.(xx = yy & !yy.(yy <= xx))",
         "!yy$1.(yy$1 <= yy)"},
        {"x\\A => ({x | x : A} == A)", "btrue", "{aa, bb | aa |-> bb : rr} = ss", "rr = ss"},
        {"%vv.(vv = 1 | vv) == {1 |-> 1}", "btrue", "ff = %ww.(ww = 1 | ww)", "ff = {1 |-> 1}"},
        {"#x.(!y.(x <= y)) == bfalse", "btrue", "#aa.(!bb.(aa <= bb))", "bfalse"},
        {"0 <= a == #vv.(0 <= vv)", "btrue", "0 <= vv", "#vv$1.(0 <= vv$1)"},
        // Lists
        {"[a, b](1) == [a](1)", "btrue", "[7, 8, 9](1) = 7", "[7, 8](1) = 7"},
        {"ran([a]) == {a}", "btrue", "ran([7, 8]) = ss", "{7} \\/ {8} = ss"},
        {"bpattern(a, (u, v)) => (last([a]) == v)", "btrue", "last([7, 8, 9]) = 0", "9 = 0"},
        {"first([a]) == a", "btrue", "first([7 |-> 8]) = pp", "7 |-> 8 = pp"},
        // What validation does not speak of is never done.
        {"a - a == 0", "btrue", "ss - ss = {1}", "none"},
        {"binhyp(a = b) => size([a]) = 1", "1 |-> 2 = pp", "size([1, 2]) = 1", "none"},
        {"bpattern(a, (u, v)) & u = u => size([a]) = 2", "btrue", "size([7, 8, 9]) = 2", "none"},
    }));
    CAPTURE(rule, goal);
    CHECK(apply_once(rule, hypotheses, goal) == left);
}

TEST_CASE("an instance must keep the type of the variable that it stands for", "[rules]") {
    const char* rule = "binhyp(!x.P) & bmatch(x, P, Q, E) => Q";
    CHECK(apply_once(rule, "!aa.(aa = aa)", "1 = 1").empty());
    CHECK(apply_once(rule, "!aa.(aa = aa)", "TRUE = TRUE") == "none");
}

TEST_CASE("rules are tried from the last to the first, on what the others leave", "[rules]") {
    CHECK(leaned_on(prove("a <= b; a <= a", "btrue", "xx <= xx")) == "T.2");
    CHECK(leaned_on(prove("a <= a; bfalse => a <= b", "btrue", "xx <= xx")) == "T.1");
    const SearchResult result =
        prove("x < z & y < z => x + y < 2 * z; a - a == 0; x < x + 1; 0 < x + 1", "btrue",
              "aa + (bb - bb) < 2 * (aa + 1)");
    CHECK(leaned_on(result) == "T.2, T.1, T.3, T.4");
    CHECK(result.trace.at(0) == "rule T.2 rewrites `bb - bb` to `0`, with a := bb");
}

TEST_CASE("conjunctions, implications and quantifiers are taken apart", "[rules]") {
    const char* rule = "binhyp(a = b) => b = a";
    CHECK(leaned_on(prove(rule, "xx = 1", "1 = xx & !yy.(yy = 2 => 2 = yy)")) == "T.1");
    CHECK(leaned_on(prove(rule, "xx = 1", "!xx.(1 = xx)")) == "open");
    CHECK(leaned_on(prove(rule, "btrue", "(xx = 1 => 1 = xx) & 1 = xx")) == "open");
}

TEST_CASE("a goal leans on the forward rules whose hypotheses it uses", "[rules]") {
    const char* rules = "/* forward */ a <= b & b <= c => a <= c; /* forward */ a = b => b = a;"
                        "binhyp(a <= b) => not(b < a)";
    CHECK(leaned_on(prove(rules, "aa <= bb & bb <= cc & dd = 1", "not(cc < aa)")) == "T.1, T.3");
    CHECK(leaned_on(prove(rules, "aa <= bb", "bb = 0 => 0 = bb")) == "T.2");
}

TEST_CASE("two variables of a rule that coincide owe a validation of their own", "[rules]") {
    const char* rule = "binhyp(#x.P) & y\\P => #y.(Q or not(Q))";
    CHECK(leaned_on(prove(rule, "#aa.(1 = 1)", "#bb.(bb = 1 or not(bb = 1))")) == "T.1");
    CHECK(leaned_on(prove(rule, "#aa.(1 = 1)", "#aa.(aa = 1 or not(aa = 1))")) ==
          "T.1 with y as x");
    CHECK(leaned_on(prove(rule, "#(aa, bb).(1 = 1)", "#aa.(aa = 1 or not(aa = 1))")) == "open");
}

TEST_CASE("rules that loop are cut short", "[rules]") {
    const char* rules = GENERATE("a + b == b + a", "a * a == a * a * a / a",
                                 "a = b == (a = b or a = b)", "/* forward */ a <= b => a <= b + 1");
    const SearchResult result = prove(rules, "xx <= 0", "xx + 1 = yy * yy");
    CHECK_FALSE(result.closed);
    CHECK_THAT(result.trace.back(), Catch::Contains("may loop"));
}

} // namespace
} // namespace uriel::tests
