#include "engine/syntax/elaborator.hpp"
#include "frontend/angel/parser.hpp"
#include "logic/text/printer.hpp"
#include "tests/support/angel.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

namespace uriel::tests {
namespace {

constexpr std::string_view declarations =
    "type Tree[T] = leaf | node(left : Tree[T]; key : T; right : Tree[T])\n"
    "type Point = record x, size : N end\n"
    "function count[T](t : Tree[T]) : N\n"
    "const s : seq of Z; A : set of Z; b : bag of Z; m : map Z to String\n"
    "const t : Tree[Z]; p : Point; q : ((Z, Z), Char, Bool)\n";

} // namespace

TEST_CASE("a term about data reads back as it is printed", "[angel]") {
    const std::string text = GENERATE(
        "s[1..] ++ [1, 2] ++ [] = rev(s[..2])[0..1]", "#(A union {1} inter A) = #{1, 2} - #s",
        "A - {} subset {i : Z | i in s}", "#{i, j : Z | (i, j) in {(1, 2)} @ i} = 1",
        "(b + bag{1} - bag{})[2] = sum(b)", "(m - A)[1 := \"a\\\"\\n\"] = map{1 |-> \"\"}",
        "dom(m) = set(s) & 1 not in A", "([] : seq of Z) = []", "[[], [1]] = [[]]",
        "count((leaf : Tree[Bool])) = count(node(leaf, 1, leaf))", "(t is node) = (t.left = leaf)",
        "p.(size := 1) = Point(p.x, q.1.2)",
        "q.2 < char(\"é\") & q = ((1, 2), char(ord(q.2)), true)", "seq{i : Z | i in A @ i} = s",
        "forall u : map (Z, Z) to set of Tree[Z] @ u = map{}",
        "match (t, t) with (node(_, k, leaf), _) -> k [] _ -> 0 end = 1",
        "⟨1⟩ ⧺ s = s ∧ 1 ∉ A ∪ ∅");
    const auto module = read_text(std::string(declarations));
    REQUIRE(module.errors.empty());
    const auto read = [&](const std::string& written) {
        frontend::angel::Parser parser(written);
        const engine::syntax::Node node = parser.term();
        CHECK(parser.at_end());
        CHECK(to_string(frontend::angel::Parser(to_string(node)).term()) == to_string(node));
        return module.environment.elaborator().formula(node);
    };
    const logic::Term term = read(text);
    for (const auto spelling : {logic::Spelling::Ascii, logic::Spelling::Mathematical}) {
        CAPTURE(logic::to_string(term, spelling));
        CHECK(read(logic::to_string(term, spelling)) == term);
    }
}

TEST_CASE("bad data is one error, at its place", "[angel]") {
    const auto [text, error] = GENERATE(table<std::string, std::string>({
        {"lemma l: {} = {}", "10: the type of `{}` cannot be inferred"},
        {"lemma l: count(leaf) = 0", "10: the type of `leaf` cannot be inferred"},
        {"const u : Tree", "11: `Tree` takes 1 type argument, not 0"},
        {"const u : Point[Z]", "11: `Point` takes 0 type arguments, not 1"},
        {"type S = more(rest : S)", "6: `S` has no finite value"},
        {"type S = more(rest : array[2] of S)", "6: `S` has no finite value"},
        {"type S[T] = stop | more(rest : S[Z])", "34: within its own fields"},
        {"let n = match t with leaf -> 0 [] node(leaf, _, _) -> 1 end",
         "9: this `match` has no case for `node(node(_, _, _), _, _)`"},
        {"let n = match t with leef -> 0 [] node(_, _, _) -> 1 end",
         "35: this case is never reached"},
        {"let n = match t with leaf -> 0 [] node(l) -> 1 end", "35: `node` has 3 fields, not 1"},
        {"let c = char(\"ab\")", "9: `char` takes a string of one character"},
        {"let c = \"\\u{D800}\"", "9: a string's escapes are"},
        {"axiom a[T]: true", "9: an axiom takes no type parameters"},
        {"lucid l x = #s end", "13: Lucid takes numbers"},
    }));
    const auto module = read_text(std::string(declarations) + text);
    REQUIRE(module.errors.size() == 1);
    CHECK(module.errors[0].position.line == 6);
    CHECK_THAT(fmt::format("{}: {}", module.errors[0].position.column, module.errors[0].message),
               Catch::StartsWith(error));
}

} // namespace uriel::tests
