// Programs, scopes, refinements and derivations, below the level of any one law.
#include "engine/laws/derivation.hpp"
#include "engine/program/code.hpp"
#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"
#include "engine/program/rules.hpp"
#include "logic/terms/build.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/random_programs.hpp"

#include <algorithm>
#include <random>
#include <stdexcept>

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using namespace engine;

const Vocabulary& words() {
    static const Vocabulary vocabulary("x, y : Z; n : N; a : array[k] of N",
                                       "const k : N where k > 1");
    return vocabulary;
}

LawOutcome attempt(std::string_view law, const Scope& scope, const Program& program,
                   LawArguments arguments = {}) {
    return Refinement::by_law(*find_law(law), scope, program, std::move(arguments));
}

Refinement by_law(std::string_view law, const Scope& scope, const Program& program,
                  LawArguments arguments = {}) {
    return std::get<Refinement>(attempt(law, scope, program, std::move(arguments)));
}

TEST_CASE("a printed program parses back", "[kernel]") {
    const Vocabulary vocabulary("x, y : Z; a : array[2] of N", R"(
        function half(n : N) : Z = n div 2
        function inverse(n : Z) : Z = 1 div n
        function descend(n : N; d : Z) : Z = 0)");
    RandomPrograms random(5, {});
    for (int checked = 0; checked < 300;) {
        const Program program = random.program(vocabulary.scope(), Repertoire::Specifications, 3);
        if (malformation(program, vocabulary.scope())) {
            continue;
        }
        const std::string text = to_string(program);
        const std::string lines = to_lines(program, logic::Spelling::Mathematical);
        INFO(lines);
        // The functions are other objects here, so only programs without them can be equal.
        bool applies_a_function = false;
        visit(program, [&](const Program& part) {
            for (const logic::Term term : own_terms(part)) {
                applies_a_function = applies_a_function || term.contains(logic::Op::Apply);
            }
            return true;
        });
        REQUIRE(to_string(vocabulary.program(text)) == text);
        REQUIRE(to_string(vocabulary.program(lines)) == text);
        REQUIRE((applies_a_function || vocabulary.program(text) == program));
        ++checked;
    }
}

TEST_CASE("a listing says where the open specifications are", "[kernel]") {
    const Listing listing =
        to_listing(words().program("if x > 0 -> x : [x = 0] fi; y : [x = 1, y = 2]"));
    CHECK(listing.text == "if x > 0 ->\n  x : [x = 0]\nfi;\ny : [x = 1, y = 2]");
    REQUIRE(listing.specifications.size() == 2);
    const Listing::Span first = listing.specifications[0];
    CHECK(listing.text.substr(first.begin, first.end - first.begin) == "x : [x = 0]");
}

TEST_CASE("only what can be executed is code", "[kernel]") {
    const auto why = [](std::string_view text) {
        return why_not_code(words().program(text)).value_or("");
    };
    CHECK(why("x := sum{i : Z | 0 <= i < k @ a[i]}; abort").empty());
    CHECK(why("[[ con X : Z @ x := 1 ]]").empty());
    CHECK(why("x : [true]; y : [true]") == "2 specification statements are left");
    CHECK(why("{x > 0}") == "an assumption is left");
    CHECK(why("[x > 0]") == "a coercion is left");
    CHECK(why("[[ con X : Z @ x := X ]]") == "the logical constant `X` is still used");
    CHECK_THAT(why("x := #{i : N | a[i] > 0}"), Catch::Contains("its range has no bounds"));
    CHECK(to_string(collected(words().program("[[ con X, Y : Z @ [[ con W : Z @ x := Y ]] ]]"))) ==
          "[[ con Y : Z @ x := Y ]]");
}

TEST_CASE("the static rules refuse what would break a type", "[kernel]") {
    const auto fault = [](std::string_view text) {
        return malformation(words().program(text), words().scope())
            .value_or(Malformation())
            .message;
    };
    CHECK(fault("[[ var b : array[n] of Z @ x := 1 ]]; n := 0").empty());
    CHECK_THAT(fault("[[ var b : array[n] of Z @ n := 0 ]]"), Catch::Contains("`n` cannot change"));
    CHECK_THAT(fault("[[ proc p = n := 0 @ [[ proc q = p @ [[ var b : array[n] of Z @ q ]] ]] ]]"),
               Catch::Contains("`n` cannot change"));
    CHECK_THAT(fault("[[ var b : array[n] of Z @ [[ var n : N @ skip ]] ]]"),
               Catch::Contains("`n` cannot be hidden"));
    CHECK_THAT(fault("[[ con X : Z @ X := 0 ]]"), Catch::Contains("`X` is not a variable"));
}

TEST_CASE("an obligation knows the types of its names and the constants", "[kernel]") {
    std::vector<std::string> context;
    for (const logic::Term known : words().scope().obligation(words().term("n0 > x")).context) {
        context.push_back(logic::to_string(known));
    }
    CHECK(context == std::vector<std::string>{"0 <= k", "k > 1", "0 <= n0"});
}

