#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <stdexcept>
#include <unordered_map>
#include <vector>

namespace uriel::engine::semantics {

class AutomatonTooLarge : public std::runtime_error {
public:
    AutomatonTooLarge() : std::runtime_error("the automata are too large to compare") {}
};

/// A decision diagram that maps the tests' values to the set of moves that a program may make next.
/// Equal maps are equal numbers. A guard is the diagram that ends where the guard holds.
using Diagram = std::uint32_t;

/// `Diagrams::end`, or the position of a command in a program.
using Move = std::uint32_t;
using Moves = std::vector<Move>;

class Diagrams {
public:
    static constexpr Move end = 0;
    static constexpr Diagram stuck = 0;
    static constexpr Diagram ended = 1;
    static constexpr std::uint32_t no_test = std::numeric_limits<std::uint32_t>::max();

    /// Past `capacity` units of work, every operation throws `AutomatonTooLarge`.
    explicit Diagrams(std::size_t capacity);

    Diagram always(const Moves& sorted);
    Diagram guard(std::uint32_t test);
    /// Ends just where the guard does not.
    Diagram complement(Diagram guard);
    Diagram either(Diagram a, Diagram b);
    /// Goes on as `next` wherever `first` may end.
    Diagram then(Diagram first, Diagram next);
    void spend(std::size_t work);

    /// The first test that the diagram reads; `no_test` for a leaf.
    [[nodiscard]] std::uint32_t test(Diagram diagram) const { return nodes_[diagram].test; }
    /// The diagram once a test, which is its first or stands before that, has this value.
    [[nodiscard]] Diagram given(Diagram diagram, std::uint32_t test, bool value) const;
    [[nodiscard]] const Moves& moves(Diagram leaf) const { return *leaves_[nodes_[leaf].low]; }
    [[nodiscard]] bool may_end(Diagram diagram) const { return nodes_[diagram].may_end; }

private:
    struct Node {
        std::uint32_t test;
        Diagram low; // of a leaf, its place in `leaves_`
        Diagram high;
        bool may_end;
    };
    enum class Operation : std::uint8_t { Either, Then, Complement };
    using Key = std::array<std::uint32_t, 3>;
    struct KeyHash {
        std::size_t operator()(const Key& key) const noexcept;
    };
    using Table = std::unordered_map<Key, Diagram, KeyHash>;

    Diagram decision(std::uint32_t test, Diagram low, Diagram high);
    Diagram apply(Operation operation, Diagram a, Diagram b);
    Diagram expand(Operation operation, Diagram a, Diagram b);

    std::vector<Node> nodes_;
    std::vector<const Moves*> leaves_;
    std::map<Moves, Diagram> known_leaves_;
    Table known_decisions_;
    Table results_;
    std::size_t capacity_;
};

} // namespace uriel::engine::semantics
