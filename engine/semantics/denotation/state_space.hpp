#pragma once

#include "engine/program/scope.hpp"
#include "engine/semantics/denotation/choices.hpp"
#include "logic/values/evaluator.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

namespace uriel::engine::denotation {

/// What makes every type finite. Numbers are the integers between the bounds.
struct Carrier {
    std::int64_t least = -1;
    std::int64_t greatest = 1;
    std::int64_t longest_array = 2; ///< where the length is not a numeral
    std::int64_t members = 2;       ///< of a declared type
    std::size_t most_states = 100'000;

    /// In order. A length that is not a numeral is taken for any length, and a subset type for its
    /// base. Sets, bags and maps have as many items as arrays, and recursive types nest as deeply.
    [[nodiscard]] std::vector<logic::Value> values(const logic::Domain& domain) const;
    /// Unspecified numbers are 0: the laws are sound whatever they are.
    [[nodiscard]] logic::EvaluatorOptions evaluation() const;
};

/// All the states of some declarations, numbered so that the state of the outer ones is the
/// remainder by their space's size. Throws `logic::LimitExceeded` when there are too many.
class StateSpace {
public:
    /// Of all the scope's constants and variables.
    StateSpace(const Scope& scope, const Carrier& carrier);
    [[nodiscard]] StateSpace extended(const Declarations& declarations) const;

    [[nodiscard]] const Carrier& carrier() const { return carrier_; }
    [[nodiscard]] State size() const { return static_cast<State>(is_possible_.size()); }
    /// Whether its values lie in their declared types, and its constants their properties.
    [[nodiscard]] bool is_possible(State state) const { return is_possible_[state] != 0; }

    /// One for each declaration, outermost first, hidden ones included.
    struct Slot {
        logic::Term name;
        std::vector<logic::Value> values;
        State stride = 1;
        State count = 1;

        [[nodiscard]] State digit(State state) const { return state / stride % count; }
        [[nodiscard]] const logic::Value& value(State state) const { return values[digit(state)]; }
        [[nodiscard]] State with_digit(State state, State other) const {
            return state - digit(state) * stride + other * stride;
        }
        /// Nothing when the value is none of this slot's.
        [[nodiscard]] std::optional<State> with_value(State state, const logic::Value& value) const;
    };
    /// The innermost one of a name or an initial variable.
    [[nodiscard]] const Slot& slot(logic::Term name) const;
    [[nodiscard]] const std::vector<std::shared_ptr<const Slot>>& slots() const { return slots_; }
    [[nodiscard]] logic::Valuation valuation(State state) const;

private:
    void declare(const logic::Declaration& declaration);

    Carrier carrier_;
    std::vector<std::shared_ptr<const Slot>> slots_;
    std::vector<std::uint8_t> is_possible_{1};
};

/// A term's value in each state, computed once for each setting of the names in it.
class TermReader {
public:
    TermReader(const StateSpace& space, logic::Term term);
    TermReader(const TermReader&) = delete;
    TermReader& operator=(const TermReader&) = delete;

    /// As in a specification, where initial variables are read in `start`. Throws
    /// `logic::LimitExceeded` when the evaluator cannot tell.
    bool holds(State start, State now);
    const logic::Value& value(State state);
    /// As in code: null when a partial operator is used outside its domain.
    const logic::Value* defined_value(State state);

private:
    struct Reading {
        logic::Value value;
        bool is_defined = false;
    };
    struct Source {
        logic::Term name;
        const StateSpace::Slot* slot;
        bool is_initial;
    };
    const Reading& read(State start, State now);

    logic::Term term_;
    std::vector<Source> sources_;
    logic::Valuation valuation_;
    logic::Evaluator evaluator_;
    std::unordered_map<std::uint64_t, Reading> known_;
};

} // namespace uriel::engine::denotation