TEST_CASE("refinements join only where they fit", "[kernel]") {
    const Scope& scope = words().scope();
    const Program block = words().program("[[ var x : N @ x : [x >= 0] ]]");
    const Refinement inside = by_law("skipIntro", scope.inside(block, 0), block.body());
    CHECK(to_string(Refinement::of_part(scope, block, 0, inside).after()) ==
          "[[ var x : N @ skip ]]");

    // Outside the block x is any integer, so what was shown inside says nothing of it.
    CHECK_THROWS_AS(Refinement::identity(scope, block.body()).then(inside), std::logic_error);
    CHECK_THROWS_AS(Derivation(scope, block.body()).refine(inside), std::logic_error);
    const Program loop = Program::while_loop({}, block.body());
    CHECK_THROWS_AS(Refinement::of_part(scope, loop, 0, inside), std::logic_error);
    CHECK_THROWS_AS(inside.then(inside), std::logic_error);

    Law forged = *find_law("skipIntro");
    forged.rule = [](Attempt& /*attempt*/) { return std::optional(Program()); };
    CHECK_THROWS_AS(Refinement::by_law(forged, scope, block.body(), {}), std::logic_error);
}

TEST_CASE("a law refuses arguments that no parser should have let through", "[kernel]") {
    const auto refusal = [](std::string_view law, const LawArguments& arguments) {
        const Program spec = words().program("x : [true]");
        return std::get<Refusal>(attempt(law, words().scope(), spec, arguments)).message();
    };
    const logic::Term stray = logic::variable("stray", logic::Type::boolean());
    CHECK_THAT(refusal("weakPre", {}), Catch::Contains("suit its signature"));
    CHECK_THAT(refusal("assign", {Program()}), Catch::Contains("suit its signature"));
    CHECK_THAT(refusal("weakPre", {words().term("x")}), Catch::Contains("`x` is Z, not Bool"));
    CHECK_THAT(refusal("weakPre", {words().term("x = x0")}),
               Catch::Contains("outside a postcondition"));
    CHECK_THAT(refusal("seqComp", {stray}), Catch::Contains("`stray` is not in scope"));
}

TEST_CASE("a sequence is regrouped at its last semicolon", "[kernel]") {
    const Program three =
        Program::sequence({words().program("x := 1"), words().program("x := 2; x := 3")});
    const Program two = Refinement::regrouped(words().scope(), three, 2).value().after();
    CHECK(to_string(two.parts()[0]) == "x := 1; x := 2");
    CHECK(two == three);
    CHECK(Refinement::regrouped(words().scope(), three, 3).value().after().parts().size() == 3);
    CHECK_FALSE(Refinement::regrouped(words().scope(), three, 4));
}

TEST_CASE("the focus counts a procedure's body before its main program", "[kernel]") {
    Derivation derivation(words().scope(),
                          words().program("x : [x = 1]; [[ proc p = (val m : Z @ x : [x = m]) @ "
                                          "x : [x = 3] ]]"));
    REQUIRE(derivation.focus_on_specification(1));
    CHECK(derivation.scope().find("m") != nullptr);
    derivation.refine(by_law("skipIntro", derivation.scope(), derivation.focus()));
    CHECK(derivation.open_specifications() == 2);
    REQUIRE(derivation.focus_on_specification(1));
    CHECK(to_string(derivation.focus()) == "x : [x = 3]");
    CHECK_FALSE(derivation.focus_on_specification(2));
    CHECK_FALSE(derivation.focus_on_procedure("q"));
    REQUIRE(derivation.focus_on_procedure("p"));
    CHECK(derivation.focus().body().is(Form::Skip));
}

TEST_CASE("a derivation owes what each step owed, wherever the focus goes", "[kernel]") {
    const Program start = words().program("x : [x = 1]; [[ var m : N @ x : [x = m] ]]");
    Derivation derivation(words().scope(), start);
    std::vector<Owed> owed;
    std::mt19937 random(1);
    for (int step = 0; step < 200; ++step) {
        REQUIRE(derivation.focus_on_specification(random() % derivation.open_specifications()));
        const Refinement next =
            by_law(random() % 2 == 0 ? "seqComp" : "strPost", derivation.scope(),
                   derivation.focus(), {words().term("x > y")});
        derivation.refine(next);
        std::ranges::copy(next.owed(), std::back_inserter(owed));
        if (random() % 4 == 0) {
            derivation.focus_on_program();
        }
        const Refinement whole = derivation.refinement();
        REQUIRE(whole.before().is_same_object(start));
        REQUIRE((whole.after() == derivation.program()));
        REQUIRE(std::ranges::equal(whole.owed(), owed, {}, &Owed::obligation, &Owed::obligation));
    }
    CHECK(owed.size() > 50);
}

TEST_CASE("a long derivation needs no deep stack", "[kernel]") {
    constexpr std::size_t length = 10'000;
    Derivation derivation(words().scope(), words().program("x : [true]"));
    for (std::size_t step = 0; step < length; ++step) {
        derivation.refine(
            by_law("seqComp", derivation.scope(), derivation.focus(), {logic::Term()}));
        derivation.focus_on_specification(0);
    }
    CHECK(derivation.program().statements().size() == length + 1);
    CHECK(derivation.refinement().uses().size() == length);
}

} // namespace
} // namespace uriel::tests
