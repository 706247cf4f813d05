// Private to uriel: not installed.
#pragma once

#include "obligations/canonical/slicer.hpp"

#include <optional>

namespace uriel::obligations {

/// An obligation that implies another, given some definitions.
struct Outline {
    Obligation obligation;
    std::vector<FactPtr> definitions;
};

/// The obligation with a symbol for each function that its formula applies, and with the result
/// types of those as hypotheses. The functions themselves are one meaning of the symbols. Nothing
/// unless they call so many others that it pays to try without their bodies.
std::optional<Outline> outline_of(const Obligation& obligation, Slicer& slicer);

} // namespace uriel::obligations
