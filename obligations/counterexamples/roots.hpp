// Private to uriel: not installed.
#pragma once

#include "obligations/kernel/countermodel.hpp"

namespace uriel::obligations {

/// The irrational value that Z3 printed for a probe, as `(root-obj POLYNOMIAL RANK)`, narrowed down
/// to about nine decimal places. Nothing if it printed anything else.
std::optional<Root> root_in(std::string_view transcript, std::size_t probe, Term name);

} // namespace uriel::obligations
