#include "engine/lucid/proof/queries.hpp"
#include "engine/lucid/run/watch.hpp"
#include "obligations/prover.hpp"
#include "tests/engine/lucid/support.hpp"
#include "tests/support/verify.hpp"

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::engine::lucid;
using namespace uriel::tests::lucid;
using Catch::Contains;
using obligations::Outcome;

namespace {

report::ItemResult verified(const std::string& body) {
    return tests::item_named(
        tests::verify_text("lucid p\n" + body + "\nend", "input.angel", {"--timeout", "1"}), "p");
}

std::string notes_of(const report::ItemResult& item) {
    std::string text;
    for (const report::ObligationResult& owed : item.obligations) {
        for (const std::string& note : owed.notes) {
            text += note + "\n";
        }
        for (const obligations::NamedValue& named : owed.counterexample) {
            text += named.name + "=" + named.value + " ";
        }
    }
    return text;
}

/// The exit status, and all that the command printed.
std::string command(const std::string& name, const std::string& body,
                    const std::vector<std::string>& more = {}) {
    const tests::TempFolder folder;
    std::vector<std::string> arguments{name, folder.write("p.angel", "lucid p\n" + body + "\nend"),
                                       "p"};
    arguments.insert(arguments.end(), more.begin(), more.end());
    const tests::Finished finished = tests::run_uriel(arguments);
    return fmt::format("{}\n{}{}", finished.status, finished.out, finished.err);
}

/// By the rules alone: the search for a failing run, which would come first, has no say here.
bool is_provable(const Program& program, const Condition& condition,
                 const std::vector<std::size_t>& premises, obligations::Prover& prover,
                 Dice& dice) {
    const auto proves = [&](const Query& query) {
        return prover.attempt({query.formula}, 0.02).outcome == Outcome::Proved;
    };
    const Effort effort{dice.one_in(2), dice.one_in(2), static_cast<int>(dice.below(3))};
    const Queries queries(program, {condition.formula}, premises, effort);
    const auto depth = static_cast<int>(dice.below(3));
    return depth == 0 ? proves(queries.directly())
                      : proves(queries.step(depth)) && proves(queries.base(0, depth));
}

bool is_falsified(const Program& program, Id formula, Dice& dice) {
    for (int runs = 0; runs < 6; ++runs) {
        const Scenario scenario = random_scenario(program, dice);
        Evaluator evaluator(program, scenario, 4'000);
        if (watch(program, {formula}, evaluator, 8).failure) {
            return true;
        }
    }
    return false;
}

} // namespace

TEST_CASE("Each of the paper's conditions on programs has its own error", "[lucid]") {
    const std::vector<std::pair<std::string, std::string>> faults = {
        {"x = 1\nx = 2", "3:1: `x` is already defined at line 2"},
        {"x = 1\nnext x = 2", "3:6: `x` is already defined"},
        {"first x = 1\nnext x = x\nfirst x = 2", "4:7: `x` is already defined"},
        {"first x = 1", "2:7: `x` has a `first` equation but no `next x"},
        {"next x = 1", "2:6: `x` has a `next` equation but no `first x"},
        {"input = 1", "2:1: `input` is given from outside"},
        {"first x = input\nnext x = x", "2:11: `first x` is one value"},
        {"next next x = 1", "2:11: expected `=`"},
        {"y = x\nbegin\nfirst x = 0\nnext x = x\nend", "4:7: `x` is also mentioned outside"},
        {"y = x\nbegin\nx = 0 fby 1\nend", "4:5: `x` is a global, so it is frozen"},
        {"y = x\nbegin begin\nx = 0\nend end", "4:1: `x` is mentioned at line 2, more than one"},
        {"latest x = 0 fby 1", "2:12: `x` is a global"},
        {"i = 0 fby 1\nj = latest i + i", "`i` is used in two loops"},
        {"i = 0 fby 1\nj = latest i + input", "3:16: the input `input` belongs to the outermost"},
        {"y = latest x\nbegin x = 1 end", "`latest` needs a loop around it"},
        {"x = forall k : Z @ k > 0", "2:5: an equation has no quantifier"},
        {"x = a => b", "2:5: `=>` tells undefined from true"},
        {"x = 0 fby x + 1\nassume x > 0", "3:8: an assumption is about the inputs, and `x`"},
        {"x = 1\nassume x = 2", "3:8: an assumption is about the inputs"},
        {"x = 0 fby true", "2:5: the sides of `fby` have different types: Z and Bool"},
        {"first x = 0\nnext x = true", "3:10: `x` and this value have different types"},
        {"y = x or true\nx = 1", "2:5: `or` takes Bool"},
        {"x = 1 asa 2", "2:5: the condition of `asa` is Bool, not Z"},
        {"x = 1 fby x / 2\ny = x mod 2", "3:5: `mod` takes"},
        {"x = 1\nclaim x", "3:7: an assertion is Bool, not Z"},
        {"x = 1 fby x / 2\neventually x < 0 by x", "3:21: a variant is an integer, not R"},
        {"x = f(1)", "2:5: unknown function `f`"},
        {"var x : Z\nx = 1", "2:5: `x` has an equation"},
        {"x = asa", "2:5: `asa` is a word of Lucid"},
        {"claim l: true\nclaim l: true", "3:7: the label `l` is already used"},
    };
    for (const auto& [body, wanted] : faults) {
        const frontend::Diagnostics errors = module_of(body).errors;
        INFO(body);
        REQUIRE(errors.size() == 1);
        CHECK_THAT(fmt::format("{}:{}: {}", errors[0].position.line, errors[0].position.column,
                               errors[0].message),
                   Contains(wanted));
    }
}

TEST_CASE("Types are inferred", "[lucid]") {
    const Program program = program_of("x = 1 fby (x + a / x) / 2  k = n mod 2 + 0.5  b = c or b\n"
                                       "e = v[n]  u = undefined  t = half(h)",
                                       "function half(r : R) : R = r / 2\n");
    std::string types;
    for (const char* name : {"x", "a", "k", "n", "c", "v", "u", "h"}) {
        types += program[*program.find(name)].type.to_string() + ";";
    }
    CHECK(types == "R;R;R;Z;Bool;array of Z;Z;R;");
}

TEST_CASE("Nothing that the evaluator falsifies can be proved", "[lucid]") {
    Dice dice(11);
    obligations::Prover prover({.solvers = obligations::SolverChoice::Z3});
    int proved = 0;
    int falsified = 0;
    for (int programs = 0; programs < 40; ++programs) {
        RandomText text(dice);
        std::string body = text.equations([&] { return text.assertion() + text.assertion(); });
        for (int assertions = 0; assertions < 4; ++assertions) {
            body += text.assertion();
        }
        const Program program = program_of(body);
        std::vector<std::size_t> premises;
        for (std::size_t position = 0; position < program.assertions.size(); ++position) {
            const Assertion& assertion = program.assertions[position];
            INFO(body << "at " << assertion.text);
            const bool is_false = is_falsified(program, assertion.statement, dice);
            const bool is_proved = std::ranges::all_of(assertion.owes, [&](const Condition& owed) {
                return is_provable(program, owed, premises, prover, dice);
            });
            REQUIRE_FALSE((is_false && is_proved));
            falsified += is_false ? 1 : 0;
            proved += is_proved ? 1 : 0;
            if (is_proved) {
                premises.push_back(position);
            }
        }
    }
    CHECK(proved > 20);
    CHECK(falsified > 20);
}

TEST_CASE("An unproved invariant shows which claims rest on it", "[lucid]") {
    const report::ItemResult item = verified("x = 0 fby x + 2\n"
                                             "invariant odd: x /= 7\n"
                                             "claim x + 1 /= 8\n"
                                             "claim next x > x");
    CHECK(item.status == report::Status::Unproved);
    CHECK(item.steps[0].status == report::Status::Unproved);
    CHECK(item.steps[1].status == report::Status::Unproved);
    CHECK(item.steps[2].status == report::Status::Verified);
    CHECK_THAT(item.steps[1].depends_on.back(), Contains("odd"));
    CHECK_THAT(notes_of(item), Contains("the step from a time t to t+1 breaks when x@t = 5"));
}

TEST_CASE("A refutation gives the inputs and the time", "[lucid]") {
    CHECK_THAT(notes_of(verified("x = 0 fby x + 1  invariant x < 1000")),
               Contains("at time 1000 it is false: x = 1000"));
    CHECK_THAT(notes_of(verified("x = first input fby 3 * x  claim x /= 9 * 4321")),
               Contains("input=38889 time=0") || Contains("input=12963 time=1") ||
                   Contains("input=4321 time=2"));
    CHECK_THAT(notes_of(verified("i = 0 fby i + 1  begin j = i fby j + 1  claim j < 2 end")),
               Contains("time=2 outer time=0"));
    CHECK_THAT(notes_of(verified("claim 1 div input <= 1")),
               Contains("it is undefined, as it divides by zero") && Contains("input=0"));
}

TEST_CASE("Assumptions that no input meets are warned of", "[lucid]") {
    const report::ItemResult item = verified("assume input > 0 & next input < 0  claim false");
    CHECK(item.status == report::Status::Verified);
    REQUIRE(item.warnings.size() == 1);
    CHECK_THAT(item.warnings[0], Contains("no input meets the assumptions"));
}

TEST_CASE("`uriel run` prints a Lucid program's output, or a table", "[lucid]") {
    const std::string root = "assume first input >= 0  i = 0 fby i + 1\n"
                             "output = i asa next i * next i > first input";
    CHECK(command("run", root, {"input=17"}) == "0\noutput = 4\n");
    CHECK(
        command("run", "s = 0 fby s + input", {"input=[5,20]", "--times", "4"}) ==
        "0\ntime  input   s\n   0      5   0\n   1     20   5\n   2     20  25\n   3     20  45\n");
    CHECK_THAT(command("run", root, {"input=-1"}), Contains("1\n") && Contains("do not meet"));
    CHECK_THAT(command("run", root), Contains("2\n") && Contains("needs input="));
    CHECK_THAT(command("run", root, {"input=true"}), Contains("takes a value of type Z"));
    CHECK_THAT(command("run", root, {"input=1", "i=2"}), Contains("`i` has an equation"));
    CHECK_THAT(command("run", "x = y + 1  y = x  output = first x"),
               Contains("1\noutput = undefined") && Contains("is circular"));
    CHECK_THAT(command("run", "x = 0 fby x + 2  output = 0 asa x eq 7", {"--fuel", "1000"}),
               Contains("1\n") && Contains("the fuel ran out before the condition of `asa`"));
}

TEST_CASE("`uriel test` checks a Lucid program's claims on generated inputs", "[lucid]") {
    const std::string sum = "assume input >= 0  s = 0 fby s + input\n";
    CHECK_THAT(command("test", sum + "claim s >= 0"), Catch::StartsWith("0\n"));
    CHECK_THAT(command("test", sum + "claim s < 50"),
               Catch::StartsWith("1\n") && Contains("`claim s < 50` fails: at time"));
}
