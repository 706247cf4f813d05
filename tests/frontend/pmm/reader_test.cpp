#include "engine/b/rules/formulas/notation.hpp"
#include "frontend/pmm/reader.hpp"
#include "tests/support/rules.hpp"

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using engine::b::rules::Theory;

struct Read {
    std::vector<Theory> theories;
    frontend::Diagnostics errors;

    explicit Read(const std::string& text) {
        theories = frontend::pmm::read(frontend::SourceFile("rules.pmm", text), errors);
    }

    [[nodiscard]] std::string names(bool only_forward = false) const {
        std::string text;
        for (const Theory& theory : theories) {
            for (const auto& rule : theory) {
                text += rule.forward || !only_forward ? rule.name + " " : "";
            }
        }
        return text;
    }
};

TEST_CASE("the theory language has B's priorities", "[rules][pmm]") {
    const auto [written, bracketed] = GENERATE(table<const char*, const char*>({
        {"a => b => c", "(a => b) => c"},
        {"a or b & c", "(a or b) & c"},
        {"a _and b _or c", "(a & b) or c"},
        {"P == Q & R", "(P == Q) & R"},
        {"a = b == btrue", "(a = b) == btrue"},
        {"x /: A \\/ B", "(x /: A) \\/ B"},
        {"f : 1..8-->{0,1}>->>C", "f : (((1..8) --> {0, 1}) >->> C)"},
        {"v mod 4/2", "(v mod 4) / 2"},
        {"-a**2", "(-a) ** 2"},
        {"-128.. -1", "(-128)..(-1)"},
        {"%x.(P | E)(a) \\/ r~[S]", "((%x.(P | E))(a)) \\/ ((r~)[S])"},
        {"!x.not(P) & #(y,z).!w.(Q)", "(!x.(not(P))) & (#(y,z).(!w.(Q)))"},
        {"SET(x).(P)", "{x | P}"},
        {"{(1,2),(3,4)}", "{1 |-> 2, 3 |-> 4}"},
        {"[x := 1]P(y) & Q", "([x := 1](P(y))) & Q"},
        {"binhyp (2 <= p) & Q\\(a, b)", "(binhyp(2 <= p)) & (Q \\ (a, b))"},
        {"(r ; s || t) = <>", "((r ; s) || t) = {}"},
        {"rec(bb : 1, aa : xx$0)'aa + 1", "(rec(aa : xx$0, bb : 1)'aa) + 1"},
        {"SIGMA(x).(P | prj1(A, B)(x)) /* ; /* */ // ;", "SIGMA x.(P | (prj1(A, B))(x))"},
    }));
    CAPTURE(written);
    CHECK(formula(written) == formula(bracketed));
    CHECK(formula(to_string(formula(written))) == formula(written));
}

TEST_CASE("rules are numbered in their theory, and proof scripts are skipped", "[rules][pmm]") {
    const Read read("\xEF\xBB\xBFTHEORY User_Pass IS pp(rp.0 | 5) & ((( é \" \r\n END &\r\n"
                    "THEORY aa IS a = a; /* b = b; */ (r ; s) = t END & THEORY bb END & `cc &\n"
                    "THEORY aa IS btrue END");
    CHECK(read.errors.empty());
    CHECK(read.names() == "aa.1 aa.2 aa.1 ");
    CHECK(read.theories[1][0].line == 4);
    CHECK_THAT(read.theories[1][0].warnings.at(0), Catch::Contains("line 3"));
    CHECK(Read("/* nothing */").errors.empty());
}

TEST_CASE("a name, a comment or a proof script makes rules forward", "[rules][pmm]") {
    const Read read("THEORY User_Pass IS ar(one.2, Fwd) & pr(Tac(back, two)) END &"
                    "THEORY one IS P; P END & THEORY two IS P END & THEORY back IS P END &"
                    "THEORY OrderFwd IS P END & /* Forward rules */ THEORY three IS P END &"
                    "THEORY straightforward IS /* not forward */ P; /* forward */ P END");
    CHECK(read.names(true) == "one.2 two.1 OrderFwd.1 three.1 straightforward.2 ");
}

TEST_CASE("a malformed theory is reported at its place, and the others stay", "[rules][pmm]") {
    const auto [text, column, message] = GENERATE(table<std::string, int, const char*>({
        {"THEORY bad IS a + END", 19, "expected a formula, found `END`"},
        {"THEORY bad IS (a + b END", 22, "expected `)`"},
        {"THEORY bad IS a = b <=> c END", 21, "without brackets"},
        {"THEORY bad IS a b END", 17, "`;` or `END`"},
        {"THEORY bad IS a = \"b END", 19, "not closed"},
        {"THEORY bad IS a \xE2\x88\x88 b END", 17, "not part of the theory language"},
        {"THEORY bad IS %x.(P) END", 18, "predicate | expression"},
        {"THEORY bad IS prj1(A) END", 20, "two arguments"},
        {"THEORY IS a END", 8, "the name of a theory"},
        {"& THEORY bad END", 1, "expected `THEORY`"},
        {"THEORY bad END THEORY worse END", 16, "`&` between theories"},
        {"THEORY bad IS " + std::string(9000, '(') + " END", 515, "nested more than"},
    }));
    CAPTURE(text.substr(0, 40));
    const Read read("THEORY before IS btrue END &\n" + text + "\n& THEORY after IS btrue END");
    REQUIRE(read.errors.size() == 1);
    CHECK(read.errors[0].position.line == 2);
    CHECK(read.errors[0].position.column == column);
    CHECK_THAT(read.errors[0].message, Catch::Contains(message));
    CHECK(read.names() == "before.1 after.1 ");
}

TEST_CASE("a file that is cut short anywhere is refused", "[rules][pmm]") {
    const std::string text = "THEORY tt IS binhyp(!x.(x : {1, 2})) => /* c */ f[\"s\"] = [a] END";
    for (std::size_t length = 1; length < text.size(); ++length) {
        CAPTURE(length);
        CHECK(Read(text.substr(0, length)).errors.size() == 1);
    }
    CHECK_THAT(Read("THEORY tt IS a = a; END").errors.at(0).message, Catch::Contains("separates"));
}

} // namespace
} // namespace uriel::tests
