#pragma once

#include "engine/program/scope.hpp"
#include "engine/semantics/denotation/state_space.hpp"

#include <cstdint>
#include <random>
#include <string>
#include <vector>

namespace uriel::tests {

/// Which constructs a random program may have; each allows those before it.
enum class Repertoire : std::uint8_t { While, Code, Specifications };

/// Small random terms and programs. No integer term leaves the carrier, so its finite state space
/// is a true model of them. Names come from a small pool, so that they clash; a program is usually
/// well formed, but not always.
class RandomPrograms {
public:
    RandomPrograms(std::uint32_t seed, const engine::denotation::Carrier& carrier);

    /// From now on a scope has a collection, a map, a list or a pair `d` in place of an array, and
    /// terms use it.
    void use_data() { uses_data_ = true; }

    std::size_t below(std::size_t bound) { return engine_() % bound; }
    bool chance(std::size_t percent) { return below(100) < percent; }
    template <typename Item> Item pick(const std::vector<Item>& items) {
        return items.at(below(items.size()));
    }

    /// Two or three variables, and now and then an array or a constant.
    engine::Scope scope();
    /// Those that may change.
    static logic::Terms variables(const engine::Scope& scope);
    logic::Terms some_variables(const engine::Scope& scope, std::size_t percent);
    logic::Term some_name(const engine::Scope& scope);

    /// Mostly one that is new.
    std::string name(const engine::Scope& scope);
    logic::Domain domain(const engine::Scope& scope);
    engine::Declarations declarations(const engine::Scope& scope);
    engine::Parameters parameters(const engine::Scope& scope);
    logic::Terms arguments(const engine::Parameters& parameters, const engine::Scope& scope);

    /// `partial` is the chance, in percent, of an operator that can be undefined.
    logic::Term integer(const engine::Scope& scope, std::size_t partial = 0);
    logic::Term value(logic::Type type, const engine::Scope& scope, std::size_t partial);
    logic::Term formula(const engine::Scope& scope, std::size_t partial = 0);
    logic::Term precondition(const engine::Scope& scope);
    /// Sometimes with initial variables.
    logic::Term postcondition(const engine::Scope& scope);
    logic::Terms guards(const engine::Scope& scope);
    /// Of integers.
    logic::Term set(const engine::Scope& scope, std::size_t partial);
    /// An integer, unless the scope has data: then that, or a pair of integers.
    logic::Term measure(const engine::Scope& scope);
    /// One less, where the carrier has room.
    [[nodiscard]] logic::Term lowered(logic::Term number) const;

    engine::Program specification(const engine::Scope& scope);
    engine::Program assignment(const engine::Scope& scope);
    /// Of the innermost procedure; `skip` when there is none.
    engine::Program call(const engine::Scope& scope);
    engine::Program program(const engine::Scope& scope, Repertoire repertoire, int depth);
    engine::Program program_of(engine::Form form, const engine::Scope& scope, Repertoire repertoire,
                               int depth);

private:
    logic::Term atom(const engine::Scope& scope);
    logic::Term partial_integer(const engine::Scope& scope);
    logic::Term part_of(logic::Term data, const engine::Scope& scope);
    logic::Term data_like(logic::Term data, const engine::Scope& scope, std::size_t partial);
    logic::Term relation(const engine::Scope& scope, std::size_t partial);
    engine::Program guarded(engine::Form form, const engine::Scope& scope, Repertoire repertoire,
                            int depth);

    std::mt19937 engine_;
    engine::denotation::Carrier carrier_;
    bool uses_data_ = false;
};

} // namespace uriel::tests
