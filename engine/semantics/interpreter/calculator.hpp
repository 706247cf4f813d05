#pragma once

#include "engine/semantics/interpreter/interpreter.hpp"
#include "engine/semantics/interpreter/listing.hpp"

#include <compare>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace uriel::engine::semantics {

/// Ends a run before its final state.
class Stopped : public std::runtime_error {
public:
    Stopped(Ending how, const std::string& why) : std::runtime_error(why), ending(how) {}

    Ending ending;
};

struct Cell {
    logic::Value value;
    const Target* unstarted = nullptr; ///< a local that has been neither read nor assigned

    bool operator==(const Cell& other) const = default;
    std::strong_ordering operator<=>(const Cell& other) const = default;
};
using Cells = std::vector<Cell>;

/// Gives compiled expressions their values, from left to right. Throws `Stopped`.
class Calculator {
public:
    Calculator(logic::Valuation constants, std::uint64_t fuel);
    Calculator(const Calculator&) = delete;
    Calculator& operator=(const Calculator&) = delete;

    void read_from(const Cells& cells) { cells_ = &cells; }
    logic::Value value(const Expression& expression);
    logic::Number number(const Expression& expression);
    bool truth(const Expression& expression);
    /// Stops the run unless the value lies in the target's type.
    void check(const logic::Value& value, const Target& target);
    /// The same for the value of any term.
    void check(const logic::Value& value, const Constraint& constraint, logic::Term term);
    bool admits(const logic::Value& value, const Constraint& constraint);
    /// The domain with numerals for its array lengths.
    logic::Domain measured(const Constraint& constraint);

    [[nodiscard]] std::uint64_t fuel() const { return fuel_; }
    void refuel(std::uint64_t fuel) { fuel_ = fuel; }
    void spend(std::uint64_t amount) {
        if (amount > fuel_) {
            run_dry();
        }
        fuel_ -= amount;
    }

private:
    /// Copies nothing when the value is in a cell; `spare` holds any other.
    const logic::Value& place(const Expression& expression, logic::Value& spare);
    logic::Number arithmetic(const Expression& expression);
    logic::Number partial_arithmetic(const Expression& expression, const logic::Number& left,
                                     const logic::Number& right);
    logic::Number charged(logic::Number result);
    bool relation(const Expression& expression);
    logic::Value calculated(const Expression& expression);
    logic::Value evaluated(const Expression& expression);
    std::optional<logic::Value> evaluate(logic::Term term);
    bool meets(const logic::Value& value, const Constraint& constraint, std::size_t level);
    [[noreturn]] void run_dry();

    const Cells* cells_ = nullptr;
    logic::Valuation names_;
    logic::Evaluator evaluator_;
    std::uint64_t fuel_;
};

/// Stops the run when the index is outside the array, which `term` names.
std::size_t position_in(const logic::Value& array, const logic::Number& index, logic::Term term);

} // namespace uriel::engine::semantics
