#pragma once

#include "logic/values/drawer.hpp"
#include "tests/support/angel.hpp"

namespace uriel::tests {

/// Terms that mix all the operators on data, and values for their names.
class RandomData {
public:
    explicit RandomData(std::uint64_t seed);

    /// Of the sort `B` (Bool), `Z`, `Q` (sequence), `S` (set), `G` (bag), `M` (map), `T` (tree),
    /// `R` (record) or `H` (Char).
    std::string text(char sort, int depth);
    logic::Term term(char sort, int depth) { return words_.term(text(sort, depth)); }
    logic::Valuation valuation();

private:
    Vocabulary words_;
    logic::Drawer drawer_;
};

} // namespace uriel::tests
