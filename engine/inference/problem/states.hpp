// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/problem.hpp"
#include "logic/values/evaluator.hpp"

namespace uriel::engine::inference {

using logic::Valuation;
using logic::Value;

/// Many states and one evaluator, which then works out a binder's bounds only once.
class States {
public:
    explicit States(std::vector<Valuation> states = {});
    States(const States&) = delete;
    States& operator=(const States&) = delete;

    [[nodiscard]] std::size_t size() const { return states_.size(); }
    Valuation& operator[](std::size_t state) { return states_[state]; }
    void add(Valuation state) { states_.push_back(std::move(state)); }

    std::optional<Value> value(std::size_t state, Term term);
    /// Whether the last value was missing for want of fuel.
    [[nodiscard]] bool was_too_costly() const {
        return evaluator_.stuck() == logic::Stuck::OutOfFuel;
    }
    bool meets(std::size_t state, Term formula);

private:
    std::vector<Valuation> states_;
    Valuation current_;
    logic::Evaluator evaluator_;
};

} // namespace uriel::engine::inference
