#include "engine/lucid/run/scenarios.hpp"
#include "engine/lucid/run/watch.hpp"
#include "tests/engine/lucid/support.hpp"

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::engine::lucid;
using namespace uriel::tests::lucid;
using logic::Value;

namespace {

/// The first values of `x`.
std::string history(const std::string& body, Time count = 1, std::uint64_t fuel = 200'000) {
    const Program program = program_of(body);
    const Scenario none;
    Evaluator evaluator(program, none, fuel);
    std::string text;
    for (Time time = 0; time < count; ++time) {
        evaluator.refuel(fuel);
        text += (time == 0 ? "" : " ") + to_string(evaluator.at(*program.find("x"), time));
    }
    return text;
}

std::size_t memory_after(const std::string& body, Time iterations) {
    const Program program = program_of(fmt::format(fmt::runtime(body), iterations));
    const Scenario none;
    Evaluator evaluator(program, none, 200 * static_cast<std::uint64_t>(iterations));
    REQUIRE(evaluator.at(*program.find("x"), 0).known());
    return evaluator.remembered();
}

/// The least fixed point as the paper defines it: all streams start undefined, and the equations
/// are applied until nothing changes. Times past a window stay undefined. For one level of nesting.
class Iteration {
public:
    static constexpr Time window = 9;

    Iteration(const Program& program, const Scenario& scenario)
        : program_(program), scenario_(scenario), table_(program.streams.size() * window * window) {
        for (bool changed = true; changed;) {
            changed = false;
            for (std::size_t cell = 0; cell < table_.size(); ++cell) {
                const auto id = static_cast<Id>(cell % program.streams.size());
                const auto times = static_cast<Time>(cell / program.streams.size());
                if (!table_[cell] && (times < window || program[id].depth > 0)) {
                    table_[cell] = apply(id, times % window, times / window);
                    changed = changed || table_[cell].has_value();
                }
            }
        }
    }

    using Cell = std::optional<Value>;

    [[nodiscard]] Cell at(Id id, Time time, Time outer = 0) const {
        const auto row = static_cast<std::size_t>(outer * window + time);
        return time < window ? table_[row * program_.streams.size() + id] : std::nullopt;
    }

private:
    static bool is(const Cell& cell, bool truth) { return cell && cell->truth() == truth; }

    static Cell kleene(bool decisive, const Cell& a, const Cell& b) {
        if (is(a, decisive) || is(b, decisive)) {
            return Value::of_bool(decisive);
        }
        return a ? b : a;
    }

    [[nodiscard]] Cell apply(Id id, Time time, Time outer) const {
        const Stream& stream = program_[id];
        const auto operand = [&](std::size_t which, Time when) {
            return at(stream.operands[which], when, outer);
        };
        switch (stream.form) {
        case Form::Value: return value_of(stream.term, {});
        case Form::Input: return scenario_.inputs.at(id).at(time);
        case Form::Variable: return operand(0, time);
        case Form::Strict: return strict(stream, operand(0, time), operand(1, time));
        case Form::Not:
            return operand(0, time) ? Cell(Value::of_bool(is(operand(0, time), false))) : Cell();
        case Form::And:
        case Form::Or: return kleene(stream.form == Form::Or, operand(0, time), operand(1, time));
        case Form::If:
            return operand(0, time) ? operand(is(operand(0, time), true) ? 1 : 2, time) : Cell();
        case Form::First: return operand(0, 0);
        case Form::Next: return operand(0, time + 1);
        case Form::Fby: return time == 0 ? operand(0, 0) : operand(1, time - 1);
        case Form::Hitherto:
            return time == 0 ? Value::of_bool(true)
                             : kleene(false, at(id, time - 1, outer), operand(0, time - 1));
        case Form::Asa: {
            Time first = 0;
            while (is(operand(1, first), false)) {
                ++first;
            }
            return is(operand(1, first), true) ? operand(0, first) : Cell();
        }
        case Form::Latest: return at(stream.operands[0], outer);
        case Form::Exit: return at(stream.operands[0], 0, time);
        default: return std::nullopt;
        }
    }

    static Cell value_of(logic::Term term, const logic::Valuation& values) {
        return logic::Evaluator(values).evaluate(term);
    }

    [[nodiscard]] Cell strict(const Stream& stream, const Cell& a, const Cell& b) const {
        const logic::Type type = program_[stream.operands[0]].type;
        return a && b
                   ? value_of(stream.term, {{placeholder(0, type), *a}, {placeholder(1, type), *b}})
                   : Cell();
    }

