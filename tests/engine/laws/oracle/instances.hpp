#pragma once

#include "engine/laws/derivation.hpp"
#include "tests/support/random_programs.hpp"

#include <optional>

namespace uriel::tests {

/// A place to try a law. Whatever led from `start` to the derivation's program is a refinement.
struct Instance {
    engine::Scope scope;
    engine::Program start;
    engine::Derivation derivation;
    engine::LawArguments arguments;
};

/// Arguments of the law's kinds, which need not meet its provisos.
engine::LawArguments random_arguments(const engine::Law& law, const engine::Scope& scope,
                                      const engine::Program& focus, RandomPrograms& random);

/// One that the law fits, or only just misses. Nothing when chance made it ill formed.
std::optional<Instance> random_instance(const engine::Law& law, RandomPrograms& random,
                                        const engine::denotation::Carrier& carrier);

} // namespace uriel::tests
