#pragma once

#include "engine/laws/law.hpp"

#include <vector>

// The sections of the table of laws. Each law is registered beside its definition.
namespace uriel::engine::calculus {

std::vector<Law> specification_laws();
std::vector<Law> control_laws();
std::vector<Law> block_laws();
std::vector<Law> procedure_laws();
std::vector<Law> parameter_laws();
std::vector<Law> program_laws();

} // namespace uriel::engine::calculus