    const Program& program_;
    const Scenario& scenario_;
    std::vector<Cell> table_;
};

struct Rule {
    std::vector<std::string> premises;
    std::string conclusion;
};

struct Tally {
    int confirmed = 0;
    int falsified = 0;
};

/// Tries the rule on streams that soon settle, so that a window of times stands for all of them.
Tally try_rule(const Rule& rule) {
    std::string body =
        "X = if x_known then x else undefined  Y = if y_known then y else undefined\n"
        "P = if p_known then p else undefined  Q = if q_known then q else undefined\n"
        "R = if r_known then r else undefined  var p, q, r : Bool\n";
    for (const std::string& premise : rule.premises) {
        body += "claim " + premise + "\n";
    }
    const Program program = program_of(body + rule.conclusion);
    Dice dice(7);
    Tally tally;
    for (int draws = 0; draws < 2000 && tally.confirmed < 60 && tally.falsified == 0; ++draws) {
        const Scenario scenario = random_scenario(program, dice);
        Evaluator evaluator(program, scenario, 0);
        const auto observe = [&](const Assertion& assertion) {
            evaluator.refuel(3'000);
            return watch(program, assertion.owes[0], evaluator, 8);
        };
        const auto holds = [&](const Assertion& assertion) {
            const Observation seen = observe(assertion);
            return !seen.failure && !seen.undecided;
        };
        if (std::all_of(program.assertions.begin(), program.assertions.end() - 1, holds)) {
            tally.confirmed += holds(program.assertions.back()) ? 1 : 0;
            tally.falsified += observe(program.assertions.back()).failure ? 1 : 0;
        }
    }
    return tally;
}

void check_valid(const std::vector<Rule>& rules) {
    for (const Rule& rule : rules) {
        INFO(rule.conclusion);
        const Tally tally = try_rule(rule);
        CHECK(tally.falsified == 0);
        CHECK(tally.confirmed >= 20);
    }
}

} // namespace

TEST_CASE("Streams have the values that the paper gives them", "[lucid]") {
    CHECK(history("i = 0 fby i + 1  first x = 0  next x = x + i * i", 5) == "0 0 1 5 14");
    CHECK(history("i = 0 fby i + 1  y = 0 fby y + i * i  x = y asa i > 3", 2) == "14 14");
    CHECK(history("x = 0 fby 1 fby x + next x", 8) == "0 1 1 2 3 5 8 13");
    CHECK(history("i = 0 fby i + 1  x = hitherto (i < 2)", 5) == "true true true false false");
    CHECK(history("i = 0 fby i + 1  x = first next next i + next i", 3) == "3 4 5");
    CHECK(history("x = 1 fby x / 2", 3) == "1 0.5 0.25");
    CHECK(history("i = 0 fby i + 1  x = if i > 1 then i else -1 asa i eq 3") == "3");
}

TEST_CASE("Undefined values spread only through strict operators", "[lucid]") {
    CHECK(history("i = 2 fby i - 1  x = 6 div i", 4) == "3 6 undefined -6");
    CHECK(history("x = true or undefined") == "true");
    CHECK(history("x = undefined or true") == "true");
    CHECK(history("x = undefined & false") == "false");
    CHECK(history("x = undefined or false") == "undefined");
    CHECK(history("x = undefined eq undefined") == "undefined");
    CHECK(history("x = if true then 1 else undefined") == "1");
    CHECK(history("x = hitherto (undefined fby false)", 3) == "true undefined false");
    CHECK(history("x = 1 asa (false fby undefined fby true)") == "undefined");
    CHECK(history("x = 1 asa false") == "undefined");
}

TEST_CASE("A connective answers though one side never does", "[lucid]") {
    const std::string loops = "i = 0 fby i + 1  never = true asa i < 0  late = true asa i > 900\n";
    CHECK(history(loops + "x = never or true") == "true");
    CHECK(history(loops + "x = true or never") == "true");
    CHECK(history(loops + "x = never or late") == "true");
    CHECK(history(loops + "x = (never or never) & (never & not late)") == "false");
    CHECK(history(loops + "c = true fby (never or c)  x = c asa i eq 100") == "true");
    CHECK(history(loops + "x = never or false") == "?");
    CHECK(history("y = if false then true else next y  x = y or true") == "true");
}

TEST_CASE("A value that is not needed cannot stop a recurrence", "[lucid]") {
    const std::string clock = "i = 0 fby i + 1  x = y asa i eq 60\n";
    CHECK(history(clock + "y = 0 fby if i eq 40 then 7 else y + (0 asa i < 0)") == "?");
    CHECK(history(clock + "y = 0 fby if i < 40 then y + (0 asa i < 0) else i") == "59");
    CHECK(history(clock + "y = 0 fby if i eq 40 then 7 else if i < 40 then y + (0 asa i < 0) "
                          "else y + 1") == "26");
}

TEST_CASE("A circular definition is undefined, unless another way leads to a value", "[lucid]") {
    CHECK(history("x = x + 1") == "undefined");
    CHECK(history("x = next x") == "undefined");
    CHECK(history("x = 0 fby next x", 2) == "0 undefined");
    CHECK(history("x = y or true  y = x") == "true");
    CHECK(history("z = y or true  y = z  x = z & y") == "true");
    CHECK(history("i = 0 fby i + 1  x = if i eq 1 then x else i", 3) == "0 undefined 2");
    CHECK(history("i = 0 fby i + 1  y = 0 fby y + x  x = y asa i > 100") == "undefined");
}

TEST_CASE("A recurrence is total only if each of its cycles leads to an earlier time", "[lucid]") {
    const auto is_total = [](const std::string& body) {
        const Program program = program_of(body);
        return program[*program.find("x")].traits.total;
    };
    CHECK(is_total("x = 0 fby x div 2"));
    CHECK(is_total("x = 0 fby x + y  y = 1 fby y + next x"));
    CHECK(is_total("x = 0 fby r  begin j = x fby j + 1  r = first next next j end"));
    CHECK_FALSE(is_total("x = 0 fby x + next y  y = 1 fby y + next x"));
    CHECK_FALSE(is_total("x = 0 fby first next x"));
    CHECK_FALSE(is_total("x = 0 fby r  begin j = x fby next j  r = first next j end"));
    CHECK_FALSE(is_total("x = 1 fby 2 div x"));
}

TEST_CASE("Loops nest, with `begin` or with `latest`", "[lucid]") {
    CHECK(history("n = 0 fby n + 1  x = t\n"
                  "begin i = 0 fby i + 1  s = 0 fby s + next i  t = s asa i eq n end",
                  5) == "0 1 3 6 10");
    CHECK(history("n = 0 fby n + 1  i = 0 fby i + 1  s = 0 fby s + next i\n"
                  "latest x = s asa i eq latest n",
                  5) == "0 1 3 6 10");
    CHECK(history("x = 1 fby y  begin begin z = 2 * x end  y = first z + 1 end", 4) == "1 3 7 15");
    CHECK(history("n = 0 fby n + 1  x = a + b  begin a = 10 * next n  b = latest next n end", 2) ==
          "1 12");
}

TEST_CASE("Long loops need neither stack nor memory", "[lucid]") {
    for (const std::string body :
         {"i = 0 fby i + 1  s = 0 fby i + s  x = s asa i eq {}",
          "i = 0 fby i + 1  x = hitherto (i >= 0) asa i eq {}",
          "i = 0 fby i + 1  s = 0 fby s + i  t = 0 fby if i mod 100 eq 0 then s else t\n"
          "x = t asa i eq {}",
          "i = 0 fby i + 1  s = 0 fby r  x = s asa i eq {}\n"
          "begin j = 0 fby j + 1  r = s + j asa j eq 2 end"}) {
        INFO(body);
        CHECK(memory_after(body, 2'000) == memory_after(body, 20'000));
    }
    CHECK(history("i = 0 fby i + 1  x = if i eq 20000 then 0 else 1 + next x", 1, 5'000'000) ==
          "20000");
}

TEST_CASE("Demands meet the least fixed point of random programs", "[lucid]") {
    Dice dice(3);
    int compared = 0;
    for (int programs = 0; programs < 200; ++programs) {
        const std::string body = RandomText(dice).equations();
        INFO(body);
        const Program program = program_of(body);
        const Scenario scenario = random_scenario(program, dice);
        const Iteration iteration(program, scenario);
        Evaluator evaluator(program, scenario, 0);
        for (int demands = 0; demands < 12; ++demands) {
            const Id id = *program.find(dice.among<std::string>({"x", "y", "z", "p"}));
            const Time time = dice.between(0, Iteration::window - 1);
            const Iteration::Cell expected = iteration.at(id, time);
            evaluator.refuel(expected ? 5'000'000 : 3'000);
            const Sample sample = evaluator.at(id, time);
            INFO(program[id].name << " at " << time);
            CHECK_FALSE((program[id].traits.total && sample.status == Status::Undefined));
            CHECK_FALSE((program[id].traits.never_defined && expected));
            if (expected) {
                CHECK(to_string(sample) == expected->to_string());
                ++compared;
            }
        }
    }
    CHECK(compared > 300);
}

TEST_CASE("The paper's axioms hold of the evaluator", "[lucid]") {
    std::vector<Rule> axioms;
    for (const std::string axiom :
         {"X = Y or not X = Y",
          "(P = true) = ((not not P) = true) & (P = false) = ((not P) = true)",
          "first first X = first X & next first X = first X",
          "first (X fby Y) = first X & next (X fby Y) = Y",
          "first hitherto P = true & next hitherto P = (P & hitherto P)",
          "(X asa P) = (if first P then first X else (next X asa next P))",
          "(X asa P) = (X asa P & hitherto not P)",
          "first (X asa P) = (X asa P)",
          "P & hitherto not P => (X asa P) = X",
          "eventually P => (first X asa P) = first X",
          "(if true then X else Y) = X & (if false then X else Y) = Y",
          "eventually P = eventually (P & hitherto not P)",
          "eventually P = (if first P then true else eventually next P)",
          "first (X * Y < 2 or P) = (first X * first Y < 2 or first P)",
          "next (X * Y < 2 or P) = (next X * next Y < 2 or next P)",
          "latest (X * Y < 2 or P) = (latest X * latest Y < 2 or latest P)",
          "next (exists k : N | k < 3 @ X eq k) = (exists k : N | k < 3 @ next X eq k)",
          "eventually P => (X + Y asa P) = (X asa P) + (Y asa P)",
          "latest X = first latest X",
          "(undefined => false) & not (P => Q) = undefined or P = true"}) {
        axioms.push_back({{}, "claim (" + axiom + ")"});
    }
    check_valid(axioms);
}

TEST_CASE("The paper's rules hold of the evaluator", "[lucid]") {
    check_valid({
        {{"P", "Q"}, "claim P & Q"},
        {{"P & Q"}, "claim Q"},
        {{"P"}, "claim Q or P"},
        {{"P => R", "Q => R", "P or Q"}, "claim R"},
        {{"P => Q", "P"}, "claim Q"},
        {{"P = true"}, "claim P"},
        {{"P = Q", "next P"}, "claim next Q"},
        {{"forall k : N | k < 3 @ X < k + 3"}, "claim X < 4"},
        {{"X eq 1"}, "claim exists k : N | k < 3 @ X eq k"},
        {{"P"}, "claim first P & next P"},
        {{"first P", "P => next P"}, "claim P"},
        {{"P & hitherto not P => first Q", "eventually P"}, "claim first Q"},
        {{"P => not hitherto (P = false)"}, "claim (X asa P) = undefined"},
        {{"X = next X"}, "claim X = first X"},
        {{"first (X eq X)"}, "V = first X fby V - 1 - abs(y)  claim eventually V <= 0"},
        {{"X < Y"}, "claim latest X < latest Y"},
        {{"latest X < latest Y"}, "claim X < Y"},
        {{"X < 2"}, "begin claim X < 2 & X = first X end"},
    });
}

TEST_CASE("What the paper says is no rule does not hold of the evaluator", "[lucid]") {
    for (const Rule& rule : std::vector<Rule>{{{}, "claim P or not P"},
                                              {{}, "claim (P => Q) => not P or Q"},
                                              {{}, "claim P => next P"},
                                              {{}, "claim next P & P = Q => next Q"},
                                              {{"P <=> Q"}, "claim P = Q"},
                                              {{}, "claim (first X asa P) = first X"}}) {
        INFO(rule.conclusion);
        CHECK(try_rule(rule).falsified > 0);
    }
}

TEST_CASE("Histories are read as they are written", "[lucid]") {
    const auto again = [](const std::string& text) {
        const std::optional<History> read = parse_history(text, logic::Type::integer());
        return read ? to_string(*read) + " " + read->at(5).to_string() : "none";
    };
    CHECK(again("7") == "7 7");
    CHECK(again("[3,1,2,2]") == "[3, 1, 2] 2");
    CHECK(again("[1, 3, ...]") == "[1, 3, 5, ...] 11");
    CHECK(again("[]") == "none");
    CHECK(again("true") == "none");
}
