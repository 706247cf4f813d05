#pragma once

#include "engine/laws/law.hpp"
#include "engine/syntax/elaborator.hpp"

#include <span>
#include <vector>

// From the arguments that a call was written with to what a law or a tactic takes.
namespace uriel::engine::tactics {

/// For each parameter that is given, the arguments that make it up: usually one, two for Gabriel's
/// `IDS(..), EXPS(..)`, and any number for a law's only list.
using Arrangement = std::vector<std::span<const syntax::Node>>;

/// Both throw `syntax::Error`, with the signature, when the number of arguments is wrong.
Arrangement arrange(const Law& law, const syntax::Node& call);
Arrangement arrange(const syntax::TacticDefinition& tactic, const syntax::Node& call);

std::vector<std::string> law_names();
/// The message for a tactic that is not among the names.
std::string unknown_tactic(const std::string& name, const syntax::Names& names);

/// Without the `PRED(..)` or the brackets that stand around a single thing.
const syntax::Node& unwrapped(const syntax::Node& node);

LawArguments law_arguments(const Law& law, const syntax::Node& call,
                           const syntax::Bindings& bindings, syntax::Elaborator& elaborator);

/// The bindings in which the tactic's body runs.
syntax::Bindings tactic_arguments(const syntax::TacticDefinition& tactic, const syntax::Node& call,
                                  const syntax::Bindings& bindings, syntax::Elaborator& elaborator);

} // namespace uriel::engine::tactics
