#include "frontend/smtlib/reader.hpp"
#include "logic/deep_stack.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/temp_folder.hpp"

#include <random>

#include <catch2/catch.hpp>
#include <fmt/format.h>

using namespace uriel;

namespace {

frontend::Loaded loaded(const std::string& text) {
    frontend::Loaded result;
    logic::with_deep_stack([&] {
        result = frontend::smtlib::load_script(
            std::make_shared<const frontend::SourceFile>("a.smt2", text));
    });
    return result;
}

std::string error_in(const std::string& text) {
    const frontend::Diagnostics errors = loaded(text).errors;
    return errors.empty() ? ""
                          : fmt::format("{}:{}: {}", errors[0].position.line,
                                        errors[0].position.column, errors[0].message);
}

} // namespace

TEST_CASE("A malformed script gets an error at its place", "[smtlib]") {
    const auto [text, error] = GENERATE(table<std::string, std::string>({
        {"(assert (and true", "1:9: this `(` is never closed"},
        {"(check-sat))", "1:12: this `)` closes nothing"},
        {"(declare-const |x Int)", "1:16: this `|` is never closed"},
        {"(assert (= 1x 1))", "1:12: `1x` is no number"},
        {"(assert (< -1 0))", "1:12: a negative number is written `(- 1)`"},
        {"\n  (assert y)", "2:11: unknown name `y`"},
        {"(frobnicate)", "1:2: unknown command `frobnicate`"},
        {"(assert 3)", "1:9: expected a term of sort `Bool`, not `Int`"},
        {"(assert (not true true))", "1:10: `not` takes 1 argument, not 2"},
        {"(assert (= (div 1.5 2) 0))", "1:17: expected a term of sort `Int`, not `Real`"},
        {"(declare-const x Integer)", "1:18: unknown sort `Integer`"},
        {"(declare-const x (Array Int))", "1:18: the sort `Array` takes 2 arguments, not 1"},
        {"(declare-const x Int)(declare-const x Int)", "1:37: `x` is already declared"},
        {"(push 1)(declare-const x Bool)(pop 1)(assert x)", "1:46: unknown name `x`"},
        {"(push 2)(pop 3)", "1:9: there is no level left to pop"},
        {"(define-fun f ((x Int)) Int (f x))", "1:30: unknown name `f`"},
        {"(assert (let ((x true) (x true)) x))", "1:25: `x` is bound twice"},
        {"(assert (forall ((x Bool)) (! x :named n)))", "1:33: a term that is named cannot hold"},
        {"(declare-datatype S ((s (t S))))", "1:1: `S` has no finite value"},
        {"(declare-datatypes ((A 0) (B 0)) (((a (x B))) ((b (y A)))))",
         "1:1: `A` has no finite value"},
        {"(declare-datatype C ((r) (g)))(assert (match r ((r true))))",
         "1:39: the cases of this `match`"},
        {"(declare-datatype O (par (T) ((no))))(assert (= no no))",
         "1:49: the arguments do not show"},
    }));
    CHECK_THAT(error_in(text), Catch::StartsWith(error));
}

TEST_CASE("A script's limits are errors", "[smtlib]") {
    const auto negations = [](int count) {
        std::string text = "(assert ";
        for (int each = 0; each < count; ++each) {
            text += "(not ";
        }
        return text + "true" + std::string(static_cast<std::size_t>(count) + 1, ')');
    };
    CHECK(error_in(negations(9'999)).empty());
    CHECK_THAT(error_in(negations(10'000)), Catch::Contains("nested more than 10000 deep"));

    std::string doubling = "(declare-const x Int)(assert ";
    for (int each = 0; each < 40; ++each) {
        doubling += "(let ((x (+ x x))) ";
    }
    CHECK_THAT(error_in(doubling + "(= x 0)" + std::string(41, ')')),
               Catch::Contains("20,000,000") || Catch::Contains("20000000"));
}

TEST_CASE("Each question before an error or an `exit` is a task", "[smtlib]") {
    CHECK(loaded("(check-sat)(prove true)(assert)(check-sat)").tasks.size() == 2);
    CHECK(loaded("(check-sat)(exit)(check-sat").tasks.size() == 1);
    CHECK(error_in("(set-info :source |a ) ( b|)(echo \"say \"\")\"\"\")(exit)(").empty());
}

TEST_CASE("A damaged script is read or refused, and nothing else", "[smtlib]") {
    std::mt19937 random(16);
    std::size_t refused = 0;
    for (const char* name : {"core", "arrays", "datatypes", "tip", "recursion"}) {
        const std::string whole =
            tests::read_file(tests::source_path(fmt::format("tests/cases/smtlib/{}.smt2", name)));
        for (int trial = 0; trial < 60; ++trial) {
            // A word or a bracket takes the place of another, so that most of the text stays sound.
            const auto word_at = [&] {
                const std::size_t start =
                    whole.find_first_of(" (", random() % (whole.size() - 40)) + 1;
                return std::pair(start, whole.find_first_of(" )\n", start) - start);
            };
            const auto [from, taken] = word_at();
            const auto [to, lost] = word_at();
            const frontend::Diagnostics errors =
                loaded(std::string(whole).replace(to, lost, whole, from, taken)).errors;
            refused += errors.size();
            CHECK((errors.empty() || (errors[0].position.line >= 1 && !errors[0].message.empty())));
        }
    }
    CHECK(refused > 50);
}
