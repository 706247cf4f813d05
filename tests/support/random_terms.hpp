#pragma once

#include "logic/terms/function.hpp"
#include "logic/values/evaluator.hpp"

#include <random>

namespace uriel::tests {

/// Seeded terms over a few names, with every operator and with binders whose ranges are finite.
class RandomTerms {
public:
    explicit RandomTerms(unsigned seed);

    logic::Term formula(int depth);
    logic::Term integer(int depth);
    logic::Term real(int depth);
    logic::Term array(int depth);
    /// A fold of this kind over one or two variables.
    logic::Term fold(logic::Op op, int depth, int variables = 1);
    /// Small values for all the names.
    logic::Valuation valuation();
    int below(int limit) { return static_cast<int>(random_() % static_cast<unsigned>(limit)); }

    /// A recursive function of a natural number and an array, and one that is not recursive.
    static const std::vector<const logic::Function*>& functions();

private:
    logic::Term bag(int depth);
    logic::Term binder(logic::Op op, int depth, int variables);
    template <typename Item> Item one_of(const std::vector<Item>& items) {
        return items[static_cast<std::size_t>(below(static_cast<int>(items.size())))];
    }

    std::mt19937 random_;
    logic::Terms integers_; // the free ones, and then those that are bound here
    logic::Terms arrays_;
};

} // namespace uriel::tests
