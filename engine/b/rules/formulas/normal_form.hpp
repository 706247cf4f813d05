#pragma once

#include "engine/b/rules/formulas/formula.hpp"

namespace uriel::engine::b::rules {

/// The form in which Atelier B holds goals, hypotheses and rules. It means the same.
Formula normal_form(const Formula& formula);

} // namespace uriel::engine::b::rules
