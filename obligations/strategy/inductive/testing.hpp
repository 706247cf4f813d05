// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/inductive/theory.hpp"

#include <random>

namespace uriel::obligations::inductive {

/// Runs definitions, and axioms that read as definitions, on values. A value is a term, so each
/// call is run once. A function of which nothing is known is some fixed function.
///
/// A value may hold variables, as holes. What depends on a hole has the value `waiting(hole)`.
class Tester {
public:
    explicit Tester(Theory& theory) : store_(&theory.store) {}

    /// Null where the definitions do not tell, or take too long.
    Ref value(Ref term, const Bindings& values, std::uint64_t fuel = usual_fuel);
    Ref apply(Head* head, std::span<const Ref> values);
    /// In the first so many tests, unary numerals are small and no integer variable is negative.
    static constexpr std::size_t mild_tests = 28;
    /// The same in every run.
    Ref sample(Ref variable, std::size_t test);

    /// Whether some tests bear on the clause, and none refutes it.
    bool is_plausible(const Clause& clause);
    /// Values under which all the literals hold.
    std::optional<Bindings> counterexample(const Clause& clause, std::size_t tests);
    /// Likewise, by filling only the holes that evaluation asks for, to ever greater depths.
    std::optional<Bindings> narrow(const Clause& clause, std::uint64_t work);

private:
    static constexpr std::uint64_t usual_fuel = 4000;

    enum class Result : std::uint8_t { Holds, Fails, Unknown };
    Result test(const Clause& clause, std::size_t number, Bindings& values);
    Ref random(Type type, int size, std::minstd_rand& generator, int depth = 0);
    Ref evaluate(Ref term, const Bindings& values);
    Ref operate(Head* head, std::span<const Ref> values);
    Ref calculate(Head* head, std::span<const Ref> values);
    Ref compare(Ref left, Ref right);
    Ref call(Ref node);
    Ref fit(Ref pattern, Ref value, Bindings& found);
    Ref unconstrained(Ref node);
    bool is_function_type(Type type);
    /// The hole that it is, or waits for; else null.
    static Ref hole_in(Ref value);
    Ref waiting(Ref hole) { return store_->list(std::span(&hole, 1)); }
    bool refine(const Clause& clause, Bindings& values, int depth);
    Refs fillings(Ref hole, int depth);

    Store* store_;
    std::uint64_t fuel_ = 0;
    int depth_ = 0;
    std::unordered_map<Ref, bool> plausible_;
};

} // namespace uriel::obligations::inductive
