#include "engine/inference/problem/states.hpp"

#include "logic/limits.hpp"

namespace uriel::engine::inference {

States::States(std::vector<Valuation> states)
    : states_(std::move(states)), evaluator_(current_, {.fuel = 30'000}) {}

std::optional<Value> States::value(std::size_t state, Term term) {
    std::optional<Value> result;
    current_.swap(states_[state]);
    try {
        result = evaluator_.evaluate(term);
    } catch (const logic::LimitExceeded&) {
        result.reset();
    }
    current_.swap(states_[state]);
    return result;
}

bool States::meets(std::size_t state, Term formula) {
    const std::optional<Value> truth = value(state, formula);
    return truth && truth->truth();
}

} // namespace uriel::engine::inference
