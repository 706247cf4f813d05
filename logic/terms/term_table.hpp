#pragma once

#include "logic/terms/term.hpp"

namespace uriel::logic {

/// Keeps one copy of each term. It checks no types, so only `build.cpp` may add to it.
class TermTable {
public:
    using Detail = Term::Detail;

    /// Marks the index of a name or a symbol as a serial number.
    static constexpr std::uint32_t serial_mark = 0x8000'0000;

    static Term intern(Op op, Type type, std::span<const Term> children = {},
                       std::uint32_t index = 0, const Detail* detail = nullptr);
    /// Equal, and with the same names for bound variables.
    static bool identical(Term a, Term b) { return a.node_ == b.node_; }

private:
    using Node = Term::Node;
    class Shard;

    static void measure(Node& node);
    static const Node* nameless_twin(const Node& node);
};

} // namespace uriel::logic
