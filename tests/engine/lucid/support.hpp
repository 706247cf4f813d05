#pragma once

#include "engine/lucid/run/evaluator.hpp"
#include "engine/semantics/testing/values.hpp"
#include "frontend/angel/module.hpp"

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include <fmt/core.h>

namespace uriel::tests::lucid {

using engine::lucid::Id;
using engine::lucid::Program;
using engine::lucid::Scenario;
using engine::semantics::Dice;

inline frontend::angel::Module module_of(const std::string& body, const std::string& above = "") {
    return frontend::angel::read_module(std::make_shared<const frontend::SourceFile>(
        "input.angel", above + "lucid p\n" + body + "\nend\n"));
}

/// Throws at an error in the text.
inline Program program_of(const std::string& body, const std::string& above = "") {
    const frontend::angel::Module module = module_of(body, above);
    if (!module.errors.empty()) {
        throw std::runtime_error(module.errors[0].message + " in\n" + body);
    }
    return *module.items.back().as<Program>();
}

/// Short histories of small values.
inline Scenario random_scenario(const Program& program, Dice& dice) {
    Scenario scenario;
    for (const Id input : program.inputs) {
        const bool is_number = program[input].type.is_numeric();
        for (std::int64_t length = dice.between(1, 4); length > 0; --length) {
            scenario.inputs[input].values.push_back(
                is_number ? logic::Value::of_number(dice.between(-2, 3))
                          : logic::Value::of_bool(!dice.one_in(3)));
        }
    }
    return scenario;
}

/// Writes well-typed programs with every operator, in which circles, undefined values and loops
/// that never end are common.
class RandomText {
public:
    explicit RandomText(Dice& dice) : dice_(dice) {}

    /// Defines the integers `x`, `y` and `z` and the truth value `p` from the inputs `a` and `c`.
    /// `inside` is asked for what else stands in the nested loop, if there is one.
    template <class Inside> std::string equations(const Inside& inside) {
        numbers_ = {"x", "y", "z", "x", "y", "a"};
        truths_ = {"p", "c"};
        std::string text = fmt::format("var a : Z var c : Bool\nx = {}\ny = {}\np = {}\n",
                                       recurrence("x"), recurrence("y"), truth(2));
        if (dice_.one_in(2)) {
            return text + fmt::format("z = {}\n", dice_.one_in(2) ? number(3) : search("x"));
        }
        numbers_.insert(numbers_.end(), {"j", "j", "j"});
        text += fmt::format("begin\nj = {}\nz = {}\n", recurrence("j"), search("j"));
        text += inside() + "end\nw = z\n";
        numbers_.resize(numbers_.size() - 3);
        return text;
    }

    std::string equations() {
        return equations([] { return std::string(); });
    }

    std::string assertion() {
        const char* keyword = dice_.one_in(2) ? "claim" : "invariant";
        if (dice_.one_in(6)) {
            return fmt::format("eventually {} by {}\n", comparison(0), number(1));
        }
        return fmt::format("{} {}\n", keyword, formula(2));
    }

private:
    std::string pick(const std::vector<std::string>& choices) { return dice_.among(choices); }

    /// Fills each `#` with a number, each `?` with a truth value, and each `$` with a formula.
    std::string fill(const std::vector<std::string>& shapes, int depth) {
        std::string text = "(";
        for (const char letter : pick(shapes)) {
            switch (letter) {
            case '#': text += number(depth); break;
            case '?': text += truth(depth); break;
            case '$': text += formula(depth); break;
            default: text += letter;
            }
        }
        return text + ")";
    }

    std::string recurrence(const std::string& name) {
        return fill({"0 fby " + name + " + 1", "# fby " + name + " + #", "1 fby #", "# fby #",
                     "3 fby " + name + " - 1", "0 fby if ? then " + name + " else #", "#"},
                    dice_.one_in(3) ? 2 : 0);
    }

    std::string search(const std::string& counter) {
        return fill({"# asa " + counter + " > 2", "# asa " + counter + " <= #", "# asa ?"}, 1);
    }

    std::string number(int depth) {
        if (depth == 0 || dice_.one_in(4)) {
            return dice_.one_in(3) ? std::to_string(dice_.below(4)) : pick(numbers_);
        }
        return fill({"# + #", "# - #", "2 * #", "6 div #", "# mod 3", "first #", "next #",
                     "# fby #", "# asa ?", "if ? then # else #", "if ? then # else undefined"},
                    depth - 1);
    }

    std::string comparison(int depth) { return fill({"# < #", "# >= #", "# eq #"}, depth); }

    std::string truth(int depth) {
        if (depth == 0) {
            return dice_.one_in(3) ? pick(truths_) : comparison(0);
        }
        return fill({"# < #", "# eq #", "not ?", "? or ?", "? & ?", "hitherto ?", "next ?",
                     "? fby ?", "true asa ?"},
                    depth - 1);
    }

    std::string formula(int depth) {
        if (depth == 0) {
            return fill({"# = #", "# /= #", "# >= 0", "# <= 3", "?", "# = undefined", "? = ?"},
                        dice_.one_in(3) ? 1 : 0);
        }
        return fill({"$", "$", "$ => $", "$ or $", "not $", "hitherto ? => $", "next $",
                     "exists k : Z | 0 <= k < 3 @ # >= k", "forall k : N | k < # @ 6 div k > #"},
                    depth - 1);
    }

    Dice& dice_;
    std::vector<std::string> numbers_;
    std::vector<std::string> truths_;
};

} // namespace uriel::tests::lucid
