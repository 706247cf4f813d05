#pragma once

#include "engine/laws/refinement.hpp"
#include "engine/semantics/denotation/state_space.hpp"

#include <cstdint>
#include <string>

namespace uriel::tests {

/// Whether all that the refinement owes is true in the carrier, found by trying every value.
bool obligations_hold(const engine::Refinement& refinement,
                      const engine::denotation::Carrier& carrier);

enum class Finding : std::uint8_t {
    Refines,
    Vacuous, ///< the original aborts everywhere, so anything refines it
    IllFormed,
    DoesNotRefine,
};

struct Judgement {
    Finding finding = Finding::Refines;
    std::string evidence;

    [[nodiscard]] bool is_unsound() const { return finding >= Finding::IllFormed; }
};

/// Compares the programs' denotations.
Judgement judge(const engine::Scope& scope, const engine::Program& original,
                const engine::Program& result, const engine::denotation::Carrier& carrier);

} // namespace uriel::tests
